// Package echelon is Gaussian elimination on sparse rows, modulo the Goldilocks prime.
package echelon

import (
	"math/bits"

	"github.com/consensys/gnark-crypto/field/goldilocks"
)

// An Entry is a multiple of the unknown of a column.
type Entry struct {
	Column int
	Value  goldilocks.Element
}

// A Row is a sum that is 0. It may name a column twice.
type Row []Entry

// A System is a sparse linear system in which each row is solved for its last column.
type System struct {
	solutions []Row // each column in earlier ones, or nil
	// The row at work: its values, and a bit for each that may not be 0.
	values  []goldilocks.Element
	present []uint64
}

// New returns a system without rows.
func New(columns int) *System {
	return &System{solutions: make([]Row, columns), values: make([]goldilocks.Element, columns), present: make([]uint64, columns/64+1)}
}

// IsSolved reports whether a row gives a column in earlier ones.
func (s *System) IsSolved(column int) bool { return s.solutions[column] != nil }

// Add substitutes all solutions in a row, and solves what is left. It reports whether anything was.
func (s *System) Add(row Row) bool {
	s.addMultiple(goldilocks.One(), row)
	var left Row
	for word := len(s.present) - 1; word >= 0; word-- {
		for s.present[word] != 0 {
			bit := bits.Len64(s.present[word]) - 1
			s.present[word] &^= 1 << bit
			column := 64*word + bit
			value := s.values[column]
			s.values[column].SetZero()
			switch {
			case value.IsZero():
			case s.IsSolved(column):
				s.addMultiple(value, s.solutions[column])
			default:
				left = append(left, Entry{column, value})
			}
		}
	}
	if len(left) == 0 {
		return false
	}
	factor, solution := left[0].Value, left[1:]
	factor.Inverse(&factor).Neg(&factor)
	for i := range solution {
		solution[i].Value.Mul(&solution[i].Value, &factor)
	}
	s.solutions[left[0].Column] = solution
	return true
}

// Complete gives each solved column the value that follows from those of the others.
func (s *System) Complete(values []goldilocks.Element) {
	for column, solution := range s.solutions {
		if solution != nil {
			values[column].SetZero()
		}
		for _, t := range solution {
			values[column].Add(&values[column], t.Value.Mul(&t.Value, &values[t.Column]))
		}
	}
}

func (s *System) addMultiple(c goldilocks.Element, row Row) {
	for _, t := range row {
		t.Value.Mul(&t.Value, &c)
		s.values[t.Column].Add(&s.values[t.Column], &t.Value)
		s.present[t.Column/64] |= 1 << (t.Column % 64)
	}
}
