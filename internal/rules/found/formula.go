package found

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// Elimination between identities multiplies masses and invariants together. Once the numbers are no longer short, they
// are not worked out. Their formulas are kept instead, and are recorded in the circuit of each rule that needs them.

// A formula is a number, or the sum or the product of two others. The nil formula is 0.
type formula struct {
	number      rational.Number
	left, right *formula
	isProduct   bool
	// The second residue, at another prime, tells a true 0 from a multiple of the search's prime.
	residue, second ff.Element
}

var secondField = ff.Prime(1)

// errUnlucky is the error of numbers that were made to be multiples of the prime with which rules are sought.
var errUnlucky = errors.New("a combination of the masses and invariants is a multiple of 2^63 - 25, the prime with which rules are sought")

// An algebra makes formulas, and remembers if one was unlucky.
type algebra struct{ err error }

func (f *formula) isShort() bool { return f.left == nil && f.number.IsShort() }

func (a *algebra) number(n rational.Number) *formula {
	if n.IsZero() {
		return nil
	}
	return a.unlessZero(&formula{number: n, residue: n.Residue(field), second: n.Residue(secondField)})
}

func (a *algebra) unlessZero(f *formula) *formula {
	if f.residue != 0 {
		return f
	}
	if f.second != 0 || f.left == nil {
		a.err = errUnlucky
	}
	return nil
}

func (a *algebra) product(x, y *formula) *formula {
	switch one := rational.Int(1); {
	case x == nil || y == nil:
		return nil
	case x.number.Equal(one):
		return y
	case y.number.Equal(one):
		return x
	case x.isShort() && y.isShort():
		return a.number(x.number.Mul(y.number))
	}
	return &formula{left: x, right: y, isProduct: true, residue: field.Mul(x.residue, y.residue), second: secondField.Mul(x.second, y.second)}
}

func (a *algebra) sum(x, y *formula) *formula {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	case x.isShort() && y.isShort():
		return a.number(x.number.Add(y.number))
	}
	return a.unlessZero(&formula{left: x, right: y, residue: field.Add(x.residue, y.residue), second: secondField.Add(x.second, y.second)})
}

// reduceRows brings rows to reduced echelon form, but for their factors. It divides only by short numbers.
func (a *algebra) reduceRows(rows [][]*formula) {
	done := 0
	for column := range rows[0] {
		best := -1
		for i := done; i < len(rows); i++ {
			if c := rows[i][column]; c != nil && (best < 0 || c.isShort() && !rows[best][column].isShort()) {
				best = i
			}
		}
		if best < 0 {
			continue
		}
		rows[done], rows[best] = rows[best], rows[done]
		for i, row := range rows {
			if i != done && row[column] != nil {
				a.cancel(row, rows[done], column)
			}
		}
		done++
	}
}

// cancel clears one column of a row, with a multiple of the pivot's row.
func (a *algebra) cancel(row, pivot []*formula, column int) {
	keep, weight := pivot[column], rational.Int(-1)
	if keep.isShort() {
		keep, weight = a.number(rational.Int(1)), keep.number.Inv().Neg()
	}
	take := a.product(a.number(weight), row[column])
	row[column] = nil
	for k := range row {
		if k != column {
			row[k] = a.sum(a.product(keep, row[k]), a.product(take, pivot[k]))
		}
	}
}

// A Recording is a circuit, with the formulas that it has been given so far.
type Recording struct {
	Circuit
	formulas map[*formula]Multiple
}

// NewRecording returns the recording into a circuit that has no formulas.
func NewRecording(circuit Circuit) *Recording {
	return &Recording{circuit, map[*formula]Multiple{}}
}

// multiple returns a formula as a small integer times a scalar.
func (r *Recording) multiple(f *formula) Multiple {
	if f == nil {
		return Multiple{A: 1}
	}
	m, known := r.formulas[f]
	if !known {
		m = r.define(f)
		r.formulas[f] = m
	}
	return m
}

func (r *Recording) define(f *formula) Multiple {
	const small = 1 << 10
	if f.left == nil {
		if n, whole := f.number.Int64(); whole && max(n, -n) < small {
			return Multiple{A: n}
		}
		return Multiple{A: 1, X: r.Constant(f.number)}
	}
	x, y := r.multiple(f.left), r.multiple(f.right)
	switch times := x.A * y.A; {
	case !f.isProduct:
		return Multiple{A: 1, X: r.Sum(One, x, y)}
	case min(x.X, y.X) == One && max(times, -times) < small:
		return Multiple{A: times, X: max(x.X, y.X)}
	default:
		return Multiple{A: 1, X: r.Sum(x.X, Multiple{A: times, X: y.X})}
	}
}
