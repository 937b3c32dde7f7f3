package found

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An offset is added to depths.
type offset [shape.MaxLines]int8

// A row is an identity, at a seed that is offset from the integral to reduce.
type row struct {
	identity uint8
	offset   offset
}

// A rule is some rows, and the depths at which they are worth trying.
type rule struct {
	rows        []row
	least, most depths
	// These are the most that a seed adds to the sum of the depths, and to the powers of numerators.
	depth, numerators int
	isLong            bool    // whether one of its identities is
	layout            *layout // nil until the rule is first tried
}

func (r *rule) admits(d *depths) bool { return r.least.atMost(d) && d.atMost(&r.most) }

// newRule returns a rule that admits all depths at which its seeds stay in the sector.
func (s *Sector) newRule(rows []row) *rule {
	r := &rule{rows: rows, depth: math.MinInt, numerators: math.MinInt}
	for _, own := range rows {
		r.isLong = r.isLong || s.identities[own.identity].isLong
		depth, numerators := 0, 0
		for line, by := range own.offset {
			depth += int(by)
			if !s.mask.Has(line) {
				numerators += int(by)
			}
		}
		r.depth, r.numerators = max(r.depth, depth), max(r.numerators, numerators)
	}
	for line := range r.most {
		r.most[line] = MaxIndex
		for _, own := range rows {
			r.least[line] = max(r.least[line], uint8(max(0, -own.offset[line])))
		}
	}
	return r
}

// compare puts the rule first that leaves the simpler integrals to the sectors below, and then the shorter.
func (r *rule) compare(other *rule) int {
	piledUp := max(0, r.numerators) - max(0, other.numerators)
	return cmp.Or(piledUp, r.depth-other.depth, r.numerators-other.numerators, len(r.rows)-len(other.rows))
}

// inward returns how many steps nearer to the corner all seeds are. It is 0 for a rule that adds numerators.
func (r *rule) inward() int {
	if r.numerators > 0 {
		return 0
	}
	return max(0, -r.depth)
}

func (s *Sector) add(r *rule) {
	place := sort.Search(len(s.rules), func(i int) bool { return s.rules[i].compare(r) > 0 })
	s.rules = slices.Insert(s.rules, place, r)
}

// seed returns what an offset adds to a key, and to a rank.
func (s *Sector) seed(o *offset) (shift Shift, r rank) {
	for line, by := range o[:len(s.units)] {
		if by != 0 {
			shift = shift.Plus(ShiftOf(line, s.sign(line)*int(by)))
			r = r.plus(int(by), s.units[line])
		}
	}
	return shift, r
}
