package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Found rules relate the sectors of those families only that have the same units. A family with several residual
// energies has sectors in common with those that have any one of them. So where there is such a family,
// all that have its loops and its symbol take one energy as their unit.

// An energyKind is what the energies that can share a unit have in common.
type energyKind struct {
	loops, sign int
	symbol      string
}

func (f *Family) kindOf(e energy) energyKind { return energyKind{f.Loops(), e.factor.Sign(), e.symbol} }

// ownEnergies yields the residual energies of the family's denominators, in the order of the lines.
func (f *Family) ownEnergies(yield func(energy) bool) {
	for i := range f.denominators().All() {
		if f.hqet[i].dimension() != 1 || f.hqet[i].Cut {
			continue
		}
		if e, err := f.energyOf(i); err == nil && !yield(e) {
			return
		}
	}
}

// unitEnergies yields those that may be the unit. In an open job they are the numbers.
func (f *Family) unitEnergies(yield func(energy) bool) {
	for e := range f.ownEnergies {
		if (e.symbol == "" || !f.Definition.IsOpen) && !yield(e) {
			return
		}
	}
}

// shareEnergies chooses the unit of some new families, to suit those before them.
// The unit is −2ω = 1 if any line has that, and else the first energy.
func shareEnergies(earlier, fresh []*Family) {
	shared, isNeeded := map[energyKind]energy{}, map[energyKind]bool{}
	for _, f := range slices.Concat(earlier, fresh) {
		energies := slices.Collect(f.unitEnergies)
		for _, e := range energies {
			kind := f.kindOf(e)
			if _, known := shared[kind]; !known || e.isOne() {
				shared[kind] = e
			}
			isNeeded[kind] = isNeeded[kind] || kind == f.kindOf(energies[0]) && !e.equal(energies[0])
		}
	}
	for _, f := range fresh {
		if first, ok := f.unitEnergy(); ok && isNeeded[f.kindOf(first)] {
			f.sharedEnergy = shared[f.kindOf(first)]
		}
	}
}

// unitEnergy returns the residual energy that is 1 in the family's shape, if it has any.
func (f *Family) unitEnergy() (energy, bool) {
	if !f.sharedEnergy.factor.IsZero() {
		return f.sharedEnergy, true
	}
	for e := range f.unitEnergies {
		return e, true
	}
	return energy{}, false
}

// HasEnergy reports whether some denominator has a residual energy.
func (f *Family) HasEnergy() bool {
	_, ok := f.unitEnergy()
	return ok
}

// OptionalScale returns the power of −2ω that a covered integral has beside its required scale. It has one if its
// energy is another number than 1, in a family whose unit is −2ω = 1.
func (f *Family) OptionalScale(whole *feynman.Indices) feynman.Scale {
	if e, ok := f.unitEnergy(); !ok || !e.isOne() {
		return nil
	}
	s := f.covering(whole, new(feynman.Indices))
	if s == nil || s.lines == nil || s.energy.symbol != "" || s.energy.isOne() || !f.HasOptionalScale() {
		return nil
	}
	scale, _ := f.ShapeScale(whole)
	return scale
}

// HasOneEnergy reports whether the linear lines of a sector all have one residual energy, which is not 0.
// The family must have a shape.
func (f *Family) HasOneEnergy(sector lines.Mask) bool {
	list := f.general().shape.List
	var first rational.Number
	for i := range list.Linear(sector).All() {
		constant := list.Propagators[i].Line[list.Space.Products()]
		if first.IsZero() {
			first = constant
		}
		if constant.IsZero() || !constant.Equal(first) {
			return false
		}
	}
	return true
}
