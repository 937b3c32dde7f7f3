package multivariate

import (
	"context"
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/ff"
)

// How many primes a polynomial needs depends on the size of its coefficients, and that is about the size of its values
// where all variables are near ±1. Such values are fractions, which one block of points at each of a few primes gives
// exactly. That costs next to nothing beside a grid.

const (
	// Each coordinate is ±n/nearOne, for an n within nearSpread of that. It is a prime that few contents have.
	nearOne, nearSpread = 251, 7
	// spareBits is what a lift needs beyond the numerators. On the benchmarks, those have from 8 bits fewer to 4 more than the values.
	spareBits = 8
	// A content of up to freeContent bits shows in the short coefficients, and needs no room beside the long ones.
	freeContent = 24
	// mostEstimatedPrimes ends the search for values that never lift.
	mostEstimatedPrimes = 64
)

// estimatePrimes returns the number of primes that each batch is likely to need.
func (n *interpolation) estimatePrimes(ctx context.Context) ([]int, error) {
	numerators := n.pointsNearOne()
	primes, left := make([]int, len(n.batches)), len(n.batches)
	sums := make([][]ff.Block, len(n.batches)) // by batch and prime
	var fields []ff.Field
	var singular ff.Mask
	for prime := 0; left > 0 && prime < mostEstimatedPrimes+int(clearingBits(n.all)/primeBits); prime++ {
		k := ring{ff.Prime(prime)}
		values, lanes, err := n.valuesNearOne(ctx, k, numerators)
		if err != nil {
			return nil, err
		}
		if ^(singular | lanes) == 0 {
			continue
		}
		singular, fields = singular|lanes, append(fields, k.Field)
		lifter := newSmallLifter(slim, fields...)
		for i, b := range n.batches {
			if primes[i] > 0 {
				continue
			}
			sums[i] = append(sums[i], b.clearedSum(k, values))
			if integers := lifter.lift(regularLanes(sums[i], singular)...); integers != nil {
				primes[i] = primesFor(integers, clearingBits(b.bounds))
				left--
			}
		}
	}
	for i := range primes {
		primes[i] = max(primes[i], 1)
	}
	return primes, nil
}

// pointsNearOne returns the numerators of a block of points, by variable.
func (n *interpolation) pointsNearOne() [][ff.Lanes]int64 {
	numerators := make([][ff.Lanes]int64, n.Variables)
	for v := range numerators {
		for lane := range ff.Lanes {
			numerators[v][lane] = nearOne
			if v != n.scale {
				numerators[v][lane] += n.random.Int64N(2*nearSpread+1) - nearSpread
				numerators[v][lane] *= 1 - 2*n.random.Int64N(2)
			}
		}
	}
	return numerators
}

// valuesNearOne returns those of the polynomials, by function.
func (n *interpolation) valuesNearOne(ctx context.Context, k ring, numerators [][ff.Lanes]int64) (values []ff.Block, singular ff.Mask, err error) {
	defer n.timed(&n.stats.Sampling)()
	points, values := ff.NewBlocks(n.Variables), ff.NewBlocks(n.Count)
	inverse := k.Inv(nearOne)
	for v := range points {
		for lane, numerator := range numerators[v] {
			points[v][lane] = k.Mul(k.FromInt(numerator), inverse)
		}
	}
	other := *n
	other.ring, other.products = k, newProducts(k, n.Kernel, n.Variables, n.batches)
	w := &sampler{interpolation: &other, slots: ff.NewBlocks(other.products.bases() + len(other.products.steps))}
	singular, err = w.polynomials(ctx, n.BlackBox, n.batches, points, values)
	return values, singular, err
}

// clearedSum returns the sum of a batch's polynomials, times the power of nearOne that clears the points' denominators.
func (b *batch) clearedSum(k ring, values []ff.Block) (sum ff.Block) {
	clearing := k.pow(nearOne, b.total)
	for lane := range sum {
		for _, t := range b.targets {
			sum[lane] = k.Add(sum[lane], values[t.index][lane])
		}
		sum[lane] = k.Mul(sum[lane], clearing)
	}
	return sum
}

func clearingBits(b bounds) float64 { return float64(b.total) * math.Log2(nearOne) }

// regularLanes returns those of each block, and then 1, as a lift asks.
func regularLanes(blocks []ff.Block, singular ff.Mask) [][]ff.Element {
	rows := make([][]ff.Element, len(blocks))
	for i := range blocks {
		for regular := ^singular; regular != 0; regular &= regular - 1 {
			rows[i] = append(rows[i], blocks[i][firstLane(regular)])
		}
		rows[i] = append(rows[i], 1)
	}
	return rows
}

// primesFor takes cleared values, and last their common denominator.
func primesFor(integers []*big.Int, cleared float64) int {
	longest, content := 0, integers[len(integers)-1].BitLen()
	for _, value := range integers[:len(integers)-1] {
		longest = max(longest, value.BitLen())
	}
	return 1 + (max(longest-int(cleared), 0)+max(content-freeContent, 0)+spareBits)/primeBits
}
