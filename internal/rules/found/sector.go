package found

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Sector holds the rules that are known for one sector of a frame. It is for one goroutine at a time.
type Sector struct {
	mask       lines.Mask
	order      []int  // the lines, the one that decides ties first
	units      []rank // by line
	identities []identity

	rules       []*rule // the best first
	irreducible map[Key]bool
	failed      failedSupports
	searches    int
}

// NewSector returns a sector without rules. It must not be scaleless.
func NewSector(frame *Frame, mask lines.Mask) (*Sector, error) {
	s := &Sector{mask: mask, order: frame.tieOrder(mask), irreducible: map[Key]bool{}}
	s.units = make([]rank, frame.lines)
	for place, line := range s.order {
		s.units[line] = unitRank(frame.lines-1-place, !mask.Has(line))
	}
	var err error
	s.identities, err = s.adapt(frame)
	return s, err
}

// sign returns what one step away from the corner adds to the index of a line.
func (s *Sector) sign(line int) int { return int(s.mask>>line&1)*2 - 1 }

// depths takes 1 from each positive index and negates the others, a word at a time.
func (s *Sector) depths(n Key) (d depths) {
	for i, word := range n {
		present := (word - everyByte) & highBits >> 7 * 0xff
		dots, powers := (word&present)-((bias+1)*everyByte&present), (highBits&^present)-(word&^present)
		binary.LittleEndian.PutUint64(d[8*i:], dots|powers)
	}
	return d
}

func (s *Sector) key(d *depths) Key {
	n := Corner(s.mask)
	for line := range s.units {
		n = n.Plus(ShiftOf(line, s.sign(line)*int(d[line])))
	}
	return n
}

// Searches counts the searches that the sector has made.
func (s *Sector) Searches() int { return s.searches }

// A Term is Coefficient·Integral(Key).
type Term struct {
	Key         Key
	Coefficient Polynomial
}

// A Group is Weight times the terms that end at End.
type Group struct {
	Weight Scalar
	End    int
}

// A Step writes an integral as a sum of groups of simpler ones, unless it is Irreducible: no rule reduces it.
type Step struct {
	Irreducible bool
	Groups      []Group
	Terms       []Term
}

// add adds a group of one term.
func (s *Step) add(key Key, coefficient Multiple) {
	s.Terms = append(s.Terms, Term{key, Polynomial{coefficient.A, coefficient.B}})
	s.Groups = append(s.Groups, Group{coefficient.X, len(s.Terms)})
}

// A Reducer has the working memory of one goroutine.
type Reducer struct {
	step       Step
	instance   instance
	exact      exactSolver
	eliminator eliminator
	circuits   circuitSolver
}

// ErrGaveUp is the error of a search that has found no rule for an integral that cannot be a master.
var ErrGaveUp = errors.New("the search for a rule gave up")

// ErrIndex is the error of an integral that a key has no room to shift.
var ErrIndex = fmt.Errorf("the recursion has taken an index past ±%d", MaxIndex)

var deepest = depths(bytes.Repeat([]byte{MaxIndex - 1}, len(depths{})))

// Reduce returns the step of an integral of the sector, which is valid until the next call.
// The weights of its groups are recorded in the circuit.
func (r *Reducer) Reduce(ctx context.Context, s *Sector, n Key, circuit *Recording) (*Step, error) {
	r.step = Step{Groups: r.step.Groups[:0], Terms: r.step.Terms[:0]}
	d := s.depths(n)
	if !d.atMost(&deepest) {
		return nil, ErrIndex
	}
	inward := mostInward
	for _, known := range s.rules {
		if !known.admits(&d) {
			continue
		}
		for ; inward > known.inward(); inward-- {
			fresh, err := r.shortcut(ctx, s, n, inward)
			if err != nil {
				return nil, err
			}
			if fresh != nil {
				return r.applyFresh(s, fresh, n, circuit)
			}
		}
		if r.apply(s, known, n, circuit) {
			return &r.step, nil
		}
	}
	fresh, err := r.settle(ctx, s, n)
	if err != nil {
		return nil, err
	}
	if fresh != nil {
		return r.applyFresh(s, fresh, n, circuit)
	}
	r.step.Irreducible = true
	return &r.step, nil
}

// applyFresh returns the step of a rule that has just been found at the integral.
func (r *Reducer) applyFresh(s *Sector, fresh *rule, n Key, circuit *Recording) (*Step, error) {
	if !r.apply(s, fresh, n, circuit) {
		return nil, errors.New("a rule does not apply where it was found")
	}
	return &r.step, nil
}

// apply fills in the step, or reports that the rule does not apply.
func (r *Reducer) apply(s *Sector, known *rule, n Key, circuit *Recording) bool {
	if len(known.rows) <= mostExactRows && !known.isLong {
		r.instance.set(s, known, n)
		if len(known.rows) == 1 {
			return r.instance.solveAlone(&r.step, circuit)
		}
		if outcome := r.exact.solve(&r.instance, &r.step, circuit); outcome != tooLarge {
			return outcome == solved
		}
	}
	if !r.eliminator.applies(s, known.rows, n) {
		return false
	}
	r.instance.setValues(s, known, n, circuit)
	return r.circuits.solve(&r.instance, &r.step, circuit)
}
