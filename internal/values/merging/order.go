package merging

import (
	"maps"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// The cost of a ladder varies a hundredfold with the order of merging. Each level takes the pair that leaves the fewest
// monomials in U + F, since such a family has few masters and few singularities. That measured far better than a count
// of the sectors that are not scaleless, and no worse than a search that looks ahead.

// A pair is the lines A and D that a level merges.
type pair struct{ a, d int }

// A partition has, for each line, the first of those that it has been merged with.
type partition [shape.MaxLines]uint8

// A support is the monomials of a polynomial without negative coefficients, in which nothing cancels.
type support map[shape.Exponents]bool

// pairs returns an order of merging. As far as there is a choice, it leads through no family of the orders before it,
// and does not begin with what may be the mirror image of their first pair.
func (p *problem) pairs(order Order) []pair {
	u, f := p.space.Symanzik(p.lines, p.top())
	monomials := support{}
	for _, m := range slices.AppendSeq(slices.Collect(maps.Keys(u)), maps.Keys(f)) {
		monomials[m] = true
	}
	taken := map[partition]bool{}
	for range order {
		first := monomials.greedyPairs(p.top(), taken)[0]
		count := len(monomials.merged(first))
		for _, other := range pairsOf(p.top()) {
			if len(monomials.merged(other)) == count {
				taken[unmerged().merged(other)] = true
			}
		}
	}
	return monomials.greedyPairs(p.top(), taken)
}

func pairsOf(some lines.Mask) (pairs []pair) {
	for a := range some.All() {
		for d := range (some &^ lines.FirstLines(a+1)).All() {
			pairs = append(pairs, pair{a, d})
		}
	}
	return pairs
}

func unmerged() (p partition) {
	for i := range p {
		p[i] = uint8(i)
	}
	return p
}

// greedyPairs avoids the partitions that are taken, and adds its own to them.
func (s support) greedyPairs(left lines.Mask, taken map[partition]bool) (pairs []pair) {
	current := unmerged()
	for left.Count() > 1 {
		var best pair
		fewest := math.MaxInt
		for _, p := range pairsOf(left) {
			count := len(s.merged(p))
			if taken[current.merged(p)] {
				count += len(s)
			}
			if count < fewest {
				best, fewest = p, count
			}
		}
		s, current, left = s.merged(best), current.merged(best), left&^(1<<best.d)
		pairs, taken[current] = append(pairs, best), true
	}
	return pairs
}

func (s support) merged(p pair) support {
	image := make(support, len(s))
	for m := range s {
		m[p.a], m[p.d] = m[p.a]+m[p.d], 0
		image[m] = true
	}
	return image
}

func (before partition) merged(p pair) partition {
	for i, first := range before {
		if int(first) == p.d {
			before[i] = uint8(p.a)
		}
	}
	return before
}
