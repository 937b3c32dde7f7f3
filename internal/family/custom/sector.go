package custom

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/numerator"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A sector is a family's integrals with positive indices on given lines.
type sector struct {
	family  *Family
	present lines.Mask
	err     error

	energy      energy
	lines       []unitLine  // by the user's line; nil if there is no heavy line, and so no scale
	list        *shape.List // of those lines
	propagators lines.Set   // the distinct denominators, by slot
	pieces      map[lines.Mask]*piece
	mapped      []*piece // those that are in a built-in family
}

// A piece is some of a sector's propagators. It is scaleless, or has partial fractions, or has a family.
type piece struct {
	present lines.Mask // by slot

	// The step of partial fractions, by slot, as shape.Relation gives it.
	weights rational.Vector
	raised  int

	family  *rules.Family
	routing lines.Routing
	targets []int // by slot

	// A user's line in the numerator is its content times the factor of the expansion with its number.
	numerators *numerator.Expansion[rules.Indices]
	contents   rational.Vector
}

var errNoDiagram = errors.New("custom: no built-in family has these lines")

func (f *Family) newSector(present lines.Mask) *sector {
	return &sector{family: f, present: present, pieces: map[lines.Mask]*piece{}}
}

// prepare maps the sector. Its error is a *RefusalError or errNoDiagram.
func (s *sector) prepare() error {
	if err := s.findEnergy(); err != nil || s.energy.factor.IsZero() {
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
	inUnits := f.linesInUnits(s.energy)
	s.lines, s.list = slices.Clone(inUnits.lines), inUnits.list
	for i := range s.lines {
		u := &s.lines[i]
		switch {
		case !s.present.Has(i):
			continue
		case u.err != nil:
			return u.err
		case u.factor.IsZero():
			return f.refuse(i, "is no propagator, and can only have an index that is not positive")
		case f.hqet[i].dimension() == 0:
			continue
		}
		u.slot = lines.Find(s.propagators.Lines, u.propagator)
		if u.slot < 0 {
			u.slot = len(s.propagators.Lines)
			s.propagators.Lines = append(s.propagators.Lines, u.propagator)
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
	if s.isScaleless(present) {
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
	for slot, weight := range p.weights {
		if !weight.IsZero() {
			if err := s.resolve(present &^ (1 << slot)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sector) isScaleless(present lines.Mask) bool {
	var chosen lines.Mask
	for slot := range present.All() {
		chosen |= 1 << s.lineAt(slot)
	}
	return s.list.Scaleless(chosen)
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
		r := shape.Relation{Constant: rational.Int(int64(relation.Constant)), Last: slot}
		for _, times := range relation.Lines {
			r.Weights = append(r.Weights, rational.Int(int64(times)))
		}
		p.weights, p.raised = r.PartialFractions()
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
		if rest := all &^ (1 << slot); !s.isScaleless(rest) && f.familyOf(s.denominators(rest)) != nil {
			return f.refuse(s.lineAt(slot), "does not fit the others: %s", reason)
		}
	}
	return f.refuse(-1, "%s", reason)
}
