package lines

import (
	"iter"
	"math/bits"
)

// MaxLines is the room for lines in a Combination and a Permutation.
const MaxLines = 11

// A Set is the lines of a family: its denominators, then its numerators.
type Set struct {
	Loops      int
	Lines      []Line
	Numerators int
}

// Denominators returns the lines that may have a positive index.
func (s Set) Denominators() []Line { return s.Lines[:len(s.Lines)-s.Numerators] }

// Massless reports whether the scale is an external momentum, not a residual energy.
func (s Set) Massless() bool {
	for _, l := range s.Lines {
		if l.Kind == KindHeavy {
			return false
		}
	}
	return true
}

// External returns the name of the external vector.
func (s Set) External() string {
	if s.Massless() {
		return "p"
	}
	return "v"
}

// Weight returns the power of the family's scale in line i. The scale is −p² or −2ω, and
// heavy lines count as linear in it. A loop has the weight of d/2 light lines.
func (s Set) Weight(i int) int {
	switch l := s.Lines[i]; {
	case s.Massless(), l.Kind == KindHeavy, l.Other[0] != 0:
		return 1
	default:
		return 2
	}
}

// LoopWeight returns the power of the family's scale in its integration measure, in units of d/2.
func (s Set) LoopWeight() int {
	if s.Massless() {
		return s.Loops
	}
	return 2 * s.Loops
}

// A Mask is a subset of a list of lines, with bit i for line i.
type Mask uint32

// FirstLines returns the subset of the first n lines.
func FirstLines(n int) Mask { return 1<<n - 1 }

// Has reports whether line i is in the subset.
func (m Mask) Has(i int) bool { return m>>i&1 != 0 }

// Count returns the size of the subset.
func (m Mask) Count() int { return bits.OnesCount32(uint32(m)) }

// All yields the lines of the subset in order.
func (m Mask) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := m; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros32(uint32(rest))) {
				return
			}
		}
	}
}

// Subsets yields the subsets of the given size.
func (m Mask) Subsets(size int) iter.Seq[Mask] {
	return func(yield func(Mask) bool) {
		for sub := Mask(0); ; sub = (sub - m) & m {
			if sub.Count() == size && !yield(sub) || sub == m {
				return
			}
		}
	}
}
