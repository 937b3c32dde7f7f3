package walk

import (
	"fmt"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A Graft tells which node of the graph each node of a fragment has become.
type Graft struct{ imports, nodes []Node }

// Node returns the node of the graph, which may be Zero.
func (g *Graft) Node(inFragment Node) Node {
	switch {
	case inFragment < importFlag:
		return g.nodes[inFragment]
	case inFragment == Zero:
		return Zero
	default:
		return g.imports[inFragment-importFlag]
	}
}

// Reserve makes room for fragments, so that the graph is not copied as they are grafted.
func (w *Walker) Reserve(fragments []*Fragment) error {
	var nodes, terms, scalars int
	for _, f := range fragments {
		nodes += f.network.Len()
		terms += len(f.network.AllTerms)
		scalars += len(f.scalars)
	}
	if err := w.canNumber(nodes, terms); err != nil {
		return err
	}
	w.reserve(nodes, terms, scalars)
	return w.afford(0)
}

// canNumber fails if the graph would outgrow its 32-bit positions with that many more nodes and terms.
func (w *Walker) canNumber(nodes, terms int) error {
	if max(w.graph.Len()+nodes, len(w.graph.AllTerms)+terms, 2*int(w.memo.used)) >= math.MaxInt32 {
		return fmt.Errorf("%w: the recursion has more terms than can be numbered; split the input", ErrMemory)
	}
	return nil
}

func (w *Walker) reserve(nodes, terms, scalars int) {
	const spare = 1 << 10
	g := &w.graph
	g.Scales = withRoom(g.Scales, nodes+spare)
	g.Ends = withRoom(g.Ends, nodes+spare)
	g.AllTerms = withRoom(g.AllTerms, terms+terms/16+spare)
	w.scalars.list = slices.Grow(w.scalars.list, scalars+spare)
	hugepage.Advise(g.AllTerms[:cap(g.AllTerms)])
}

// withRoom is slices.Grow, but leaves fresh pages untouched, for whichever goroutine fills them.
func withRoom[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(make([]T, 0, max(len(s)+more, cap(s)+cap(s)/4)), s...)
}

// Graft adds a fragment to the graph, given the node of each import. The fragment is used up.
func (w *Walker) Graft(f *Fragment, imports []Node) Graft {
	scalars := w.scalars.adopt(f.scalars, f.divisors)
	g := Graft{imports, make([]Node, f.network.Len())}
	for node := range Node(f.network.Len()) {
		g.nodes[node] = w.renamed(scalars[f.network.Scales[node]], f.network.Terms(node), &g)
	}
	*f = Fragment{}
	return g
}

// renamed records a sum whose terms have other names here.
func (w *Walker) renamed(scale Scalar, terms []ff.Term, names *Graft) Node {
	kept := w.scratch[:0]
	for _, t := range terms {
		t.X = names.Node(t.X)
		if t.X != Zero {
			kept = append(kept, t)
		}
	}
	w.scratch = kept
	return w.graph.sum(scale, kept)
}

// adopt adds the scalars of a fragment, and returns the new name of each.
func (t *scalarTable) adopt(own Scalars, divisors []divisor) []Scalar {
	names := make([]Scalar, len(own))
	for _, d := range divisors {
		s, known := t.divisors[d.polynomial]
		if !known {
			s = t.add(ScalarDefinition{Polynomial: poly.New(d.polynomial[:]...), Inverted: true})
			t.divisors[d.polynomial] = s
		}
		names[d.scalar] = s
	}
	for s, definition := range own {
		switch {
		case Scalar(s) == One || names[s] != One:
		case definition.Polynomial != nil:
			names[s] = t.polynomial(definition.Polynomial, definition.Inverted)
		default:
			for i := range definition.Terms {
				definition.Terms[i].X = names[definition.Terms[i].X]
			}
			definition.Scale = names[definition.Scale]
			names[s] = t.add(definition)
		}
	}
	return names
}
