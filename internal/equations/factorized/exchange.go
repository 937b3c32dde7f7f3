package factorized

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// By Cramer's rule, a coefficient is a quotient of two determinants of masters: with the sample in the place of one
// master, and without. So mixed poles are mixed zeros of the basis's own determinant, and putting a sample in the place
// of a master multiplies that determinant by their coefficient. The search follows the exchanges that leave it with
// the fewest mixed zeros.

// A coefficient is a function of d in each slice.
type coefficient [2]poly.Fraction

func newCoefficient(first, second reconstruct.Function) coefficient {
	return coefficient{poly.NewFraction(amplitude.Fraction(first)), poly.NewFraction(amplitude.Fraction(second))}
}

func (c coefficient) isZero() bool { return c[0].IsZero() || c[1].IsZero() }

func (c coefficient) inverse() coefficient { return coefficient{c[0].Inv(), c[1].Inv()} }

func (c coefficient) times(b coefficient) coefficient {
	return coefficient{c[0].Mul(b[0]), c[1].Mul(b[1])}
}

func (c coefficient) minus(b coefficient) coefficient {
	return coefficient{c[0].Sub(b[0]), c[1].Sub(b[1])}
}

// mixedPoles is the degree in d of the mixed factors below.
func (c coefficient) mixedPoles() int { return c[0].PolesBeside(c[1]) }

// A table has a row for each sample, and a column for each master.
type table [][]coefficient

func (t table) isMixed() bool {
	return slices.ContainsFunc(t, func(row []coefficient) bool {
		return slices.ContainsFunc(row, func(c coefficient) bool { return c.mixedPoles() > 0 })
	})
}

// exchanged returns the table with the sample of a row as the master of a column.
func (t table) exchanged(row, column int) table {
	next, inverse := make(table, len(t)), t[row][column].inverse()
	for i := range t {
		next[i] = slices.Clone(t[i])
		weight := t[i][column].times(inverse)
		for j := range next[i] {
			next[i][j] = t[i][j].minus(weight.times(t[row][j]))
		}
		next[i][column] = weight
	}
	return next
}

// An exchange is a step of the search.
type exchange struct {
	from        table
	row, column int
	// chosen has the row of each master after the step, and zeros the change in the determinant's mixed zeros since the start.
	chosen []int
	zeros  int
}

// rank adds up the rows of the masters, which is less for simpler ones.
func (e *exchange) rank() (sum int) {
	for _, row := range e.chosen {
		sum += row
	}
	return sum
}

// goodBasis returns masters among the first rows in which the table has no mixed pole. It starts from the rows of its own.
func (t table) goodBasis(start []int, candidates int) (chosen []int, isFound bool) {
	const mostSteps = 200
	var open []*exchange
	seen := map[string]bool{}
	at := &exchange{chosen: start}
	for range mostSteps {
		if !t.isMixed() {
			return at.chosen, true
		}
		for row := range candidates {
			for column, c := range t[row] {
				if c.isZero() {
					continue
				}
				next := &exchange{t, row, column, slices.Clone(at.chosen), at.zeros + c.inverse().mixedPoles() - c.mixedPoles()}
				next.chosen[column] = row
				if key := fmt.Sprint(slices.Sorted(slices.Values(next.chosen))); !seen[key] {
					seen[key], open = true, append(open, next)
				}
			}
		}
		if len(open) == 0 {
			break
		}
		at = slices.MinFunc(open, func(a, b *exchange) int { return cmp.Or(a.zeros-b.zeros, a.rank()-b.rank()) })
		open = slices.DeleteFunc(open, func(e *exchange) bool { return e == at })
		t = at.from.exchanged(at.row, at.column)
	}
	return nil, false
}
