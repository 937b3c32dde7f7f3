package replay

import (
	"context"
	"fmt"
	"sync"
	"time"
	"unsafe"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A lender lends out a few things that are large. Each is its type's zero value until a borrower has made it.
type lender[T any] struct{ permits, idle chan T }

func newLender[T any](count int) *lender[T] {
	return &lender[T]{make(chan T, count), make(chan T, count)}
}

func (l *lender[T]) borrow() (thing T) {
	l.permits <- thing
	select {
	case thing = <-l.idle:
	default:
	}
	return thing
}

func (l *lender[T]) giveBack(thing T) {
	l.idle <- thing
	<-l.permits
}

// A blackBox evaluates one bundle. It is compiled when it is first needed, which for stored images is never.
type blackBox struct {
	*Replay
	bundle  *bundle
	program func() (*program, error)
}

func (r *Replay) blackBox(ctx context.Context, b *bundle) blackBox {
	return blackBox{r, b, sync.OnceValues(func() (*program, error) { return r.compile(ctx, b) })}
}

func (b blackBox) ready() error {
	_, err := b.program()
	return err
}

// box describes a bundle to a solver.
func (r *Replay) box(b *bundle, compiled blackBox) univariate.Box {
	var counted univariate.Stats
	box := univariate.Box{BlackBox: compiled, Count: len(b.outputs), Poles: r.poles, Ready: compiled.ready}
	box.Progress = func(stats univariate.Stats) {
		r.Progress(Work{Stats: stats.Since(counted)})
		counted = stats
	}
	if r.isWitnessed {
		box.Witness = func(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (bool, error) {
			return r.witness(ctx, b, []goldilocks.Element{x}, values)
		}
	}
	return box
}

func (r *Replay) compile(ctx context.Context, b *bundle) (*program, error) {
	c := r.compilers.borrow()
	if c == nil {
		c = newCompiler(r.plan.network, r.scalars, r.layers, r.Jobs)
	}
	defer r.compilers.giveBack(c)
	start := time.Now()
	p, err := c.compile(ctx, b)
	if err != nil {
		return nil, err
	}
	r.Progress(Work{Steps: p.steps, Compile: time.Since(start)})
	if r.MaxMemory != 0 && uint64(r.plan.network.Bytes()+p.slots*int(unsafe.Sizeof(ff.Block{}))) > r.MaxMemory {
		return nil, fmt.Errorf("%w: the replay keeps %d values at once", graph.ErrMemory, p.slots)
	}
	return p, nil
}

// Evaluate implements univariate.BlackBox.
func (b blackBox) Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	return b.evaluate(ctx, field, []ff.Block{*points}, values)
}

// evaluate takes a block for each variable.
func (b blackBox) evaluate(ctx context.Context, field ff.Field, points, values []ff.Block) (singular ff.Mask, err error) {
	p, err := b.program()
	if err != nil {
		return 0, err
	}
	slots := b.workspaces.borrow()
	if len(slots) < p.slots {
		slots = hugepage.Advise(ff.NewBlocks(p.slots))
	}
	defer b.workspaces.giveBack(slots)

	var d ff.Block
	for lane, x := range points[0] {
		slots[oneSlot][lane] = 1
		d[lane] = field.Add(field.FromInt(b.Dimension.A), field.Mul(field.FromInt(b.Dimension.B), x))
	}
	copy(slots[firstVariableSlot:], points[1:])
	for _, stage := range p.stages {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		b.Kernel.Run(field, stage.Program, &d, slots)
		singular |= b.Kernel.Invert(field, slots[stage.firstDivisor:][:stage.divisors])
	}
	for i, slot := range p.outputs {
		if slot != oneSlot { // A narrowed bundle leaves some out.
			values[i] = slots[slot]
		}
	}
	return singular, nil
}
