package recursion

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules/frozen"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// ReduceRecorded returns the result of each root that a recorder records, as a function of x, where d = dimension(x).
//
// Deprecated: Use [Reduce].
func ReduceRecorded(ctx context.Context, record walk.Recorder, dimension reconstruct.Linear, options Options) ([]Result, Stats, error) {
	reduced, stats, err := engine.ReduceRecorded(ctx, paper.RuleSet(), record, dim.Linear(dimension), options.internal())
	return publicResults(reduced), Stats(stats), err
}

// Stepwise is [ReduceRecorded] taken apart, for a caller that chooses the primes and keeps their images.
//
// Deprecated: Use [Reduce].
type Stepwise struct {
	reduction *engine.Stored
	solver    *univariate.Solver
}

// NewStepwise walks the recursion, and evaluates it for the check. It ignores Options.MaxPrimes.
//
// Deprecated: Use [Reduce].
func NewStepwise(ctx context.Context, record walk.Recorder, dimension reconstruct.Linear, options Options) (*Stepwise, error) {
	reduction, err := engine.NewStored(ctx, paper.RuleSet(), record, dim.Linear(dimension), options.internal())
	if err != nil {
		return nil, err
	}
	return &Stepwise{reduction, reduction.Solver}, nil
}

// Masters returns the masters that the roots may hold, in the order of the basis.
func (s *Stepwise) Masters() []frozen.Master {
	var masters []frozen.Master
	for _, master := range s.reduction.Masters() {
		masters = append(masters, frozen.NewMaster(master))
	}
	return masters
}

// Places returns, at root·len(Masters()) + master, the function that is that coefficient, or −1 if it is 0.
func (s *Stepwise) Places() []int32 { return s.reduction.Places() }

// Functions returns the number of functions in an image.
func (s *Stepwise) Functions() int { return s.solver.Functions() }

// Sample returns the image at a prime, or false if the prime is singular.
func (s *Stepwise) Sample(ctx context.Context, prime int, complete bool) (residue.Image, bool, error) {
	m := s.solver.NewImage(prime, complete)
	regular, err := s.solver.Sample(ctx, &m)
	return m, regular, err
}

// Add takes over an image, in place of any other at its prime.
func (s *Stepwise) Add(m residue.Image) { s.solver.Add(m) }

// Drop forgets the image at a prime, and every result.
func (s *Stepwise) Drop(prime int) { s.solver.Drop(prime) }

// Lacks reports whether some function that is not confirmed has no image at a prime.
func (s *Stepwise) Lacks(prime int) bool { return s.solver.Lacks(prime) }

// Doubtful reports whether the last Lift met a sign of a wrong image.
func (s *Stepwise) Doubtful() bool { return s.solver.Doubtful() }

// Lift joins the images, checks the results, and reports whether all are now confirmed.
func (s *Stepwise) Lift(ctx context.Context) (done bool, err error) { return s.solver.Lift(ctx) }

// Audit reports whether the image at a prime agrees with a replay.
func (s *Stepwise) Audit(ctx context.Context, prime int) (bool, error) {
	return s.solver.Audit(ctx, prime)
}

// Results returns the result of each root, once Lift is done.
func (s *Stepwise) Results() ([]Result, error) {
	reduced, err := s.reduction.Results(context.Background())
	return publicResults(reduced), err
}

// Stats describes the work so far.
func (s *Stepwise) Stats() Stats { return Stats(s.reduction.Stats()) }
