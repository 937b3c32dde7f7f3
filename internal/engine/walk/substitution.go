package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Under returns which nodes some roots depend on.
func (n *Network) Under(roots []Node) []bool {
	needed := make([]bool, n.Len())
	for _, root := range roots {
		if root != Zero {
			needed[root] = true
		}
	}
	for node := n.Len() - 1; node >= 0; node-- {
		if needed[node] {
			for _, t := range n.Terms(Node(node)) {
				needed[t.X] = true
			}
		}
	}
	return needed
}

// A Substitution copies one graph into a walker's, with given nodes in the place of its leaves.
type Substitution struct {
	from    *Graph
	into    *Walker
	scalars []Scalar
	copies  Graft // a node is unfinished until all the leaves under it are given
	visited []bool
}

// NewSubstitution returns a substitution in which no leaf is given. It uses the graph's scalars up.
func (w *Walker) NewSubstitution(from *Graph) *Substitution {
	w.reserve(from.Len(), len(from.AllTerms), len(from.Scalars))
	return &Substitution{
		from: from, into: w, scalars: w.scalars.adopt(from.Scalars, nil),
		copies: Graft{nodes: slices.Repeat([]Node{unfinished}, from.Len())}, visited: make([]bool, from.Len()),
	}
}

// Give sets the node that a leaf stands for.
func (s *Substitution) Give(leaf, value Node) { s.copies.nodes[leaf] = value }

// Copies returns the copy of each root, once every leaf is given.
func (s *Substitution) Copies(roots []Node) []Node {
	for node, isNeeded := range s.from.Under(roots) {
		if isNeeded && s.copies.nodes[node] == unfinished {
			s.copy(Node(node))
		}
	}
	copies := make([]Node, len(roots))
	for i, root := range roots {
		copies[i] = s.copies.Node(root)
	}
	return copies
}

func (s *Substitution) copy(node Node) {
	s.copies.nodes[node] = s.into.renamed(s.scalars[s.from.Scales[node]], s.from.Terms(node), &s.copies)
}

// NoScalar stands for a scalar whose value is 0.
const NoScalar = Zero

// An Affine is Rest + Σ Coefficients[j]·unknown j.
type Affine struct {
	Coefficients []Scalar
	Rest         Node
}

// Split writes some roots in unknowns, which are leaves that are not given. Any other such leaf counts as 0.
func (s *Substitution) Split(roots, unknowns []Node) []Affine {
	constant := func(rest Node) Affine { return Affine{slices.Repeat([]Scalar{NoScalar}, len(unknowns)), rest} }
	open := map[Node]Affine{}
	isOpen := func(t ff.Term) bool { return s.copies.nodes[t.X] == unfinished }
	for _, node := range s.unfinishedUnder(roots) {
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
			sums[i] = constant(s.copies.Node(root))
		}
		sums[i].Coefficients = slices.Clone(sums[i].Coefficients)
	}
	return sums
}

// unfinishedUnder lists in order the nodes under some roots that have no copy.
func (s *Substitution) unfinishedUnder(roots []Node) []Node {
	var list []Node
	add := func(node Node) {
		if s.copies.nodes[node] == unfinished && !s.visited[node] {
			s.visited[node] = true
			list = append(list, node)
		}
	}
	for _, root := range roots {
		add(root)
	}
	for i := 0; i < len(list); i++ {
		for _, t := range s.from.Terms(list[i]) {
			add(t.X)
		}
	}
	for _, node := range list {
		s.visited[node] = false
	}
	slices.Sort(list)
	return list
}

// addUp fills in the affine form of a node, given those of the unfinished nodes under it.
func (s *Substitution) addUp(sum *Affine, node Node, open map[Node]Affine) {
	var rest []ff.Term
	byUnknown := make([][]ff.Term, len(sum.Coefficients))
	for _, t := range s.from.Terms(node) {
		child := Affine{Rest: s.copies.nodes[t.X]}
		if child.Rest == unfinished {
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
	scale := s.scalars[s.from.Scales[node]]
	sum.Rest = s.into.graph.sum(scale, rest)
	for j, terms := range byUnknown {
		sum.Coefficients[j] = s.into.scalars.sum(scale, terms)
	}
}

// sum returns the scalar scale·Σ terms, and keeps the terms.
func (t *scalarTable) sum(scale Scalar, terms []ff.Term) Scalar {
	switch {
	case len(terms) == 0:
		return NoScalar
	case isCopy(scale, terms):
		return terms[0].X
	default:
		return t.add(ScalarDefinition{Scale: scale, Terms: terms})
	}
}
