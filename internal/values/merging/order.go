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

// pairs returns an order of merging. As far as there is a choice, it leads through no family of the orders before it.
func (p *problem) pairs(order Order) (pairs []pair) {
	u, f := p.space.Symanzik(p.lines, p.top())
	monomials := support{}
	for _, m := range slices.AppendSeq(slices.Collect(maps.Keys(u)), maps.Keys(f)) {
		monomials[m] = true
	}
	taken := map[partition]bool{}
	for range order + 1 {
		pairs = monomials.greedyPairs(p.top(), taken)
	}
	return pairs
}

// greedyPairs avoids the partitions that are taken, and adds its own to them.
func (s support) greedyPairs(left lines.Mask, taken map[partition]bool) (pairs []pair) {
	var current partition
	for i := range current {
		current[i] = uint8(i)
	}
	for left.Count() > 1 {
		var best pair
		fewest := math.MaxInt
		for a := range left.All() {
			for d := range (left &^ lines.FirstLines(a+1)).All() {
				count := len(s.merged(pair{a, d}))
				if taken[current.merged(pair{a, d})] {
					count += len(s)
				}
				if count < fewest {
					best, fewest = pair{a, d}, count
				}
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
