package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An Outline is a family's lines in numbers that do not depend on its residual energy: the open symbol is 1 or −1,
// and the momenta are as the user wrote them. Families with different units can so be compared.
type Outline struct {
	*shape.Family
	owner   *Family
	general *general
}

// HasNegativeSymbol reports whether the open symbol is taken to be negative. The family must have a shape.
func (f *Family) HasNegativeSymbol() bool { return f.general().value.Sign() < 0 }

// Outline returns the outline with either sign of the symbol. A sector of squares may be compared with any sign.
// Every other needs the family's own, since the sign can turn a line's i0 round. The family must have a shape.
func (f *Family) Outline(negative bool) *Outline {
	if negative && f.general().symbol != "" {
		return f.negativeOutline()
	}
	return f.positiveOutline()
}

func (f *Family) newOutline(sign int64) *Outline {
	own := f.general()
	g := *own
	g.value, g.stretch = rational.Int(sign), rational.Int(1)
	if g.symbol == "" {
		g.units = units{}
	} else {
		g.base = feynman.Base{Numerator: sign, Denominator: 1, Symbol: g.symbol, Power: 1}
	}
	if !g.value.Equal(own.value) || !g.stretch.Equal(own.stretch) {
		_ = f.buildShape(&g) // It has passed the limits once.
	}
	return &Outline{g.shape, f, &g}
}

// Scale returns the factor that an integral of the outline lacks.
func (o *Outline) Scale(whole *feynman.Indices) feynman.Scale {
	scale, _ := o.owner.withUnit(o.general.scale(o.owner.Loops(), o.general.lines, whole), true, whole)
	return scale
}

// HasOptionalScale reports whether the family's shape is at −2ω = 1, so that its scale is restored only on request.
func (f *Family) HasOptionalScale() bool {
	g := f.general()
	return g.units != units{} && !g.required && f.Definition.Unit.Symbol == "" && f.RestoredSymbol() != ""
}

// A Restretched integral is Number·Scale times the one with these indices in the canonical form with this signature.
type Restretched struct {
	Signature shape.Signature
	Indices   feynman.Indices
	Number    rational.Number
	Scale     feynman.Scale
}

// AtOwnEnergy writes an integral without numerators with each of its factors at the −2ω = 1 of its own heavy lines,
// unless that is the family's unit in all of them. The scale is all of it, or only what is required.
func (f *Family) AtOwnEnergy(whole *feynman.Indices, all bool) (Restretched, bool) {
	if slices.Min(whole[:]) < 0 {
		return Restretched{}, false
	}
	g, sector := f.general(), denominatorsOf(whole)
	stretched, energies, ok := g.shape.List.AtUnitEnergy(sector)
	if !ok || !slices.ContainsFunc(energies, func(e rational.Number) bool { return !e.Equal(rational.Int(1)) }) {
		return Restretched{}, false
	}
	portrait := stretched.List.Portrait(sector)
	r := Restretched{Signature: portrait.Signature, Indices: portrait.Indices(whole), Number: g.shape.Factor(whole).Mul(stretched.Factor(whole))}
	if scale, required := f.ShapeScale(whole); all || required {
		r.Scale = scale
	}
	// The measure of each loop has given energy^d. If the family's own −2ω is in the scale, the two become one base.
	one := feynman.Base{Numerator: 1, Denominator: 1}
	unit := feynman.ScalePower{Base: one}
	i := slices.IndexFunc(r.Scale, func(p feynman.ScalePower) bool { return p.Base == g.base })
	if i >= 0 && g.required && r.Scale[i].Exponent.Halves == 2*f.Loops() {
		unit = r.Scale[i]
		r.Scale = slices.Delete(r.Scale, i, i+1)
	}
	integerPower := unit.Exponent.Whole
	for _, energy := range energies {
		base, fits := times(unit.Base, energy)
		if !fits {
			return Restretched{}, false
		}
		if base != one {
			r.Scale = r.Scale.Times(feynman.Scale{{Base: base, Exponent: dim.Exponent{Whole: integerPower, Halves: 2}}})
		}
		r.Number = r.Number.Mul(energy.Pow(-integerPower))
		integerPower = 0
	}
	return r, true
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
