package merging

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// The trace of the equation of a block is the logarithmic derivative of its Wronskian, so it has a pole at each apparent
// singularity. A candidate in the place of a master multiplies the Wronskian by c, the coefficient of that master in it,
// and adds c′/c to the trace. So exchanges can be judged without another reduction. The true singularities stay poles in
// any basis, and the best basis is one whose trace has the fewest.

// A curve is the residues of a function of x at some points.
type curve = []ff.Element

// A table has the coefficient of each column in each row. A column stands for the row that is chosen for it, or for an
// irreducible integral as long as that is −1.
type table struct {
	field  ff.Field
	rows   [][]curve
	chosen []int
}

// admit chooses a row, unless it is a sum of those that are chosen.
func (t *table) admit(row int) {
	for column, c := range t.rows[row] {
		if t.chosen[column] < 0 && c[0] != 0 {
			t.exchange(row, column)
			return
		}
	}
}

// exchange makes a column stand for a row.
func (t *table) exchange(row, column int) {
	f := t.field
	pivot := make([]ff.Element, len(t.chosen))
	for point := range t.rows[row][column] {
		for j, c := range t.rows[row] {
			pivot[j] = c[point]
		}
		inverse := f.Inv(pivot[column])
		for _, other := range t.rows {
			weight := f.Mul(other[column][point], inverse)
			for j, c := range other {
				c[point] = f.Sub(c[point], f.Mul(weight, pivot[j]))
			}
			other[column][point] = weight
		}
	}
	t.chosen[column] = row
}

// improve makes the best exchange until none lessens the poles of the trace, or else the weights of the masters. The rows are
// relations, candidates, and then x·∂/∂x of the first candidates, among which the masters are. It reports false if the points are too few.
func (t *table) improve(x curve, firstCandidate, firstDerivative int, weights []int) bool {
	trace := make(curve, len(x))
	for column, row := range t.chosen {
		if row >= firstCandidate {
			trace = t.sum(trace, t.rows[firstDerivative+row-firstCandidate][column])
		}
	}
	_, below := t.interpolate(x, trace)
	if below == nil || 3*len(below) > len(x) {
		return false
	}
	type score struct{ poles, weight int }
	for poles := len(below); ; {
		best, bestRow, bestColumn, bestTrace := score{poles, 0}, -1, -1, trace
		for row := firstCandidate; row < firstDerivative; row++ {
			for column, c := range t.rows[row] {
				if t.chosen[column] < firstCandidate || c[0] == 0 || t.chosen[column] == row {
					continue
				}
				next, below := t.traceAfter(x, trace, c)
				own := score{len(below), weights[row-firstCandidate] - weights[t.chosen[column]-firstCandidate]}
				if below != nil && (own.poles < best.poles || own.poles == best.poles && own.weight < best.weight) {
					best, bestRow, bestColumn, bestTrace = own, row, column, next
				}
			}
		}
		if bestRow < 0 {
			return true
		}
		t.exchange(bestRow, bestColumn)
		poles, trace = best.poles, bestTrace
	}
}

// traceAfter returns trace + x·c′/c, and its denominator. That is nil if the points are too few.
func (t *table) traceAfter(x, trace, c curve) (next curve, denominator []ff.Element) {
	above, below := t.interpolate(x, c)
	if below == nil {
		return nil, nil
	}
	f := t.field
	slopes, values := make(curve, len(x)), make(curve, len(x))
	for i, at := range x {
		a, aSlope := t.jet(above, at)
		b, bSlope := t.jet(below, at)
		slopes[i], values[i] = f.Mul(at, f.Sub(f.Mul(aSlope, b), f.Mul(a, bSlope))), f.Mul(a, b)
	}
	next = t.sum(trace, t.quotient(slopes, values))
	_, denominator = t.interpolate(x, next)
	return next, denominator
}

// interpolate returns a function in lowest terms, or nil.
func (t *table) interpolate(x, y curve) (above, below []ff.Element) {
	if thiele := univariate.NewThiele(t.field); thiele.Feed(x, y) {
		return thiele.Fraction()
	}
	return nil, nil
}

// jet returns the value of a polynomial, and that of its derivative.
func (t *table) jet(p []ff.Element, x ff.Element) (value, slope ff.Element) {
	f := t.field
	for _, c := range slices.Backward(p) {
		value, slope = f.Add(f.Mul(value, x), c), f.Add(f.Mul(slope, x), value)
	}
	return value, slope
}

func (t *table) sum(a, b curve) curve {
	total := make(curve, len(a))
	for i := range total {
		total[i] = t.field.Add(a[i], b[i])
	}
	return total
}

// quotient divides with one inversion.
func (t *table) quotient(above, below curve) curve {
	f := t.field
	result, product := make(curve, len(above)), f.FromInt(1)
	for i := range result {
		result[i], product = f.Mul(above[i], product), f.Mul(product, below[i])
	}
	inverse := f.Inv(product)
	for i := range slices.Backward(result) {
		result[i], inverse = f.Mul(result[i], inverse), f.Mul(inverse, below[i])
	}
	return result
}
