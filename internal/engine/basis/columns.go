package basis

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A column is an unknown of the rows: an irreducible integral, or a master.
type column struct {
	// master is the column's leaf in a graph. That of an irreducible integral never leaves the package.
	master      feynman.Master
	irreducible walk.Irreducible
	// preference is the place, from 1, of a master among those that the user prefers.
	preference int
}

func (c *column) isIrreducible() bool { return c.irreducible.Class != nil }

// harderFirst is the order in which columns are eliminated: irreducible integrals, masters, and then preferred masters.
func harderFirst(a, b *column) int {
	switch {
	case a.isIrreducible() && b.isIrreducible():
		x, y := a.irreducible, b.irreducible
		return cmp.Or(y.Class.Compare(x.Class), slices.Compare(y.Key[:], x.Key[:]))
	case a.isIrreducible():
		return -1
	case b.isIrreducible():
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

// columnOf returns the column of an irreducible integral. A new one may call for more rows.
func (b *Basis) columnOf(irreducible walk.Irreducible) *column {
	if c := b.irreducible[irreducible]; c != nil {
		return c
	}
	c := b.column(feynman.Element{Rank: -1 - len(b.irreducible)}.Master())
	c.irreducible = irreducible
	b.irreducible[irreducible] = c

	form := irreducible.Class.Form
	if b.forms[form] == nil {
		b.forms[form] = &formRows{Form: form, classes: []*shape.Class{form.Classes[0]}}
	}
	f := b.forms[form]
	if !slices.Contains(f.classes, irreducible.Class) {
		f.classes = append(f.classes, irreducible.Class)
	}
	depth := 0
	for _, n := range irreducible.Key.Indices() {
		depth += int(max(n-1, -n))
	}
	f.dots = max(f.dots, depth)
	return c
}
