package engine

import (
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
)

// compileScalars gives a slot and steps to the scalars that are scales, and to those that they are made of.
func (c *compiler) compileScalars(scales []bool) {
	const pinned = math.MaxInt32
	readers := make([]int32, len(c.scalars)) // those that are yet to be compiled
	for s := len(c.scalars) - 1; s > 0; s-- {
		if scales[s] {
			readers[s] = pinned
		}
		if readers[s] == 0 {
			continue
		}
		readers[c.scalars[s].Scale]++
		for _, t := range c.scalars[s].Terms {
			readers[t.X]++
		}
	}
	readers[walk.One] = 0
	c.scalarSlots = make([]ff.Slot, len(c.scalars))
	c.scalarSlots[walk.One] = ff.NoScale
	// The divisors of a layer stand side by side, so they get their slots before any is freed.
	stages := make([]stage, len(c.layers))
	for k, layer := range c.layers {
		stages[k] = stage{Program: new(ff.Program), firstDivisor: c.program.slots}
		for _, s := range layer {
			if definition := &c.scalars[s]; readers[s] > 0 && definition.Inverted {
				c.scalarSlots[s] = c.allocate()
				stages[k].divisors++
				c.program.poles = appendPole(c.program.poles, definition.Polynomial)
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
func (c *compiler) compileScalar(p *ff.Program, s walk.Scalar, readers []int32) {
	definition := &c.scalars[s]
	read := func(x walk.Scalar, one ff.Slot) ff.Slot {
		if x == walk.One {
			return one
		}
		readers[x]--
		if readers[x] == 0 {
			c.free = append(c.free, c.scalarSlots[x])
		}
		return c.scalarSlots[x]
	}
	c.terms = c.terms[:0]
	for _, t := range definition.Terms {
		c.terms = append(c.terms, ff.Term{A: t.A, B: t.B, X: read(t.X, oneSlot)})
	}
	scale := read(definition.Scale, ff.NoScale)
	if !definition.Inverted {
		c.scalarSlots[s] = c.allocate()
	}
	if definition.Polynomial != nil {
		horner(p, c.scalarSlots[s], definition.Polynomial)
		return
	}
	longStep(p, c.scalarSlots[s], scale, c.terms)
	c.program.steps++
}

// appendPole appends a divisor, if it is linear and small enough for a hint.
func appendPole(poles []dim.Linear, p poly.Poly) []dim.Linear {
	if p.Degree() == 1 && max(p[0].BitLen(), p[1].BitLen()) < 32 {
		return append(poles, dim.Linear{A: p[0].Int64(), B: p[1].Int64()})
	}
	return poles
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
