package engine

import (
	"context"
	"unsafe"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
)

// A replay is the black box of one bundle.
type replay struct {
	*program
	dimension  dim.Linear
	kernel     ff.Kernel
	workspaces *workspaces
}

// workspaces lends out arrays of slots. They can be large, so there are no more of them than jobs.
type workspaces struct {
	permits chan struct{}
	idle    chan []ff.Block
}

func newWorkspaces(jobs int) *workspaces {
	return &workspaces{make(chan struct{}, jobs), make(chan []ff.Block, jobs)}
}

func (w *workspaces) borrow(size int) []ff.Block {
	w.permits <- struct{}{}
	select {
	case slots := <-w.idle:
		if len(slots) >= size {
			return slots
		}
	default:
	}
	slots := ff.NewBlocks(size)
	hugepage.Advise(slots)
	return slots
}

func (w *workspaces) giveBack(slots []ff.Block) {
	w.idle <- slots
	<-w.permits
}

func (p *program) workspaceBytes() int { return p.slots * int(unsafe.Sizeof(ff.Block{})) }

// hints returns poles in the results' variable.
func hints(poles []dim.Linear, dimension dim.Linear) []dim.Linear {
	hints := make([]dim.Linear, len(poles))
	for i, pole := range poles {
		hints[i] = dim.Linear{A: pole.A + pole.B*dimension.A, B: pole.B * dimension.B}
	}
	return hints
}

// Evaluate implements univariate.BlackBox.
func (r *replay) Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	slots := r.workspaces.borrow(r.slots)
	defer r.workspaces.giveBack(slots)
	var d ff.Block
	for lane, x := range points {
		slots[oneSlot][lane] = 1
		d[lane] = field.Add(field.FromInt(r.dimension.A), field.Mul(field.FromInt(r.dimension.B), x))
	}
	var singular ff.Mask
	for _, stage := range r.stages {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		r.kernel.Run(field, stage.Program, &d, slots)
		singular |= r.kernel.Invert(field, slots[stage.firstDivisor:][:stage.divisors])
	}
	for i, slot := range r.outputs {
		values[i] = slots[slot]
	}
	return singular, nil
}

// A lazyReplay is a black box that is compiled when it is first needed. For stored images that is never.
type lazyReplay func() (*replay, error)

func (compile lazyReplay) ready() error {
	_, err := compile()
	return err
}

// Evaluate implements univariate.BlackBox.
func (compile lazyReplay) Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	replay, err := compile()
	if err != nil {
		return 0, err
	}
	return replay.Evaluate(ctx, field, points, values)
}

// A witness evaluates a bundle modulo the Goldilocks prime, from the network and not from the program.
type witness struct {
	network   *walk.Network
	scalars   walk.Scalars
	nodes     []goldilocks.Element // room for the network's values
	bundle    bundle
	dimension dim.Linear
}

func (w witness) evaluate(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (bool, error) {
	var d, offset goldilocks.Element
	offset.SetInt64(w.dimension.A)
	d.SetInt64(w.dimension.B)
	d.Mul(&d, &x)
	d.Add(&d, &offset)
	point, ok := w.scalars.At(d)
	if !ok {
		return false, nil
	}
	for _, c := range w.bundle {
		clear(w.nodes)
		w.nodes[c.source].SetOne()
		for i, node := range c.nodes {
			if i%stageSteps == 0 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			point.Step(w.network, node, w.nodes)
		}
		for i, output := range c.outputs {
			values[i] = w.nodes[output]
		}
		values = values[len(c.outputs):]
	}
	return true, nil
}
