package univariate

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// MostPrimes bounds the index of a prime, a little short of where ff.Prime ends.
const MostPrimes = 300000

// A Store keeps images beyond the life of a solver. Other solvers may add to it at any time.
type Store interface {
	// Load returns at most so many images, of those that it has not returned or been given before.
	Load(most int) ([]residue.Image, error)
	// Save keeps an image, in place of any other at its prime.
	Save(ctx context.Context, m *residue.Image) error
	// Reject is told that the image at a prime is wrong.
	Reject(prime int) error
	// Promised reports whether the store claims that its images are enough, and Retract withdraws that claim.
	Promised() bool
	Retract() error
}

// noStore leaves the images to the solver's memory.
type noStore struct{}

func (noStore) Load(int) ([]residue.Image, error)          { return nil, nil }
func (noStore) Save(context.Context, *residue.Image) error { return nil }
func (noStore) Reject(int) error                           { return nil }
func (noStore) Promised() bool                             { return false }
func (noStore) Retract() error                             { return nil }

// A Share is the primes that one solver computes: First, First + Stride, and so on.
type Share struct{ First, Stride int }

// Solve lifts the stored images, and adds those of a share until the results pass the check. After each it looks for
// images from other solvers. Without a share it computes nothing, and reports whether the stored images were enough.
func (s *Solver) Solve(ctx context.Context, store Store, own *Share) (done bool, err error) {
	promised := store.Promised()
	for {
		loaded, err := store.Load(s.room())
		if err != nil {
			return false, err
		}
		for _, m := range loaded {
			s.Add(m)
		}
		if done, err := s.Lift(ctx); done || err != nil {
			return done, err
		}
		full := s.room() == 0
		// An audit takes samples, so it waits for a reason. Most often the images are sound, and just too few.
		if own == nil || promised || full || s.Doubtful() {
			dropped, err := s.dropWrong(ctx, store)
			if err != nil {
				return false, err
			}
			if dropped {
				continue
			}
		}
		if promised && !full {
			promised = false
			if err := store.Retract(); err != nil {
				return false, err
			}
		}
		if own == nil && !full {
			return false, nil
		}
		prime, allowed := s.choosePrime(own)
		if !allowed {
			return false, fmt.Errorf("%w: the results need more than %d", ErrTooFewPrimes, len(s.held))
		}
		if err := s.compute(ctx, store, prime); err != nil {
			return false, err
		}
	}
}

// Primes lists the indices of the primes whose images are held, in ascending order.
func (s *Solver) Primes() []int { return slices.Sorted(maps.Keys(s.held)) }

// room returns the number of further primes that are allowed.
func (s *Solver) room() int {
	if s.options.MaxPrimes > 0 {
		return s.options.MaxPrimes - len(s.held)
	}
	return MostPrimes - len(s.held)
}

// dropWrong audits each image that is not yet trusted, and drops those that fail.
func (s *Solver) dropWrong(ctx context.Context, store Store) (dropped bool, err error) {
	for _, prime := range s.Primes() {
		if s.held[prime].trusted {
			continue
		}
		sound, err := s.Audit(ctx, prime)
		if err != nil {
			return false, err
		}
		if sound {
			s.trust(prime)
			continue
		}
		s.Drop(prime)
		dropped = true
		if err := store.Reject(prime); err != nil {
			return false, err
		}
	}
	return dropped, nil
}

func (s *Solver) trust(prime int) {
	s.held[prime] = holding{complete: s.held[prime].complete, trusted: true}
}

// isWanted reports whether a prime would tell something new.
func (s *Solver) isWanted(prime int) bool {
	return s.Lacks(prime) && !slices.Contains(s.singular, prime)
}

// NextPrime returns the first wanted prime of a share. The solver must not be done.
func (s *Solver) NextPrime(own Share) int {
	prime := own.First
	for prime < s.passed || !s.isWanted(prime) {
		prime += own.Stride
	}
	return prime
}

// choosePrime returns the prime to compute next, or false if none is allowed.
func (s *Solver) choosePrime(own *Share) (prime int, allowed bool) {
	if own == nil {
		return 0, false
	}
	if s.room() > 0 {
		prime = s.NextPrime(*own)
		s.passed = prime + 1
		return prime, prime < MostPrimes
	}
	// With no further prime allowed, a stored image may still lack functions, whosever share it is.
	for _, prime := range s.Primes() {
		if s.runs[0].stored && s.isWanted(prime) {
			return prime, true
		}
	}
	return 0, false
}

// compute computes, stores and adds the image at a prime, unless that is singular.
func (s *Solver) compute(ctx context.Context, store Store, prime int) error {
	// One image must tell which functions are 0. The others leave out what is confirmed.
	complete := !slices.ContainsFunc(s.Primes(), func(p int) bool { return s.held[p].complete })
	m := s.NewImage(prime, complete)
	regular, err := s.Sample(ctx, &m)
	if err != nil {
		return err
	}
	if !regular {
		s.singular = append(s.singular, prime)
		s.blanks++
		if s.blanks == maxSingularPrimes {
			return errAllSingular
		}
		return nil
	}
	s.blanks = 0
	if err := store.Save(ctx, &m); err != nil {
		return err
	}
	s.Add(m)
	s.trust(prime)
	return nil
}
