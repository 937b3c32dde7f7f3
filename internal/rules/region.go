package rules

import (
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Region is the integrals of one variant in one sector and its mirror images.
// From the highest byte down it holds the loops, the lines, the family, 0, and two bytes each for variant and sector.
type Region uint64

// Level orders regions. Nearly every step stays in its region or leads to a lower level:
// to fewer loops, to fewer lines, or to a family that is earlier in the rule set.
func (r Region) Level() int { return int(r >> 40) }

// Region returns the region of an integral, which is not 0.
func (in *Interpreter) Region(key Key) Region {
	v := in.variant(key)
	sector := (key.sector() | v.nonInteger) & lines.Mask(len(v.regions)-1)
	if v.regions[sector] == 0 {
		v.regions[sector] = in.newRegion(key, sector)
	}
	return v.regions[sector]
}

func (in *Interpreter) newRegion(key Key, sector lines.Mask) Region {
	v := in.variant(key)
	first := sector
	for _, p := range v.symmetries {
		first = min(first, mirrored(sector, p))
	}
	family := 2 + slices.Index(in.ruleSet.Families, v.family) // unity is in no rule set
	level := v.family.Loops<<16 | bits.OnesCount(uint(sector))<<8 | family
	return Region(level<<40 | key.variant()<<16 | int(first))
}

// MayLead is false if the steps from a region are not expected to reach another of a lower level: it has a line, in
// each of its mirror images, that the first one lacks. It is safe while forks of the interpreter are at work.
func (in *Interpreter) MayLead(upper, lower Region) bool {
	if upper>>16&0xffff != lower>>16&0xffff {
		return true
	}
	above, below := lines.Mask(upper&0xffff), lines.Mask(lower&0xffff)
	return below&^above == 0 || slices.ContainsFunc(in.variantAt(int(upper>>16&0xffff)).symmetries, func(p lines.Permutation) bool {
		return mirrored(below, p)&^above == 0
	})
}

func mirrored(sector lines.Mask, p lines.Permutation) (image lines.Mask) {
	for i := range sector.All() {
		image |= 1 << p[i]
	}
	return image
}
