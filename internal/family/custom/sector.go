package custom

import (
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A sector is a family's integrals with positive indices on given lines.
type sector struct {
	family  *Family
	present lines.Mask
	err     error

	energy      energy
	lines       []unitLine // by the user's line; nil if there is no heavy line, and so no scale
	propagators lines.Set  // the distinct denominators, by slot
	pieces      map[lines.Mask]*piece
	mapped      []*piece // those that are in a built-in family
}

// A piece is some of a sector's propagators. It is scaleless, or has a relation, or has a family.
type piece struct {
	present lines.Mask // by slot

	// The relation is Constant + Σ Lines[slot]·D = 0. Partial fractions solve it for the constant or,
	// if that is 0, for the line raised.
	relation *lines.Combination
	raised   int

	family  *rules.Family
	routing lines.Routing
	targets []int // by slot

	// A user's line in the numerator is its content times the factor of the expansion with its number.
	numerators *numerator.Expansion[rules.Indices]
	contents   []*big.Rat
}

var errNoDiagram = errors.New("custom: no built-in family has these lines")

func (f *Family) newSector(present lines.Mask) *sector {
	return &sector{family: f, present: present, pieces: map[lines.Mask]*piece{}}
}

// prepare maps the sector. Its error is a *RefusalError or errNoDiagram.
func (s *sector) prepare() error {
	if err := s.findEnergy(); err != nil || s.energy.factor == nil {
		return err
	}
	if err := s.findPropagators(); err != nil {
		return err
	}
	return s.resolve(lines.FirstLines(len(s.propagators.Lines)))
}

// findEnergy finds the residual energy that all heavy lines must share. It leaves none if there is no heavy line.
func (s *sector) findEnergy() error {
	f, first := s.family, -1
	for i := range s.present.All() {
		switch f.hqet[i].dimension() {
		case 2:
			if err := f.checkLight(i); err != nil {
				return err
			}
		case 1:
			e, err := f.energyOf(i)
			if err != nil {
				return err
			}
			if first < 0 {
				s.energy, first = e, i
			} else if !e.equal(s.energy) {
				return f.refuse(i, "has a second residual energy: its -2ω is %v, but that of line %d is %v", e.base(), first+1, s.energy.base())
			}
		}
	}
	return nil
}

func (s *sector) findPropagators() error {
	f := s.family
	s.propagators.Loops = f.Loops()
	s.lines = f.linesInUnits(s.energy)
	for i := range s.lines {
		u := &s.lines[i]
		if !s.present.Has(i) || u.factor != nil {
			continue
		}
		if u.err != nil {
			return u.err
		}
		var l lines.Line
		l, u.factor = u.asPropagator()
		if u.factor == nil {
			return f.refuse(i, "is no propagator, and can only have an index that is not positive")
		}
		u.slot = lines.Find(s.propagators.Lines, l)
		if u.slot < 0 {
			u.slot = len(s.propagators.Lines)
			s.propagators.Lines = append(s.propagators.Lines, l)
		}
		if u.slot == lines.MaxLines {
			return f.refuse(i, "is one denominator too many: the limit is %d distinct ones", lines.MaxLines)
		}
	}
	return nil
}

// resolve maps a piece, and all that partial fractions make of it.
func (s *sector) resolve(present lines.Mask) error {
	if s.pieces[present] != nil {
		return nil
	}
	p := &piece{present: present}
	s.pieces[present] = p
	if s.propagators.Scaleless(present) {
		return nil
	}
	p.family = s.family.familyOf(s.denominators(present))
	if p.family != nil {
		p.route(s)
		s.mapped = append(s.mapped, p)
		return nil
	}
	if err := s.findRelation(p); err != nil {
		return err
	}
	for slot, times := range p.relation.Lines {
		if times != 0 && slot != p.raised {
			if err := s.resolve(present &^ (1 << slot)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sector) denominators(present lines.Mask) []lines.Line {
	var list []lines.Line
	for slot := range present.All() {
		list = append(list, s.propagators.Lines[slot])
	}
	return list
}

// familyOf returns the first built-in family that has the lines, or nil.
func (f *Family) familyOf(denominators []lines.Line) *rules.Family {
	for _, family := range f.set.ruleSet.Families {
		if family.Loops != f.Loops() || family.Massless() {
			continue
		}
		for range lines.Routings(f.Loops(), denominators, family.Denominators()) {
			return family
		}
	}
	return nil
}

func (s *sector) findRelation(p *piece) error {
	for slot := range p.present.All() {
		relation, ok := s.propagators.Span(p.present &^ (1 << slot)).Express(s.propagators.Lines[slot].Form())
		if !ok {
			continue
		}
		relation.Lines[slot] = -1
		if slices.Max(relation.Lines[:]) <= 0 {
			// Heavy momenta that add up to 0 flow against each other, and their poles may pinch.
			return s.opposite(slices.IndexFunc(relation.Lines[slot+1:], func(c int) bool { return c != 0 }) + slot + 1)
		}
		p.relation, p.raised = &relation, -1
		if relation.Constant == 0 {
			p.raised = slot
		}
		return nil
	}
	return errNoDiagram
}

// lineAt returns the first of the user's lines that is the propagator at a slot.
func (s *sector) lineAt(slot int) int {
	return slices.IndexFunc(s.lines, func(u unitLine) bool { return u.slot == slot })
}

func (s *sector) opposite(slot int) error {
	return s.family.refuse(s.lineAt(slot), "has the opposite sign of energy, or of i0, to the other heavy lines")
}

// diagnose looks for the line that keeps the sector from being a diagram.
func (s *sector) diagnose() error {
	all, f := lines.FirstLines(len(s.propagators.Lines)), s.family
	var heavy lines.Mask
	var numbers []string
	for slot, l := range s.propagators.Lines {
		if l.Kind == lines.KindHeavy {
			heavy |= 1 << slot
		}
		numbers = append(numbers, strconv.Itoa(s.lineAt(slot)+1))
	}
	for count := 1; 2*count <= heavy.Count(); count++ {
		for turned := range heavy.Subsets(count) {
			denominators, last := s.denominators(all), 0
			for last = range turned.All() {
				denominators[last].Momentum = denominators[last].Momentum.Negated()
			}
			if f.familyOf(denominators) != nil {
				return s.opposite(last)
			}
		}
	}
	reason := "lines " + strings.Join(numbers, ", ") + " are no HQET propagator diagram, under any change of loop momenta with Jacobian 1"
	for slot := range slices.Backward(s.propagators.Lines) {
		if rest := all &^ (1 << slot); !s.propagators.Scaleless(rest) && f.familyOf(s.denominators(rest)) != nil {
			return f.refuse(s.lineAt(slot), "does not fit the others: %s", reason)
		}
	}
	return f.refuse(-1, "%s", reason)
}
