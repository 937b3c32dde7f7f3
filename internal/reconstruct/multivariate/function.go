package multivariate

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// A Function is a rational function in its normal form: a polynomial over a positive integer and powers of distinct
// polynomials, in lowest terms. Those factors are irreducible and primitive, lead with a positive coefficient, and come
// in the order of [Polynomial.Compare]. A variable is a factor like any other. The zero value is 0.
type Function struct {
	numerator Polynomial
	content   wide.Row // empty if it is 1
	powers    []Power
}

// A Power is a factor of a denominator. Functions from one reconstruction share their factors, so a pointer can be the
// key of what is computed from one.
type Power struct {
	Factor   *Polynomial
	Exponent int
}

// NewFunction puts together a function from the parts of its normal form. A nil content is 1. The powers may come in
// any order, and the function keeps them.
func NewFunction(numerator Polynomial, content *big.Int, powers []Power) Function {
	if numerator.Terms() == 0 {
		return Function{}
	}
	slices.SortFunc(powers, func(a, b Power) int { return a.Factor.Compare(*b.Factor) })
	f := Function{numerator: numerator, powers: powers}
	if content != nil && content.Cmp(big.NewInt(1)) != 0 {
		f.content = wide.Pack(content)
	}
	return f
}

// FromUnivariate returns f as a function of variable 0 among so many.
func FromUnivariate(f univariate.Function, variables int) Function {
	if f.Numerator().Len() == 0 {
		return Function{}
	}
	widened := func(row wide.Row) *Polynomial {
		terms := make([]Term, row.Len())
		for e := range terms {
			terms[e] = Term{row.At(e).Big(), []int{e}}
		}
		p := NewPolynomial(variables, terms)
		return &p
	}
	var powers []Power
	for i := range f.Factors() {
		factor, exponent := f.Factor(i)
		powers = append(powers, Power{widened(factor), exponent})
	}
	g := NewFunction(*widened(f.Numerator()), nil, powers)
	g.content = f.Content()
	return g
}

// IsZero reports whether f is 0.
func (f Function) IsZero() bool { return f.numerator.Terms() == 0 }

// Numerator returns the numerator.
func (f Function) Numerator() Polynomial { return f.numerator }

// Content returns the integer of the denominator as a row of one, which is empty if it is 1.
func (f Function) Content() wide.Row { return f.content }

// Powers returns a view of the polynomials in the denominator.
func (f Function) Powers() []Power { return f.powers }

// Equal reports whether f and g, in the same variables, are the same function.
func (f Function) Equal(g Function) bool {
	samePower := func(a, b Power) bool { return a.Exponent == b.Exponent && a.Factor.Equal(*b.Factor) }
	return f.numerator.Equal(g.numerator) && slices.Equal(f.content.Words(), g.content.Words()) &&
		slices.EqualFunc(f.powers, g.powers, samePower)
}

// Eval returns the value at a point, or false if the denominator vanishes there.
func (f Function) Eval(point []*big.Rat) (*big.Rat, bool) {
	value := f.numerator.Eval(point)
	if f.content.Len() > 0 {
		value.Quo(value, new(big.Rat).SetInt(f.content.At(0).Big()))
	}
	for _, p := range f.powers {
		factor := p.Factor.Eval(point)
		if factor.Sign() == 0 {
			return nil, false
		}
		for range p.Exponent {
			value.Quo(value, factor)
		}
	}
	return value, true
}

// IsUnivariate reports whether f depends on no variable but variable 0.
func (f Function) IsUnivariate() bool {
	return f.numerator.IsUnivariate() && !slices.ContainsFunc(f.powers, func(p Power) bool { return !p.Factor.IsUnivariate() })
}

// Univariate returns f as a function of variable 0, or false if it depends on another.
func (f Function) Univariate() (univariate.Function, bool) {
	if f.IsZero() || !f.IsUnivariate() {
		return univariate.Function{}, f.IsZero()
	}
	factors := make([]poly.Power, len(f.powers))
	for i, p := range f.powers {
		factors[i] = poly.Power{Poly: p.Factor.dense(), Exponent: p.Exponent}
	}
	slices.SortFunc(factors, func(a, b poly.Power) int { return a.Poly.Compare(b.Poly) })
	var rows []wide.Row
	var powers []residue.Power
	for i, factor := range factors {
		rows = append(rows, wide.Pack(factor.Poly...))
		powers = append(powers, residue.Power{Factor: int32(i), Exponent: int32(factor.Exponent)})
	}
	list, _ := univariate.NewFactors(rows)
	return list.Function(wide.Pack(f.numerator.dense()...), f.content, powers), true
}

// dense returns a polynomial in variable 0 alone that is not 0, with all its coefficients.
func (p Polynomial) dense() poly.Poly {
	all := slices.Repeat(poly.Poly{new(big.Int)}, p.Exponent(0, 0)+1)
	for i := range p.Terms() {
		all[p.Exponent(i, 0)] = p.Coefficient(i).Big()
	}
	return all
}
