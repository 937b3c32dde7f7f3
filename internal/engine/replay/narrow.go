package replay

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// narrowed returns the part of a bundle that some of its outputs need. They keep their positions.
func (b *bundle) narrowed(network *graph.Network, positions []int) *bundle {
	isWanted, isNeeded := make([]bool, len(b.outputs)), make([]bool, network.Len())
	for _, position := range positions {
		isWanted[position] = true
	}
	part := &bundle{outputs: b.outputs}
	for _, whole := range b.columns {
		c := &column{source: whole.source}
		for _, r := range whole.reads {
			if isWanted[r.output] {
				c.reads, isNeeded[r.sink] = append(c.reads, r), true
			}
		}
		if len(c.reads) == 0 {
			continue
		}
		for _, node := range slices.Backward(whole.nodes) {
			if isNeeded[node] {
				c.nodes = append(c.nodes, node)
				for _, t := range network.Terms(node) {
					isNeeded[t.X] = true
				}
			}
		}
		slices.Reverse(c.nodes)
		clear(isNeeded)
		part.columns = append(part.columns, c)
	}
	return part
}
