package stored

import (
	"context"
	_ "embed" // for the decimals
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
)

// Decimals are the Laurent coefficients of e^(loops·γε) times a master, from the first that is not 0, which is that of ε^Low.
// Each is written as in "-1.250e+03", and is off by less than one unit of its last digit.
type Decimals struct {
	Low   int
	Terms []string
}

// End returns the first power that is not known.
func (d Decimals) End() int { return d.Low + len(d.Terms) }

// Digits returns the significant digits of the shortest term, or 0 if there is none.
func (d Decimals) Digits() (least int) {
	for i, text := range d.Terms {
		if digits, _, _ := readDecimal(text); i == 0 || len(digits) < least {
			least = len(digits)
		}
	}
	return least
}

// Series returns the terms with their errors.
func (d Decimals) Series() ball.Series {
	series := ball.Series{Low: d.Low}
	for _, text := range d.Terms {
		digits, unit, _ := readDecimal(text)
		r := ball.NewConstants(4*len(digits)+64).Ring(context.Background(), 1)
		value, _ := new(big.Rat).SetString(text)
		series.Coefficients = append(series.Coefficients, r.Rat(value).Add(r.Rat(unit).Spread()))
	}
	return series
}

// readDecimal returns the significant digits of a term, and the unit of the last one.
func readDecimal(text string) (digits string, unit *big.Rat, ok bool) {
	mantissa, exponent, _ := strings.Cut(strings.TrimPrefix(text, "-"), "e")
	first, rest, _ := strings.Cut(mantissa, ".")
	digits = first + rest
	power, err := strconv.Atoi(exponent)
	if err != nil || len(first) != 1 || first == "0" || strings.Trim(digits, "0123456789") != "" {
		return "", nil, false
	}
	unit, ok = new(big.Rat).SetString(fmt.Sprint("1e", power-len(rest)))
	return digits, unit, ok
}

// The file has a line "name power decimal" for each term. Lines that start with # are comments.
//
//go:embed decimals.txt
var decimalsText string

var decimals = sync.OnceValue(func() map[string]Decimals {
	parsed, err := ParseDecimals(decimalsText)
	if err != nil {
		panic(err)
	}
	return parsed
})

// DecimalsOf returns those of the named built-in master. It has none if it has a formula.
func DecimalsOf(name string) Decimals { return decimals()[name] }

// AppendDecimals appends the file's lines for one master.
func AppendDecimals(dst []byte, name string, d Decimals) []byte {
	for i, text := range d.Terms {
		dst = fmt.Appendf(dst, "%s %d %s\n", name, d.Low+i, text)
	}
	return dst
}

// ParseDecimals reads what AppendDecimals writes.
func ParseDecimals(text string) (map[string]Decimals, error) {
	parsed := map[string]Decimals{}
	for i, line := range strings.Split(text, "\n") {
		if line == "" || line[0] == '#' {
			continue
		}
		name, rest, _ := strings.Cut(line, " ")
		exponent, decimal, _ := strings.Cut(rest, " ")
		d, started := parsed[name]
		power, err := strconv.Atoi(exponent)
		if err != nil || started && power != d.End() {
			return nil, fmt.Errorf("line %d of the decimals: %q is not the next power of %s", i+1, exponent, name)
		}
		if _, _, ok := readDecimal(decimal); !ok {
			return nil, fmt.Errorf("line %d of the decimals: %q is not written as in -1.250e+03", i+1, decimal)
		}
		parsed[name] = Decimals{power - len(d.Terms), append(d.Terms, decimal)}
	}
	return parsed, nil
}
