package computed

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A massless integral with one invariant s is time-like at s = 1, and real at s = −1. Negating every scalar product
// of external vectors and every constant negates F and leaves U, so with n the sum of the indices,
//
//	I(s) = (−1)ⁿ·s⁻ⁿ·(−s − i0)^(loops·d/2)·I(−1).
//
// That holds for either sign of s, and it is the form that products of Γ functions have, so poles cancel against them.

// reversed returns the source in that form, if it has it and the user has not declared s positive.
func (s source) reversed(definition *custom.Definition) source {
	if len(s.scale) != 1 {
		return s
	}
	unit, loops := s.scale[0].Base, s.list.Space.Loops
	isPlainSymbol := unit == feynman.Base{Numerator: 1, Denominator: 1, Symbol: unit.Symbol, Power: 1}
	isPositive := slices.Contains(definition.Positive, unit.Symbol) || unit.Symbol == definition.Unit.Symbol
	if !isPlainSymbol || unit.Symbol == "" || isPositive || s.scale[0].Exponent.Halves != loops {
		return s
	}
	for i := range s.sector().All() {
		if s.list.Propagators[i].Kind != shape.Square {
			return s
		}
	}
	space, lines := negated(s.list)
	_, f := space.Symanzik(lines, s.sector())
	if slices.ContainsFunc(slices.Collect(maps.Values(f)), func(c rational.Number) bool { return c.Sign() < 0 }) {
		return s
	}
	family, err := shape.NewFamilyWithSides(space, lines, nil, nil)
	if err != nil {
		return s
	}
	number := s.number.Mul(family.Factor(&s.indices))
	for _, n := range s.indices {
		number = number.Mul(rational.Int(-1).Pow(int(n)))
	}
	negative := unit
	negative.Numerator = -1
	scale := s.scale.Times(feynman.Scale{{Base: unit, Exponent: dim.Exponent{Halves: -loops}}})
	scale = scale.Times(feynman.Scale{{Base: negative, Exponent: dim.Exponent{Halves: loops}}})
	return source{list: family.List, indices: s.indices, number: number, scale: scale}
}

// negated returns a list's space and lines with the other sign of all that is free of loop momenta.
func negated(list *shape.List) (space *shape.Space, lines []shape.Line) {
	space = &shape.Space{Loops: list.Space.Loops}
	for _, row := range list.Space.Gram {
		space.Gram = append(space.Gram, row.Times(rational.Int(-1)))
	}
	for _, p := range list.Propagators {
		line := slices.Clone(p.Line)
		line[len(line)-1] = line[len(line)-1].Neg()
		lines = append(lines, line)
	}
	return space, lines
}
