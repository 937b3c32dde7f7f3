package basis

import (
	"fmt"
	"maps"
	"slices"
)

// Spanning returns, for each form with irreducible integrals, the integrals with as few dots as determine them, given those of
// lower sectors. That holds in any frame, and so they are what the table must have.
func (b *Basis) Spanning() (list []Dotted, err error) {
	defer b.finish(&err)
	if _, err := b.chooseAll(); err != nil {
		return nil, err
	}
	open := slices.SortedFunc(maps.Values(b.forms), b.simplerFirst)
	own := map[*formRows][]*row{}
	for depth := 0; len(open) > 0; depth++ {
		if depth > mostDots {
			return nil, fmt.Errorf("integrals with up to %d dots do not span the masters of %d sectors", mostDots, len(open))
		}
		var rows []*row
		for _, t := range open {
			list = append(list, b.nameOf(t).dotted(depth)...)
			own[t] = append(own[t], t.integrals(depth)...)
			rows = append(rows, own[t]...)
		}
		if err := b.evaluate(rows); err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(t *formRows) bool { return b.determine(own[t], t) })
	}
	return list, nil
}

// integrals returns a row for each integral of the form with so many dots.
func (t *formRows) integrals(depth int) []*row {
	var rows []*row
	for _, class := range t.classes {
		for dots := range placements(class.Representative.Lines.Count(), depth) {
			rows = append(rows, &row{parts: []part{inRepresentative(class, 1, &dots)}})
		}
	}
	return rows
}

// determine reports whether some rows give every irreducible integral of the form in simpler ones.
func (b *Basis) determine(rows []*row, t *formRows) bool {
	chosen, _ := selectRows(rows)
	for irreducible, c := range b.irreducible {
		if irreducible.Class.Form == t.Form && chosen[c] == nil {
			return false
		}
	}
	return true
}
