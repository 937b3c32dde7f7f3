package multiword

import (
	"math"
	"math/bits"
)

// A Series is a list of numbers that sums write, one after the other. It is 0 before its start and after its end.
type Series struct {
	cells  []Number
	length int
	mask   int // takes an index to its cell
}

// NewSeries returns an empty series.
func NewSeries() *Series { return &Series{mask: -1} }

// NewWindow returns an empty series that keeps only its newest term and so many before it.
func NewWindow(earlier int) *Series {
	s := new(Series)
	s.Keep(earlier)
	return s
}

// Keep makes an empty window keep at least so many terms before its newest.
func (s *Series) Keep(earlier int) {
	if size := 1 << bits.Len(uint(earlier)); size > len(s.cells) {
		s.cells, s.mask = make([]Number, size), size-1
	}
}

// KeepAll makes an empty window keep all its terms.
func (s *Series) KeepAll() { *s = *NewSeries() }

// Len returns the number of terms that were written.
func (s *Series) Len() int { return s.length }

// At returns a term. That of a window is valid until its cell is written again.
func (s *Series) At(n int) *Number {
	if uint(n) >= uint(s.length) {
		return Zero
	}
	return &s.cells[n&s.mask]
}

// Append adds a term to a series that is no window.
func (s *Series) Append(x *Number) {
	s.cells = append(s.cells, *x)
	s.length++
}

// Slice returns some of the terms of a finished series that is no window.
func (s *Series) Slice(from, to int) *Series {
	return &Series{cells: s.cells[from:to:to], length: to - from, mask: -1}
}

// next returns the cell of one more term.
func (s *Series) next() *Number {
	if s.mask < 0 {
		s.cells = append(s.cells, Number{})
	}
	s.length++
	return &s.cells[(s.length-1)&s.mask]
}

// A Term is Weight·Series[n − Lag].
type Term struct {
	Weight *Number
	Series *Series
	Lag    int
}

// A Sum gives term n of a series from terms of others, or from its own earlier ones.
type Sum struct {
	Terms []Term
	Out   *Series
	// peak is the logarithm of the largest product so far, times its power of the variable, less LogOfZero.
	peak int
}

// Peak returns the logarithm of the largest product that the sum has had, times its power of the variable.
func (s *Sum) Peak() int { return s.peak + LogOfZero }

// Log2Power returns the logarithm of the power n of a variable that has some logarithm.
func Log2Power(log2 float64, n int) int { return int(math.Floor(log2 * float64(n))) }

// Advance writes term n of the sum's series, which must have none from n on. The power n of the series' variable has
// the given logarithm. Digits that do not matter to the value of the series are left out, so its later terms are cheap.
func (m *Machine) Advance(s *Sum, n, log2Power int) {
	for {
		bound := s.Peak() - log2Power
		t := m.newTally(bound)
		largest := 2 * LogOfZero
		for i := range s.Terms {
			term := &s.Terms[i]
			y := term.Series.At(n - term.Lag)
			log2 := term.Weight.log2 + y.log2
			largest = max(largest, log2)
			if log2 > t.negligible && largest <= bound && bound > LogOfZero/2 {
				m.include(&t, term.Weight, y)
			}
		}
		if largest <= bound || largest < LogOfZero/2 {
			s.Out.skipTo(n)
			m.finish(&t, s.Out.next())
			return
		}
		clear(m.columns())
		s.peak = largest + log2Power - LogOfZero
	}
}

// skipTo writes zeros until the series has n terms.
func (s *Series) skipTo(n int) {
	for s.length < n {
		s.next().log2 = LogOfZero
	}
}
