// Package dim has the dimension d, and the quantities that are linear in it.
package dim

import (
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
)

// A Variable is what coefficients are functions of.
type Variable uint8

// The variables are tied by d = 4 − 2ε.
const (
	D Variable = iota
	Eps
)

func (v Variable) String() string { return [...]string{D: "d", Eps: "eps"}[v] }

// ParseVariable reads "d", "eps" or "ep".
func ParseVariable(name string) (Variable, error) {
	switch name {
	case "d":
		return D, nil
	case "eps", "ep":
		return Eps, nil
	}
	return D, fmt.Errorf("the variables are %s and %s", D, Eps)
}

// Dimension returns d as a function of the variable.
func (v Variable) Dimension() Linear {
	return [...]Linear{D: {B: 1}, Eps: {A: 4, B: -2}}[v]
}

// A Linear is A + B·x, where x is d unless a Variable says otherwise.
type Linear struct{ A, B int64 }

// An Exponent is Whole + Halves·d/2: an index, the power of a scale, or the argument of a Γ function.
type Exponent struct{ Whole, Halves int }

// Plus returns e + times·other.
func (e Exponent) Plus(times int, other Exponent) Exponent {
	return Exponent{e.Whole + times*other.Whole, e.Halves + times*other.Halves}
}

// Format writes the exponent as in "3*d - 10", "d/2 - 2" or "-6*eps + 2".
func (e Exponent) Format(v Variable) string {
	slope, constant := notation.Halves(e.Halves), e.Whole
	if v == Eps {
		slope, constant = notation.Term{Coefficient: -e.Halves, Symbol: v.String()}, e.Whole+2*e.Halves
	}
	return notation.Format([]notation.Term{slope, {Coefficient: constant}})
}

// At returns the value of the exponent at d.
func (e Exponent) At(d *big.Rat) *big.Rat {
	value := big.NewRat(int64(e.Halves), 2)
	return value.Add(value.Mul(value, d), big.NewRat(int64(e.Whole), 1))
}
