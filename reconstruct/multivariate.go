package reconstruct

import (
	"context"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// MultivariateBox evaluates a fixed list of rational functions of several variables modulo primes.
type MultivariateBox interface {
	// Evaluate is like that of a [BlackBox], but points has a block of coordinates for each variable.
	Evaluate(ctx context.Context, field ff.Field, points []ff.Block, values []ff.Block) (singular ff.Mask, err error)
}

// MultivariateOptions tunes MultivariateFunctions. The zero value is a good choice, and no option changes the results.
type MultivariateOptions struct {
	// These are as in [Options].
	MinPrimes, MaxPrimes, Jobs int
	Seed                       uint64
	Kernel                     ff.Kernel
	Witness                    func(ctx context.Context, point, values []goldilocks.Element) (ok bool, err error)
	Progress                   func(Stats)

	// Weights gives each variable a weight, such as its mass dimension, under which the functions are probably
	// homogeneous. Those that are take one variable fewer, if some weight divides all the others.
	Weights []int
	// MaxMemory is the number of bytes that the samples of one prime and their coefficients may take. If the degrees
	// call for more, an error names them before those samples are taken. Zero means no limit.
	MaxMemory int64
}

// MultivariateFunctions returns the count functions of so many variables that box evaluates. The Stats are valid with an
// error too. The degree in each variable must be below 65,536.
func MultivariateFunctions(ctx context.Context, box MultivariateBox, variables, count int, opts MultivariateOptions) ([]MultivariateFunction, Stats, error) {
	inner := multivariate.Box{BlackBox: box, Variables: variables, Count: count, Witness: opts.Witness, Weights: opts.Weights}
	if opts.Progress != nil {
		inner.Progress = func(stats multivariate.Stats) { opts.Progress(Stats(stats.Stats)) }
	}
	shared := univariate.Options{MinPrimes: opts.MinPrimes, MaxPrimes: opts.MaxPrimes, Jobs: opts.Jobs, Seed: opts.Seed, Kernel: opts.Kernel}
	found, stats, err := multivariate.Functions(ctx, inner, multivariate.Options{Options: shared, MaxMemory: opts.MaxMemory})
	var functions []MultivariateFunction
	for _, f := range found {
		functions = append(functions, MultivariateFunction(f))
	}
	return functions, Stats(stats.Stats), err
}
