// Package lattice finds integer relations between real numbers, by lattice reduction.
//
// The rows (unit vector, 2ᵏ·number) span a lattice in which a relation is a short vector for every k,
// while all other vectors grow with k. Raising k a few bits at a time keeps the basis nearly reduced, so
// LLL can work in float64. It only proposes steps: they are applied to exact integers, and so its
// rounding can lose a relation but cannot invent one.
package lattice

import (
	"math"
	"math/big"
)

// bitsPerStep is how much k rises between two reductions.
const bitsPerStep = 12

// A Number is in fixed point, and is off by at most Error, which is positive. The search expects a smaller
// coefficient of a number with a larger error, in proportion.
type Number struct{ Value, Error *big.Int }

// A Relation is some integers, not all 0, whose combination of some numbers vanishes within the numbers' errors.
type Relation struct {
	Coefficients []*big.Int
	// SpareBits is how many bits above each number's error took no part in the search.
	SpareBits int
}

// Find returns a relation that has at least so many spare bits, or false if it finds none.
// A relation among n numbers with coefficients of b bits takes a little over n·b bits, beside the spare ones.
func Find(numbers []Number, spareBits int) (Relation, bool) {
	rows, hidden := make([][]*big.Int, len(numbers)), 0
	for i, x := range numbers {
		rows[i] = zeros(len(numbers))
		rows[i][i].SetInt64(1)
		hidden = max(hidden, x.Value.BitLen()-x.Error.BitLen()+1)
	}
	for hidden > spareBits {
		hidden = max(hidden-bitsPerStep, spareBits)
		rows = combine(reduce(approximate(rows, numbers, hidden)), rows)
		for _, row := range rows {
			if holds(row, numbers) {
				return Relation{row, hidden}, true
			}
		}
	}
	return Relation{}, false
}

func holds(coefficients []*big.Int, numbers []Number) bool {
	var sum, bound, product big.Int
	for i, c := range coefficients {
		sum.Add(&sum, product.Mul(c, numbers[i].Value))
		bound.Add(&bound, product.Abs(product.Mul(c, numbers[i].Error)))
	}
	return bound.Sign() > 0 && sum.CmpAbs(&bound) <= 0
}

func zeros(n int) []*big.Int {
	row := make([]*big.Int, n)
	for i := range row {
		row[i] = new(big.Int)
	}
	return row
}

// approximate returns the lattice's vectors for some rows of coefficients: each coefficient times its number's error,
// and then their combination of the numbers, over 2^hidden. It sees no number closer than 2^hidden times its error.
func approximate(rows [][]*big.Int, numbers []Number, hidden int) [][]float64 {
	n := len(numbers)
	visible := make([]*big.Int, n)
	for j, x := range numbers {
		visible[j] = new(big.Int).Rsh(x.Value, uint(hidden))
		visible[j].Quo(visible[j], x.Error).Mul(visible[j], x.Error)
	}
	exact, size := make([][]*big.Int, n), 0
	var product big.Int
	for i, row := range rows {
		exact[i] = zeros(n + 1)
		for j, c := range row {
			size = max(size, exact[i][j].Mul(c, numbers[j].Error).BitLen())
			exact[i][n].Add(exact[i][n], product.Mul(c, visible[j]))
		}
	}
	vectors := make([][]float64, n)
	var x big.Float
	for i, row := range exact {
		vectors[i] = make([]float64, n+1)
		for j, c := range row {
			vectors[i][j], _ = x.SetMantExp(x.SetPrec(53).SetInt(c), -size).Float64()
		}
	}
	return vectors
}

// combine returns the matrix product steps·rows.
func combine(steps [][]float64, rows [][]*big.Int) [][]*big.Int {
	result := make([][]*big.Int, len(rows))
	var factor, product big.Int
	for i, step := range steps {
		result[i] = zeros(len(rows[i]))
		for k, s := range step {
			factor.SetInt64(int64(s))
			for j, sum := range result[i] {
				sum.Add(sum, product.Mul(&factor, rows[k][j]))
			}
		}
	}
	return result
}

// reduce runs LLL on the vectors, and returns the integer matrix that takes them to the reduced basis.
func reduce(vectors [][]float64) [][]float64 {
	const lovasz = 0.99
	n := len(vectors)
	steps, orthogonal := make([][]float64, n), make([][]float64, n)
	for i := range n {
		steps[i] = make([]float64, n)
		steps[i][i] = 1
	}
	// Exact LLL needs far fewer rounds. The limit stops one that rounding has sent in a circle.
	for k, rounds := 0, 0; k < n && rounds < 1000*n*n; rounds++ {
		for j := k - 1; j >= 0; j-- {
			if q := math.Round(projection(vectors[k], orthogonal[j])); q != 0 {
				subtract(vectors[k], q, vectors[j])
				subtract(steps[k], q, steps[j])
			}
		}
		orthogonal[k] = append(orthogonal[k][:0], vectors[k]...)
		var mu float64
		for j := range k {
			mu = projection(orthogonal[k], orthogonal[j])
			subtract(orthogonal[k], mu, orthogonal[j])
		}
		if k > 0 && dot(orthogonal[k], orthogonal[k]) < (lovasz-mu*mu)*dot(orthogonal[k-1], orthogonal[k-1]) {
			vectors[k], vectors[k-1] = vectors[k-1], vectors[k]
			steps[k], steps[k-1] = steps[k-1], steps[k]
			k--
		} else {
			k++
		}
	}
	return steps
}

func projection(v, onto []float64) float64 { return dot(v, onto) / dot(onto, onto) }

func dot(v, w []float64) (sum float64) {
	for i := range v {
		sum += v[i] * w[i]
	}
	return sum
}

func subtract(v []float64, factor float64, w []float64) {
	for i := range v {
		v[i] -= factor * w[i]
	}
}
