// Package massless knows the masters of massless propagator diagrams through three loops. In a result they are
// integrals of the user's families. Each is recognised by the canonical form of its sector, in any momenta.
package massless

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// Origin names this source.
const Origin = "the table of massless propagators"

// Source returns the source of massless propagator diagrams. Unless it is complex, it knows none with a time-like momentum.
func Source(ruleSet *rules.RuleSet, isComplex bool) known.Source {
	return func(element feynman.Element) []known.Value {
		value, ok := valueOf(ruleSet, element)
		if !ok || !isComplex && value.Products[0].Phase != (dim.Exponent{}) {
			return nil
		}
		return []known.Value{value}
	}
}

// valueOf returns the value of a master of the user's, if it is a massless propagator diagram that has one.
func valueOf(ruleSet *rules.RuleSet, element feynman.Element) (value known.Value, ok bool) {
	integral, ok := catalog.IntegralOf(element)
	if !ok {
		return value, false
	}
	family := integral.Family.Custom()
	if family == nil {
		return value, false
	}
	geometry, err := family.Shape()
	if err != nil {
		return value, false
	}
	d, square, ok := recognise(geometry.List, &integral.Whole)
	units, required := family.ShapeScale(&integral.Whole)
	if !ok || len(units) > 0 && !required {
		return value, false
	}
	number := geometry.Factor(&integral.Whole)
	exponent := dim.Exponent{Whole: -len(d.momenta), Halves: d.loops}
	flowOf := func(square rational.Number) (feynman.Scale, bool) {
		return openFlowScale(&family.Definition, square, exponent)
	}
	if !square.IsSymbolic() {
		flowOf = func(square rational.Number) (feynman.Scale, bool) {
			return flowScale(&family.Definition, units, square, d.loops)
		}
		number = number.Mul(square.Neg().Pow(exponent.Whole))
	}
	product := d.product(ruleSet)
	if product.Factor.Scale, ok = flowOf(square); !ok && square.Sign() > 0 {
		// p² is known to be positive, so −p² − i0 is p² times a phase.
		product.Factor.Scale, ok = flowOf(square.Neg())
		product.Phase = dim.Exponent{Halves: d.loops}
		if square.IsSymbolic() {
			product.Phase = exponent
		}
	}
	if !ok || number.IsSymbolic() {
		return value, false
	}
	product.Number = number.Rat()
	return known.Value{Units: units, Products: []known.Product{product}, Origin: Origin}, true
}

// flowScale returns the factor that takes the units to (−p²)^(loops·d/2), where p² is square in those units.
// It fails if p² is known to be positive: a scale has no place for the −i0 that then fixes the phase.
func flowScale(definition *custom.Definition, units feynman.Scale, square rational.Number, loops int) (feynman.Scale, bool) {
	size := square.Neg().Rat()
	if !size.Num().IsInt64() || !size.Denom().IsInt64() {
		return nil, false
	}
	power := feynman.ScalePower{Exponent: dim.Exponent{Halves: loops}}
	power.Base = feynman.Base{Numerator: size.Num().Int64(), Denominator: size.Denom().Int64()}
	switch {
	case square.Equal(rational.Int(-1)):
		return nil, true
	case square.Sign() < 0:
		return feynman.Scale{power}, true
	case len(units) != 1:
		return nil, false
	}
	unit := units[0].Base
	isPlainSymbol := unit == feynman.Base{Numerator: 1, Denominator: 1, Symbol: unit.Symbol, Power: 1}
	isPositive := slices.Contains(definition.Positive, unit.Symbol) || unit.Symbol == definition.Unit.Symbol
	if !isPlainSymbol || isPositive || units[0].Exponent.Halves != loops {
		return nil, false
	}
	power.Base.Symbol = unit.Symbol
	power.Base.Power = 1
	return feynman.Scale{power}.Times(feynman.Scale{{Base: unit, Exponent: dim.Exponent{Halves: -loops}}}), true
}

// openFlowScale returns a power of −p², if that is a base and p² is not known to be positive.
func openFlowScale(definition *custom.Definition, square rational.Number, exponent dim.Exponent) (feynman.Scale, bool) {
	fraction, powers, isMonomial := square.Neg().AsMonomial()
	if !isMonomial || len(powers) != 1 || !fraction.IsShort() {
		return nil, false
	}
	symbol, size := powers[0], fraction.Rat()
	if square.Sign() > 0 && (symbol.Exponent%2 == 0 || slices.Contains(definition.Positive, symbol.Name)) {
		return nil, false
	}
	base := feynman.Base{Numerator: size.Num().Int64(), Denominator: size.Denom().Int64(), Symbol: symbol.Name, Power: symbol.Exponent}
	return feynman.Scale{{Base: base, Exponent: exponent}}, true
}

// product writes a diagram as a multiple of built-in masters with its loops and its core.
func (d diagram) product(ruleSet *rules.RuleSet) known.Product {
	v := known.Product{Gammas: d.gammas}
	switch d.core {
	case insertionCore:
		v.Master = ruleSet.Master("M423")
	case nonPlanarCore:
		v.Gammas = v.Gammas.Times(nonPlanarGammas, 1)
		v.Series = nonPlanarSeries()
	case noCore:
	}
	v.Master = v.Master.Times(ruleSet.Master("P1"), d.loops-ruleSet.Loops(v.Master))
	v.Gammas = v.Gammas.Times(ruleSet.Gammas(v.Master), -1)
	return v
}
