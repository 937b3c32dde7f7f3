package reconstruct

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// Stepwise is [Functions] taken apart, for a caller that chooses the primes and keeps their images.
//
// Deprecated: Use [Functions].
type Stepwise struct{ solver *univariate.Solver }

// Scratch is an argument of some methods of [Stepwise].
//
// Deprecated: It has no effect, since a Stepwise keeps its own memory.
type Scratch struct{}

// NewStepwise asks the witness, and usually not the box. It ignores Options.MaxPrimes.
//
// Deprecated: Use [Functions].
func NewStepwise(ctx context.Context, box BlackBox, count int, opts Options) (*Stepwise, error) {
	solver, err := univariate.NewSolver(ctx, []univariate.Box{opts.box(box, count)}, opts.internal())
	return &Stepwise{solver}, err
}

// Sample writes the functions modulo a prime to m, or returns false if the prime is singular.
func (s *Stepwise) Sample(ctx context.Context, m *residue.Image, _ *Scratch) (regular bool, err error) {
	return s.solver.Sample(ctx, m)
}

// Add takes over an image, in place of any other at its prime.
func (s *Stepwise) Add(m residue.Image) { s.solver.Add(m) }

// Drop forgets the image at a prime, and every result.
func (s *Stepwise) Drop(prime int) { s.solver.Drop(prime) }

// Lacks reports whether some function that is not confirmed has no image at a prime.
func (s *Stepwise) Lacks(prime int) bool { return s.solver.Lacks(prime) }

// Doubtful reports whether the last Lift met a sign of a wrong image.
func (s *Stepwise) Doubtful() bool { return s.solver.Doubtful() }

// Lift joins the images of each open function, and checks the result.
func (s *Stepwise) Lift(ctx context.Context) error {
	_, err := s.solver.Lift(ctx)
	return err
}

// Audit reports whether the image at a prime agrees with the black box at a random point.
func (s *Stepwise) Audit(ctx context.Context, prime int, _ *Scratch) (bool, error) {
	return s.solver.Audit(ctx, prime)
}

// Done reports whether every function is confirmed.
func (s *Stepwise) Done() bool { return s.solver.Done() }

// Results returns the functions, once they are done.
func (s *Stepwise) Results() ([]Function, error) {
	results, err := s.solver.Results()
	if err != nil {
		return nil, err
	}
	return publicFunctions(results[0]), nil
}
