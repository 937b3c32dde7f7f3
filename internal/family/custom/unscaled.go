package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Unscaled is a family's lines in numbers that do not depend on its residual energy: the open symbol is 1 or −1,
// and the momenta are as the user wrote them. Families with different units can so be compared.
type Unscaled struct {
	*shape.Family
	owner *Family
	units units
}

// HasNegativeSymbol reports whether the open symbol is taken to be negative. The family must have a shape.
func (f *Family) HasNegativeSymbol() bool { return f.general().value.Sign() < 0 }

// Unscaled returns the lines with either sign of the symbol. A sector of squares may be compared with any sign.
// Every other needs the family's own, since the sign can turn a line's i0 round. The family must have a shape.
func (f *Family) Unscaled(negative bool) *Unscaled {
	return f.unscaled[negative && f.general().symbol != ""]()
}

func (f *Family) newUnscaled(sign int64) *Unscaled {
	g := *f.general()
	if value, one := rational.Int(sign), rational.Int(1); !g.value.Equal(value) || !g.stretch.Equal(one) {
		g.value, g.stretch = value, one
		_ = f.buildShape(&g) // It has passed the limits once.
	}
	u := &Unscaled{Family: g.shape, owner: f}
	if g.symbol != "" {
		u.units = units{feynman.Base{Numerator: sign, Denominator: 1, Symbol: g.symbol, Power: 1}, g.halves, true}
	}
	return u
}

// Scale returns the factor that an integral of these lines lacks.
func (u *Unscaled) Scale(whole *feynman.Indices) feynman.Scale {
	scale, _ := u.owner.scale(u.units, u.owner.general().lines, whole)
	return scale
}

// A CanonicalIntegral is Number·Scale times the integral with these indices in the canonical form with this signature.
type CanonicalIntegral struct {
	Signature shape.Signature
	Indices   feynman.Indices
	Number    rational.Number
	Scale     feynman.Scale
}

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
	g, sector := f.general(), SectorOf(whole)
	stretched, e, ok := g.shape.List.AtUnitEnergy(sector)
	if !ok || e.Equal(slices.Repeat(rational.Vector{rational.Int(1)}, len(e))) {
		return CanonicalIntegral{}, false
	}
	scale, required := f.ShapeScale(whole)
	if !all && !required {
		scale = nil
	}
	one := feynman.Base{Numerator: 1, Denominator: 1}
	u, n := one, 0
	isUnit := func(p feynman.ScalePower) bool { return p.Base == g.base && p.Exponent.Halves == 2*f.Loops() }
	if i := slices.IndexFunc(scale, isUnit); i >= 0 && g.required {
		u, n = g.base, scale[i].Exponent.Whole
		scale = slices.Delete(scale, i, i+1)
	}
	for k := range e {
		base, fits := times(u, e[k])
		if !fits {
			return CanonicalIntegral{}, false
		}
		exponent := dim.Exponent{Halves: 2}
		if k == 0 {
			exponent.Whole = n
		}
		if base != one {
			scale = scale.Times(feynman.Scale{{Base: base, Exponent: exponent}})
		}
	}
	form := stretched.List.CanonicalForm(sector)
	number := g.shape.Factor(whole).Mul(stretched.Factor(whole)).Mul(e[0].Pow(-n))
	return CanonicalIntegral{form.Signature, form.Indices(whole), number, scale}, true
}

// times returns a multiple of a base, if its numbers are short enough.
func times(base feynman.Base, by rational.Number) (feynman.Base, bool) {
	product := by.Mul(rational.New(base.Numerator, base.Denominator)).Rat()
	base.Numerator, base.Denominator = product.Num().Int64(), product.Denom().Int64()
	return base, product.Num().IsInt64() && product.Denom().IsInt64()
}

// IsPlain reports whether the family's diagrams have only massless lines, and heavy ones with one velocity and
// residual energy. The family must have a shape.
func (f *Family) IsPlain() bool { return f.IsPlainSector(f.denominators()) }

// denominators returns the lines of the top sectors, or all if there are none.
func (f *Family) denominators() (denominators lines.Mask) {
	for _, top := range f.Definition.TopSectors {
		denominators |= top
	}
	if denominators == 0 {
		return lines.FirstLines(min(len(f.hqet), shape.MaxLines))
	}
	return denominators
}
