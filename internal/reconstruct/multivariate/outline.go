package multivariate

import (
	"context"
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// An Outline is all that must be known of a box to fix its sample points at the first few primes. With one, processes
// that never wait for each other can share those points: see [Sampling]. It is plain data, and only a guess like any
// survey. The images that it leads to go to the box's Store, and [Functions] checks them and adds what they lack.
type Outline struct {
	// Seed chooses the points.
	Seed uint64
	// Factors are those of the denominators.
	Factors [][]Term
	// Zeros lists the functions that are 0.
	Zeros []int
	Grids []OutlineGrid
}

// An OutlineGrid is the last stage of the interpolation of the functions in one chart.
type OutlineGrid struct {
	IsHomogeneous bool
	Sparse, Dense []int
	Batches       []OutlineBatch
}

// An OutlineBatch is functions that are interpolated together.
type OutlineBatch struct {
	Targets []OutlineTarget
	// Terms has the exponents of their monomials in the sparse variables.
	Terms []uint16
	// Points is what they need at each prime, and Primes is an estimate.
	Points, Primes int
}

// An OutlineTarget is what the survey has found of one function.
type OutlineTarget struct {
	Function, Weight int
	// Powers has the place of each factor, and its exponent.
	Powers          [][2]int
	Lowest, Degrees []int
	Others, Total   int
}

// maxSurveys is the number of primes at which an outline is sought. A long factor takes more than one.
const maxSurveys = 8

// sharedAtOnce spares an outline the largest trial stage, which no one could share and which seldom changes the last.
const sharedAtOnce = 2

// Survey returns the outline of a box. It has no primes if the box is too awkward, and must be left to [Functions].
func Survey(ctx context.Context, box Box, options Options) (*Outline, error) {
	r := newRun(box, options)
	defer r.report()
	if err := r.mayGoOn(); err != nil {
		return nil, err
	}
	for prime := range maxSurveys {
		if outline, err := r.outlineAt(ctx, ring{ff.Prime(prime)}); !errors.Is(err, errUnlucky) {
			return outline, err
		}
	}
	return new(Outline), nil
}

func (r *run) outlineAt(ctx context.Context, k ring) (*Outline, error) {
	classes, zeros, err := r.surveyedClasses(ctx, k, r.open)
	if err != nil {
		return nil, err
	}
	outline, places := &Outline{Seed: r.Seed, Zeros: zeros}, map[*Polynomial]int{}
	for _, c := range classes {
		n, err := r.newInterpolation(k, c.chart, c.targets)
		if err != nil {
			return nil, err
		}
		grid := OutlineGrid{IsHomogeneous: c.chart == r.homogeneous}
		if grid.Sparse, grid.Dense, err = n.approach(ctx, sharedAtOnce); err != nil {
			return nil, err
		}
		if err := n.fits(n.need(grid.Sparse, grid.Dense), n.all); err != nil {
			return nil, err
		}
		primes, err := n.estimatePrimes(ctx)
		if err != nil {
			return nil, err
		}
		for i, b := range n.batches {
			own := OutlineBatch{Points: int(b.within(grid.Dense).size()), Primes: max(primes[i], r.MinPrimes)}
			if len(grid.Sparse) > 0 {
				own.Terms, own.Points = b.terms.exponents, own.Points*b.terms.len()
			}
			for _, t := range b.targets {
				own.Targets = append(own.Targets, outline.describe(t, places))
			}
			grid.Batches = append(grid.Batches, own)
		}
		outline.Grids = append(outline.Grids, grid)
	}
	return outline, nil
}

// describe adds the factors that have no place yet.
func (o *Outline) describe(t *target, places map[*Polynomial]int) OutlineTarget {
	described := OutlineTarget{Function: t.index, Weight: t.weight, Lowest: t.lowest, Degrees: t.degrees, Others: t.others, Total: t.total}
	for _, p := range t.powers {
		if _, hasPlace := places[p.Factor]; !hasPlace {
			places[p.Factor], o.Factors = len(o.Factors), append(o.Factors, p.Factor.terms())
		}
		described.Powers = append(described.Powers, [2]int{places[p.Factor], p.Exponent})
	}
	return described
}

func (t *OutlineTarget) target(factors []*Polynomial) *target {
	own := &target{index: t.Function, weight: t.Weight, lowest: t.Lowest, bounds: bounds{t.Degrees, t.Others, t.Total}}
	for _, p := range t.Powers {
		own.powers = append(own.powers, Power{factors[p[0]], p[1]})
	}
	return own
}

// batchesAt returns those that need a prime, by its index.
func (g *OutlineGrid) batchesAt(prime int) []OutlineBatch {
	return slices.DeleteFunc(slices.Clone(g.Batches), func(b OutlineBatch) bool { return b.Primes <= prime })
}

// Primes returns how many the outline needs. They are the first ones.
func (o *Outline) Primes() (primes int) {
	for _, grid := range o.Grids {
		for _, b := range grid.Batches {
			primes = max(primes, b.Primes)
		}
	}
	return primes
}

// Size returns about how many blocks of points a prime takes, and how many blocks of values are kept of them.
func (o *Outline) Size(prime int) (points, values int) {
	for _, grid := range o.Grids {
		most := 0
		for _, b := range grid.batchesAt(prime) {
			most, values = max(most, b.Points), values+b.Points
		}
		points += blocksOf(most)
	}
	return points, values
}
