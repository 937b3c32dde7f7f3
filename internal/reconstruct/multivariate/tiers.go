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
	tierRatio = 2
	// A tier gets its box once it has been asked for so many blocks, which repay the making of it.
	leastDemand = 32
)

// A tier is the largest batches, up to some count. Most points concern only a few of them, which a box of their own
// evaluates at a fraction of the cost.
type tier struct {
	batches int
	demand  int      // the blocks so far that no smaller tier could take
	box     BlackBox // nil until it is worth making
}

// newTiers returns the tiers, from the smallest up. None has nearly all of the box's functions.
func (n *interpolation) newTiers() (tiers []tier) {
	if _, isNarrower := n.BlackBox.(Narrower); !isNarrower {
		return nil
	}
	for batches := len(n.batches); batches > 0; batches /= tierRatio {
		if 4*batches <= 3*blocksOf(n.Count) {
			tiers = append(tiers, tier{batches: batches})
		}
	}
	slices.Reverse(tiers)
	return tiers
}

// boxFor returns the cheapest box that has some first batches.
func (n *interpolation) boxFor(batches int) BlackBox {
	for _, t := range n.tiers {
		if t.box != nil && t.batches >= batches {
			return t.box
		}
	}
	return n.BlackBox
}

// narrow makes the boxes that some blocks of a sweep are worth.
func (s *sweep) narrow(ctx context.Context, first, end int) error {
	var wanted []*tier
	taken := 0 // by smaller tiers
	for i := range s.tiers {
		t, from := &s.tiers[i], first
		if t.batches < len(s.batches) {
			from = max(first, blocksOf(s.batches[t.batches].reach))
		}
		blocks := max(end-from, 0)
		if t.demand += blocks - taken; t.demand < leastDemand {
			continue
		}
		if taken = blocks; t.box == nil {
			wanted = append(wanted, t)
		}
	}
	defer s.timed(new(time.Duration))()
	return parallel.Do(ctx, s.Jobs, len(wanted), func() parallel.Worker {
		return func(ctx context.Context, i int) (err error) {
			t := wanted[len(wanted)-1-i]
			functions := make([]int, 0, t.batches*ff.Lanes)
			for _, b := range s.batches[:t.batches] {
				for _, target := range b.targets {
					functions = append(functions, target.index)
				}
			}
			t.box, err = s.BlackBox.(Narrower).Narrowed(ctx, functions)
			return err
		}
	})
}
