package script

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A region is the sectors that have some lines and lack others. FIRE writes it with 1 and −1 for these, and 0 for the rest.
type region struct{ present, absent lines.Mask }

// restrict follows FIRE's RESTRICTIONS, the regions in which integrals are set to 0. One that is scaleless says nothing new.
// A line is cut if all other sectors without it are set to 0. It reports whether the value could be read.
func (r *reader) restrict(stated momenta.Family, restrictions *expr) bool {
	if len(stated.Lines) > feynman.MaxIndices || restrictions.is("List") && len(restrictions.args) == 0 {
		return true
	}
	regions, ok := readRegions(restrictions, len(stated.Lines))
	if !ok {
		return false
	}
	denominators := lines.FirstLines(len(stated.Lines))
	for _, zero := range regions {
		if zero.absent == 0 && zero.present.Count() == 1 {
			denominators &^= zero.present
		}
	}
	whole := r.alone(stated)
	var cut lines.Mask
	for i := range denominators.All() {
		if r.covers(regions, region{absent: 1 << i}) && !isScaleless(whole, denominators&^(1<<i)) {
			cut |= 1 << i
			stated.Lines[i].Cut = true
		}
	}
	if slices.ContainsFunc(regions, func(zero region) bool { return zero.absent&cut == 0 && !isScaleless(whole, denominators&^zero.absent) }) {
		r.note(restrictions, "RESTRICTIONS is ignored: only scaleless sectors are set to 0, and it names others too")
	}
	return true
}

// alone returns a family as a job of its own, which is open if it has to be.
func (r *reader) alone(stated momenta.Family) *custom.Family {
	family := custom.New(r.ruleSet, momenta.Definitions(r.ruleSet, []momenta.Family{stated}, input.IsFreeSymbol)[0])
	if !family.NeedsOpenJob() {
		return family
	}
	stated.IsOpen = true
	return r.alone(stated)
}

func readRegions(e *expr, count int) (regions []region, ok bool) {
	for _, item := range e.args {
		signs, ok := integers(item)
		if !ok || len(signs) != count {
			return nil, false
		}
		var zero region
		for i, sign := range signs {
			if sign > 0 {
				zero.present |= 1 << i
			} else if sign < 0 {
				zero.absent |= 1 << i
			}
		}
		regions = append(regions, zero)
	}
	return regions, e.is("List")
}

// covers reports whether each sector of a region lies in one of the others.
func (r *reader) covers(others []region, whole region) bool {
	r.steps -= len(others)
	var open lines.Mask
	for _, other := range others {
		if other.present&whole.absent != 0 || other.absent&whole.present != 0 {
			continue
		}
		rest := (other.present | other.absent) &^ (whole.present | whole.absent)
		if rest == 0 {
			return true
		}
		if open == 0 || rest.Count() < open.Count() {
			open = rest
		}
	}
	line := open & -open
	return line != 0 && r.steps >= 0 &&
		r.covers(others, region{whole.present | line, whole.absent}) && r.covers(others, region{whole.present, whole.absent | line})
}

// isScaleless is false for a sector that cannot be used.
func isScaleless(f *custom.Family, sector lines.Mask) bool {
	var corner, halves feynman.Indices
	for i := range sector.All() {
		corner[i] = 1
	}
	if f.Check(&corner, &halves) != nil {
		return false
	}
	if f.Covered(&corner, &halves) {
		mappings, err := f.Mappings(sector)
		return err == nil && len(mappings) == 0
	}
	whole, err := f.Shape()
	return err == nil && whole.List.Scaleless(sector)
}
