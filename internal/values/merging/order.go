package merging

import "slices"

// A pair is the lines A and D that a level merges.
type pair struct{ a, d int }

func (p *planner) pair(current *problem) pair {
	all := slices.Collect(current.top().All())
	if p.order > 0 {
		slices.Reverse(all)
	}
	return pair{all[0], all[1]}
}
