package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A CanonicalIntegral is Number·Scale·Sums times the integral with these indices in the canonical form with this signature.
type CanonicalIntegral struct {
	Signature shape.Signature
	Indices   feynman.Indices
	Number    rational.Number
	Scale     feynman.Scale
	Sums      []SumPower
}

// A SumPower is a positive sum of invariants to the power Times·d.
type SumPower struct {
	Sum   mpoly.Poly
	Times int
}

var baseOne = feynman.Base{Numerator: 1, Denominator: 1}

// AtOwnEnergy writes an integral without numerators with each of its factors at the −2ω = 1 of its own heavy lines,
// unless that is the family's unit in all of them. The scale is all of it, or only what is required.
//
// Let loop k of L have −2ω = eₖ·u, where u is the family's unit. Multiplying its momentum by eₖ gives eₖ^d from the
// measure, and a number from the lines. If the scale has the power u^(L·d + n), each eₖ joins one u:
//
//	u^(L·d + n) · Π eₖ^d  =  e₁^−n · (e₁·u)^n · Π (eₖ·u)^d.
//
// Otherwise the same is done with u = 1 and n = 0.
func (f *Family) AtOwnEnergy(whole *feynman.Indices, all bool) (CanonicalIntegral, bool) {
	if slices.Min(whole[:]) < 0 {
		return CanonicalIntegral{}, false
	}
	g, sector, geometry := f.general(), SectorOf(whole), f.withUnitVelocities()
	stretched, e, ok := geometry.List.AtUnitEnergy(sector)
	if !ok || geometry == g.shape && e.Equal(slices.Repeat(rational.Vector{rational.Int(1)}, len(e))) {
		return CanonicalIntegral{}, false
	}
	scale, required := f.ShapeScale(whole)
	if !all && !required {
		scale = nil
	}
	u, n := baseOne, 0
	isUnit := func(p feynman.ScalePower) bool { return p.Base == g.base && p.Exponent.Halves == 2*f.Loops() }
	if i := slices.IndexFunc(scale, isUnit); i >= 0 && g.required {
		u, n = g.base, scale[i].Exponent.Whole
		scale = slices.Delete(scale, i, i+1)
	}
	form := stretched.List.CanonicalForm(sector)
	number := geometry.Factor(whole).Mul(stretched.Factor(whole)).Mul(e[0].Pow(-n))
	c := CanonicalIntegral{Signature: form.Signature, Indices: form.Indices(whole), Number: number, Scale: scale}
	for _, energy := range e {
		if !c.multiplyByEnergy(u, energy, n) {
			return CanonicalIntegral{}, false
		}
		n = 0
	}
	return c, true
}

// multiplyByEnergy multiplies by (e·u)^(d + n), if the numbers in that are short enough. If e is symbolic, u is a number.
// The fraction in e·u joins its first symbol that has the power 1, as in (−2w)^d, and every other factor is a base of its own.
func (c *CanonicalIntegral) multiplyByEnergy(u feynman.Base, e rational.Number, n int) bool {
	e = e.Mul(rational.New(u.Numerator, u.Denominator))
	exponent := dim.Exponent{Whole: n, Halves: 2}
	if e.IsSymbolic() {
		c.Number, exponent.Whole = c.Number.Mul(e.Pow(n)), 0
		above, below := e.Fraction()
		e = c.takeSum(above, 1).Quo(c.takeSum(below, -1))
	}
	fraction, powers, _ := e.AsMonomial()
	for _, p := range powers {
		if u.Symbol == "" && p.Exponent == 1 {
			u.Symbol, u.Power = p.Name, 1
			continue
		}
		base := feynman.Base{Numerator: int64(rational.Symbol(p.Name, p.IsNegative).Sign()), Denominator: 1, Symbol: p.Name, Power: 1}
		fraction = fraction.Mul(rational.Int(base.Numerator).Pow(p.Exponent))
		c.Scale = c.Scale.Times(feynman.Scale{{Base: base, Exponent: exponent}}.Power(p.Exponent))
	}
	size := fraction.Rat()
	u.Numerator, u.Denominator = size.Num().Int64(), size.Denom().Int64()
	if u != baseOne {
		c.Scale = c.Scale.Times(feynman.Scale{{Base: u, Exponent: exponent}})
	}
	return size.Num().IsInt64() && size.Denom().IsInt64()
}

// takeSum multiplies by a power of the sum in a polynomial, if there is one, and returns the term that is left of it.
func (c *CanonicalIntegral) takeSum(p mpoly.Poly, times int) rational.Number {
	var common rational.Number
	for coefficient, powers := range p.Terms() {
		term := rational.FromFraction(mpoly.Integer(coefficient), mpoly.Int(1))
		for _, power := range powers {
			term = term.Mul(rational.Symbol(power.Name, power.IsNegative).Pow(power.Exponent))
		}
		common = rational.GCD(common, term)
	}
	whole := rational.FromFraction(p, mpoly.Int(1))
	common = common.Mul(rational.Int(int64(whole.Sign())))
	if rest := whole.Quo(common); rest.IsSymbolic() {
		sum, _ := rest.Fraction()
		c.Sums = append(c.Sums, SumPower{sum, times})
	}
	return common
}

// newWithUnitVelocities returns the family's shape, or another in which a vector whose square is such as m² has the length 1 too.
func (f *Family) newWithUnitVelocities() *shape.Family {
	g := *f.general()
	isStretched := func(external int) bool { return f.symbolicLength(external).IsSymbolic() }
	if f.Definition.IsOpen && slices.ContainsFunc(f.Definition.externalsOf(g.usable), isStretched) {
		g.dividesBySymbols = true
		_ = f.buildShape(&g) // It has passed the limits once.
	}
	return g.shape
}

// symbolicLength returns the root of an external vector's square, if that is one term, and otherwise 1.
func (f *Family) symbolicLength(external int) rational.Number {
	fraction, powers, isMonomial := f.constantOf(f.Definition.Gram[external][external]).AsMonomial()
	if !isMonomial || Length(fraction.Rat()) == nil {
		return rational.Int(1)
	}
	length := rational.FromRat(Length(fraction.Rat()))
	for _, p := range powers {
		if p.Exponent%2 != 0 {
			return rational.Int(1)
		}
		length = length.Mul(f.symbol(p.Name).Pow(p.Exponent / 2))
	}
	return length.Mul(rational.Int(int64(length.Sign())))
}
