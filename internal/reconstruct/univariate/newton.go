package univariate

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Interpolation at shared points is linear in the values, so with one function in each lane it
// is a series of dot products. Going through Newton's form,
//
//	g(x) = Σ cₖ·(x − x₀)…(x − xₖ₋₁),
//
// splits the matrix into two triangles whose leading parts serve every lower degree, and the
// last cₖ that is not zero shows the degree.

// A matrix yields its rows, each of which is valid until the next. It computes one from another, so that a high
// degree takes no memory of its square.
type matrix iter.Seq[[]ff.Element]

// forBatches returns the matrix for so many batches of functions. If they are several, it is computed only once.
func (m matrix) forBatches(batches int) matrix {
	if batches == 1 {
		return m
	}
	var rows [][]ff.Element
	for row := range m {
		rows = append(rows, slices.Clone(row))
	}
	return matrix(slices.Values(rows))
}

// firstPoints returns x₀ to xₙ₋₁.
func firstPoints(at *samples, n int) []ff.Element {
	x := make([]ff.Element, n)
	for j := range x {
		x[j] = at.point(j)
	}
	return x
}

// barycentricWeights returns 1/Π (xⱼ − xₖ), over k ≠ j, for the first n points. Their dot product with the
// values is cₙ₋₁.
func barycentricWeights(at *samples, n int, kernel ff.Kernel) []ff.Element {
	f, x := at.field, firstPoints(at, n)
	blocks := ff.NewBlocks(2)
	product, difference := blocks[:1], blocks[1:]
	weights := make([]ff.Element, n)
	for s, h := range at.sheets[:blocksOf(n)] {
		for lane := range product[0] {
			product[0][lane] = 1
		}
		for k, other := range x {
			for lane, own := range h.points {
				difference[0][lane] = f.Sub(own, other)
			}
			if k/ff.Lanes == s {
				difference[0][k%ff.Lanes] = 1
			}
			kernel.Mul(f, product, product, difference)
		}
		copy(weights[s*ff.Lanes:], product[0][:])
	}
	invertAll(f, weights)
	return weights
}

// dividedDifferences yields ever shorter rows, from the barycentric weights on: cₖ is the dot product of the row of
// length k+1 with the first values. A factor in a weight stays in its column.
func dividedDifferences(at *samples, weights []ff.Element) matrix {
	f, x := at.field, firstPoints(at, len(weights))
	return func(yield func([]ff.Element) bool) {
		row := slices.Clone(weights)
		for len(row) > 0 && yield(row) {
			k := len(row) - 1
			row = row[:k]
			for j := range row {
				row[j] = f.Mul(row[j], f.Sub(x[j], x[k]))
			}
		}
	}
}

// newtonToMonomial yields n rows: the coefficient of xⁱ is the dot product of row i with the cₖ from cᵢ on.
func newtonToMonomial(at *samples, n int) matrix {
	f, x := at.field, firstPoints(at, n)
	return func(yield func([]ff.Element) bool) {
		cells := make([]ff.Element, n)
		for i := range n {
			row := cells[:n-i]
			row[0] = 1
			for k := 1; k < len(row); k++ {
				row[k] = f.Sub(row[k], f.Mul(x[i+k-1], row[k-1]))
			}
			if !yield(row) {
				return
			}
		}
	}
}

// toNewton replaces values by the cₖ.
func toNewton(kernel ff.Kernel, f ff.Field, differences matrix, columns []ff.Block) {
	for row := range differences {
		if n := len(row); n <= len(columns) {
			kernel.Dot(f, &columns[n-1], row, columns[:n])
		}
	}
}

// toMonomial replaces the cₖ by the coefficients of the powers of x.
func toMonomial(kernel ff.Kernel, f ff.Field, monomials matrix, columns []ff.Block) {
	for row := range monomials {
		if len(columns) == 0 {
			return
		}
		kernel.Dot(f, &columns[0], row[:len(columns)], columns)
		columns = columns[1:]
	}
}

// invertAll inverts elements that are not zero, with one inversion.
func invertAll(f ff.Field, elements []ff.Element) {
	before := make([]ff.Element, len(elements))
	product := ff.Element(1)
	for i, e := range elements {
		before[i], product = product, f.Mul(product, e)
	}
	inverse := f.Inv(product)
	for i := len(elements) - 1; i >= 0; i-- {
		elements[i], inverse = f.Mul(inverse, before[i]), f.Mul(inverse, elements[i])
	}
}

// scatter puts the values of one function, one point a lane, into one lane of a block a point.
func scatter(columns []ff.Block, lane int, values *ff.Block) {
	lane &= ff.Lanes - 1 // spares the bounds checks
	for j := range columns[:min(len(columns), ff.Lanes)] {
		columns[j][lane] = values[j&(ff.Lanes-1)]
	}
}

// nonzero returns the lanes among the given ones in which b is not 0.
func nonzero(b *ff.Block, among ff.Mask) (found ff.Mask) {
	for lane, e := range b {
		found |= ff.Mask(-e>>63) << (lane & (ff.Lanes - 1)) // elements are below 2⁶³
	}
	return found & among
}
