package multivariate

import (
	"context"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
)

// In many variables, a polynomial fills little of its bounds. At random nodes, a coefficient of Newton's form is 0 just
// if its cell divides no term. So a grid can find its own shape as it grows along one more variable: a cell is sampled
// only if the one below it is not 0. No sample is taken twice, and only the one above each stack is taken in vain.

// A layer is the cells of a batch that have one power of the variable along which it grows.
type layer struct {
	cells  monomials
	values []ff.Block // the coefficients of Newton's form
	below  []int32    // the place of each cell's neighbour in the layer before
}

// grow extends the Newton form of each batch to one more variable.
func (n *interpolation) grow(ctx context.Context, variable int) error {
	for _, b := range n.batches {
		b.layers = []layer{{cells: b.layout.cells, values: b.values}}
	}
	highest := n.all.degrees[variable]
	for power := 1; power <= highest; power++ {
		if err := n.eachBatch(ctx, func(b *batch) error { b.addLayer(variable); return nil }); err != nil {
			return err
		}
		var bytes int64
		for _, b := range n.batches {
			bytes += b.layerBytes()
		}
		if err := n.fits(bytes, n.all); err != nil {
			return err
		}
		// The layers shrink, so those to come count half.
		if err := n.sampleLayouts(ctx, (highest-power)/2); err != nil {
			return err
		}
		weights := n.nodes.nextCoefficient(variable, power)
		err := n.eachBatch(ctx, func(b *batch) error {
			n.nodes.toNewton(ctx, b.layout, b.values)
			n.finishLayer(b, weights)
			return ctx.Err()
		})
		if err != nil {
			return err
		}
	}
	return n.eachBatch(ctx, (*batch).joinLayers)
}

// addLayer lays out the cells that some target may have, above those that it has in the last layer.
func (b *batch) addLayer(variable int) {
	last, next := &b.layers[len(b.layers)-1], layer{cells: monomials{variables: len(b.degrees)}}
	admitted := b.admitted(variable, len(b.layers))
	for i := range last.values {
		cell := last.cells.at(i)
		lanes := newton.Nonzero(&last.values[i], ^ff.Mask(0))
		b.nonzero += bits.OnesCount32(uint32(lanes))
		if lanes&admitted(cell) != 0 {
			next.cells.add(cell)
			next.cells.at(len(next.below))[variable]++
			next.below = append(next.below, int32(i))
		}
	}
	b.layers, b.layout = append(b.layers, next), newLayout(one(len(b.degrees)), next.cells)
}

// admitted returns the lanes whose bounds admit a cell once a variable is raised by one, to some power.
func (b *batch) admitted(variable, power int) func(cell []uint16) ff.Mask {
	byOthers, byTotal := make([]ff.Mask, b.others+2), make([]ff.Mask, b.total+2)
	for lane, t := range b.targets {
		if t.degrees[variable] < power {
			continue
		}
		for degree := range t.others + 1 {
			byOthers[degree] |= 1 << lane
		}
		for degree := range t.total + 1 {
			byTotal[degree] |= 1 << lane
		}
	}
	return func(cell []uint16) ff.Mask {
		total, others := sum(cell)+1, sum(cell[1:])+min(variable, 1)
		return byTotal[total] & byOthers[others]
	}
}

// layerBytes returns what the layers take, with the terms that they are known to hold.
func (b *batch) layerBytes() int64 {
	cells := 0
	for _, l := range b.layers {
		cells += l.cells.len()
	}
	exponentBytes := 2 * len(b.degrees)
	return int64(cells*(ff.Lanes*elementBytes+exponentBytes) + b.nonzero*(termBytes+exponentBytes))
}

// nextCoefficient returns the weights that give cₖ of Newton's form, from c₀ to cₖ₋₁ and then the value at node k.
func (n *nodes) nextCoefficient(variable, k int) []ff.Element {
	x, weights, product := n.x[variable], make([]ff.Element, k+1), ff.Element(1)
	for j := range k {
		weights[j], product = n.Neg(product), n.Mul(product, n.Sub(x[k], x[j]))
	}
	weights[k] = 1
	return n.scaled(weights, n.Inv(product))
}

// finishLayer takes values that are in Newton's form for the earlier variables, and puts them into it for the last.
func (n *interpolation) finishLayer(b *batch, weights []ff.Element) {
	b.layers[len(b.layers)-1].values = b.values
	stack := ff.NewBlocks(len(b.layers))
	for i := range b.values {
		at := int32(i)
		for power, l := range slices.Backward(b.layers) {
			if stack[power] = l.values[at]; power > 0 {
				at = l.below[at]
			}
		}
		n.Kernel.Dot(n.Field, &b.values[i], weights, stack)
	}
}

// joinLayers makes one grid of the cells that are not 0.
func (b *batch) joinLayers() error {
	cells := monomials{variables: len(b.degrees)}
	var kept []*ff.Block
	for _, l := range b.layers {
		for i := range l.values {
			if l.values[i] != (ff.Block{}) {
				cells.add(l.cells.at(i))
				kept = append(kept, &l.values[i])
			}
		}
	}
	if len(kept) == 0 {
		return errUnlucky
	}
	b.layout, b.values = newLayout(one(cells.variables), cells), ff.NewBlocks(len(kept))
	for i, value := range kept {
		b.values[i] = *value
	}
	b.layers, b.nonzero = nil, 0
	return nil
}
