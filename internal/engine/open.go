package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

// A CoefficientName tells a coefficient by its place in the results, which no choice of rules changes.
// The zero value is the name of a sum that must come out as 0.
type CoefficientName struct {
	Statement int // its position in the part
	Factor    *amplitude.Factor
	Master    feynman.Master
}

// A Bundle is coefficients of an open job that are sampled together.
type Bundle struct {
	replay.OpenBundle
	Names []CoefficientName
	// Report tells the user which fraction of the bundle's work is done.
	Report func(completed float64)
}

// A Solver returns the functions of a bundle. It is called from several goroutines.
type Solver func(context.Context, *Bundle) ([]multivariate.Function, error)

// Functions reconstructs the bundle. The store may be nil.
func (b *Bundle) Functions(ctx context.Context, store multivariate.Store) ([]multivariate.Function, multivariate.Stats, error) {
	box := b.NewBox()
	box.Store = store
	followProgress(&box, b.Report)
	return multivariate.Functions(ctx, box, b.Options)
}

// openCoefficients ends the recording of a graph with invariants, and returns the function of each output.
func (j *job) openCoefficients(outputs *graph.Outputs, names []CoefficientName) ([]amplitude.Coefficient, error) {
	r, err := j.replay(outputs)
	if err != nil {
		return nil, err
	}
	warn := j.sizeWarning(r.Invariants())
	functions, err := r.SolveOpen(j.ctx, func(ctx context.Context, open replay.OpenBundle) ([]multivariate.Function, error) {
		b := &Bundle{OpenBundle: open, Report: j.reporter(float64(len(open.Outputs)) / float64(outputs.Len()))}
		b.NewBox = func() multivariate.Box {
			box := open.NewBox()
			box.Warn = warn
			return box
		}
		if j.solve == nil {
			functions, _, err := b.Functions(ctx, nil)
			return functions, err
		}
		for _, output := range b.Outputs {
			b.Names = append(b.Names, names[output])
		}
		return j.solve(ctx, b)
	})
	if err != nil {
		return nil, withAdvice(err, r.Invariants())
	}
	coefficients := make([]amplitude.Coefficient, len(functions))
	for i, f := range functions {
		coefficients[i] = amplitude.Open(f, r.Invariants())
	}
	j.update(func(s *Stats) { s.Completed = 1 })
	return coefficients, nil
}

// followProgress tells report which fraction of its points a box has sampled.
func followProgress(box *multivariate.Box, report func(completed float64)) {
	count := box.Progress
	box.Progress = func(stats multivariate.Stats) {
		count(stats)
		if stats.Expected > 0 {
			report(min(float64(stats.Points)/float64(stats.Expected), 1))
		}
	}
}

// reporter makes a bundle, which is some fraction of the job, count in Stats.Completed.
func (j *job) reporter(fraction float64) func(completed float64) {
	counted := 0.0
	return func(completed float64) {
		j.update(func(s *Stats) { s.Completed += fraction * (completed - counted) })
		counted = completed
	}
}

// sizeWarning returns what the boxes of a job call if their degrees are high. It warns once.
func (j *job) sizeWarning(invariants []string) func(*multivariate.TooLargeError) {
	var warning sync.Once
	return func(tooLarge *multivariate.TooLargeError) {
		warning.Do(func() {
			j.note("the job may not fit in its memory: " + adviseOn(tooLarge, invariants, "can need up to"))
		})
	}
}

// withAdvice rewrites an error that says that the degrees are too high.
func withAdvice(err error, invariants []string) error {
	if tooLarge, ok := errors.AsType[*multivariate.TooLargeError](err); ok {
		return fmt.Errorf("%w: %s", ErrMemory, adviseOn(tooLarge, invariants, "need about"))
	}
	return err
}

// adviseOn says what the degrees of a job need, in words that fit the verb, and what to do about it.
func adviseOn(tooLarge *multivariate.TooLargeError, invariants []string, verb string) string {
	degrees := []string{fmt.Sprint(tooLarge.Degrees[0], " in the dimension")}
	for i, name := range invariants {
		if degree := tooLarge.Degrees[i+1]; degree > 0 { // The scale that is set to 1 has none.
			degrees = append(degrees, fmt.Sprint(degree, " in ", name))
		}
	}
	var costliest []string
	for _, variable := range tooLarge.Costliest {
		costliest = append(costliest, invariants[variable-1])
	}
	return fmt.Sprintf("numerators of degree %s %s %v; giving %s a value with --set would save the most",
		strings.Join(degrees, ", "), verb, memory.Size(tooLarge.Need), strings.Join(costliest, " and "))
}
