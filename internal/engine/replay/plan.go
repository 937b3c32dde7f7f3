package replay

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// A plan is the direction in which a network is replayed.
//
// The coefficient of a master in a root is a sum over the paths between them, and can be accumulated from
// either end. Upward, each master in turn is set to 1 and carried to all roots: best for a table. Downward,
// each root in turn gets the weight 1, which is pushed to all masters: best for a few deep sums.
// Either way a source, with the part of the network that it reaches, is one column of the work.
type plan struct {
	network *graph.Network
	needed  []bool // by node, if a source may reach some that lead to no root
	columns []*column
}

// A column is a source and what it reaches.
type column struct {
	source graph.Node
	reads  []read
	// isTied tells that an output has entries in both this column and a later one.
	isTied bool
	nodes  []graph.Node // in order, the source first
}

// A read adds a multiple of a node of a column to an output.
type read struct {
	sink   graph.Node
	weight graph.Scalar
	output graph.Output
}

// newPlan chooses the direction that takes fewer multiplications.
func newPlan(network *graph.Network, outputs *graph.Outputs, jobs int) *plan {
	isRoot, isLeaf := make([]bool, network.Len()), make([]bool, network.Len())
	for output := range graph.Output(outputs.Len()) {
		for _, e := range outputs.Entries(output) {
			isRoot[e.Root], isLeaf[e.Leaf] = true, true
		}
	}
	roots, leaves := nodesIn(isRoot), nodesIn(isLeaf)
	if len(roots) > 1 {
		needed := network.Under(roots)
		if len(roots) > graph.BatchSize || upwardCost(network, leaves, needed) <= cost(network, ancestors(network, roots)) {
			ends := func(e graph.Entry) (source, sink graph.Node) { return e.Leaf, e.Root }
			return &plan{network, needed, columnsOf(outputs, leaves, ends)}
		}
	}
	for i := range roots {
		roots[i] = network.Mirror(roots[i])
	}
	slices.Reverse(roots)
	ends := func(e graph.Entry) (source, sink graph.Node) { return network.Mirror(e.Root), network.Mirror(e.Leaf) }
	return &plan{network: network.Transposed(jobs), columns: columnsOf(outputs, roots, ends)}
}

func nodesIn(set []bool) (nodes []graph.Node) {
	for node, isIn := range set {
		if isIn {
			nodes = append(nodes, graph.Node(node))
		}
	}
	return nodes
}

// ancestors returns the roots above each node.
func ancestors(network *graph.Network, roots []graph.Node) []graph.SourceSet {
	above := make([]graph.SourceSet, network.Len())
	for i, root := range roots {
		above[root] = 1 << i
	}
	for node := network.Len() - 1; node >= 0; node-- {
		for _, t := range network.Terms(graph.Node(node)) {
			above[t.X] |= above[node]
		}
	}
	return above
}

func upwardCost(network *graph.Network, leaves []graph.Node, needed []bool) (sum int) {
	for batch := range slices.Chunk(leaves, graph.BatchSize) {
		sum += cost(network, network.Reach(batch, needed))
	}
	return sum
}

func cost(network *graph.Network, reached []graph.SourceSet) int {
	sum := 0
	for node, sources := range reached {
		sum += bits.OnesCount64(sources) * (1 + len(network.Terms(graph.Node(node))))
	}
	return sum
}

// columnsOf returns a column for each of some ascending sources. Those that share an output stand together.
func columnsOf(outputs *graph.Outputs, sources []graph.Node, ends func(graph.Entry) (source, sink graph.Node)) []*column {
	columns := make([]*column, len(sources))
	heads := make([]int, len(sources)) // a forest, whose trees are the columns that are tied
	for i, source := range sources {
		columns[i], heads[i] = &column{source: source}, i
	}
	head := func(i int) int {
		for ; heads[i] != i; i = heads[i] {
			heads[i] = heads[heads[i]]
		}
		return i
	}
	for output := range graph.Output(outputs.Len()) {
		previous := -1
		for _, e := range outputs.Entries(output) {
			source, sink := ends(e)
			i, _ := slices.BinarySearch(sources, source)
			columns[i].reads = append(columns[i].reads, read{sink, e.Weight, output})
			if previous >= 0 {
				heads[head(i)] = head(previous)
			}
			previous = i
		}
	}
	trees := make([][]*column, len(columns))
	for i, c := range columns {
		trees[head(i)] = append(trees[head(i)], c)
	}
	for _, tree := range trees {
		for i, c := range tree {
			c.isTied = i+1 < len(tree)
		}
	}
	return slices.Concat(trees...)
}

// A bundle is columns that are replayed as one, so that their scalars are computed once. Their reads name its outputs
// by their positions in it.
type bundle struct {
	columns []*column
	outputs []graph.Output
}

// bundles yields all the columns, in order and once. A bundle is closed when the scalars are a small part of its work.
func (p *plan) bundles(scalars, outputs int) iter.Seq[*bundle] {
	const nodesPerScalar = 4
	return func(yield func(*bundle) bool) {
		positions := slices.Repeat([]graph.Output{-1}, outputs)
		open, nodes := new(bundle), 0
		for c := range p.withNodes {
			open.add(c, positions)
			if nodes += len(c.nodes); c.isTied || nodes < nodesPerScalar*scalars {
				continue
			}
			if !yield(open) {
				return
			}
			open, nodes = new(bundle), 0
		}
		if nodes > 0 {
			yield(open)
		}
	}
}

func (b *bundle) add(c *column, positions []graph.Output) {
	b.columns = append(b.columns, c)
	b.outputs = slices.Grow(b.outputs, len(c.reads))
	for i, r := range c.reads {
		if positions[r.output] < 0 {
			positions[r.output] = graph.Output(len(b.outputs))
			b.outputs = append(b.outputs, r.output)
		}
		c.reads[i].output = positions[r.output]
	}
}

// withNodes hands over the columns, each with the nodes that it reaches.
func (p *plan) withNodes(yield func(*column) bool) {
	for batch := range slices.Chunk(p.columns, graph.BatchSize) {
		sources := make([]graph.Node, len(batch))
		for i, c := range batch {
			sources[i] = c.source
		}
		reached := p.network.Reach(sources, p.needed)
		var inAny []graph.Node
		var sizes [graph.BatchSize]int
		for node, set := range reached {
			if set != 0 {
				inAny = append(graph.Room(inAny, 1), graph.Node(node))
			}
			for ; set != 0; set &= set - 1 {
				sizes[bits.TrailingZeros64(set)]++
			}
		}
		for i, c := range batch {
			c.nodes, batch[i] = make([]graph.Node, 0, sizes[i]), nil
			for _, node := range inAny {
				if reached[node]>>i&1 != 0 {
					c.nodes = append(c.nodes, node)
				}
			}
			if !yield(c) {
				return
			}
		}
	}
}
