package verifier

import (
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A domain is the integrals of a family with one pattern of non-integer indices.
//
// The corner of a sector has the index 1 on its lines and 0 elsewhere. The excess of an integral is its distance
// from that corner: its dots, plus the powers in its numerator, plus the steps of a non-integer index either way.
// The cost of a reduction grows with the excess, so boxes are cut by it.
type domain struct {
	name    string
	origin  rules.Integral
	corners []rules.Indices // of the sectors that are not scaleless
}

// domains lists a family's strategies and their mirror images, the one for integers first.
func domains(family *rules.Family) []*domain {
	var list []*domain
	symmetries := family.Symmetries()
	for i := range family.Strategies {
		own := family.Anchor(&family.Strategies[i])
		for _, p := range symmetries {
			image := rules.Integral{Family: family, Whole: rules.Permuted(&own.Whole, &p), Halves: rules.Permuted(&own.Halves, &p)}
			if !slices.ContainsFunc(list, func(d *domain) bool { return d.origin == image }) {
				list = append(list, newDomain(image))
			}
		}
	}
	return list
}

func newDomain(origin rules.Integral) *domain {
	family := origin.Family
	d := &domain{name: family.ID, origin: origin}
	var nonInteger lines.Mask
	for i, halves := range origin.Halves {
		if halves != 0 {
			nonInteger |= 1 << i
			d.name += "." + family.IndexName(i)
		}
	}
	for sector := range lines.Mask(1) << len(family.Denominators()) {
		if sector&nonInteger == nonInteger && !family.Scaleless(sector) {
			corner := origin.Whole
			for i := range (sector &^ nonInteger).All() {
				corner[i] = 1
			}
			d.corners = append(d.corners, corner)
		}
	}
	return d
}

func (d *domain) at(n rules.Indices) rules.Integral {
	return rules.Integral{Family: d.origin.Family, Whole: n, Halves: d.origin.Halves}
}

// directions returns the ways in which an index leads away from a corner.
func (d *domain) directions(corner *rules.Indices, line int) []int {
	switch {
	case d.origin.Halves[line] != 0:
		return []int{1, -1}
	case corner[line] > 0:
		return []int{1}
	default:
		return []int{-1}
	}
}

// box lists every integral up to the greatest excess that the level allows, the simplest first.
func (d *domain) box(l level) []rules.Indices {
	var points []rules.Indices
	for excess := range l.boxExcess + 1 {
		inner := len(points)
		for _, corner := range d.corners {
			points = d.spread(points, corner, 0, excess)
		}
		if len(points) > l.boxPoints {
			return slices.Clone(points[:inner])
		}
	}
	return points
}

// spread appends every way to share an excess among the lines from first on.
func (d *domain) spread(points []rules.Indices, n rules.Indices, first, excess int) []rules.Indices {
	if excess == 0 {
		return append(points, n)
	}
	for line := first; line < len(d.origin.Family.Lines); line++ {
		for _, direction := range d.directions(&n, line) {
			for steps, moved := 1, n; steps <= excess; steps++ {
				moved[line] += int16(direction)
				points = d.spread(points, moved, line+1, excess-steps)
			}
		}
	}
	return points
}

// random draws an integral of the given excess. A line that has been drawn is likelier
// to be drawn again, so that single indices get high.
func (d *domain) random(rng *rand.Rand, excess int) rules.Integral {
	n := d.corners[rng.IntN(len(d.corners))]
	var direction rules.Indices
	urn := rng.Perm(len(d.origin.Family.Lines))
	for _, line := range urn {
		ways := d.directions(&n, line)
		direction[line] = int16(ways[rng.IntN(len(ways))])
	}
	for range excess {
		line := urn[rng.IntN(len(urn))]
		n[line] += direction[line]
		urn = append(urn, line, line)
	}
	return d.at(n)
}
