package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An Assumption is a reading that the user's files leave open.
type Assumption struct {
	// Text is the same wherever it is made, and Place is where that was.
	Place, Text string
}

func (a Assumption) String() string { return a.Place + ": " + a.Text }

var poleSides = map[shape.Kind]string{
	shape.Heavy: "a linear line with a constant is taken to be a multiple of q*v + w + i0, where w is negative if it is a number, " +
		"and a positive multiple of the symbol if that is the residual energy and not declared positive; a symbol that is no residual energy in any family is taken to be positive",
	shape.Oriented: "nothing tells the side of i0 for a line that is no square and has no residual energy; " +
		"all such lines are taken with +i0, as they are written, and a symbol that is no residual energy in any family is taken to be positive",
}

// openPoleSides leave the symbols to [Family.openSigns].
var openPoleSides = map[shape.Kind]string{
	shape.Heavy:    "a linear line with a constant is taken to be below its threshold, as q*v + w + i0 is for a negative w",
	shape.Oriented: "nothing tells the side of i0 for a line that is no square and has no residual energy; all such lines are taken with +i0, as they are written",
}

// Assumptions returns what is assumed for an integral that Check accepts, beyond the conventions of plain HQET.
func (f *Family) Assumptions(whole *feynman.Indices) []Assumption {
	var assumptions []Assumption
	covered := f.Covered(whole, new(feynman.Indices))
	if guess := f.Definition.Guess; guess != "" && (!covered || f.Definition.Velocity != "v") {
		assumptions = append(assumptions, Assumption{"family " + f.Name(), guess})
	}
	present := SectorOf(whole)
	assumptions = append(assumptions, f.assumedSigns(present)...)
	assumptions = append(assumptions, f.openSigns(present)...)
	if covered || f.Loops() > f.set.ruleSet.MaxLoops() && f.IsPlainSector(present) {
		return assumptions
	}
	if f.Loops() <= 2 && !f.Definition.FromIntegrands && f.IsMasslessPropagator(present) {
		assumptions = append(assumptions, Assumption{"family " + f.Name(),
			"with no heavy line, a massless propagator integral is reduced to masters of your families; expand and eval know their values through three loops"})
	}
	sides := poleSides
	if f.Definition.IsOpen {
		sides = openPoleSides
	}
	for i := range present.All() {
		l := f.Definition.Lines[i]
		isFeynman := l.dimension() == 2 && f.impliedSide(l) != 0
		if text := sides[f.general().shape.List.Propagators[i].Kind]; text != "" && l.dimension() > 0 && l.Side == 0 && !isFeynman {
			assumptions = append(assumptions, Assumption{f.placeOf(i), text})
		}
	}
	return slices.Concat(assumptions, f.conjugation(present), f.assumedEnergies(), f.assumedFactors())
}

// SectorOf returns the lines with a positive index.
func SectorOf(whole *feynman.Indices) (present lines.Mask) {
	for i, n := range whole {
		if n > 0 {
			present |= 1 << i
		}
	}
	return present
}

// IsPlainSector reports whether a sector has only massless lines, and heavy ones with one velocity and residual energy.
func (f *Family) IsPlainSector(present lines.Mask) bool {
	for i := range present.All() {
		if f.hqet[i].Unusable != "" || f.hqet[i].Cut || f.turned().Has(i) || f.general().shape.List.Propagators[i].Kind == shape.Oriented {
			return false
		}
	}
	return f.newSector(present).findEnergy() == nil
}

// IsMasslessPropagator reports whether a sector has only massless lines, and one external momentum off the light cone.
func (f *Family) IsMasslessPropagator(present lines.Mask) bool {
	list := f.general().shape.List
	if len(list.Space.Gram) != 1 || list.Space.Gram[0][0].IsZero() || len(f.Definition.externalsOf(present)) != 1 {
		return false
	}
	for i := range present.All() {
		p := list.Propagators[i]
		if p.Kind != shape.Square {
			return false
		}
		mass := slices.Clone(p.Line)
		list.Space.AddDot(mass, rational.Int(1), p.Momentum, p.Momentum)
		if !mass[list.Space.Products()].IsZero() {
			return false
		}
	}
	return true
}

// EnergySymbols returns the symbol in each heavy line's residual energy.
func (f *Family) EnergySymbols() []string {
	var symbols []string
	for i, l := range f.hqet {
		if l.dimension() != 1 || l.Cut {
			continue
		}
		if e, err := f.energyOf(i); err == nil && e.symbol != "" {
			symbols = append(symbols, e.symbol)
		}
	}
	return symbols
}
