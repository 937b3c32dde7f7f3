// Package minimal writes the integrals that found rules leave over in a minimal basis.
//
// Leftovers are not independent. Symmetries of a sector, and twins, relate them; and so do identities that add nothing
// within their own sector, but leave a relation among lower ones. Nor are they fit to be masters, as they are in
// whichever frame a class was first met. Every fact about them is therefore made a row, a sum of integrals and masters
// that is 0:
//
//   - an anchor says that an integral is a known sum over the built-in basis;
//   - a relation is an identity or a symmetry, from any sector under the families' top sectors;
//   - a candidate says that an integral of the user's, with dots but no numerators, is a master of that name;
//   - a preference says the same of an integral that the user chose.
//
// The rows are reduced at one point, in this order. One that adds nothing is dropped, so a candidate becomes a master
// only if all simpler ones do not span it. The few that remain are solved for the leftovers, in the graph.
// Where anchors cover every leftover, no relation is sought: the built-in basis is minimal.
package minimal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/descent"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// An Integral is one of a Problem's families, by its position.
type Integral struct {
	Family  int
	Indices feynman.Indices
}

// A Term is Master·Numerator/Denominator, with polynomials in d.
type Term struct {
	Master                 feynman.Master
	Numerator, Denominator poly.Poly
}

// A Problem is some families that share a basis, and what the package needs from the layers above.
type Problem struct {
	Families []*shape.Family
	// Preferred are the user's choice of masters.
	Preferred []Integral
	// Master returns the master that an integral is.
	Master func(Integral) feynman.Master
	// Anchor returns the value of a class's integral with given dots, in the canonical order, if the built-in basis has it.
	Anchor func(shape.Signature, Dots) ([]Term, bool)
	// Anchored is a guess that anchors will do. It decides only whether a survey waits until it is needed.
	Anchored bool
	// Note tells the user of a preferred integral that cannot be a master.
	Note func(string)
}

// A Basis finds the masters of a problem, as far as they are needed. It is for one goroutine.
type Basis struct {
	Problem
	system *descent.System
	walker *walk.Walker // of the graph in which leftovers are leaves
	probe  *walk.Probe

	covered   map[place]bool // the sectors that were asked for
	beyond    []place        // those of them that are under no top sector
	mostLines int            // of any integral that was asked for
	asked     bool           // whether only those integrals are wanted, and not all masters
	survey    *survey        // nil as long as anchors will do

	leftovers   map[descent.Leftover]*column
	columns     map[feynman.Master]*column
	classes     map[*shape.Class]*twins // by Twin; those with leftovers
	relations   []*row
	preferences []*row
}

// A twins is a class and its twins, which have leftovers.
type twins struct {
	head    *shape.Class
	members []*shape.Class
	depth   int // the most dots that the rows should have
	// The rows so far, for depths below built and the first members.
	built, builtFor               int
	anchors, symmetries, proposed []*row
}

// New returns the basis of a problem, whose descents run in the system.
func New(system *descent.System, empty *walk.Walker, problem Problem) *Basis {
	return &Basis{
		Problem: problem, system: system, walker: empty, probe: walk.NewProbe(), covered: map[place]bool{},
		leftovers: map[descent.Leftover]*column{}, columns: map[feynman.Master]*column{}, classes: map[*shape.Class]*twins{},
	}
}

// Cover makes the masters be sought under an integral's sector too, if no top sector holds it.
func (b *Basis) Cover(integral Integral) {
	p := place{integral.Family, found.NewKey(&integral.Indices).Sector()}
	if b.covered[p] {
		return
	}
	b.covered[p] = true
	b.mostLines = max(b.mostLines, p.lines.Count())
	holds := func(top lines.Mask) bool { return p.lines&^top == 0 }
	if !slices.ContainsFunc(b.Families[p.family].SurveyedTops(), holds) {
		b.beyond = append(b.beyond, p)
	}
}

