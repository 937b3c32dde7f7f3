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

// usualTerms is the room that a series starts with.
const usualTerms = 96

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

// Append adds a copy of a number to a series.
func (m *Machine) Append(s *Series, x *Number) {
	cell := s.next()
	m.allocate(cell)
	copy(cell.limbs, x.limbs)
	cell.position, cell.log2, cell.isReal = x.position, x.log2, x.isReal
}

// Trim leaves a finished series, which is no window, only some of its terms. Their indices then start at 0.
func (m *Machine) Trim(s *Series, from, to int) {
	m.free(s.cells[:from])
	m.free(s.cells[to:])
	s.cells, s.length = s.cells[from:to], to-from
}

// Recycle empties a series for good. None of its terms may be used again.
func (m *Machine) Recycle(s *Series) {
	m.free(s.cells)
	*s = Series{}
}

func (m *Machine) free(cells []Number) {
	for i := range cells {
		if cells[i].limbs != nil {
			m.spare = append(m.spare, cells[i].limbs)
		}
	}
}

func (m *Machine) allocate(x *Number) {
	switch last := len(m.spare) - 1; {
	case x.limbs != nil:
	case last >= 0:
		x.limbs, m.spare = m.spare[last], m.spare[:last]
	default:
		x.limbs = make([]limb, m.size)
	}
}

// next returns the cell of one more term.
func (s *Series) next() *Number {
	if s.mask < 0 {
		if s.cells == nil {
			s.cells = make([]Number, 0, usualTerms)
		}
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
		m.reserve(len(s.Terms))
		for i := range s.Terms {
			term := &s.Terms[i]
			at := n - term.Lag
			if uint(at) >= uint(term.Series.length) {
				continue
			}
			y := &term.Series.cells[at&term.Series.mask]
			log2 := term.Weight.log2 + y.log2
			largest = max(largest, log2)
			if log2 > max(t.negligible, LogOfZero/2) && largest <= bound {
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
