package multivariate

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A Sampling is the points of an outline at one prime. They are the same in every process, so each can sample some
// pieces of them, and any that has all the pieces can interpolate. It is for one goroutine.
type Sampling struct {
	run    *run
	prime  int
	zeros  []int
	sweeps []*sweep
}

// A Piece is number Index, from 0, of Count equal shares of the points.
type Piece struct{ Index, Count int }

// Sampling lays out the points at a prime, by its index. The box must be the one that was surveyed.
func (o *Outline) Sampling(ctx context.Context, box Box, options Options, prime int) (*Sampling, error) {
	r := newRun(box, options)
	r.random = rand.New(rand.NewPCG(o.Seed, uint64(1+prime)))
	s := &Sampling{run: r, prime: prime, zeros: o.Zeros}
	factors := make([]*Polynomial, len(o.Factors))
	for i, terms := range o.Factors {
		factors[i] = r.Factors.add(NewPolynomial(r.Variables, terms))
	}
	for _, grid := range o.Grids {
		batches, c := grid.batchesAt(prime), r.whole
		if len(batches) == 0 {
			continue
		}
		if grid.IsHomogeneous {
			c = r.homogeneous
		}
		var targets []*target
		for _, b := range batches {
			for i := range b.Targets {
				targets = append(targets, b.Targets[i].target(factors))
			}
		}
		n, err := r.newInterpolation(ring{ff.Prime(prime)}, c, targets)
		if err != nil {
			return nil, err
		}
		for i, b := range n.batches {
			b.terms.exponents = batches[i].Terms
		}
		sweep, err := n.newSweep(ctx, grid.Sparse, grid.Dense)
		if err != nil {
			return nil, err
		}
		s.sweeps = append(s.sweeps, sweep)
	}
	return s, nil
}

// rank returns the place of a piece in a sweep. The first points serve the most functions and cost the most, so pieces
// that follow each other lie far apart, and any run of them is a fair share.
func (p Piece) rank() int {
	step := int64(float64(p.Count) / math.Phi)
	for new(big.Int).GCD(nil, nil, big.NewInt(step), big.NewInt(int64(p.Count))).Int64() != 1 {
		step++
	}
	return p.Index * int(step) % p.Count
}

func (s *sweep) blocksIn(piece Piece) (first, end int) {
	blocks, rank := blocksOf(len(s.points)), piece.rank()
	return rank * blocks / piece.Count, (rank + 1) * blocks / piece.Count
}

// Values returns views of what a piece adds to the interpolation, in a fixed order.
// They are filled by Sample, or by a caller who has kept them.
func (s *Sampling) Values(piece Piece) (values [][]ff.Element) {
	for _, sweep := range s.sweeps {
		first, end := sweep.blocksIn(piece)
		for _, b := range sweep.batches {
			places := b.layout.places
			from := func(block int) int {
				return sort.Search(len(places), func(i int) bool { return int(places[i].point) >= block*ff.Lanes })
			}
			for _, p := range places[from(first):from(end)] {
				values = append(values, b.values[p.at][:len(b.targets)])
			}
		}
	}
	return values
}

// Sample fills the values of a piece. If the prime is unlucky they are of no use, which the check will show.
func (s *Sampling) Sample(ctx context.Context, piece Piece) error {
	defer s.run.report()
	if err := s.run.mayGoOn(); err != nil {
		return err
	}
	for _, sweep := range s.sweeps {
		first, end := sweep.blocksIn(piece)
		if err := sweep.sample(ctx, first, end); err != nil && !errors.Is(err, errUnlucky) {
			return err
		}
	}
	return nil
}

// Image interpolates, once the values of all pieces are filled. That uses up the sampling.
func (s *Sampling) Image(ctx context.Context) (*Image, error) {
	defer s.run.report()
	fractions, isFound := make([]Fraction, s.run.Count), make([]bool, s.run.Count)
	for _, i := range s.zeros {
		fractions[i], isFound[i] = Fraction{Function: i}, true
	}
	keep := func(t *target, f Fraction) { fractions[t.index], isFound[t.index] = f, true }
	for _, sweep := range s.sweeps {
		err := sweep.solveBatches(ctx)
		if err == nil {
			err = sweep.finish(ctx, keep)
		}
		if err != nil && !errors.Is(err, errUnlucky) {
			return nil, err
		}
	}
	for i := range fractions {
		fractions[i].Function = i
	}
	return &Image{s.prime, slices.DeleteFunc(fractions, func(f Fraction) bool { return !isFound[f.Function] })}, nil
}
