package found

import (
	"errors"
	"sync/atomic"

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
	// The recording that was last given the formula has it as this multiple.
	recording uint64
	recorded  Multiple
}

var secondField = ff.Prime(1)

// errUnlucky is the error of numbers that were made to be multiples of the prime with which rules are sought.
var errUnlucky = errors.New("a combination of the masses and invariants is a multiple of 2^63 - 25, the prime with which rules are sought")

// An algebra makes formulas, and remembers if one was unlucky.
type algebra struct {
	err error
	// recent has some by their residues. Most are one of a few small numbers.
	recent [256]*formula
}

// shared returns a recent formula that is the same, or else a copy.
func (a *algebra) shared(f *formula) *formula {
	place := &a.recent[uint64(f.residue)*0x9e3779b97f4a7c15>>56]
	old := *place
	if old == nil || old.residue != f.residue || old.left != f.left || old.right != f.right || old.isProduct != f.isProduct || !old.number.Equal(f.number) {
		*place = new(*f)
	}
	return *place
}

func (f *formula) isShort() bool { return f.left == nil && f.number.IsShort() }

func (a *algebra) number(n rational.Number) *formula {
	if n.IsZero() {
		return nil
	}
	return a.unlessZero(&formula{number: n, residue: n.Residue(field), second: n.Residue(secondField)})
}

func (a *algebra) unlessZero(f *formula) *formula {
	if f.residue != 0 {
		return a.shared(f)
	}
	if f.second != 0 || f.left == nil {
		a.err = errUnlucky
	}
	return nil
}

func (a *algebra) product(x, y *formula) *formula {
	var product formula
	switch one := rational.Int(1); {
	case x == nil || y == nil:
		return nil
	case x.number.Equal(one):
		return y
	case y.number.Equal(one):
		return x
	case x.isShort() && y.isShort():
		product.number = x.number.Mul(y.number)
	default:
		product.left, product.right, product.isProduct = x, y, true
	}
	product.residue, product.second = field.Mul(x.residue, y.residue), secondField.Mul(x.second, y.second)
	return a.shared(&product)
}

func (a *algebra) sum(x, y *formula) *formula {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	sum := formula{residue: field.Add(x.residue, y.residue), second: secondField.Add(x.second, y.second)}
	if !x.isShort() || !y.isShort() {
		sum.left, sum.right = x, y
	} else if sum.number = x.number.Add(y.number); sum.number.IsZero() {
		return nil
	}
	return a.unlessZero(&sum)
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
		if k != column && (row[k] != nil || pivot[k] != nil) {
			row[k] = a.sum(a.product(keep, row[k]), a.product(take, pivot[k]))
		}
	}
}

// A Recording is a circuit that is given each formula once. Formulas belong to their sector, and so to one goroutine at a time.
type Recording struct {
	Circuit
	number uint64
}

// recordings numbers them. A pointer in each formula would keep their circuits in memory.
var recordings atomic.Uint64

// NewRecording returns the recording into a circuit that has no formulas.
func NewRecording(circuit Circuit) *Recording {
	return &Recording{circuit, recordings.Add(1)}
}

// multiple returns a formula as a small integer times a scalar.
func (r *Recording) multiple(f *formula) Multiple {
	if f == nil {
		return Multiple{A: 1}
	}
	if f.recording != r.number {
		f.recorded, f.recording = r.define(f), r.number
	}
	return f.recorded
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
