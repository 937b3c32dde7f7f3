package computed

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// inNumbers moves the symbols of an open job from a source's lines to its scale. That can be done if the integral
// is a power of each, as one with one scale is, or a product of such.
func (s source) inNumbers(families *catalog.Catalog) (source, error) {
	powers, symbols, arePowers := s.list.SymbolPowers(&s.indices)
	fraction, factors, isMonomial := s.number.AsMonomial()
	if !arePowers || !isMonomial {
		return s, needsValues("the value is no plain power of", append(symbols, s.number.Symbols()...))
	}
	s.number = fraction
	for _, factor := range factors {
		i := slices.IndexFunc(powers, func(p shape.SymbolPower) bool { return p.Symbol == factor.Symbol })
		if i < 0 {
			i = len(powers)
			powers = append(powers, shape.SymbolPower{Symbol: factor.Symbol, Step: 1})
		}
		powers[i].Whole = powers[i].Whole.Add(rational.Int(int64(factor.Exponent)))
	}
	values := map[mpoly.Symbol]rational.Number{}
	for _, power := range powers {
		scale, value, ok := scalePower(power, families.Energy())
		if !ok {
			return s, needsValues("the value has a root of", []mpoly.Symbol{power.Symbol})
		}
		values[power.Symbol] = value
		s.scale = s.scale.Times(feynman.Scale{scale})
	}
	for _, factor := range factors {
		s.number = s.number.Mul(values[factor.Symbol].Pow(factor.Exponent))
	}
	// The integral does not depend on the other symbols, but its lines do. Few values can make those singular.
	for first := range int64(8) {
		if evaluated, ok := s.at(values, first+3); ok {
			return evaluated, nil
		}
	}
	return s, needsValues("its lines are singular at unit values of", symbols)
}

func needsValues(cause string, symbols []mpoly.Symbol) error {
	var names []string
	for _, symbol := range symbols {
		names = append(names, symbol.Name)
	}
	slices.Sort(names)
	names = slices.Compact(names)
	return outOfReach("%s %s: --set gives an invariant a value", cause, strings.Join(names, ", "))
}

func signOf(symbol mpoly.Symbol) int64 {
	if symbol.IsNegative {
		return -1
	}
	return 1
}

// scalePower writes the power of a symbol with a positive base, and returns the symbol's value at which that is 1.
// The residual energy has the base that the built-in families give it.
func scalePower(power shape.SymbolPower, energy feynman.Base) (scale feynman.ScalePower, value rational.Number, ok bool) {
	for _, step := range []int{power.Step, 1} {
		base := feynman.Base{Numerator: 1, Denominator: 1, Symbol: power.Symbol.Name, Power: step}
		value = rational.Int(signOf(power.Symbol))
		if step%2 != 0 {
			base.Numerator = signOf(power.Symbol)
		}
		if base.Numerator < 0 && base.Symbol == energy.Symbol && step == energy.Power {
			base = energy
			value = rational.Int(energy.Denominator).Quo(rational.Int(energy.Numerator))
		}
		whole, isWhole := power.Whole.Quo(rational.Int(int64(step))).Int64()
		halves, areHalves := power.Halves.Quo(rational.Int(int64(step))).Int64()
		if isWhole && areHalves {
			return feynman.ScalePower{Base: base, Exponent: dim.Exponent{Whole: int(whole), Halves: int(halves)}}, value, true
		}
	}
	return scale, value, false
}

// at returns the source with only the lines that it has, at some values of the symbols.
// Any other symbol gets an odd size, from 2·first + 1 upward in the order in which they are met.
func (s source) at(fixed map[mpoly.Symbol]rational.Number, first int64) (source, bool) {
	others := map[mpoly.Symbol]rational.Number{}
	valueOf := func(symbol mpoly.Symbol) rational.Number {
		if value, isFixed := fixed[symbol]; isFixed {
			return value
		}
		if _, known := others[symbol]; !known {
			others[symbol] = rational.Int(signOf(symbol) * (2*(first+int64(len(others))) + 1))
		}
		return others[symbol]
	}
	areFinite := true
	evaluate := func(symbolic rational.Vector) (numbers rational.Vector) {
		for _, x := range symbolic {
			number, isFinite := x.Evaluate(valueOf)
			areFinite = areFinite && isFinite
			numbers = append(numbers, number)
		}
		return numbers
	}
	space := &shape.Space{Loops: s.list.Space.Loops}
	for _, row := range s.list.Space.Gram {
		space.Gram = append(space.Gram, evaluate(row))
	}
	var given []shape.Line
	var sides []shape.Side
	var indices feynman.Indices
	for i, p := range s.list.Propagators {
		if s.indices[i] != 0 {
			indices[len(given)] = s.indices[i]
			given = append(given, evaluate(p.Line))
			sides = append(sides, p.Side())
		}
	}
	if !areFinite {
		return s, false
	}
	family, err := shape.NewFamilyWithSides(space, given, sides, nil)
	if err != nil {
		return s, false
	}
	s = source{list: family.List, indices: indices, number: s.number.Mul(family.Factor(&indices)), scale: s.scale}
	return s, s.list.Relation(s.sector()) == nil
}
