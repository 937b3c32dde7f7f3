package engine

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
)

// A plan is the direction in which a network is replayed.
//
// The coefficient of a master in a root is a sum over the paths between them, and can be accumulated from
// either end. Upward, each master in turn is set to 1 and carried to all roots: best for a table. Downward,
// each root in turn gets the weight 1, which is pushed to all masters: best for a few deep sums.
// Either way a source, with the part of the network that it reaches, is one column of the work.
type plan struct {
	network        *walk.Network
	sources, sinks []walk.Node
	downward       bool
	needed         []bool    // by node: whether a sink depends on it; nil if that is so wherever a source reaches
	outputAt       [][]int32 // by source and sink: the position among the column's outputs, or −1
	firstPlaces    []place   // by source

	reached []sourceSet // by node, for the batch of sources that starts at batch
	batch   int
}

// A sourceSet has a bit for each source in a batch.
type sourceSet = uint64

const batchSize = 64

// A column is a source and what it reaches.
type column struct {
	source  walk.Node
	nodes   []walk.Node // in order, the source first
	outputs []walk.Node // the sinks among them
}

// newPlan chooses the direction that takes fewer multiplications.
func newPlan(network *walk.Network, masters, roots []walk.Node, jobs int) *plan {
	upward := &plan{network: network, sources: masters, sinks: roots, needed: network.Under(roots), outputAt: make([][]int32, len(masters))}
	if len(roots) > 1 {
		upward.mark(0)
		if len(roots) > batchSize || cost(network, upward.reached) <= cost(network, ancestors(network, roots)) {
			return upward
		}
	}
	downward := &plan{network: network.Transposed(jobs), downward: true, outputAt: make([][]int32, len(roots))}
	for _, root := range roots {
		downward.sources = append(downward.sources, network.Mirror(root))
	}
	for _, master := range masters {
		downward.sinks = append(downward.sinks, network.Mirror(master))
	}
	return downward
}

// ancestors returns the roots above each node.
func ancestors(network *walk.Network, roots []walk.Node) []sourceSet {
	above := make([]sourceSet, network.Len())
	for i, root := range roots {
		above[root] = 1 << i
	}
	for node := network.Len() - 1; node >= 0; node-- {
		for _, t := range network.Terms(walk.Node(node)) {
			above[t.X] |= above[node]
		}
	}
	return above
}

func cost(network *walk.Network, reached []sourceSet) int {
	sum := 0
	for node, sources := range reached {
		sum += bits.OnesCount64(sources) * (1 + len(network.Terms(walk.Node(node))))
	}
	return sum
}

// mark finds the nodes that each source of a batch reaches.
func (p *plan) mark(batch int) {
	p.batch = batch
	p.reached = make([]sourceSet, p.network.Len())
	for i, source := range p.sources[batch:min(batch+batchSize, len(p.sources))] {
		p.reached[source] = 1 << i
	}
	for node, sources := range p.reached {
		if p.needed != nil && !p.needed[node] {
			continue
		}
		for _, t := range p.network.Terms(walk.Node(node)) {
			sources |= p.reached[t.X]
		}
		p.reached[node] = sources
	}
}

func (p *plan) column(source int) *column {
	if batch := source - source%batchSize; p.reached == nil || p.batch != batch {
		p.mark(batch)
	}
	c := &column{source: p.sources[source]}
	bit := sourceSet(1) << (source % batchSize)
	size := 0
	for _, sources := range p.reached {
		size += bits.OnesCount64(sources & bit)
	}
	c.nodes = make([]walk.Node, 0, size)
	for node, sources := range p.reached {
		if sources&bit != 0 {
			c.nodes = append(c.nodes, walk.Node(node))
		}
	}
	outputAt := slices.Repeat([]int32{-1}, len(p.sinks))
	for i, sink := range p.sinks {
		if p.reached[sink]&bit != 0 {
			outputAt[i] = int32(len(c.outputs))
			c.outputs = append(c.outputs, sink)
		}
	}
	p.outputAt[source] = outputAt
	return c
}

// A bundle is columns that are replayed as one, so that their scalars are computed once.
type bundle []*column

func (b bundle) outputs() (count int) {
	for _, c := range b {
		count += len(c.outputs)
	}
	return count
}

// bundles yields all the columns, in order. A bundle is closed once the scalars are a small part of its work.
func (p *plan) bundles(scalars walk.Scalars) iter.Seq[bundle] {
	const nodesPerScalar = 4
	return func(yield func(bundle) bool) {
		var open bundle
		nodes, closed := 0, 0
		for source := range p.sources {
			p.firstPlaces = append(p.firstPlaces[:source], place{closed, open.outputs()})
			open = append(open, p.column(source))
			nodes += len(open[len(open)-1].nodes)
			if nodes < nodesPerScalar*len(scalars) && source < len(p.sources)-1 {
				continue
			}
			if !yield(open) {
				return
			}
			open, nodes = nil, 0
			closed++
		}
	}
}

// A place is where a coefficient is: among the outputs of a bundle.
type place struct{ bundle, output int }

// place returns where the coefficient of a master in a root is, or false if no path joins them.
// The bundles must have been made.
func (p *plan) place(master, root int) (place, bool) {
	source, sink := master, root
	if p.downward {
		source, sink = root, master
	}
	output := p.outputAt[source][sink]
	first := p.firstPlaces[source]
	return place{first.bundle, first.output + int(output)}, output >= 0
}
