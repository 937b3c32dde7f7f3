package replay

import (
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// compileScalars gives a slot and steps to the scalars that are scales, and to those that they are made of.
func (c *compiler) compileScalars(scales []bool) {
	const pinned = math.MaxInt32
	readers := make([]int32, c.scalars.Len()) // those that are yet to be compiled
	for s := graph.Scalar(c.scalars.Len() - 1); s > graph.One; s-- {
		if scales[s] {
			readers[s] = pinned
		}
		if readers[s] == 0 || c.scalars.Given(s) != nil {
			continue
		}
		readers[c.scalars.Scales[s]]++
		for _, t := range c.scalars.Terms(s) {
			readers[t.X]++
		}
	}
	readers[graph.One] = 0
	c.scalarSlots = make([]ff.Slot, c.scalars.Len())
	c.scalarSlots[graph.One] = ff.NoScale

	// The divisors of a layer stand side by side, so they get their slots before any is freed.
	stages := make([]stage, len(c.layers))
	for k, layer := range c.layers {
		stages[k] = stage{Program: new(ff.Program), firstDivisor: c.program.slots}
		for _, s := range layer {
			if readers[s] > 0 && c.scalars.Marks[s] == graph.Inverted {
				c.scalarSlots[s] = c.allocate()
				stages[k].divisors++
			}
		}
	}
	for k, layer := range c.layers {
		for _, s := range layer {
			if readers[s] > 0 {
				c.compileScalar(stages[k].Program, s, readers)
			}
		}
	}
	c.program.stages = stages
}

// compileScalar appends the step of a scalar, but for its inversion, and frees the scalars that it is the last to read.
func (c *compiler) compileScalar(p *ff.Program, s graph.Scalar, readers []int32) {
	read := func(x graph.Scalar, one ff.Slot) ff.Slot {
		if x == graph.One {
			return one
		}
		readers[x]--
		if readers[x] == 0 {
			c.free = append(c.free, c.scalarSlots[x])
		}
		return c.scalarSlots[x]
	}
	given, scale := c.scalars.Given(s), ff.NoScale
	c.terms = c.terms[:0]
	switch {
	case given == nil:
		for _, t := range c.scalars.Terms(s) {
			c.terms = append(c.terms, ff.Term{A: t.A, B: t.B, X: read(t.X, oneSlot)})
		}
		scale = read(c.scalars.Scales[s], ff.NoScale)
	case given.Polynomial == nil:
		c.terms = append(c.terms, ff.Term{A: 1, X: firstVariableSlot + ff.Slot(c.scalars.Position(given.Invariant))})
	}
	if c.scalars.Marks[s] != graph.Inverted {
		c.scalarSlots[s] = c.allocate()
	}
	if len(c.terms) == 0 {
		horner(p, c.scalarSlots[s], given.Polynomial)
		return
	}
	longStep(p, c.scalarSlots[s], scale, c.terms)
	c.program.steps++
}

// horner appends steps that leave the value of a non-zero polynomial in a slot.
func horner(program *ff.Program, out ff.Slot, p poly.Poly) {
	if p.Degree() == 1 && p[0].BitLen() <= digitBits && p[1].BitLen() <= digitBits {
		program.Step(out, ff.NoScale, []ff.Term{{A: int32(p[0].Int64()), B: int32(p[1].Int64()), X: oneSlot}})
		return
	}
	integer(program, out, p[p.Degree()])
	for _, coefficient := range slices.Backward(p[:p.Degree()]) {
		integer(program, spareSlot, coefficient)
		program.Step(out, ff.NoScale, []ff.Term{{B: 1, X: out}, {A: 1, X: spareSlot}})
	}
}

// digitBits is the size of the digits in which long integers enter a program, so that it suits every prime.
const digitBits = 16

// integer appends steps that leave n in a slot.
func integer(program *ff.Program, out ff.Slot, n *big.Int) {
	digits := n.FillBytes(make([]byte, 2*(n.BitLen()/digitBits+1)))
	terms := []ff.Term{{X: oneSlot}, {A: 1 << digitBits, X: out}}
	for i := 0; i < len(digits); i += 2 {
		terms[0].A = int32(n.Sign()) * (int32(digits[i])<<8 | int32(digits[i+1]))
		program.Step(out, ff.NoScale, terms[:min(i+1, 2)])
	}
}
