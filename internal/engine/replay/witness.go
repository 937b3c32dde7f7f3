package replay

import (
	"context"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A witnessPoint is the scalars at some values of the results' variables. All bundles are asked at the same ones.
type witnessPoint struct {
	*graph.Point // nil if the point is singular
	variables    []goldilocks.Element
}

func (r *Replay) pointAt(variables []goldilocks.Element) *graph.Point {
	r.pointMutex.Lock()
	defer r.pointMutex.Unlock()
	if r.point == nil || !slices.Equal(r.point.variables, variables) {
		var offset, slope goldilocks.Element
		inGraph := slices.Clone(variables)
		inGraph[0].Mul(&inGraph[0], slope.SetInt64(r.Dimension.B))
		inGraph[0].Add(&inGraph[0], offset.SetInt64(r.Dimension.A))
		point, _ := r.scalars.At(inGraph...)
		r.point = &witnessPoint{point, slices.Clone(variables)}
	}
	return r.point.Point
}

// witness evaluates a bundle modulo the Goldilocks prime, from the network and not from the program.
func (r *Replay) witness(ctx context.Context, b *bundle, variables, values []goldilocks.Element) (regular bool, err error) {
	point := r.pointAt(variables)
	if point == nil {
		return false, nil
	}
	nodes := r.rooms.borrow()
	if nodes == nil {
		nodes = hugepage.Advise(make([]goldilocks.Element, r.plan.network.Len()))
	}
	defer r.rooms.giveBack(nodes)

	clear(values)
	for _, c := range b.columns {
		nodes[c.source].SetOne()
		for i, node := range c.nodes {
			if i%stageSteps == 0 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			point.Step(r.plan.network, node, nodes)
		}
		for _, own := range c.reads {
			var product goldilocks.Element
			values[own.output].Add(&values[own.output], product.Mul(&nodes[own.sink], point.Scalar(own.weight)))
		}
		for _, node := range c.nodes {
			nodes[node].SetZero()
		}
	}
	return true, nil
}
