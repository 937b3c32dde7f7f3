// Package engine takes statements to their results: it records the recursion as a graph, compiles the graph
// into straight-line programs, and replays those at many values of d modulo primes. Package reconstruct turns the
// values into rational functions, and confirms each against an evaluation of the graph modulo another prime.
package engine

import (
	"context"
	"runtime"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// ErrMemory is wrapped by the error of a job that would outgrow Options.MaxMemory.
var ErrMemory = walk.ErrMemory

// Options tunes a reduction. The zero value is a good choice, and no option changes the results.
type Options struct {
	// MinPrimes is the least number of primes to use. Zero means as few as will do.
	MinPrimes int
	// MaxPrimes makes the need for more primes an error that wraps reconstruct.ErrTooFewPrimes. Zero means no limit.
	MaxPrimes int
	// Jobs limits the goroutines at work. Zero means GOMAXPROCS.
	Jobs int
	// Seed chooses the sample points.
	Seed uint64
	// Kernel does the arithmetic.
	Kernel ff.Kernel
	// MaxMemory, in bytes, stops a job whose tables would pass it. Zero means no limit.
	MaxMemory uint64
	// Progress, if set, is called now and then, by one goroutine at a time.
	Progress func(Stats)
	// Cache is the folder in which found rules are kept between runs. Empty means none.
	Cache string
	// FindRules makes found rules reduce the integrals that the paper's rules cover, too.
	FindRules bool
	// Note, if set, is told what the user should know and is no error.
	Note func(string)
	// FindForHighNumerators makes found rules reduce the built-in integrals that they are far faster for.
	// [Reduce] always does. The units of a work directory fit only the choice that they were made with.
	FindForHighNumerators bool
}

func (o *Options) jobs() int {
	if o.Jobs <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Jobs
}

// Stats describes the work done.
type Stats struct {
	// Nodes counts the distinct integrals that the recursion visited.
	Nodes int
	// Searches counts the integrals for which a new rule was sought.
	Searches int
	// Steps counts the steps of the compiled programs.
	Steps int
	// These are the wall times of the phases before the reconstruction. With more than one job,
	// phases of different basis integrals overlap, so that the times add up to more than the whole.
	Walk, Compile time.Duration
	reconstruct.Stats
}

// A Result is a sum of terms, in the order of the basis. It has none if it is 0.
type Result struct {
	Terms []Term
}

// A Term is a non-zero multiple of a basis integral.
type Term struct {
	Master      feynman.Master
	Coefficient reconstruct.Function
}

// ReduceRecorded returns the result of each root that a recorder records, as a function of x, where d = dimension(x).
func ReduceRecorded(ctx context.Context, ruleSet *rules.RuleSet, record walk.Recorder, dimension dim.Linear, options Options) ([]Result, Stats, error) {
	j := newJob(ruleSet, dimension, options)
	rec, err := j.record(ctx, record)
	if err != nil {
		return nil, j.stats, err
	}
	matrix, err := j.coefficients(ctx, rec.plan, rec.scalars)
	if err != nil {
		return nil, j.stats, err
	}
	results, err := rec.results(ctx, matrix, j.options.Jobs)
	return results, j.stats, err
}
