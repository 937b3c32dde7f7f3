package replay

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A column is compiled in three passes: find each node's last reader, give the nodes slots, and write the steps.
// Only the second is serial, and it alone does not look at the terms.

// A placement is where a node's value is, and the position in the column of the last node that reads it.
type placement struct {
	slot    ff.Slot
	lastUse uint32
}

// forever is the last use of an output.
const forever = math.MaxUint32

func (c *compiler) compileColumn(ctx context.Context, col *column) error {
	c.enter(col, true)
	defer c.enter(col, false)
	stages := slices.Collect(slices.Chunk(col.nodes, stageSteps))
	terms := make([]int, len(stages))
	// Going backwards, the first reader that is met is mostly the last.
	err := c.eachStage(ctx, len(stages), func(k int) {
		k = len(stages) - 1 - k
		terms[k] = c.markReads(stages[k], k*stageSteps)
	})
	if err != nil {
		return err
	}
	c.assignSlots(col)
	programs := make([]stage, len(stages))
	err = c.eachStage(ctx, len(stages), func(k int) { programs[k].Program = c.writeStage(stages[k], terms[k], col.source) })
	c.program.stages = append(c.program.stages, programs...)
	c.program.steps += len(col.nodes)
	c.compileReads(col)
	for _, node := range col.nodes {
		c.nodes[node] = placement{}
	}
	return err
}

func (c *compiler) eachStage(ctx context.Context, stages int, work func(stage int)) error {
	return parallel.Do(ctx, c.jobs, stages, func() parallel.Worker {
		return func(_ context.Context, stage int) error {
			work(stage)
			return nil
		}
	})
}

// markReads raises the last use of what some nodes of a column read, and counts the terms that are in the column.
func (c *compiler) markReads(nodes []graph.Node, first int) (terms int) {
	for i, node := range slices.Backward(nodes) {
		position := uint32(first + i)
		for _, t := range c.network.Terms(node) {
			if !c.reached(t.X) {
				continue
			}
			terms++
			lastUse := &c.nodes[t.X].lastUse
			for seen := atomic.LoadUint32(lastUse); seen < position; seen = atomic.LoadUint32(lastUse) {
				atomic.CompareAndSwapUint32(lastUse, seen, position)
			}
		}
	}
	return terms
}

func (c *compiler) reached(node graph.Node) bool { return c.inColumn[node/64]>>(node%64)&1 != 0 }

// enter notes which nodes are in the column, or that they no longer are.
func (c *compiler) enter(col *column, isIn bool) {
	for _, node := range col.nodes {
		if isIn {
			c.inColumn[node/64] |= 1 << (node % 64)
		} else {
			c.inColumn[node/64] = 0
		}
	}
}

// compileReads adds a column's entries to the outputs. Mostly an output is just the slot of a node.
func (c *compiler) compileReads(col *column) {
	sums := new(ff.Program)
	for _, r := range col.reads {
		out, entry := &c.program.outputs[r.output], c.nodes[r.sink].slot
		if !c.reached(r.sink) {
			entry = c.allocate()
			sums.Step(entry, ff.NoScale, nil)
		}
		if r.weight != graph.One {
			multiple := c.allocate()
			sums.Step(multiple, c.scalarSlots[r.weight], []ff.Term{{A: 1, X: entry}})
			entry = multiple
		}
		if *out != oneSlot {
			sum := c.allocate()
			sums.Step(sum, ff.NoScale, []ff.Term{{A: 1, X: entry}, {A: 1, X: *out}})
			entry = sum
		}
		*out = entry
	}
	c.program.stages = append(c.program.stages, stage{Program: sums})
}

// assignSlots gives each node a slot that is free, which may be one that it is the last to read.
func (c *compiler) assignSlots(col *column) {
	for _, r := range col.reads {
		if c.reached(r.sink) {
			c.nodes[r.sink].lastUse = forever
		}
	}
	// The slots that come free at each position are a linked list, which ends at oneSlot.
	c.dying = slices.Grow(c.dying[:0], len(col.nodes))[:len(col.nodes)]
	clear(c.dying)
	for position, node := range col.nodes {
		for slot := c.dying[position]; slot != oneSlot; slot = c.nextDying[slot] {
			c.free = append(c.free, slot)
		}
		p := &c.nodes[node]
		p.slot = c.allocate()
		switch {
		case p.lastUse == forever:
		case int(p.lastUse) <= position:
			c.free = append(c.free, p.slot) // Nothing reads it.
		default:
			if int(p.slot) >= len(c.nextDying) {
				c.nextDying = append(c.nextDying, make([]ff.Slot, int(p.slot)+1)...)
			}
			c.nextDying[p.slot], c.dying[p.lastUse] = c.dying[p.lastUse], p.slot
		}
	}
}

func (c *compiler) writeStage(nodes []graph.Node, termCount int, source graph.Node) *ff.Program {
	stage := new(ff.Program)
	stage.Grow(len(nodes), termCount)
	terms := make([]ff.Term, 0, ff.MaxTerms)
	for _, node := range nodes {
		terms = terms[:0]
		if node == source {
			terms = append(terms, ff.Term{A: 1, X: oneSlot})
		}
		for _, t := range c.network.Terms(node) {
			if c.reached(t.X) {
				terms = append(terms, ff.Term{A: t.A, B: t.B, X: c.nodes[t.X].slot})
			}
		}
		longStep(stage, c.nodes[node].slot, c.scalarSlots[c.network.Scales[node]], terms)
	}
	return stage
}
