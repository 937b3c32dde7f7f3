package output

import (
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// JSON is appended by hand because a table is hundreds of megabytes of digits,
// which encoding/json would copy and check once more.
func jsonLayout(results []amplitude.Result, variable dim.Variable) layout {
	header := jsonVersion(amplitude.InvariantsOf(results)) + ","
	if variable != dim.D {
		header += `"variable":"` + variable.String() + `",`
	}
	return layout{header + definitionsIn(results).json() + `"results":[`, "]}\n", len(results), func(dst []byte, i int) []byte {
		return appendJSONResult(appendIf(dst, i > 0, ",\n"), &results[i], variable)
	}}
}

func appendJSONResult(dst []byte, result *amplitude.Result, variable dim.Variable) []byte {
	dst = appendJSONString(append(dst, `{"name":`...), result.Name.String())
	dst = append(dst, `,"terms":[`...)
	for i, term := range result.Terms {
		dst = appendIf(dst, i > 0, ",")
		dst = appendJSONString(append(dst, "\n  {\"basis\":"...), term.Master.String())
		if symbols := term.Factor.Symbols; len(symbols) > 0 {
			dst = appendJSONString(append(dst, `,"factor":`...), symbols.String())
		}
		if scale := term.Factor.Scale; len(scale) > 0 {
			dst = appendJSONString(append(dst, `,"scale":`...), scale.Format(variable))
		}
		dst = appendJSONCoefficient(dst, term.Coefficient)
		dst = append(dst, '}')
	}
	return append(dst, "]}"...)
}

// jsonVersion opens the top-level object. Only a file with open coefficients has version 2.
func jsonVersion(invariants []string) string {
	if len(invariants) == 0 {
		return `{"version":1`
	}
	text := []byte(`{"version":2,"invariants":[`)
	for i, name := range invariants {
		text = appendJSONString(appendIf(text, i > 0, ","), name)
	}
	return string(text) + "]"
}

// appendJSONCoefficient adds a numerator and a denominator to an object that has other keys.
func appendJSONCoefficient(dst []byte, c amplitude.Coefficient) []byte {
	f, ok := c.InD()
	if !ok {
		return appendJSONOpen(dst, c.Open())
	}
	var space [usualFactors]reconstruct.Factor
	dst = appendJSONPolynomial(append(dst, `,"num":`...), f.Numerator())
	dst = append(dst, `,"den":[`...)
	for j, factor := range f.AppendDenominator(space[:0]) {
		dst = appendIf(dst, j > 0, ",")
		dst = appendJSONPolynomial(append(dst, `{"poly":`...), factor.Polynomial)
		dst = appendJSONPower(dst, factor.Power)
	}
	return append(dst, ']')
}

func appendJSONPower(dst []byte, power int) []byte {
	dst = strconv.AppendInt(append(dst, `,"power":`...), int64(power), 10)
	return append(dst, '}')
}

// appendJSONOpen keeps the keys of version 1 but not their types, so that a reader of that version fails aloud.
func appendJSONOpen(dst []byte, f *amplitude.OpenFunction) []byte {
	dst = appendJSONTerms(append(dst, `,"num":`...), f.Numerator())
	dst = append(dst, `,"den":[`...)
	start := len(dst)
	if content := f.Content(); content.Len() > 0 {
		integer, _ := multivariate.PolynomialOf(1+len(f.Invariants), make([]uint16, 1+len(f.Invariants)), content)
		dst = appendJSONTerms(append(dst, `{"poly":`...), integer)
		dst = appendJSONPower(dst, 1)
	}
	for _, p := range f.Powers() {
		dst = appendIf(dst, len(dst) > start, ",")
		dst = appendJSONTerms(append(dst, `{"poly":`...), *p.Factor)
		dst = appendJSONPower(dst, p.Exponent)
	}
	return append(dst, ']')
}

// appendJSONTerms writes each term as a list of its coefficient and its exponents.
func appendJSONTerms(dst []byte, p multivariate.Polynomial) []byte {
	dst = append(dst, '[')
	for i := range p.Terms() {
		if i > 0 {
			dst = append(dst, ',')
		}
		coefficient := p.Coefficient(i)
		dst = append(dst, '[', '"')
		if coefficient.Negative() {
			dst = append(dst, '-')
		}
		dst = coefficient.AppendMagnitude(dst)
		dst = append(dst, '"')
		for _, e := range p.Exponents(i) {
			if dst = append(dst, ','); e < 100 {
				dst = appendTwoDigits(dst, int64(e))
			} else {
				dst = strconv.AppendInt(dst, int64(e), 10)
			}
		}
		dst = append(dst, ']')
	}
	return append(dst, ']')
}

func appendJSONPolynomial(dst []byte, p reconstruct.Polynomial) []byte {
	dst = append(dst, '[')
	for i := range p.Degree() + 1 {
		dst = appendIf(dst, i > 0, ",")
		coefficient := wide.Row(p).At(i)
		dst = appendIf(append(dst, '"'), coefficient.Negative(), "-")
		dst = coefficient.AppendMagnitude(dst)
		dst = append(dst, '"')
	}
	return append(dst, ']')
}

func appendJSONString(dst []byte, s string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, b := range []byte(s) {
		if b < ' ' || b == '"' || b == '\\' {
			dst = append(dst, '\\', 'u', '0', '0', hex[b>>4], hex[b&0xf])
		} else {
			dst = append(dst, b)
		}
	}
	return append(dst, '"')
}
