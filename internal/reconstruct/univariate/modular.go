// Package univariate finds rational functions from their images modulo primes. Package reconstruct is its public face,
// and describes the method.
//
// [Solver.Solve] is the one loop over primes. A plain reduction runs it for one [Box] at a time, and keeps the images
// in memory. A job runs it for all its boxes together, over a [Store] that other processes may fill too.
package univariate

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
)

// ErrTooFewPrimes is wrapped by the error of a solver when Options.MaxPrimes is not enough.
var ErrTooFewPrimes = errors.New("too few primes")

// A BlackBox evaluates a fixed list of rational functions, as reconstruct.BlackBox describes.
type BlackBox interface {
	Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (singular ff.Mask, err error)
}

// A Witness evaluates the same functions modulo the Goldilocks prime, or returns false if x is singular.
type Witness func(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (ok bool, err error)

// A Box is functions that are evaluated together. Only BlackBox and Count must be set.
type Box struct {
	BlackBox BlackBox
	Count    int
	// Poles lists factors that the denominators probably split into.
	Poles []dim.Linear
	// Witness confirms the results. If it is set and the stored images are enough, BlackBox is usually never asked.
	Witness Witness
	// Ready is called before each prime is sampled, and is not timed.
	Ready    func() error
	Progress func(Stats)
}

// Options tunes a solver. Its fields are those of reconstruct.Options.
type Options struct {
	MinPrimes, MaxPrimes, Jobs int
	Seed                       uint64
	Kernel                     ff.Kernel
}

// Functions returns the functions of one box, and stores nothing. The Stats are valid with an error too.
func Functions(ctx context.Context, box Box, options Options) ([]Function, Stats, error) {
	switch {
	case min(box.Count, options.MinPrimes, options.MaxPrimes, options.Jobs) < 0:
		return nil, Stats{}, fmt.Errorf("reconstruct: count (%d), MinPrimes (%d), MaxPrimes (%d) and Jobs (%d) must not be negative",
			box.Count, options.MinPrimes, options.MaxPrimes, options.Jobs)
	case options.MaxPrimes > 0 && options.MinPrimes > options.MaxPrimes:
		return nil, Stats{}, fmt.Errorf("%w: at least %d are asked for, but at most %d allowed",
			ErrTooFewPrimes, options.MinPrimes, options.MaxPrimes)
	case box.Count == 0:
		return nil, Stats{}, ctx.Err()
	}
	s, err := newSolver(ctx, []Box{box}, options, false)
	if err == nil {
		_, err = s.Solve(ctx, noStore{}, &Share{Stride: 1})
	}
	stats := s.runs[0].meter.Stats
	if err != nil {
		return nil, stats, err
	}
	results, err := s.Results()
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, stats, err
	}
	return results[0], stats, nil
}
