package laporta

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A point is an integral's indices less those of the anchor.
type point [lines.MaxLines]int8

// An unknown is an integral of the system.
type unknown struct {
	// If solved, it is the sum in value, whose terms are all simpler. None of those was solved
	// when the system had freshAt solutions.
	value   []term
	freshAt int
	solved  bool

	inSum  bool // whether the system's open sum holds it
	weight element

	point  point
	sector lines.Mask
	reach
}

type term struct {
	coefficient element
	unknown     *unknown
}

// compare orders integrals from the simplest.
func compare(u, v *unknown) int {
	if u.sector != v.sector {
		return cmp.Or(u.sector.Count()-v.sector.Count(), cmp.Compare(u.sector, v.sector))
	}
	if order := cmp.Or(u.dots+u.negatives-v.dots-v.negatives, u.dots-v.dots); order != 0 {
		return order
	}
	return slices.Compare(u.point[:], v.point[:])
}

// locate returns the sector of a point, and its distance from the corner.
// A non-integer index is in every sector, and a step from the anchor in either direction counts as a dot.
func (s *system) locate(p point) (sector lines.Mask, distance reach) {
	for i := range s.algebra.Lines {
		switch n := int(p[i]); {
		case s.anchor.Halves[i] != 0:
			sector |= 1 << i
			distance.dots += max(n, -n)
		case n > 0:
			sector |= 1 << i
			distance.dots += n - 1
		default:
			distance.negatives -= n
		}
	}
	return sector, distance
}

// at returns the unknown at a point. In a scaleless sector it is born solved, as an empty sum.
func (s *system) at(p point) *unknown {
	u := s.unknowns[p]
	if u == nil {
		u = &unknown{point: p}
		u.sector, u.reach = s.locate(p)
		u.solved = s.scaleless[u.sector]
		s.unknowns[p] = u
	}
	return u
}

// within lists the integrals in reach, from the simplest. Of a scaleless sector it lists only the corner.
func (s *system) within(limit reach) []*unknown {
	var list []*unknown
	var fill func(p point, line int, sector lines.Mask, left reach)
	fill = func(p point, line int, sector lines.Mask, left reach) {
		if line == len(s.algebra.Lines) {
			list = append(list, s.at(p))
			return
		}
		switch {
		case s.anchor.Halves[line] != 0:
			for n := -left.dots; n <= left.dots; n++ {
				p[line] = int8(n)
				fill(p, line+1, sector, reach{left.dots - max(n, -n), left.negatives})
			}
		case sector.Has(line):
			for n := range left.dots + 1 {
				p[line] = int8(1 + n)
				fill(p, line+1, sector, reach{left.dots - n, left.negatives})
			}
		default:
			for n := range left.negatives + 1 {
				p[line] = int8(-n)
				fill(p, line+1, sector, reach{left.dots, left.negatives - n})
			}
		}
	}
	always, _ := s.locate(point{})
	for sector := range lines.Mask(len(s.scaleless)) {
		switch {
		case sector&always != always:
		case s.scaleless[sector]:
			fill(point{}, 0, sector, reach{})
		default:
			fill(point{}, 0, sector, limit)
		}
	}
	slices.SortFunc(list, compare)
	return list
}

func (s *system) integral(u *unknown) rules.Integral {
	integral := s.anchor
	for i, n := range u.point {
		integral.Whole[i] += int16(n)
	}
	return integral
}
