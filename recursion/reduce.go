package recursion

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/topologies"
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
	// Cache is the folder in which found rules are kept between runs. Empty means none; see [UserCache].
	Cache string
	// FindRules makes found rules reduce the integrals that the paper's rules cover, too.
	FindRules bool
	// Note, if set, is told what the user should know and is no error.
	Note func(string)
}

// UserCache returns the folder in which the command keeps found rules: that in the variable GRINDER_FF_CACHE,
// or else one in the user's cache folder. It is "" if there is neither.
func UserCache() string {
	if folder := os.Getenv("GRINDER_FF_CACHE"); folder != "" {
		return folder
	}
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "grinder-ff")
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

// A Result is a sum of terms, in the order of the basis. It has none if it is 0.
type Result struct {
	Terms []Term
}

// String writes the result as a sum, with x for the variable.
func (r Result) String() string {
	terms := make([]string, len(r.Terms))
	for i, term := range r.Terms {
		terms[i] = term.String()
	}
	return cmp.Or(strings.Join(terms, " + "), "0")
}

// A Term is a non-zero multiple of a basis integral.
type Term struct {
	Master      topologies.Master
	Coefficient reconstruct.Function
}

// String writes the term as in "(x - 3)*M1", with x for the variable.
func (t Term) String() string { return fmt.Sprintf("(%v)*%v", t.Coefficient, t.Master) }

// Reduce returns the result of each integral. One call for many integrals is far cheaper than
// many calls, since they share their recursion.
func Reduce(ctx context.Context, integrals []topologies.Integral, options Options) ([]Result, Stats, error) {
	if slices.ContainsFunc(integrals, func(in topologies.Integral) bool { return in.Family() == nil }) {
		return nil, Stats{}, errors.New("recursion: an integral is the zero value")
	}
	hasNoRules := func(in topologies.Integral) bool { return in.Family().Loops() > paper.RuleSet().MaxLoops() }
	if options.FindRules || slices.ContainsFunc(integrals, hasNoRules) {
		return reduceAsInput(ctx, integrals, options)
	}
	record := func(w *walk.Walker) (roots []graph.Node, err error) {
		roots = make([]graph.Node, len(integrals))
		for i, integral := range integrals {
			if roots[i], err = w.Visit(w.Interpreter.Key(paper.Integral(integral), gamma.Class{})); err != nil {
				return nil, err
			}
		}
		return roots, nil
	}
	reduced, stats, err := engine.ReduceRecorded(ctx, paper.RuleSet(), record, dim.D.Dimension(), options.internal())
	return publicResults(reduced), Stats(stats), err
}

// reduceAsInput is Reduce for integrals of which some need found rules.
func reduceAsInput(ctx context.Context, integrals []topologies.Integral, options Options) ([]Result, Stats, error) {
	var list strings.Builder
	for _, integral := range integrals {
		fmt.Fprintln(&list, integral)
	}
	in, err := Parse(list.String())
	if err != nil {
		return nil, Stats{}, err
	}
	table, err := in.Reduce(ctx, Form{}, options)
	if err != nil {
		return nil, Stats{}, err
	}
	results := make([]Result, len(table.results))
	for i, entry := range table.Entries() {
		for _, part := range entry.Parts {
			results[i].Terms = append(results[i].Terms, part.Result.Terms...)
		}
	}
	return results, table.stats, nil
}

func (o Options) jobs() int {
	if o.Jobs <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Jobs
}

func (o Options) internal() engine.Options {
	options := engine.Options{MinPrimes: o.MinPrimes, MaxPrimes: o.MaxPrimes, Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel, MaxMemory: o.MaxMemory,
		Cache: o.Cache, FindRules: o.FindRules, Note: o.Note}
	if o.Progress != nil {
		options.Progress = func(stats engine.Stats) { o.Progress(Stats(stats)) }
	}
	return options
}

func publicResults(reduced []engine.Result) (results []Result) {
	for _, result := range reduced {
		var terms []Term
		for _, term := range result.Terms {
			terms = append(terms, Term{paper.PublicMaster(term.Master), term.Coefficient})
		}
		results = append(results, Result{terms})
	}
	return results
}
