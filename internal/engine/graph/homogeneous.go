package graph

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// MassDimensions returns a dimension for each invariant, such that every output is homogeneous, or nil if it finds none.
// It knows no physics: it asks that all terms of each sum in the graph have one dimension, where each leaf may have any.
func (g *Graph) MassDimensions(outputs *Outputs) []int {
	scalars := g.Table.Scalars()
	candidates := make([][]int, len(scalars.Invariants)) // a basis of the dimensions that are not yet ruled out
	for i := range candidates {
		candidates[i] = make([]int, len(candidates))
		candidates[i][i] = 1
	}
	var best []int
	for ; len(candidates) > 0; candidates = candidates[1:] {
		place, pivot := firstMismatch(g, scalars, outputs, candidates[0], 0)
		if pivot == 0 {
			// An invariant that nothing uses may have any dimension, which is of no help.
			if dimensionful(candidates[0]) > dimensionful(best) {
				best = candidates[0]
			}
			continue
		}
		// The mismatch at one place is linear in the dimensions, so it can be eliminated.
		for _, other := range candidates[1:] {
			if at, mismatch := firstMismatch(g, scalars, outputs, other, place); at == place {
				eliminate(other, mismatch, candidates[0], pivot)
			}
		}
	}
	return best
}

func dimensionful(dimensions []int) (count int) {
	for _, dimension := range dimensions {
		if dimension != 0 {
			count++
		}
	}
	return count
}

// eliminate combines a vector with a pivot, into coprime integers of which the first is positive.
func eliminate(vector []int, mismatch int, pivot []int, ofPivot int) {
	combined := make(rational.Vector, len(vector))
	for i := range vector {
		combined[i] = rational.Int(int64(vector[i]*ofPivot - pivot[i]*mismatch))
	}
	content := combined.Content().Mul(rational.Int(int64(combined[combined.First()].Sign())))
	for i, c := range combined {
		whole, _ := c.Quo(content).Int64()
		vector[i] = int(whole)
	}
}

// A degree is a mass dimension, above that of a leaf.
type degree struct {
	leaf  int32 // 0 for a scalar
	above int32
}

// A balance compares the dimensions of terms. The first comparison of two leaves fixes the difference of theirs.
type balance struct {
	leaves   []degree // each by another, or by itself
	from     int      // the only comparison that counts, if it is not 0
	place    int      // the comparisons so far
	mismatch int
}

func (b *balance) reduced(x degree) degree {
	for next := b.leaves[x.leaf]; next.leaf != x.leaf; next = b.leaves[x.leaf] {
		x = degree{next.leaf, x.above + next.above}
	}
	return x
}

// agree reports whether the comparisons can go on.
func (b *balance) agree(x, y degree) bool {
	x, y = b.reduced(x), b.reduced(y)
	b.place++
	if x.leaf != y.leaf {
		b.leaves[x.leaf] = degree{y.leaf, y.above - x.above}
	} else if b.place >= b.from {
		b.mismatch = int(x.above - y.above)
	}
	return b.mismatch == 0 && b.place != b.from
}

// sum returns the dimension of a node that has terms, or false if the comparisons have stopped.
func (b *balance) sum(n *Network, node Node, degrees, scales []degree) (degree, bool) {
	terms := n.Terms(node)
	first := degrees[terms[0].X]
	differs := func(t ff.Term) bool { return !b.agree(degrees[t.X], first) }
	if slices.ContainsFunc(terms[1:], differs) {
		return degree{}, false
	}
	return b.reduced(degree{first.leaf, first.above + scales[n.Scales[node]].above}), true
}

// firstMismatch returns the first comparison of two terms whose dimensions differ, and by how much, or 0 if there is none.
// If a place is given, it makes only that comparison.
func firstMismatch(g *Graph, scalars *Scalars, outputs *Outputs, dimensions []int, place int) (at, mismatch int) {
	b := &balance{leaves: []degree{{}}, from: place}
	if scales, goesOn := b.ofScalars(scalars, dimensions); goesOn {
		if nodes, goesOn := b.ofNodes(&g.Network, scales); goesOn {
			b.ofOutputs(outputs, nodes, scales)
		}
	}
	return b.place, b.mismatch
}

func (b *balance) ofScalars(scalars *Scalars, dimensions []int) (degrees []degree, goesOn bool) {
	degrees = make([]degree, scalars.Len())
	for x := range Scalar(scalars.Len()) {
		if given := scalars.Given(x); given == nil {
			if degrees[x], goesOn = b.sum(&scalars.Network, x, degrees, degrees); !goesOn {
				return nil, false
			}
		} else if given.Polynomial == nil {
			degrees[x].above = int32(dimensions[scalars.Position(given.Invariant)])
		}
		if scalars.Marks[x] == Inverted {
			degrees[x].above *= -1
		}
	}
	return degrees, true
}

func (b *balance) ofNodes(n *Network, scales []degree) (degrees []degree, goesOn bool) {
	degrees = make([]degree, n.Len())
	for node := range Node(n.Len()) {
		if len(n.Terms(node)) == 0 {
			degrees[node].leaf = int32(len(b.leaves))
			b.leaves = append(b.leaves, degrees[node])
		} else if degrees[node], goesOn = b.sum(n, node, degrees, scales); !goesOn {
			return nil, false
		}
	}
	return degrees, true
}

func (b *balance) ofOutputs(outputs *Outputs, nodes, scales []degree) {
	// A path joins the root and the leaf of an entry, so the difference of their dimensions is known.
	of := func(e Entry) degree {
		return degree{above: b.reduced(nodes[e.Root]).above - b.reduced(nodes[e.Leaf]).above + scales[e.Weight].above}
	}
	for output := range Output(outputs.Len()) {
		entries := outputs.Entries(output)
		for _, e := range entries[1:] {
			if !b.agree(of(e), of(entries[0])) {
				return
			}
		}
	}
}
