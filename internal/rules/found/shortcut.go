package found

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A rule hands the sectors below integrals that are as deep as its seeds, and their number grows fast with the depth.
// A rule that was found at one integral applies at many, and at some of those there is one whose seeds are all nearer
// to the corner: a shortcut. Such seeds are few, so it pays to try them first.

// failedSupports remembers where no shortcut was found, by its steps inward less one.
// That depends mostly on which depths are not 0, and with fewer of those there is none either.
type failedSupports [mostInward][]lines.Mask

func (b *failedSupports) holds(inward int, support lines.Mask) bool {
	return slices.ContainsFunc(b[inward-1], func(failed lines.Mask) bool { return support&^failed == 0 })
}

func (b *failedSupports) add(inward int, support lines.Mask) {
	others := slices.DeleteFunc(b[inward-1], func(failed lines.Mask) bool { return failed&^support == 0 })
	b[inward-1] = append(others, support)
}

// shortcut returns a new rule for an integral, with seeds that are so many steps inward, or nil.
func (r *Reducer) shortcut(ctx context.Context, s *Sector, n Key, inward int) (*rule, error) {
	d := s.depths(n)
	support := d.support()
	// The only term that is two steps outward adds a dot and a numerator.
	hasBoth := support&s.mask != 0 && support&^s.mask != 0
	if support == 0 || inward == mostInward && !hasBoth || s.failed.holds(inward, support) {
		return nil, nil
	}
	fresh, err := r.search(ctx, s, n, []reach{{inward: inward}})
	if fresh == nil && err == nil {
		s.failed.add(inward, support)
	}
	return fresh, err
}
