package recursion

import (
	"context"
	"unsafe"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/walk"
)

// A replay is the black box of one column.
type replay struct {
	*program
	kernel     ff.Kernel
	workspaces workspaces
}

// workspaces lends out arrays of slots, one for each goroutine at work.
type workspaces chan []ff.Block

func newWorkspaces(count int) workspaces { return make(workspaces, count) }

func (w workspaces) borrow(size int) []ff.Block {
	select {
	case slots := <-w:
		if len(slots) >= size {
			return slots
		}
	default:
	}
	return ff.NewBlocks(size)
}

func (w workspaces) giveBack(slots []ff.Block) {
	select {
	case w <- slots:
	default:
	}
}

func (p *program) workspaceBytes() int { return p.slots * int(unsafe.Sizeof(ff.Block{})) }

// Evaluate implements reconstruct.BlackBox.
func (r *replay) Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (ff.Mask, error) {
	slots := r.workspaces.borrow(r.slots)
	defer r.workspaces.giveBack(slots)
	for lane := range slots[oneSlot] {
		slots[oneSlot][lane] = 1
	}
	r.kernel.Run(field, &r.prelude, points, slots)
	singular := r.kernel.Invert(field, slots[firstDivisorSlot:][:r.divisors])
	for _, stage := range r.stages {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		r.kernel.Run(field, stage, points, slots)
	}
	for i, slot := range r.outputs {
		values[i] = slots[slot]
	}
	return singular, nil
}

// A witness evaluates a column modulo the Goldilocks prime, from the network and not from the program.
type witness struct {
	network *walk.Network
	scalars walk.Scalars
	column  *column
}

func (w witness) evaluate(ctx context.Context, d goldilocks.Element, values []goldilocks.Element) (bool, error) {
	point, ok := w.scalars.At(d)
	if !ok {
		return false, nil
	}
	nodes := make([]goldilocks.Element, w.network.Len())
	nodes[w.column.source].SetOne()
	for i, node := range w.column.nodes {
		if i%stageSteps == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		point.Step(w.network, node, nodes)
	}
	for i, output := range w.column.outputs {
		values[i] = nodes[output]
	}
	return true, nil
}
