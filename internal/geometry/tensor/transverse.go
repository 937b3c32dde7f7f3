package tensor

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// The average of Π kᵢ·qᵢ over all directions of a space is Σ W(σ,τ)·K(σ)·Q(τ), where the pairing σ of the factors joins
// their loop momenta into scalar products, and τ joins their free vectors. Equal factors make most pairs (σ,τ) alike.
// So they are not listed but counted: the cycles are built a pair at a time, and equal partial states are merged.

// A Pair is the scalar product of two vectors, by their numbers.
type Pair struct{ Left, Right int }

// A pairSet is a sorted list of scalar products, each as two digits from 1. Its unused places are 0.
type pairSet [maxPairs]uint16

// with returns the set with one more product. Its first place must be unused.
func (s pairSet) with(a, b uint8) pairSet {
	s[0] = uint16(min(a, b)+1)<<8 | uint16(max(a, b)+1)
	slices.Sort(s[:])
	return s
}

func (s pairSet) pairs() (list []Pair) {
	for _, digits := range s {
		if digits != 0 {
			list = append(list, Pair{int(digits>>8) - 1, int(digits&0xff) - 1})
		}
	}
	return list
}

// A structure is K(σ)·Q(τ).
type structure struct{ loops, free pairSet }

// A state is a part of two pairings.
type state struct {
	structure
	left   [MaxRank]uint8 // how many of each factor are not yet paired
	closed cycles
	// The open cycle has length pairs of σ. The free vectors at its two ends are not yet paired.
	length, first, last uint8
}

// countPairings returns how many pairs (σ,τ) of the factors end in each state.
func countPairings(factors []Factor, pairs int) map[state]int64 {
	var start state
	for i, f := range factors {
		start.left[i] = uint8(f.Power)
	}
	counts := map[state]int64{start: 1}
	for range pairs {
		next := map[state]int64{}
		for s, count := range counts {
			s.enter(factors, count, next)
		}
		counts = next
	}
	return counts
}

// enter takes the next factor: any that goes on with the open cycle, or the first that is left to start a new one.
func (s state) enter(factors []Factor, count int64, next map[state]int64) {
	for i, f := range factors {
		if s.left[i] == 0 {
			continue
		}
		entered := s
		entered.left[i]--
		if s.length == 0 {
			entered.first = uint8(f.Free)
			entered.leave(factors, f, count, next)
			return
		}
		entered.free = s.free.with(s.last, uint8(f.Free))
		entered.leave(factors, f, count*int64(s.left[i]), next)
	}
}

// leave joins a factor's loop momentum to that of each other. The cycle then closes, or stays open if it can.
func (s state) leave(factors []Factor, from Factor, count int64, next map[state]int64) {
	for i, f := range factors {
		if s.left[i] == 0 {
			continue
		}
		ways := count * int64(s.left[i])
		open := s
		open.left[i]--
		open.loops = s.loops.with(uint8(from.Loop), uint8(f.Loop))
		open.length++
		open.last = uint8(f.Free)
		if open.left != [MaxRank]uint8{} {
			next[open] += ways
		}
		closed := state{structure: structure{open.loops, open.free.with(open.first, open.last)}, left: open.left, closed: open.closed}
		closed.closed[open.length]++
		next[closed] += ways
	}
}

// transverseAverage returns the average of a product over all directions of d − externals dimensions.
func transverseAverage(factors []Factor, externals int) []Contraction {
	rank := Rank(factors)
	if rank%2 == 1 {
		return nil
	}
	w := weightsByPairs[rank/2]()
	sums := map[structure]poly.Poly{}
	for s, count := range countPairings(factors, rank/2) {
		sums[s.structure] = sums[s.structure].Add(w.numerators[s.closed].Mul(poly.New(count)))
	}
	var structures []structure
	for s, sum := range sums {
		if !sum.IsZero() {
			structures = append(structures, s)
		}
	}
	slices.SortFunc(structures, func(a, b structure) int {
		return cmp.Or(slices.Compare(a.loops[:], b.loops[:]), slices.Compare(a.free[:], b.free[:]))
	})
	inD := func(p poly.Poly) poly.Poly { return p.SubstituteLinear(-int64(externals), 1, 1) }
	terms := make([]Contraction, len(structures))
	for i, s := range structures {
		common := poly.GCD(sums[s], w.denominator)
		terms[i] = Contraction{
			Numerator:   inD(sums[s].ExactDiv(common)),
			Denominator: inD(w.denominator.ExactDiv(common)),
			Loops:       s.loops.pairs(),
			Free:        s.free.pairs(),
		}
	}
	return terms
}
