// Package massless knows the masters of massless propagator diagrams through three loops. In a result they are
// integrals of the user's families. Each is recognised by the canonical form of its sector, in any momenta.
package massless

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Value is Number·Units·Flow·Master·Gammas, times Σ Series[n]·εⁿ if there is a series.
type Value struct {
	Number *big.Rat
	// Units is the scale that a reduction has taken out of the integral's coefficient.
	Units feynman.Scale
	// Flow takes Units to the power of −p². Its exponents are multiples of d/2, unless the job is open.
	Flow feynman.Scale
	// Master is built in, and has as many loops as the integral.
	Master feynman.Master
	Gammas gamma.Product
	// Series has the terms that are known. An integral with a series has no value at other d.
	Series []zeta.Polynomial
}

// ValueOf returns the value of a master of the user's, if it is a massless propagator diagram that has one.
func ValueOf(ruleSet *rules.RuleSet, element feynman.Element) (*Value, bool) {
	integral, ok := catalog.IntegralOf(element)
	if !ok {
		return nil, false
	}
	family := integral.Family.Custom()
	if family == nil {
		return nil, false
	}
	geometry, err := family.Shape()
	if err != nil {
		return nil, false
	}
	d, square, ok := recognise(geometry.List, &integral.Whole)
	units, required := family.ShapeScale(&integral.Whole)
	if !ok || len(units) > 0 && !required {
		return nil, false
	}
	number := geometry.Factor(&integral.Whole)
	var flow feynman.Scale
	if square.IsSymbolic() {
		flow, ok = openFlowScale(&family.Definition, square, dim.Exponent{Whole: -len(d.momenta), Halves: d.loops})
	} else {
		flow, ok = flowScale(&family.Definition, units, square, d.loops)
		number = number.Mul(square.Neg().Pow(-len(d.momenta)))
	}
	if !ok || number.IsSymbolic() {
		return nil, false
	}
	value := d.value(ruleSet)
	value.Number = number.Rat()
	value.Units = units
	value.Flow = flow
	return value, true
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

// value writes a diagram as a multiple of built-in masters with its loops and its core.
func (d diagram) value(ruleSet *rules.RuleSet) *Value {
	v := &Value{Gammas: d.gammas}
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
