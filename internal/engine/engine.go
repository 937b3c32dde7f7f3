// Package engine takes statements to their results, in one sequence: it records them in a graph, replays that at many
// points modulo primes, and reconstructs the exact functions. Packages walk and basis record, and package replay does the rest.
package engine

import (
	"context"
	"runtime"
	"sync"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// ErrMemory is wrapped by the error of a job that would outgrow Options.MaxMemory.
var ErrMemory = graph.ErrMemory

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
	// Completed estimates the fraction of the reconstruction that is done, in a job with open invariants.
	// It is 0 until the first degrees are known, and falls when another prime proves necessary.
	Completed float64
}

// Quiet returns the options of a small job that serves another, and that the user is not told of.
func (o *Options) Quiet() Options {
	return Options{Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel, MaxMemory: o.MaxMemory, Cache: o.Cache}
}

func (o *Options) basis() basis.Options { return basis.Options{Cache: cache.At(o.Cache), Note: o.Note} }

// A job is one reduction under way.
type job struct {
	ctx        context.Context
	options    Options
	dimension  dim.Linear // d as a function of the results' variable
	walker     *walk.Walker
	started    time.Time
	isRecorded bool
	// solve takes the place of the usual reconstruction of an open job, if it is set.
	solve Solver
	// reciprocals has those of the factors in the denominators of exact results, if such are the job's input.
	reciprocals map[*multivariate.Polynomial]graph.Scalar

	mutex sync.Mutex
	stats Stats
}

func newJob(ctx context.Context, ruleSet *rules.RuleSet, dimension dim.Linear, options Options) *job {
	options.Jobs = options.jobs()
	j := &job{ctx: ctx, options: options, dimension: dimension, started: time.Now(), reciprocals: map[*multivariate.Polynomial]graph.Scalar{}}
	j.walker = walk.New(ctx, ruleSet, walk.Options{Jobs: options.Jobs, MaxMemory: options.MaxMemory, Progress: func(counts walk.Counts) {
		j.update(func(s *Stats) { s.Nodes, s.Searches = counts.Integrals, counts.Searches })
	}})
	return j
}

// update changes the statistics, and reports them.
func (j *job) update(change func(*Stats)) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	change(&j.stats)
	if j.options.Progress != nil {
		j.options.Progress(j.stats)
	}
}

func (j *job) note(text string) {
	if j.options.Note != nil {
		j.options.Note(text)
	}
}

func (j *job) endWalk() {
	if j.isRecorded { // A deferred job may turn from series to whole coefficients.
		return
	}
	j.isRecorded = true
	counts := j.walker.Counts()
	j.walker.Release()
	j.stats.Nodes, j.stats.Searches, j.stats.Walk = counts.Integrals, counts.Searches, time.Since(j.started)
}

// replay ends the recording.
func (j *job) replay(outputs *graph.Outputs) (*replay.Replay, error) {
	g, o := j.walker.Graph, &j.options
	j.endWalk()
	return replay.New(g, outputs, replay.Options{
		Options:   univariate.Options{MinPrimes: o.MinPrimes, MaxPrimes: o.MaxPrimes, Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel},
		Dimension: j.dimension,
		MaxMemory: o.MaxMemory,
		IsShared:  j.solve != nil,
		Progress:  func(more replay.Work) { j.update(func(s *Stats) { s.add(more) }) },
	})
}

// functions ends the recording, and returns the function of each output.
func (j *job) functions(outputs *graph.Outputs) ([]univariate.Function, error) {
	r, err := j.replay(outputs)
	if err != nil {
		return nil, err
	}
	return r.Functions(j.ctx)
}

// coefficients is functions for a job that may be open. It asks for the names of the outputs only then.
func (j *job) coefficients(outputs *graph.Outputs, names func() []CoefficientName) ([]amplitude.Coefficient, error) {
	if len(j.walker.Table.Scalars().Invariants) > 0 {
		return j.openCoefficients(outputs, names())
	}
	functions, err := j.functions(outputs)
	coefficients := make([]amplitude.Coefficient, len(functions))
	for i, f := range functions {
		coefficients[i] = amplitude.InD(reconstruct.Function(f))
	}
	return coefficients, err
}

// Total returns the statistics of two pieces of work together.
func Total(s, more Stats) Stats {
	s.Nodes += more.Nodes
	s.Searches += more.Searches
	s.Steps += more.Steps
	s.Points += more.Points
	s.Primes = max(s.Primes, more.Primes)
	s.Walk += more.Walk
	s.Compile += more.Compile
	s.Sampling += more.Sampling
	s.Interpolation += more.Interpolation
	s.Lifting += more.Lifting
	s.Check += more.Check
	s.Completed += more.Completed
	return s
}

func (s *Stats) add(more replay.Work) {
	*s = Total(*s, Stats{Steps: more.Steps, Compile: more.Compile, Stats: reconstruct.Stats(more.Stats)})
}
