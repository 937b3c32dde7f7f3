package replay

import (
	"context"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A program computes one bundle of columns. Its slots are laid out as
//
//	1 | a spare | the invariants | the divisors | the other scalars and the nodes
//
// so that the divisors of a stage are inverted together. A slot after the variables is reused once its value is dead.
type program struct {
	stages  []stage
	outputs []ff.Slot
	slots   int
	steps   int
}

// A stage is some steps, after which some slots are inverted. Cancellation is looked for between stages.
type stage struct {
	*ff.Program
	firstDivisor, divisors int
}

const (
	oneSlot ff.Slot = iota
	spareSlot
	firstVariableSlot

	stageSteps = 1 << 13
)

// A compiler turns the columns of one network into programs, one at a time.
type compiler struct {
	network *graph.Network
	scalars *graph.Scalars
	layers  [][]graph.Scalar
	jobs    int

	nodes            []placement
	inColumn         []uint64 // a bit for each node
	dying, nextDying []ff.Slot

	program     *program
	scalarSlots []ff.Slot
	free        []ff.Slot
	terms       []ff.Term
}

func newCompiler(network *graph.Network, scalars *graph.Scalars, layers [][]graph.Scalar, jobs int) *compiler {
	return &compiler{
		network: network, scalars: scalars, layers: layers, jobs: jobs,
		nodes: hugepage.Advise(make([]placement, network.Len())), inColumn: make([]uint64, network.Len()/64+1),
	}
}

func (c *compiler) compile(ctx context.Context, b *bundle) (*program, error) {
	c.program = &program{slots: int(firstVariableSlot) + len(c.scalars.Invariants), outputs: make([]ff.Slot, len(b.outputs))}
	c.free = c.free[:0]
	scales := make([]bool, c.scalars.Len())
	for _, col := range b.columns {
		for _, node := range col.nodes {
			scales[c.network.Scales[node]] = true
		}
		for _, r := range col.reads {
			scales[r.weight] = true
		}
	}
	c.compileScalars(scales)
	for _, col := range b.columns {
		if err := c.compileColumn(ctx, col); err != nil {
			return nil, err
		}
	}
	return c.program, nil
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
