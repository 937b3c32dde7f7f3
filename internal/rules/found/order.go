package found

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// tieOrder returns a sector's numerators and then its lines, in the order in which they decide between integrals with
// equal sums of depths. Any order would do. Of those that were measured, this one gave the shortest rules:
// first the numerators that the identities most often trade for another, and the lines that they least often lower.
func (f *Frame) tieOrder(sector lines.Mask) []int {
	all := lines.FirstLines(f.lines)
	var scores [shape.MaxLines]int
	for line := range all.All() {
		if sector.Has(line) {
			scores[line] = f.countTerms(all, 1<<line)
		} else {
			scores[line] = -f.countTerms(1<<line, all&^sector)
		}
	}
	byScore := func(a, b int) int { return scores[a] - scores[b] }
	numerators := slices.SortedStableFunc((all &^ sector).All(), byScore)
	return append(numerators, slices.SortedStableFunc(sector.All(), byScore)...)
}

// countTerms counts the terms of the identities that raise one of some lines and lower another.
func (f *Frame) countTerms(raised, lowered lines.Mask) (count int) {
	for j := range raised.All() {
		for k := range (lowered &^ (1 << j)).All() {
			count += f.holders[j*(f.lines+1)+k]
		}
	}
	return count
}

// A rank is the place of an integral in the order of its sector, relative to another. It is linear in the depths,
// whose differences must be at most farthest.
type rank struct{ high, low int64 }

const (
	rankDigitBits = 4
	rankDigits    = shape.MaxLines / 2 // in each word
	farthest      = 1<<(rankDigitBits-1) - 1
)

// unitRank returns what one more dot, or power of a numerator, adds to a rank. The highest place decides a tie:
// there the higher power is the harder, and so are the fewer dots.
func unitRank(place int, isNumerator bool) rank {
	r, digit := rank{high: 1 << (rankDigitBits*rankDigits + 8)}, int64(-1)
	if isNumerator {
		r.high += 1 << (rankDigitBits * rankDigits)
		digit = 1
	}
	if place >= rankDigits {
		r.high += digit << (rankDigitBits * (place - rankDigits))
	} else {
		r.low = digit << (rankDigitBits * place)
	}
	return r
}

// dotsFirstRank is unitRank for the order of a table, in which a dot is harder than any numerators.
func dotsFirstRank(place int, isNumerator bool) rank {
	r := unitRank(place, isNumerator)
	if isNumerator {
		r.high -= 1 << (rankDigitBits*rankDigits + 8)
	}
	return r
}

func (r rank) plus(times int, other rank) rank {
	return rank{r.high + int64(times)*other.high, r.low + int64(times)*other.low}
}

func (r rank) less(other rank) bool {
	return r.high < other.high || r.high == other.high && r.low < other.low
}

func (r rank) compare(other rank) int {
	return cmp.Or(cmp.Compare(r.high, other.high), cmp.Compare(r.low, other.low))
}

func (r rank) hash() int {
	hi, lo := bits.Mul64(uint64(r.high)^0x9e3779b97f4a7c15, uint64(r.low)^0xd1b54a32d192ed03)
	return int((hi ^ lo) * 0x2545f4914f6cdd1d >> 34)
}
