package univariate

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A Solver holds the images of some boxes. The functions of an image are those of one box after another, so all the
// boxes must have the same poles.
type Solver struct {
	options   Options
	runs      []*run
	functions int
	scratch   []scratch // one for each box at work

	held     map[int]holding // by the index of the prime
	singular []int
	blanks   int // the singular primes since the last regular one
	passed   int // no prime of the solver's share below this is wanted
}

// A holding is what a solver knows about an image that it holds.
type holding struct {
	complete bool
	trusted  bool // it was computed here, or has passed an audit
}

// NewSolver returns a solver for images that are stored. It asks the witnesses, and usually not the black boxes.
func NewSolver(ctx context.Context, boxes []Box, options Options) (*Solver, error) {
	return newSolver(ctx, boxes, options, true)
}

func newSolver(ctx context.Context, boxes []Box, options Options, stored bool) (*Solver, error) {
	if options.Jobs <= 0 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	s := &Solver{options: options, scratch: make([]scratch, min(options.Jobs, len(boxes))), held: map[int]holding{}}
	for _, box := range boxes {
		r := newRun(box, options)
		r.stored = stored
		r.first = s.functions
		s.runs = append(s.runs, r)
		s.functions += box.Count
	}
	return s, parallel.Do(ctx, options.Jobs, len(boxes), func() parallel.Worker {
		return func(ctx context.Context, i int) error {
			defer s.runs[i].meter.resume()()
			return s.runs[i].checker.prepare(ctx, boxes[i].Witness)
		}
	})
}

// all shares the runs among some workers, and reports whether a test holds for each.
func (s *Solver) all(ctx context.Context, test func(context.Context, *run, *scratch) (bool, error)) (bool, error) {
	var workers atomic.Int64
	var failed atomic.Bool
	err := parallel.Do(ctx, len(s.scratch), len(s.runs), func() parallel.Worker {
		room := &s.scratch[workers.Add(1)-1]
		return func(ctx context.Context, i int) error {
			ok, err := test(ctx, s.runs[i], room)
			if !ok {
				failed.Store(true)
			}
			return err
		}
	})
	return err == nil && !failed.Load(), err
}

// Functions returns the number of functions in an image.
func (s *Solver) Functions() int { return s.functions }

// NewImage returns an image in which every function is absent.
func (s *Solver) NewImage(prime int, complete bool) residue.Image {
	return residue.Image{Prime: prime, Complete: complete, Fractions: make([]residue.Fraction, s.functions)}
}

// Sample fills in a new image, or returns false if its prime is singular. It does not add the image.
func (s *Solver) Sample(ctx context.Context, m *residue.Image) (regular bool, err error) {
	if len(s.runs) > 0 {
		m.Factors = s.runs[0].hints.poles
	}
	return s.all(ctx, func(ctx context.Context, r *run, room *scratch) (bool, error) {
		if r.ready != nil {
			if err := r.ready(); err != nil {
				return false, err
			}
		}
		share := r.share(*m)
		return r.sample(ctx, &share, room)
	})
}

// Add takes over an image, in place of any other at its prime. Its factors need not be the boxes' poles.
func (s *Solver) Add(m residue.Image) {
	s.held[m.Prime] = holding{complete: m.Complete}
	for _, r := range s.runs {
		r.meter.Primes = len(s.held)
		r.add(r.share(m))
	}
}

// Drop forgets the image at a prime, and every result.
func (s *Solver) Drop(prime int) {
	delete(s.held, prime)
	s.passed = 0
	for _, r := range s.runs {
		r.drop(prime)
	}
}

// Lift joins the images, checks the results, and reports whether all are now confirmed.
func (s *Solver) Lift(ctx context.Context) (done bool, err error) {
	return s.all(ctx, func(ctx context.Context, r *run, _ *scratch) (bool, error) {
		err := r.lift(ctx)
		return len(r.open) == 0, err
	})
}

// Audit reports whether the image at a prime agrees with the black boxes at a random point.
func (s *Solver) Audit(ctx context.Context, prime int) (bool, error) {
	return s.all(ctx, func(ctx context.Context, r *run, room *scratch) (bool, error) { return r.audit(ctx, prime, room) })
}

// Done reports whether every function is confirmed.
func (s *Solver) Done() bool {
	return !slices.ContainsFunc(s.runs, func(r *run) bool { return len(r.open) > 0 })
}

// Doubtful reports whether the last Lift met a sign of a wrong image.
func (s *Solver) Doubtful() bool {
	return slices.ContainsFunc(s.runs, func(r *run) bool { return r.doubtful })
}

// Lacks reports whether some function that is not confirmed has no image at a prime.
func (s *Solver) Lacks(prime int) bool {
	return slices.ContainsFunc(s.runs, func(r *run) bool { return r.lacks(prime) })
}

// Results returns the functions of each box, once they are done.
func (s *Solver) Results() ([][]Function, error) {
	results := make([][]Function, len(s.runs))
	for i, r := range s.runs {
		if err := r.checker.finish(r.results); err != nil {
			return nil, err
		}
		results[i] = r.results
	}
	return results, nil
}
