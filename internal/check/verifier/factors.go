package verifier

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
)

// One factor can be written in many ways, as (4)^(d) and 2*(2)^(2*d - 1) are. So factors are compared by their values.
// Each symbol is a random fraction, and x^(d/2) is a random function of x that respects products.

var (
	symbolPower = regexp.MustCompile(`^([^^]+)(?:\^(-?\d+))?$`)
	sumPower    = regexp.MustCompile(`^\(?\(([^()]+)\)\^([^()]+)(?:\)\^(-?\d+))?$`)
	scalePower  = regexp.MustCompile(`^\((-?)(\d*)\*?([^^/]*)(?:\^(-?\d+))?(?:/(\d+))?\)\^\((?:(-?)(\d*)\*?(d|eps)(/2)?)?([-+ \d]*)\)$`)
)

// factor returns the value of a monomial and a scale, as they are written. All that no scale can hold gets
// one random value for its whole text, since it may not commute.
func (s *session) factor(symbols, scale string, variable dim.Variable) element {
	if symbols == "" && scale == "" {
		return integer(1)
	}
	key := "factor " + symbols + " at scale " + scale
	if value, known := s.masters[key]; known {
		return value
	}
	var powers feynman.Scale
	var opaque []string
	value := integer(1)
	for _, word := range splitProduct(symbols) {
		if m := symbolPower.FindStringSubmatch(word); m != nil && s.inScales[m[1]] {
			base := feynman.Base{Numerator: 1, Denominator: 1, Symbol: m[1], Power: 1}
			powers = append(powers, feynman.ScalePower{Base: base, Exponent: dim.Exponent{Whole: numberOr(1, m[2])}})
		} else if power, ok := s.powerOfSum(word); ok {
			value.Mul(&value, &power)
		} else {
			opaque = append(opaque, word)
		}
	}
	for _, word := range splitProduct(scale) {
		if power, ok := parseScalePower(word, variable); ok {
			powers = append(powers, power)
		} else {
			opaque = append(opaque, word)
		}
	}
	value.Mul(&value, new(s.scale(powers, nil)))
	if opaque != nil {
		value.Mul(&value, new(s.master("product "+strings.Join(opaque, "*"))))
	}
	s.masters[key] = value
	return value
}

// powerOfSum returns the value of a power such as (-w1 - w2)^d, or of its integer power. A sum whose sign the invariants
// leave in doubt has the one that the job takes it to have, whichever it has at the point.
func (s *session) powerOfSum(text string) (value element, ok bool) {
	m := sumPower.FindStringSubmatch(text)
	if m == nil || m[2] != "d" && m[2] != s.dimension {
		return value, false
	}
	expression, err := kira.Scalar(m[1], nil)
	if err != nil {
		return value, false
	}
	sum := expression.Function()
	if slices.ContainsFunc(sum.Symbols(), func(x mpoly.Symbol) bool { return s.signs[x.Name] == 0 }) {
		return value, false
	}
	base, isFinite := sum.Evaluate(func(x mpoly.Symbol) rational.Number { return rational.FromRat(s.symbol(x.Name, nil)) })
	if !isFinite || base.IsZero() {
		return value, false
	}
	signed, _ := sum.Evaluate(func(x mpoly.Symbol) rational.Number { return rational.Symbol(x.Name, s.signs[x.Name] < 0) }) // Only signs change.
	if signed.Sign() != base.Sign() {
		base = base.Neg()
	}
	return raised(s.toHalfD(base.Rat()), 2*numberOr(1, m[3])), true
}

// scaleSymbols returns the symbols that the scales of some families can hold.
func scaleSymbols(families *catalog.Catalog) map[string]bool {
	symbols := map[string]bool{families.EnergyName(): true}
	for _, family := range families.Own() {
		for symbol := range family.Signs(lines.FirstLines(min(len(family.Definition.Lines), feynman.MaxIndices))) {
			symbols[symbol] = true
		}
	}
	return symbols
}

// splitProduct splits a text at each * outside brackets.
func splitProduct(text string) []string {
	depth := 0
	return strings.FieldsFunc(text, func(c rune) bool {
		switch c {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		return c == '*' && depth == 0
	})
}

func numberOr(otherwise int, text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return otherwise
	}
	return n
}

// parseScalePower reads a power such as (-2*w/3)^(d/2 - 2), if it is written as results write it.
func parseScalePower(text string, variable dim.Variable) (p feynman.ScalePower, ok bool) {
	m := scalePower.FindStringSubmatch(text)
	if m == nil {
		return p, false
	}
	signed := func(sign, digits string) int { return numberOr(0, sign+cmp.Or(digits, "1")) }
	p.Base = feynman.Base{Numerator: int64(signed(m[1], m[2])), Denominator: int64(numberOr(1, m[5])), Symbol: m[3]}
	if p.Base.Symbol != "" {
		p.Base.Power = numberOr(1, m[4])
	}
	slope, constant := signed(m[6], m[7]), numberOr(0, strings.ReplaceAll(m[10], " ", ""))
	switch m[8] + m[9] {
	case "":
		p.Exponent = dim.Exponent{Whole: constant}
	case "d":
		p.Exponent = dim.Exponent{Whole: constant, Halves: 2 * slope}
	case "d/2":
		p.Exponent = dim.Exponent{Whole: constant, Halves: slope}
	case "eps":
		p.Exponent = dim.Exponent{Whole: constant + 2*slope, Halves: -slope}
	}
	return p, p.Base.Numerator != 0 && p.Base.Denominator != 0 && feynman.Scale{p}.Format(variable) == text
}

// symbolSigns has −1 for each symbol that is negative.
type symbolSigns map[string]int

func (s *session) scale(scale feynman.Scale, signs symbolSigns) element {
	value := integer(1)
	for _, p := range scale {
		base := big.NewRat(p.Base.Numerator, p.Base.Denominator)
		if p.Base.Symbol != "" {
			base.Mul(base, integrand.Power(s.symbol(p.Base.Symbol, signs), p.Base.Power))
		}
		value.Mul(&value, new(raised(integrand.Residue(base), p.Exponent.Whole)))
		value.Mul(&value, new(raised(s.toHalfD(base), p.Exponent.Halves)))
	}
	return value
}

// toHalfD stands for x^(d/2), and is a random power of x. The numbers −1 and 2 have few powers modulo the prime,
// so they get random values instead.
func (s *session) toHalfD(x *big.Rat) element {
	twos := int(x.Num().TrailingZeroBits()) - int(x.Denom().TrailingZeroBits())
	value := integrand.Residue(new(big.Rat).Abs(x))
	value.Mul(&value, new(raised(integer(2), -twos)))
	exponent := s.master("the exponent d/2")
	value.Exp(value, exponent.BigInt(new(big.Int)))
	value.Mul(&value, new(raised(s.master("2^(d/2)"), twos)))
	if x.Sign() < 0 {
		value.Mul(&value, new(s.master("(-1)^(d/2)")))
	}
	return value
}

func raised(x element, n int) element { return *x.Exp(x, big.NewInt(int64(n))) }
