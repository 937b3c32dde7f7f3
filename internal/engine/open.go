package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

// A Part is how some statements of an open job are reduced by a caller that keeps the images.
type Part struct {
	// Whole is all the statements of the job, whose masters the part must have.
	Whole []amplitude.Statement
	// Share deals the masters to those who work on the part. Each takes its own first, and then those of the next.
	Share univariate.Share
	// Equip is shown each box before it is solved, with the name of each of its functions, and may give it a store.
	// It is called from several goroutines.
	Equip func(ctx context.Context, box *multivariate.Box, names []CoefficientName) error
}

// A CoefficientName tells a coefficient by its place in the results, which no choice of rules changes.
// The zero value is the name of a sum that must come out as 0.
type CoefficientName struct {
	Statement int // its position in the part
	Factor    *amplitude.Factor
	Master    feynman.Master
}

// openCoefficients ends the recording of a graph with invariants, and returns the function of each output.
func (j *job) openCoefficients(outputs *graph.Outputs, names []CoefficientName) ([]amplitude.Coefficient, error) {
	coefficients := make([]amplitude.Coefficient, outputs.Len())
	invariants := j.walker.Table.Scalars().Invariants
	warn := j.sizeWarning(invariants)
	for _, share := range j.part.shares(names) {
		own := outputs
		if len(share) < outputs.Len() {
			own = new(graph.Outputs)
			for _, output := range share {
				own.Add(outputs.Entries(output)...)
			}
		}
		r, err := j.replay(own)
		if err != nil {
			return nil, err
		}
		functions, err := r.OpenFunctions(j.ctx, func(ctx context.Context, box *multivariate.Box, inBox []graph.Output) error {
			j.followProgress(box, float64(len(inBox))/float64(outputs.Len()))
			box.Warn = warn
			if j.part.Equip == nil {
				return nil
			}
			boxNames := make([]CoefficientName, len(inBox))
			for i, output := range inBox {
				boxNames[i] = names[share[output]]
			}
			return j.part.Equip(ctx, box, boxNames)
		})
		if err != nil {
			return nil, withAdvice(err, invariants)
		}
		for i, f := range functions {
			coefficients[share[i]] = amplitude.Open(f, invariants)
		}
	}
	j.update(func(s *Stats) { s.Completed = 1 })
	return coefficients, nil
}

// shares returns the outputs of each share that has any, in the order in which they are taken.
func (p Part) shares(names []CoefficientName) [][]graph.Output {
	ranks := map[feynman.Master]int{}
	for _, name := range names {
		ranks[name.Master] = 0
	}
	for rank, master := range slices.SortedFunc(maps.Keys(ranks), feynman.Master.Compare) {
		ranks[master] = rank
	}
	shares := make([][]graph.Output, max(p.Share.Stride, 1))
	for output, name := range names {
		turn := (ranks[name.Master] + len(shares) - p.Share.First) % len(shares)
		shares[turn] = append(shares[turn], graph.Output(output))
	}
	return slices.DeleteFunc(shares, func(share []graph.Output) bool { return share == nil })
}

// followProgress makes a box, which is some fraction of the job, count in Stats.Completed.
func (j *job) followProgress(box *multivariate.Box, fraction float64) {
	report, counted := box.Progress, 0.0
	box.Progress = func(stats multivariate.Stats) {
		report(stats)
		if stats.Expected > 0 {
			completed := fraction * min(float64(stats.Points)/float64(stats.Expected), 1)
			j.update(func(s *Stats) { s.Completed += completed - counted })
			counted = completed
		}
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
