package momenta

import (
	"errors"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A sum that divides is one factor of a term, in brackets, as it is in an amplitude. Such brackets do not cancel
// in a Polynomial. They do once it is written as a rational function.

// Inverse returns 1/p.
func Inverse(p Polynomial) (Polynomial, error) {
	if len(p) == 1 && !p.HasBrackets() {
		return Polynomial{p[0].inverse()}, nil
	}
	function := p.Function()
	if function.IsZero() {
		return nil, errors.New("division by zero")
	}
	return Bounded(FromFunction(function.Inv()))
}

// IsZero reports whether p is 0 once its brackets have cancelled.
func (p Polynomial) IsZero() bool { return len(p) == 0 || p.HasBrackets() && p.Function().IsZero() }

// HasBrackets reports whether p divides by a sum.
func (p Polynomial) HasBrackets() bool {
	return slices.ContainsFunc(p, func(t monomial) bool { return slices.ContainsFunc(t.names, isBracket) })
}

// DividesBySumWith reports whether p divides by a sum that has a name which passes a test.
func (p Polynomial) DividesBySumWith(test func(name string) bool) bool {
	holds := func(factor amplitude.SymbolPower) bool {
		return isBracket(factor) && slices.ContainsFunc(inside(factor).Names(), test)
	}
	return slices.ContainsFunc(p, func(t monomial) bool { return slices.ContainsFunc(t.names, holds) })
}

func isBracket(factor amplitude.SymbolPower) bool {
	return factor.Node != nil && factor.Node.Kind == amplitude.GroupNode
}

// inside returns the sum in a bracket that FromFunction has made.
func inside(bracket amplitude.SymbolPower) Polynomial {
	sum, _ := Expand(bracket.Node, func(name *amplitude.Node) (Polynomial, error) { return Variable(name.String()), nil }) // It was within the limits.
	return sum
}

// Function returns p as a rational function of all its names, each taken to be positive.
func (p Polynomial) Function() (sum rational.Number) {
	for _, t := range p {
		product := rational.FromRat(t.coefficient)
		for _, factor := range t.names {
			base := rational.Symbol(factor.Symbol, false)
			if isBracket(factor) {
				base = inside(factor).Function()
			}
			product = product.Mul(base.Pow(factor.Power))
		}
		sum = sum.Add(product)
	}
	return sum
}

// FromFunction undoes [Polynomial.Function].
func FromFunction(function rational.Number) Polynomial {
	above, below := function.Fraction()
	divisor := fromPoly(below)
	if len(divisor) > 1 {
		divisor = Factor(amplitude.Carried(amplitude.Bracket(below), 1))
	}
	return fromPoly(above).Times(Polynomial{divisor[0].inverse()})
}

func fromPoly(p mpoly.Poly) Polynomial {
	var terms []monomial
	for coefficient, powers := range p.Terms() {
		t := monomial{coefficient: new(big.Rat).SetInt(coefficient)}
		for _, power := range powers {
			t = t.times(Power(power.Name, power.Exponent)[0])
		}
		terms = append(terms, t)
	}
	return collect(terms)
}

// Carried returns the names of a term as the factors of a result. A name such as "p.q" is a scalar product.
func Carried(names amplitude.Monomial) amplitude.Monomial {
	factors := slices.Clone(names)
	for i, p := range factors {
		if p.Node == nil {
			factors[i] = amplitude.NamedPower(p.Symbol, p.Power)
		}
	}
	return factors
}
