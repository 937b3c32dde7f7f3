// Package custom is users' own families. A family is a list of lines, each linear in the scalar products of its
// loop momenta and external vectors. Nothing is asked of it as a whole: a line matters once an integral uses it.
//
// The paper's rules cover an integral if the lines with a positive index, its sector, are an HQET diagram of the rule set.
// Those lines are brought to the rule set's normalisation. The matcher then looks for a change of loop momenta that
// turns them into lines of a built-in family, after partial fractions if need be, and the lines in the
// numerator are expanded in that family's lines.
//
// Any other integral is left to found rules. For them the family is written in rational numbers, as a shape.
// Its one symbol is scaled out, unless the job is open: the numbers are then functions of all symbols.
//
// A list of lines does not say on which side of its pole a heavy line passes. Each is taken to be
// a multiple of q·v + ω + i0, where ω is negative if it is a number, and a positive multiple of its symbol if not.
// If that symbol is known to be positive, ω is a negative multiple of it.
package custom

import (
	"fmt"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Family is a catalog.Family that maps each of its sectors once. It is safe for concurrent use.
type Family struct {
	Definition Definition
	set        *Set
	// hqet has the lines as the paper's rules see them, with no external vector but the unit velocity.
	hqet               []Line
	energies           []func() (energy, error) // by line
	general            func() *general
	withUnitVelocities func() *shape.Family
	turned             func() lines.Mask
	// stated has the signs of symbols that the family's own i0 tell, and shared those of its job.
	stated, shared signs
	// sharedEnergy is the unit of the family's shape, if that is not just its first energy.
	sharedEnergy energy
	// unscaled is by whether the symbol is negative.
	unscaled map[bool]func() *Unscaled

	mutex   sync.Mutex
	sectors map[lines.Mask]*sector
	pinches map[lines.Mask]lines.Mask // the culprits in each sector, or 0

	unitsMutex sync.Mutex
	unitLines  map[feynman.Base]unitLines // by the residual energy
}

func (s *Set) newFamily(definition Definition) *Family {
	f := &Family{Definition: definition, set: s, sectors: map[lines.Mask]*sector{}, pinches: map[lines.Mask]lines.Mask{}}
	f.unitLines = map[feynman.Base]unitLines{}
	for i, l := range definition.Lines {
		f.hqet = append(f.hqet, definition.alongVelocity(l))
		f.energies = append(f.energies, sync.OnceValues(func() (energy, error) { return f.findEnergyOf(i) }))
	}
	f.stated = f.statedSigns()
	f.turned = sync.OnceValue(f.findTurned)
	f.general = sync.OnceValue(f.newGeneral)
	f.withUnitVelocities = sync.OnceValue(f.newWithUnitVelocities)
	f.unscaled = map[bool]func() *Unscaled{
		false: sync.OnceValue(func() *Unscaled { return f.newUnscaled(1) }),
		true:  sync.OnceValue(func() *Unscaled { return f.newUnscaled(-1) }),
	}
	return f
}

// Custom implements catalog.Family.
func (f *Family) Custom() *Family { return f }

// Name implements catalog.Family.
func (f *Family) Name() string { return f.Definition.Name }

// Signature implements catalog.Family. Any line may be a denominator.
func (f *Family) Signature() feynman.Signature {
	return feynman.Signature{Name: f.Name(), Indices: len(f.Definition.Lines), Denominators: len(f.Definition.Lines)}
}

// Loops implements catalog.Family.
func (f *Family) Loops() int { return len(f.Definition.LoopMomenta) }

// A RefusalError says why an integral is outside the class that can be reduced.
type RefusalError struct {
	Family *Family
	Line   int // from 0; −1 if no one line is at fault
	Reason string
}

func (r *RefusalError) Error() string {
	if r.Line < 0 {
		return fmt.Sprintf("family %s: %s", r.Family.Name(), r.Reason)
	}
	l := r.Family.Definition.Lines[r.Line]
	return fmt.Sprintf("family %s, line %d (%s, at %s) %s", r.Family.Name(), r.Line+1, l.Text, l.Place, r.Reason)
}

func (f *Family) refuse(line int, format string, arguments ...any) error {
	return &RefusalError{f, line, fmt.Sprintf(format, arguments...)}
}

// Check implements catalog.Family. Its error is a *RefusalError.
func (f *Family) Check(whole, halves *feynman.Indices) error {
	if err := f.checkSides(whole); err != nil {
		return err
	}
	if f.Covered(whole, halves) {
		return nil
	}
	return f.checkGeneral(whole, halves)
}

// Covered implements catalog.Family.
func (f *Family) Covered(whole, halves *feynman.Indices) bool {
	return f.covering(whole, halves) != nil
}

// covering returns the mapped sector of an integral, or nil if the paper's rules do not take it.
func (f *Family) covering(whole, halves *feynman.Indices) *sector {
	if f.Loops() > f.set.ruleSet.MaxLoops() {
		return nil
	}
	f.mutex.Lock()
	s, _ := f.sectorOf(whole, halves) // Its error only says why the integral is not covered.
	f.mutex.Unlock()
	if f.Definition.HasPreferredMasters && s != nil && !s.isInUnits() && f.checkGeneral(whole, halves) == nil {
		return nil
	}
	return s
}

// sectorOf returns the mapped sector of an integral, whose other lines it has found fit for a numerator.
func (f *Family) sectorOf(whole, halves *feynman.Indices) (*sector, error) {
	switch count := len(f.Definition.Lines); {
	case f.Loops() > f.set.ruleSet.MaxLoops():
		return nil, f.refuse(-1, "it has %d loops, and the limit is %d", f.Loops(), f.set.ruleSet.MaxLoops())
	case count > feynman.MaxIndices:
		return nil, f.refuse(-1, "it has %d lines, and the limit is %d", count, feynman.MaxIndices)
	}
	var present lines.Mask
	for i, l := range f.hqet {
		switch {
		case l.Cut:
			return nil, f.refuse(i, "is cut")
		case halves[i] != 0:
			return nil, f.refuse(i, nonIntegerIndex)
		case whole[i] != 0 && l.Unusable != "":
			return nil, f.refuse(i, "%s", l.Unusable)
		case whole[i] > 0 && f.turned().Has(i):
			return nil, f.refuse(i, "has another sign of i0 than the lines of HQET")
		case whole[i] > 0:
			present |= 1 << i
		}
	}
	s := f.sectors[present]
	if s == nil {
		s = f.newSector(present)
		f.sectors[present] = s
		s.err = s.prepare()
	}
	if s.err != nil {
		return nil, s.err
	}
	for i, l := range s.lines {
		if whole[i] != 0 && l.err != nil {
			return nil, l.err
		}
	}
	return s, nil
}

// Scale implements catalog.Family.
func (f *Family) Scale(whole, halves *feynman.Indices) (scale feynman.Scale, required bool) {
	s := f.covering(whole, halves)
	switch {
	case s == nil:
		return f.ShapeScale(whole)
	case s.lines == nil:
		return nil, false
	}
	return f.scale(s.energy.units(), s.lines, whole)
}

// CoveredInUnits reports whether the paper's rules take an integral, and do so in the units of the family's shape.
// They take it in other units if its sector has a residual energy that is not the family's.
func (f *Family) CoveredInUnits(whole *feynman.Indices) bool {
	s := f.covering(whole, new(feynman.Indices))
	return s != nil && s.isInUnits()
}

func (s *sector) isInUnits() bool {
	return s.lines == nil || s.energy.units() == s.family.general().units
}