// Record returns the node of each integral, as a sum over the masters. It is the last use of the basis.
func (b *Basis) Record(ctx context.Context, w *walk.Walker, integrals []Integral) ([]walk.Node, error) {
	b.asked = true
	riders := make([]*row, len(integrals))
	for i, integral := range integrals {
		b.Cover(integral)
		riders[i] = &row{parts: []part{b.part(integral)}}
	}
	var err error
	if b.Anchored {
		err = b.evaluate(ctx, nil, riders...)
	} else {
		err = b.surveyWith(ctx, riders)
	}
	if err != nil {
		return nil, err
	}
	chosen, err := b.choose(ctx)
	if err != nil {
		return nil, err
	}
	return b.solve(w, chosen, nodesOf(riders)), nil
}

// Masters returns the masters that the integrals of a family's top sectors reduce to, in the order of results.
func (b *Basis) Masters(ctx context.Context, family int) ([]feynman.Master, error) {
	if b.Families[family].HasTooManyTops() {
		return nil, errors.New("the lines make too many diagrams to list the masters of them all: declare the top sectors")
	}
	if err := b.Survey(ctx); err != nil {
		return nil, err
	}
	chosen, err := b.choose(ctx)
	if err != nil {
		return nil, err
	}
	under, err := b.explore(ctx, b.tops(family))
	if err != nil {
		return nil, err
	}
	var own []*column
	for leftover, c := range b.leftovers {
		if under.names[leftover.Class.Twin] != nil {
			own = append(own, c)
		}
	}
	return chosen.mastersIn(own), nil
}

// mostDots is far more than any sector needs on its lines to span its masters.
const mostDots = 6

// choose adds rows until they determine every leftover.
func (b *Basis) choose(ctx context.Context) (selection, error) {
	if b.preferences == nil {
		for _, integral := range b.Preferred {
			b.preferences = append(b.preferences, b.naming(integral, preference))
		}
	}
	for {
		count := len(b.leftovers)
		rows := b.rows()
		if err := b.evaluate(ctx, rows); err != nil {
			return nil, err
		}
		if len(b.leftovers) > count {
			continue
		}
		chosen, _ := selectRows(rows)
		var open []*twins
		for leftover, c := range b.leftovers {
			if t := b.classes[leftover.Class.Twin]; chosen[c] == nil && !slices.Contains(open, t) {
				open = append(open, t)
			}
		}
		if len(open) == 0 {
			b.noteDependent(chosen)
			return chosen, nil
		}
		if err := b.widen(ctx, open); err != nil {
			return nil, err
		}
	}
}

// widen prepares more rows for classes whose leftovers are not determined.
func (b *Basis) widen(ctx context.Context, open []*twins) error {
	unanchored := func(t *twins) bool { return len(b.anchors(t.head, t.depth+1)) == 0 }
	if b.survey == nil && slices.ContainsFunc(open, unanchored) {
		return b.Survey(ctx)
	}
	for _, t := range open {
		if t.depth == mostDots {
			return &descent.StuckError{List: t.head.Home.List, Key: found.Corner(t.head.Home.Lines), Class: t.head,
				Cause: fmt.Errorf("integrals with up to %d dots do not span the masters of its sector", mostDots)}
		}
		t.depth++
	}
	return nil
}

// rows returns all rows in the order in which they count.
func (b *Basis) rows() []*row {
	classes := slices.SortedFunc(maps.Values(b.classes), b.simplerFirst)
	var anchors, symmetries, candidates []*row
	for _, t := range classes {
		b.build(t)
		anchors = append(anchors, t.anchors...)
		symmetries = append(symmetries, t.symmetries...)
		candidates = append(candidates, t.proposed...)
	}
	return slices.Concat(anchors, b.relations, symmetries, candidates, b.preferences)
}

func (b *Basis) simplerFirst(x, y *twins) int {
	order := func(t *twins) int {
		if b.survey != nil && b.survey.names[t.head] != nil {
			return b.survey.names[t.head].position
		}
		return t.head.Serial
	}
	return cmp.Or(x.head.Home.Lines.Count()-y.head.Home.Lines.Count(), order(x)-order(y), x.head.Serial-y.head.Serial)
}

func (b *Basis) noteDependent(chosen selection) {
	for _, r := range b.preferences {
		if chosen[b.column(r.names)] != nil && !r.noted && b.Note != nil {
			r.noted = true
			b.Note(fmt.Sprintf("the preferred master %v is not used: it is 0, or a sum of those before it", r.names))
		}
	}
}
