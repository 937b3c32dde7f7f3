package lines

import "github.com/grinder-ff/grinder-ff/internal/arith/integer"

// rowWidth holds the scalar products of a Form, a constant, and a Combination with its divisor.
const rowWidth = products + 1 + MaxLines + 1

type row [rowWidth]int

// An echelon is integer rows in echelon form. Only the first columns can hold a pivot:
// the others ride along, and record what was combined.
type echelon struct {
	columns int
	rows    []row
	pivots  []int
}

// What reduce returns in place of a column.
const (
	dependent = -1 // the row depends on the others
	tooLarge  = -2 // an entry has passed largestEntry
)

// largestEntry keeps a difference of two products of entries within 64 bits.
const largestEntry = 1<<31 - 1

// reduce clears the pivot columns of r without fractions, so r may come back multiplied.
// It returns the first pivot-bearing column that is left, or dependent, or tooLarge.
func (e *echelon) reduce(r *row) int {
	for k, column := range e.pivots {
		if r[column] == 0 {
			continue
		}
		pivot := &e.rows[k]
		common := integer.GCD(pivot[column], r[column])
		keep, take := pivot[column]/common, r[column]/common
		sizes := 0
		for i := range r {
			r[i] = keep*r[i] - take*pivot[i]
			sizes |= max(r[i], -r[i])
		}
		if sizes > largestEntry {
			return tooLarge
		}
	}
	for column, x := range r[:e.columns] {
		if x != 0 {
			return column
		}
	}
	return dependent
}

// add reduces r, and keeps it if it is independent of the rows so far. It returns what reduce does.
func (e *echelon) add(r *row) int {
	column := e.reduce(r)
	if column >= 0 {
		e.rows = append(e.rows, *r)
		e.pivots = append(e.pivots, column)
	}
	return column
}

// determinant expands the square matrix of the vectors' components from first onward.
func determinant(vectors []Vector, first int) int {
	return minor(vectors, FirstLines(len(vectors))<<first)
}

func minor(vectors []Vector, columns Mask) int {
	if len(vectors) == 0 {
		return 1
	}
	sum, sign := 0, 1
	for column, x := range vectors[0] {
		if !columns.Has(column) {
			continue
		}
		if x != 0 {
			sum += sign * x * minor(vectors[1:], columns&^(1<<column))
		}
		sign = -sign
	}
	return sum
}
