package multivariate

import (
	"context"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

const (
	// tierRatio is how many times as many batches a tier has as the one before.
	tierRatio = 3
	// A tier gets a box once it has been asked for so many blocks, which repay the making of it.
	leastDemand = 32
)

// A tier is the largest batches, up to some count. Most points concern only a few of them, which a box of their own
// evaluates at a fraction of the cost. That box outlasts its prime, and serves as far as it has the batches of the next.
type tier struct {
	batches int
	demand  int // the blocks that a new box would have been better for

	box    BlackBox // nil until it is worth making
	has    []bool   // by function
	served int      // the number of first batches that the box has
}

// newTiers returns the tiers of a box, from the smallest up. None has nearly all of its functions.
func newTiers(box Box) (tiers []tier) {
	if _, isNarrower := box.BlackBox.(Narrower); isNarrower {
		for batches := 1; 4*batches <= 3*blocksOf(box.Count); batches *= tierRatio {
			tiers = append(tiers, tier{batches: batches})
		}
	}
	return tiers
}

// serve notes how many of some batches the tier's box has.
func (t *tier) serve(batches []*batch) {
	isMissing := func(target *target) bool { return !t.has[target.index] }
	t.served = 0
	for t.box != nil && t.served < len(batches) && !slices.ContainsFunc(batches[t.served].targets, isMissing) {
		t.served++
	}
}

// boxFor returns the cheapest box that has some first batches.
func (r *run) boxFor(batches int) BlackBox {
	for i := range r.tiers {
		if t := &r.tiers[i]; t.served >= batches {
			return t.box
		}
	}
	return r.BlackBox
}

// narrow makes the boxes that some blocks of a sweep are worth.
func (s *sweep) narrow(ctx context.Context, first, end int) error {
	// from returns the first of the blocks that need no more than so many batches.
	from := func(batches int) int {
		if batches >= len(s.batches) {
			return first
		}
		return min(max(first, blocksOf(s.batches[batches].reach)), end)
	}
	var wanted []*tier
	taken := end // the blocks from here on have a box that is no larger than the next tier's
	for i := range s.tiers {
		t := &s.tiers[i]
		t.serve(s.batches)
		taken = min(taken, from(t.served))
		if t.demand += max(taken-from(t.batches), 0); t.demand >= leastDemand {
			wanted, taken, t.demand = append(wanted, t), from(t.batches), 0
		}
	}
	defer s.timed(new(time.Duration))()
	return parallel.Do(ctx, s.Jobs, len(wanted), func() parallel.Worker {
		return func(ctx context.Context, i int) error { return s.equip(ctx, wanted[len(wanted)-1-i]) }
	})
}

// equip gives a tier a box for its present batches.
func (n *interpolation) equip(ctx context.Context, t *tier) (err error) {
	t.has, t.served = make([]bool, n.Count), min(t.batches, len(n.batches))
	functions := make([]int, 0, t.served*ff.Lanes)
	for _, b := range n.batches[:t.served] {
		for _, target := range b.targets {
			functions, t.has[target.index] = append(functions, target.index), true
		}
	}
	t.box, err = n.BlackBox.(Narrower).Narrowed(ctx, functions)
	return err
}
