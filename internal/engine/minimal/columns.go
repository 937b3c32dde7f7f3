package minimal

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/descent"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A column is an unknown of the rows: a leftover, or a master.
type column struct {
	// master is the column's leaf in a graph. That of a leftover never leaves the package.
	master   feynman.Master
	leftover descent.Leftover
	// preference is the place, from 1, of a master among those that the user prefers.
	preference int
}

func (c *column) isLeftover() bool { return c.leftover.Class != nil }

// harderFirst is the order in which columns are eliminated: leftovers, masters, and then preferred masters.
func harderFirst(a, b *column) int {
	switch {
	case a.isLeftover() && b.isLeftover():
		x, y := a.leftover, b.leftover
		return cmp.Or(y.Class.Home.Lines.Count()-x.Class.Home.Lines.Count(), y.Class.Serial-x.Class.Serial, slices.Compare(y.Key[:], x.Key[:]))
	case a.isLeftover():
		return -1
	case b.isLeftover():
		return 1
	case (a.preference == 0) != (b.preference == 0):
		return a.preference - b.preference
	default:
		return cmp.Or(b.preference-a.preference, b.master.Compare(a.master))
	}
}

func (b *Basis) column(master feynman.Master) *column {
	if b.columns[master] == nil {
		b.columns[master] = &column{master: master}
	}
	return b.columns[master]
}

// columnOf returns the column of a leftover. A new one may call for more rows.
func (b *Basis) columnOf(leftover descent.Leftover) *column {
	if c := b.leftovers[leftover]; c != nil {
		return c
	}
	c := b.column(feynman.Element{Rank: -1 - len(b.leftovers)}.Master())
	c.leftover = leftover
	b.leftovers[leftover] = c

	head := leftover.Class.Twin
	if b.classes[head] == nil {
		b.classes[head] = &twins{head: head, members: []*shape.Class{head}}
	}
	t := b.classes[head]
	if !slices.Contains(t.members, leftover.Class) {
		t.members = append(t.members, leftover.Class)
	}
	depth := 0
	for _, n := range leftover.Key.Indices() {
		depth += int(max(n-1, -n))
	}
	t.depth = max(t.depth, depth)
	return c
}
