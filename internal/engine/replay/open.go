package replay

import (
	"context"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// Invariants names the variables of the outputs after the first.
func (r *Replay) Invariants() []string { return r.scalars.Invariants }

// An OpenBundle is outputs of an open job that are sampled together. Every replay of a graph has the same bundles.
type OpenBundle struct {
	// Number counts from 0.
	Number  int
	Outputs []graph.Output
	// Steps is about what one point takes.
	Steps int
	// NewBox returns a box for one call of package multivariate, which takes Options too.
	NewBox  func() multivariate.Box
	Options multivariate.Options
}

// OpenFunctions returns the function of each output, in d and the invariants.
// It shows each box to equip before it is solved, with the outputs that it has.
func (r *Replay) OpenFunctions(ctx context.Context, equip func(context.Context, *multivariate.Box, []graph.Output) error) ([]multivariate.Function, error) {
	return r.SolveOpen(ctx, func(ctx context.Context, b OpenBundle) ([]multivariate.Function, error) {
		box := b.NewBox()
		if err := equip(ctx, &box, b.Outputs); err != nil {
			return nil, err
		}
		solved, _, err := multivariate.Functions(ctx, box, b.Options)
		return solved, err
	})
}

// SolveOpen is OpenFunctions for a caller that finds the functions of each bundle itself.
func (r *Replay) SolveOpen(ctx context.Context, solve func(context.Context, OpenBundle) ([]multivariate.Function, error)) ([]multivariate.Function, error) {
	options := multivariate.Options{Options: r.Options.Options, MaxMemory: int64(r.MaxMemory)}
	factors := new(multivariate.Factors)
	return solveBundles(ctx, r, func(ctx context.Context, number int, b *bundle, compiled blackBox) ([]multivariate.Function, error) {
		steps := r.scalars.Len()
		for _, c := range b.columns {
			steps += len(c.nodes)
		}
		newBox := func() multivariate.Box {
			box := r.openBox(b, compiled)
			box.Factors = factors
			return box
		}
		return solve(ctx, OpenBundle{number, b.outputs, steps, newBox, options})
	})
}

// openBox describes a bundle to a solver in several variables.
func (r *Replay) openBox(b *bundle, compiled blackBox) multivariate.Box {
	box := multivariate.Box{
		BlackBox: openBlackBox{compiled}, Variables: 1 + len(r.Invariants()), Count: len(b.outputs), Poles: r.poles, Ready: compiled.ready,
	}
	if r.massDimensions != nil {
		box.Weights = append([]int{0}, r.massDimensions...)
	}
	var counted multivariate.Stats
	box.Progress = func(stats multivariate.Stats) {
		r.Progress(Work{Stats: stats.Since(counted.Stats)})
		counted = stats
	}
	if r.isWitnessed {
		box.Witness = func(ctx context.Context, point, values []goldilocks.Element) (bool, error) {
			return r.witness(ctx, b, point, values)
		}
	}
	return box
}

type openBlackBox struct{ blackBox }

// Evaluate implements multivariate.BlackBox.
func (b openBlackBox) Evaluate(ctx context.Context, field ff.Field, points, values []ff.Block) (ff.Mask, error) {
	return b.evaluate(ctx, field, points, values)
}

// Narrowed implements multivariate.Narrower.
func (b openBlackBox) Narrowed(ctx context.Context, functions []int) (multivariate.BlackBox, error) {
	part := b.Replay.blackBox(ctx, b.bundle.narrowed(b.plan.network, functions))
	return openBlackBox{part}, part.ready()
}

// A Sampler returns the value of each output at a block of points, and the lanes whose point is singular.
type Sampler func(field ff.Field, points []ff.Block) (values []ff.Block, singular ff.Mask, err error)

// Sampler is for a caller that wants residues of the outputs, and no functions. Nothing checks them.
func (r *Replay) Sampler(ctx context.Context) Sampler {
	var outputs [][]graph.Output
	var boxes []blackBox
	for b := range r.plan.bundles(r.scalars.Len(), r.outputs) {
		outputs, boxes = append(outputs, b.outputs), append(boxes, r.blackBox(ctx, b))
	}
	return func(field ff.Field, points []ff.Block) (values []ff.Block, singular ff.Mask, err error) {
		values = make([]ff.Block, r.outputs)
		for i, box := range boxes {
			own := make([]ff.Block, len(outputs[i]))
			lanes, err := box.evaluate(ctx, field, points, own)
			if err != nil {
				return nil, 0, err
			}
			singular |= lanes
			for k, output := range outputs[i] {
				values[output] = own[k]
			}
		}
		return values, singular, nil
	}
}
