package engine

import (
	"context"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
)

// A program computes one bundle of columns. Its slots are laid out as
//
//	1 | a spare | the divisors | the other scalars and the nodes, each slot reused once its value is dead
//
// so that the divisors of a stage are inverted together.
type program struct {
	stages  []stage
	outputs []ff.Slot
	slots   int
	steps   int
	poles   []dim.Linear
}

// A stage is some steps, after which some slots are inverted. Cancellation is looked for between stages.
type stage struct {
	*ff.Program
	firstDivisor, divisors int
}

const (
	oneSlot ff.Slot = iota
	spareSlot
	firstDivisorSlot

	stageSteps = 1 << 13
)

// A compiler turns the columns of one network into programs, one at a time.
type compiler struct {
	network *walk.Network
	scalars walk.Scalars
	layers  [][]walk.Scalar
	jobs    int

	nodes            []placement
	inColumn         []uint64 // a bit for each node
	dying, nextDying []ff.Slot
	witnessed        []goldilocks.Element // lent to the witness of the bundle that is being compiled

	program     *program
	scalarSlots []ff.Slot
	free        []ff.Slot
	terms       []ff.Term
}

func newCompiler(network *walk.Network, scalars walk.Scalars, jobs int) *compiler {
	return &compiler{
		network: network, scalars: scalars, layers: scalars.Layers(), jobs: jobs,
		nodes: hugepage.Advise(make([]placement, network.Len())), inColumn: make([]uint64, network.Len()/64+1),
	}
}

// begin starts a bundle's program with its scalars.
func (c *compiler) begin(b bundle) *program {
	c.program = &program{slots: int(firstDivisorSlot)}
	c.free = c.free[:0]
	scales := make([]bool, len(c.scalars))
	for _, col := range b {
		for _, node := range col.nodes {
			scales[c.network.Scales[node]] = true
		}
	}
	c.compileScalars(scales)
	return c.program
}

// finish adds the columns to the program.
func (c *compiler) finish(ctx context.Context, b bundle) error {
	for _, col := range b {
		c.enter(col)
		if err := c.compileColumn(ctx, col); err != nil {
			return err
		}
	}
	return nil
}

// longStep appends a step with any number of terms, which it may change.
func longStep(p *ff.Program, out, scale ff.Slot, terms []ff.Term) {
	for len(terms) > ff.MaxTerms {
		p.Step(spareSlot, ff.NoScale, terms[:ff.MaxTerms])
		terms = terms[ff.MaxTerms-1:]
		terms[0] = ff.Term{A: 1, X: spareSlot}
	}
	p.Step(out, scale, terms)
}

// allocate returns the slot that was freed last, since it is likely to be in the cache.
func (c *compiler) allocate() ff.Slot {
	if last := len(c.free) - 1; last >= 0 {
		slot := c.free[last]
		c.free = c.free[:last]
		return slot
	}
	c.program.slots++
	return ff.Slot(c.program.slots - 1)
}
