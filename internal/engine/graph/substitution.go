package graph

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Substitution copies one graph into another with the same table, with given nodes in the place of its leaves.
type Substitution struct {
	from, into *Graph
	copies     []Node // a node is uncopied until all the leaves under it are given
	visited    []bool
	scratch    []ff.Term
}

const uncopied = Zero - 1

// NewSubstitution returns a substitution in which no leaf is given.
func NewSubstitution(from, into *Graph) *Substitution {
	return &Substitution{from: from, into: into, copies: slices.Repeat([]Node{uncopied}, from.Len()), visited: make([]bool, from.Len())}
}

func (s *Substitution) copyOf(node Node) Node {
	if node == Zero {
		return Zero
	}
	return s.copies[node]
}

// Give sets the node that a leaf stands for.
func (s *Substitution) Give(leaf, value Node) { s.copies[leaf] = value }

// Copies returns the copy of each root, once every leaf is given.
func (s *Substitution) Copies(roots []Node) []Node {
	s.into.reserve(s.from.Len(), len(s.from.AllTerms))
	for node, isNeeded := range s.from.Under(roots) {
		if isNeeded && s.copies[node] == uncopied {
			s.copy(Node(node))
		}
	}
	copies := make([]Node, len(roots))
	for i, root := range roots {
		copies[i] = s.copyOf(root)
	}
	return copies
}

func (s *Substitution) copy(node Node) {
	s.scratch = s.scratch[:0]
	for _, t := range s.from.Terms(node) {
		if t.X = s.copies[t.X]; t.X != Zero {
			s.scratch = append(s.scratch, t)
		}
	}
	s.copies[node] = s.into.Sum(s.from.Scales[node], s.scratch...)
}

// An Affine is Rest + Σ Coefficients[j]·unknown j.
type Affine struct {
	Coefficients []Scalar
	Rest         Node
}

// Split writes some roots in unknowns, which are leaves that are not given. Any other such leaf counts as 0.
func (s *Substitution) Split(roots, unknowns []Node) []Affine {
	constant := func(rest Node) Affine { return Affine{slices.Repeat([]Scalar{NoScalar}, len(unknowns)), rest} }
	open := map[Node]Affine{}
	isOpen := func(t ff.Term) bool { return s.copies[t.X] == uncopied }
	for _, node := range s.uncopiedUnder(roots) {
		terms := s.from.Terms(node)
		if len(terms) > 0 && !slices.ContainsFunc(terms, isOpen) {
			s.copy(node)
			continue
		}
		sum := constant(Zero)
		if j := slices.Index(unknowns, node); j >= 0 {
			sum.Coefficients[j] = One
		} else if len(terms) > 0 {
			s.addUp(&sum, node, open)
		}
		open[node] = sum
	}

	sums := make([]Affine, len(roots))
	for i, root := range roots {
		if sums[i] = open[root]; sums[i].Coefficients == nil {
			sums[i] = constant(s.copyOf(root))
		}
		sums[i].Coefficients = slices.Clone(sums[i].Coefficients)
	}
	return sums
}

// uncopiedUnder lists in order the nodes under some roots that have no copy.
func (s *Substitution) uncopiedUnder(roots []Node) []Node {
	var list []Node
	add := func(node Node) {
		if s.copyOf(node) == uncopied && !s.visited[node] {
			s.visited[node] = true
			list = append(list, node)
		}
	}
	for _, root := range roots {
		add(root)
	}
	for done := 0; done != len(list); done++ {
		for _, t := range s.from.Terms(list[done]) {
			add(t.X)
		}
	}
	for _, node := range list {
		s.visited[node] = false
	}
	slices.Sort(list)
	return list
}

// addUp fills in the affine form of a node, given those of the uncopied nodes under it.
func (s *Substitution) addUp(sum *Affine, node Node, open map[Node]Affine) {
	var rest []ff.Term
	byUnknown := make([][]ff.Term, len(sum.Coefficients))
	for _, t := range s.from.Terms(node) {
		child := Affine{Rest: s.copies[t.X]}
		if child.Rest == uncopied {
			child = open[t.X]
		}
		if child.Rest != Zero {
			rest = append(rest, ff.Term{A: t.A, B: t.B, X: child.Rest})
		}
		for j, c := range child.Coefficients {
			if c != NoScalar {
				byUnknown[j] = append(byUnknown[j], ff.Term{A: t.A, B: t.B, X: c})
			}
		}
	}
	scale := s.from.Scales[node]
	sum.Rest = s.into.Sum(scale, rest...)
	for j, terms := range byUnknown {
		sum.Coefficients[j] = s.into.Table.Sum(scale, terms...)
	}
}

// A Weighted is a multiple of a master.
type Weighted struct {
	Master feynman.Master
	Weight Scalar
}

// AsScalars returns each root as a sum over masters, in their order, so that it can multiply a node or another such sum.
// A weight that the probe finds to be 0 is left out, and is for the final check to see vanish.
func (g *Graph) AsScalars(roots []Node) ([][]Weighted, error) {
	leaves := g.SortedLeaves()
	unknowns := make([]Node, len(leaves))
	for j, leaf := range leaves {
		unknowns[j] = leaf.Node
	}
	split := NewSubstitution(g, New(g.Table)).Split(roots, unknowns)
	probe := g.Table.Probe
	if err := cmp.Or(g.CheckVanishing(0), probe.Extend(g.Table.Scalars())); err != nil {
		return nil, err
	}
	sums := make([][]Weighted, len(roots))
	for i, sum := range split {
		for j, weight := range sum.Coefficients {
			switch {
			case weight == NoScalar:
			case probe.Scalar(weight) == 0:
				g.Table.Define(One, Vanishes, ff.Term{A: 1, X: weight})
			default:
				sums[i] = append(sums[i], Weighted{leaves[j].Master, weight})
			}
		}
	}
	return sums, nil
}
