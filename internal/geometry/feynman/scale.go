package feynman

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// A Scale is a product of powers, with exponents linear in d, of distinct bases in their order.
type Scale []ScalePower

// A ScalePower is Base^Exponent, with an exponent that is not 0.
type ScalePower struct {
	Base     Base
	Exponent dim.Exponent
}

// A Base is (Numerator/Denominator)·Symbol^Power in lowest terms, with a positive denominator.
// A number has no symbol, and the power 0.
type Base struct {
	Numerator, Denominator int64
	Symbol                 string
	Power                  int
}

// The bases of the built-in families' scales.
var (
	Energy   = Base{Numerator: -2, Denominator: 1, Symbol: "w", Power: 1}
	Momentum = Base{Numerator: -1, Denominator: 1, Symbol: "p", Power: 2}
)

// Times returns the product of two scales.
func (s Scale) Times(other Scale) Scale {
	product := slices.Clone(s)
	for _, p := range other {
		i, found := slices.BinarySearchFunc(product, p.Base, func(q ScalePower, b Base) int { return q.Base.compare(b) })
		if !found {
			product = slices.Insert(product, i, ScalePower{Base: p.Base})
		}
		product[i].Exponent = product[i].Exponent.Plus(1, p.Exponent)
	}
	return slices.DeleteFunc(product, func(p ScalePower) bool { return p.Exponent == dim.Exponent{} })
}

// Power returns sⁿ.
func (s Scale) Power(n int) Scale {
	power := make(Scale, len(s))
	for i, p := range s {
		power[i] = ScalePower{p.Base, dim.Exponent{}.Plus(n, p.Exponent)}
	}
	return Scale(nil).Times(power)
}

// Format writes the scale as in "(-2*w)^(3*d - 10)". It is empty for 1.
func (s Scale) Format(v dim.Variable) string {
	words := make([]string, len(s))
	for i, p := range s {
		words[i] = "(" + p.Base.String() + ")^(" + p.Exponent.Format(v) + ")"
	}
	return strings.Join(words, "*")
}

// String writes the base as in "-2*w", "-p^2" or "-w/2".
func (b Base) String() string {
	symbol := b.Symbol
	if symbol != "" && b.Power != 1 {
		symbol += "^" + strconv.Itoa(b.Power)
	}
	text := notation.Format([]notation.Term{{Coefficient: int(b.Numerator), Symbol: symbol}})
	if b.Denominator != 1 {
		text += "/" + notation.Format([]notation.Term{{Coefficient: int(b.Denominator)}})
	}
	return text
}

func (b Base) compare(c Base) int {
	return cmp.Or(cmp.Compare(b.Symbol, c.Symbol), b.Power-c.Power, cmp.Compare(b.Numerator, c.Numerator), cmp.Compare(b.Denominator, c.Denominator))
}

// Compare is the order of scales in a result.
func (s Scale) Compare(other Scale) int {
	return slices.CompareFunc(s, other, func(a, b ScalePower) int {
		return cmp.Or(a.Base.compare(b.Base), a.Exponent.Halves-b.Exponent.Halves, a.Exponent.Whole-b.Exponent.Whole)
	})
}

// Degree returns the power of a symbol in the scale.
func (s Scale) Degree(symbol string) (degree dim.Exponent) {
	for _, p := range s {
		if p.Base.Symbol == symbol {
			degree = degree.Plus(p.Base.Power, p.Exponent)
		}
	}
	return degree
}
