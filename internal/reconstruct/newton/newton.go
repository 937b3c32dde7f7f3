// Package newton interpolates many polynomials at the same points.
//
// Interpolation at shared points is linear in the values, so with one function in each lane it
// is a series of dot products. Going through Newton's form,
//
//	g(x) = Σ cₖ·(x − x₀)…(x − xₖ₋₁),
//
// splits the matrix into two triangles whose leading parts serve every lower degree, and the
// last cₖ that is not zero shows the degree.
package newton

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A Matrix yields its rows, each of which is valid until the next. It computes one from another, so that a high
// degree takes no memory of its square.
type Matrix iter.Seq[[]ff.Element]

// ForBatches returns the matrix for so many batches of functions. If they are several, it is computed only once.
func (m Matrix) ForBatches(batches int) Matrix {
	if batches == 1 {
		return m
	}
	return Matrix(slices.Values(m.Rows()))
}

// Rows returns a copy of all the rows.
func (m Matrix) Rows() (rows [][]ff.Element) {
	for row := range m {
		rows = append(rows, slices.Clone(row))
	}
	return rows
}

// Weights returns 1/Π (xⱼ − xₖ), over k ≠ j. Their dot product with the values at all n points is cₙ₋₁.
func Weights(kernel ff.Kernel, f ff.Field, x []ff.Element) []ff.Element {
	blocks := ff.NewBlocks(2)
	product, difference := blocks[:1], blocks[1:]
	weights := make([]ff.Element, len(x))
	for s := 0; s*ff.Lanes < len(x); s++ {
		for lane := range product[0] {
			product[0][lane] = 1
		}
		for k, other := range x {
			for lane, own := range x[s*ff.Lanes : min((s+1)*ff.Lanes, len(x))] {
				difference[0][lane] = f.Sub(own, other)
			}
			if k/ff.Lanes == s {
				difference[0][k%ff.Lanes] = 1
			}
			kernel.Mul(f, product, product, difference)
		}
		copy(weights[s*ff.Lanes:], product[0][:])
	}
	InvertAll(f, weights)
	return weights
}

// Differences yields ever shorter rows, from the barycentric weights on: cₖ is the dot product of the row of
// length k+1 with the first values. A factor in a weight stays in its column.
func Differences(f ff.Field, x, weights []ff.Element) Matrix {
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

// Monomials yields a row for each point: the coefficient of xⁱ is the dot product of row i with the cₖ from cᵢ on.
func Monomials(f ff.Field, x []ff.Element) Matrix {
	n := len(x)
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

// FromValues replaces values by the cₖ.
func FromValues(kernel ff.Kernel, f ff.Field, differences Matrix, columns []ff.Block) {
	for row := range differences {
		if n := len(row); n <= len(columns) {
			kernel.Dot(f, &columns[n-1], row, columns[:n])
		}
	}
}

// ToMonomials replaces the cₖ by the coefficients of the powers of x.
func ToMonomials(kernel ff.Kernel, f ff.Field, monomials Matrix, columns []ff.Block) {
	for row := range monomials {
		if len(columns) == 0 {
			return
		}
		kernel.Dot(f, &columns[0], row[:len(columns)], columns)
		columns = columns[1:]
	}
}

// InvertAll inverts elements that are not zero, with one inversion.
func InvertAll(f ff.Field, elements []ff.Element) {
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

// Nonzero returns the lanes among the given ones in which b is not 0.
func Nonzero(b *ff.Block, among ff.Mask) (found ff.Mask) {
	for lane, e := range b {
		found |= ff.Mask(-e>>63) << (lane & (ff.Lanes - 1)) // elements are below 2⁶³
	}
	return found & among
}
