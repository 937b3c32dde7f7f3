package reconstruct

import (
	"context"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
)

// BlackBox evaluates a fixed list of rational functions modulo primes.
type BlackBox interface {
	// Evaluate writes the value of function i at each point to values[i], and returns the
	// lanes whose point is singular. It must write every block, those of zero functions too,
	// and must not change points. It is called from several goroutines.
	Evaluate(ctx context.Context, field ff.Field, points *ff.Block, values []ff.Block) (singular ff.Mask, err error)
}

// Linear is the polynomial A + B·x.
type Linear struct{ A, B int64 }

// Options tunes Functions. The zero value is a good choice, and no option changes the results.
type Options struct {
	// MinPrimes is the least number of primes that each function is lifted from.
	// Zero means as few as will do.
	MinPrimes int
	// MaxPrimes limits the number of primes. Zero means no limit.
	MaxPrimes int
	// Jobs limits the goroutines at work. Zero means GOMAXPROCS.
	Jobs int
	// Seed chooses the sample points.
	Seed uint64
	// Kernel does the arithmetic on blocks.
	Kernel ff.Kernel

	// Poles lists factors that the denominators probably split into. It may be incomplete or
	// redundant, and its entries need not be primitive. A function whose denominator it
	// explains takes about half the points and a small part of the time.
	Poles []Linear

	// Witness writes every function's value at x, modulo the Goldilocks prime, or returns
	// ok = false if x is singular. Every result is confirmed against it. The black box is asked
	// instead, at a prime that takes no part in the lift, if Witness is nil or if the Goldilocks
	// prime divides a denominator. Witness never runs at the same time as the black box.
	Witness func(ctx context.Context, x goldilocks.Element, values []goldilocks.Element) (ok bool, err error)

	// Progress, if set, is called after each batch of work, on the caller's goroutine.
	Progress func(Stats)
}

// Stats describes the work done.
type Stats struct {
	// Points counts the points at which the black box was evaluated.
	Points int
	// Primes counts the primes that gave images, without those of the check.
	Primes int
	// These are the wall times of the phases.
	Sampling, Interpolation, Lifting, Check time.Duration
}

// ErrTooFewPrimes is wrapped by the error of Functions when Options.MaxPrimes is not enough.
var ErrTooFewPrimes = univariate.ErrTooFewPrimes

// Functions returns the count functions that box evaluates. The Stats are valid with an error too.
//
// No degree or size is too large, so for values that belong to no rational function it may run
// until ctx ends.
func Functions(ctx context.Context, box BlackBox, count int, opts Options) ([]Function, Stats, error) {
	found, stats, err := univariate.Functions(ctx, opts.box(box, count), opts.internal())
	return publicFunctions(found), Stats(stats), err
}

func (o Options) box(blackBox BlackBox, count int) univariate.Box {
	box := univariate.Box{BlackBox: blackBox, Count: count, Witness: o.Witness}
	for _, pole := range o.Poles {
		box.Poles = append(box.Poles, dim.Linear(pole))
	}
	if o.Progress != nil {
		box.Progress = func(stats univariate.Stats) { o.Progress(Stats(stats)) }
	}
	return box
}

func (o Options) internal() univariate.Options {
	return univariate.Options{MinPrimes: o.MinPrimes, MaxPrimes: o.MaxPrimes, Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel}
}

func publicFunctions(found []univariate.Function) []Function {
	functions := slices.Grow([]Function(nil), len(found))
	for _, f := range found {
		functions = append(functions, Function(f))
	}
	return functions
}
