package graph

import (
	"math/bits"
	"slices"
)

// An Entry is Weight times the coefficient of a leaf in a root.
type Entry struct {
	Root, Leaf Node
	Weight     Scalar
}

// Outputs are the functions that a job asks of its graph. Each is a sum of entries, and nearly all have one.
type Outputs struct {
	entries []Entry
	ends    []uint32
}

// An Output is a position in Outputs.
type Output int32

// Add adds an output, which has at least one entry.
func (o *Outputs) Add(entries ...Entry) Output {
	o.entries = append(Room(o.entries, len(entries)), entries...)
	o.ends = append(Room(o.ends, 1), uint32(len(o.entries)))
	return Output(len(o.ends) - 1)
}

// Len returns the number of outputs.
func (o *Outputs) Len() int { return len(o.ends) }

// Entries returns those of an output.
func (o *Outputs) Entries(output Output) []Entry {
	if output == 0 {
		return o.entries[:o.ends[0]]
	}
	return o.entries[o.ends[output-1]:o.ends[output]]
}

// SortedLeaves returns the leaves in the order of their masters.
func (g *Graph) SortedLeaves() []Leaf {
	return slices.SortedFunc(slices.Values(g.Leaves), func(a, b Leaf) int { return a.Master.Compare(b.Master) })
}

// A SourceSet has a bit for each of up to BatchSize nodes.
type SourceSet = uint64

// BatchSize is the room in a SourceSet.
const BatchSize = 64

// Reach returns the sources of a batch that each node depends on. It passes over the nodes that are not needed, if
// those are given.
func (n *Network) Reach(batch []Node, needed []bool) []SourceSet {
	reached := make([]SourceSet, n.Len())
	for i, source := range batch {
		reached[source] = 1 << i
	}
	for node := slices.Min(batch); int(node) < len(reached); node++ {
		if needed != nil && !needed[node] {
			continue
		}
		sources := reached[node]
		for _, t := range n.Terms(node) {
			sources |= reached[t.X]
		}
		reached[node] = sources
	}
	return reached
}

// LeavesUnder returns the leaves that each root depends on, by their positions in a list.
func (n *Network) LeavesUnder(roots []Node, leaves []Leaf) [][]int32 {
	under := make([][]int32, len(roots))
	nodes := make([]Node, len(leaves))
	for i, leaf := range leaves {
		nodes[i] = leaf.Node
	}
	for first := 0; first < len(nodes); first += BatchSize {
		reached := n.Reach(nodes[first:min(first+BatchSize, len(nodes))], nil)
		for i, root := range roots {
			if root == Zero {
				continue
			}
			under[i] = slices.Grow(under[i], bits.OnesCount64(reached[root]))
			for rest := reached[root]; rest != 0; rest &= rest - 1 {
				under[i] = append(under[i], int32(first+bits.TrailingZeros64(rest)))
			}
		}
	}
	return under
}
