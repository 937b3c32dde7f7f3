package diagram

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Tops returns the diagrams of a list that are not scaleless and lie in no other, those with the most lines first.
// Their lines may be dependent, and their legs are not. If there is no such diagram, it returns the largest sectors
// of independent lines that are not scaleless.
func Tops(list *shape.List) []lines.Mask {
	all := lines.FirstLines(len(list.Propagators))
	if list.Scaleless(all) { // This also leaves the polynomial from which those of all sectors follow.
		return nil
	}
	f := newFinder(list, all)
	deltas := list.Deltas() // They mostly measure something, and are then no lines of the diagram.
	tops := largest(f.usable&^f.likelyNumerators(list)&^deltas, f.obstacle)
	for i := range tops {
		tops[i] |= deltas
	}
	tops = slices.DeleteFunc(tops, list.Scaleless)
	if len(tops) > 0 {
		return tops
	}
	dependent := func(sector lines.Mask) lines.Mask {
		if relation := list.Relation(sector); relation != nil {
			return relation.Lines()
		}
		return 0
	}
	return slices.DeleteFunc(largest(all, dependent), list.Scaleless)
}

// likelyNumerators returns the lines such as k·p, where p is a momentum that flows through squares.
func (f *finder) likelyNumerators(list *shape.List) lines.Mask {
	flowing := rational.NewSpan(len(f.space.Gram))
	for i := range f.usable.All() {
		if external := f.flows[i].external; external != nil {
			flowing.Add(external)
		}
	}
	var numerators lines.Mask
	for i := range f.usable.All() {
		if list.Propagators[i].Kind != shape.Oriented {
			continue
		}
		if _, flows := flowing.Express(f.flows[i].direction); flows {
			numerators |= 1 << i
		}
	}
	return numerators
}

// isDiagram reports whether each factor of a sector is a diagram with independent legs.
func (f *finder) isDiagram(sector lines.Mask) bool {
	lacksDiagram := func(b block) bool {
		for g := range f.diagrams(b) {
			if g.hasIndependentLegs() {
				return false
			}
		}
		return true
	}
	return !slices.ContainsFunc(f.blocks(sector), lacksDiagram)
}

// obstacle returns 0 for a diagram. Otherwise it returns lines of the sector that no diagram holds together.
func (f *finder) obstacle(sector lines.Mask) lines.Mask {
	if f.isDiagram(sector) {
		return 0
	}
	for i := range sector.All() {
		if fewer := sector &^ (1 << i); !f.isDiagram(fewer) {
			sector = fewer
		}
	}
	return sector
}

// largest returns the subsets that hold no obstacle and lie in no other such subset, the large ones first.
// It goes down from the whole set, and leaves out each line of an obstacle in turn.
func largest(all lines.Mask, obstacleIn func(lines.Mask) lines.Mask) []lines.Mask {
	var found, obstacles []lines.Mask
	for level := []lines.Mask{all}; len(level) > 0; {
		var next []lines.Mask
		for _, set := range level {
			if slices.ContainsFunc(found, func(larger lines.Mask) bool { return set&^larger == 0 }) {
				continue
			}
			known := slices.IndexFunc(obstacles, func(obstacle lines.Mask) bool { return obstacle&^set == 0 })
			if known < 0 {
				obstacle := obstacleIn(set)
				if obstacle == 0 {
					found = append(found, set)
					continue
				}
				known = len(obstacles)
				obstacles = append(obstacles, obstacle)
			}
			for i := range obstacles[known].All() {
				next = append(next, set&^(1<<i))
			}
		}
		slices.Sort(next)
		level = slices.Compact(next)
	}
	return found
}
