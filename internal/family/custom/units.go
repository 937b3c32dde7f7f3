package custom

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// units are what was set to 1 in a family's lines. The zero value is for lines that were taken as they are.
type units struct {
	base feynman.Base
	// halves is twice the power of the base in a loop momentum.
	halves int
	// required tells that a result would be wrong without the scale.
	required bool
}

// units returns those with −2ω = 1. If the lines have that already, the scale is optional.
func (e energy) units() units {
	if e.isOne() {
		return units{base: feynman.Energy, halves: 2}
	}
	return units{base: e.base(), halves: 2, required: true}
}

// restoredWeight returns the power of −2ω in a line that was written at −2ω = 1. As in the built-in families, that is
// 2 for a quadratic line and 0 for a linear one. But in an integrand, k·v without a constant is a momentum.
func (f *Family) restoredWeight(line int) int {
	l := f.Definition.Lines[line]
	if f.Definition.FromIntegrands && len(l.constants()) == 0 {
		return l.dimension()
	}
	return l.dimension() &^ 1
}

// scale returns the factor that an integral lacks in some units, and whether a result would be wrong without it.
// That is always so if the definition has a Unit.
func (f *Family) scale(u units, list []unitLine, whole *feynman.Indices) (scale feynman.Scale, required bool) {
	power := func(base feynman.Base, halves int, weight func(line int) int) feynman.Scale {
		exponent := dim.Exponent{Halves: halves * f.Loops()}
		for i := range list {
			exponent.Whole -= weight(i) * int(whole[i])
		}
		return feynman.Scale{{Base: base, Exponent: exponent}}
	}
	if f.isOptional(u) {
		u.base.Symbol = f.set.restoredSymbol()
	}
	if u.required || f.isOptional(u) {
		scale = power(u.base, u.halves, func(i int) int { return list[i].weight })
	}
	unit := f.Definition.Unit
	if unit.Symbol == "" {
		return scale, u.required
	}
	base := feynman.Base{Numerator: 1, Denominator: 1, Symbol: unit.Symbol, Power: 1}
	return scale.Times(power(base, unit.Halves, func(i int) int { return f.Definition.Lines[i].Weight })), true
}

// isOptional reports whether some units are a −2ω = 1 that the user wrote, and that is restored on request.
func (f *Family) isOptional(u units) bool {
	return u != units{} && !u.required && f.Definition.Unit.Symbol == "" && f.set.restoredSymbol() != ""
}

// HasOptionalScale reports whether the family's shape is at −2ω = 1, so that its scale is restored only on request.
func (f *Family) HasOptionalScale() bool { return f.isOptional(f.general().units) }

// A scaling is the power of a symbol in the loop momenta, and then in each external vector.
//
// The symbol scales out of a family if some scaling gives one power, its weight, to all the terms of each line,
// and agrees with the scalar products of the external vectors. Those are linear equations. The dimensions that
// a file declares play no part: with s = 1 they would still give t the dimension 2, though it cannot scale out.
type scaling = rational.Vector

func dot(a, b rational.Vector) (sum rational.Number) {
	for i, x := range a {
		sum = sum.Add(x.Mul(b[i]))
	}
	return sum
}

// vectorsIn counts the loop momenta and each external vector in a term, in the order of a scaling.
func (d *Definition) vectorsIn(t Monomial) rational.Vector {
	counts := make(rational.Vector, 1+len(d.Externals))
	counts[0] = rational.Int(int64(t.dimension()))
	if t.Left < 0 {
		counts[1+External(t.Left)] = rational.Int(1)
	}
	return counts
}

// scalingOf returns a scaling for some lines with one symbol, in which the loop momenta have a given power, or nil.
func (d *Definition) scalingOf(chosen lines.Mask, loopPower rational.Number) scaling {
	width := 1 + len(d.Externals)
	rows, values := rational.NewSpan(width), rational.Vector{}
	// require adds the equation row·scaling = value, unless those so far fix the left side. It returns that side.
	require := func(row rational.Vector, value rational.Number) rational.Number {
		if weights, isFixed := rows.Express(row); isFixed {
			return dot(weights, values)
		}
		rows.Add(row)
		values = append(values, value)
		return value
	}
	allows := func(row rational.Vector, power int) bool {
		return require(row, rational.Int(int64(power))).Equal(rational.Int(int64(power)))
	}
	require(rational.Unit(width, 0), loopPower)
	externals := d.externalsOf(chosen)
	for _, a := range externals {
		for _, b := range externals {
			row := rational.Unit(width, 1+a)
			row.AddMultiple(rational.Int(1), rational.Unit(width, 1+b))
			for _, t := range d.Gram[a][b].Terms {
				if !allows(row, t.Power) {
					return nil
				}
			}
		}
	}
	for i := range chosen.All() {
		first := d.Lines[i].Terms[0]
		for _, t := range d.Lines[i].Terms[1:] {
			row := d.vectorsIn(t)
			row.AddMultiple(rational.Int(-1), d.vectorsIn(first))
			if !allows(row, first.Power-t.Power) {
				return nil
			}
		}
	}
	s := make(scaling, width)
	for i := range s {
		s[i] = require(rational.Unit(width, i), loopPower) // A vector that nothing fixes is a momentum.
	}
	return s
}

// weight returns the power of the symbol in a line, and whether that is an integer.
func (d *Definition) weight(line int, s scaling) (int, bool) {
	first := d.Lines[line].Terms[0]
	weight, isInteger := dot(d.vectorsIn(first), s).Int64()
	return int(weight) + first.Power, isInteger
}

// A choice is one way to bring a family's lines to rational numbers.
type choice struct {
	units
	// symbol is the one that stays open, if any, and value is what replaces it.
	symbol string
	value  rational.Number
	// stretch multiplies the loop momenta.
	stretch rational.Number
}

// choices returns the ways to bring the lines to numbers. A residual energy leaves one.
func (f *Family) choices() []choice {
	one := rational.Int(1)
	switch e, ok := f.unitEnergy(); {
	case !ok:
	case e.symbol == "":
		return []choice{{units: e.units(), value: one, stretch: e.factor}}
	default:
		return []choice{{units: e.units(), symbol: e.symbol, value: e.factor.Inv(), stretch: one}}
	}
	choices := []choice{{value: one, stretch: one}}
	if f.Definition.IsOpen {
		return choices
	}
	symbols := f.Definition.symbolsOf(lines.FirstLines(len(f.hqet)))
	// The symbol is a mass, a squared mass, or the root or an inverse of one.
	for _, halves := range []int{2, 1, 4, -2, -1} {
		for _, symbol := range symbols {
			sign := int64(f.signOf(symbol))
			base := feynman.Base{Numerator: sign, Denominator: 1, Symbol: symbol, Power: 1}
			choices = append(choices, choice{units{base, halves, true}, symbol, rational.Int(sign), one})
		}
	}
	return choices
}

func (c choice) loopPower() rational.Number { return rational.New(int64(c.halves), 2) }
