package minimal

import (
	"context"
	"fmt"
	"maps"
	"slices"
)

// Spanning returns, for each class with leftovers, the integrals with as few dots as determine them, given those of
// lower sectors. That holds in any frame, and so they are what a table of anchors must have.
func (b *Basis) Spanning(ctx context.Context) ([]Dotted, error) {
	if err := b.Survey(ctx); err != nil {
		return nil, err
	}
	if _, err := b.choose(ctx); err != nil {
		return nil, err
	}
	var list []Dotted
	open := slices.SortedFunc(maps.Values(b.classes), b.simplerFirst)
	own := map[*twins][]*row{}
	for depth := 0; len(open) > 0; depth++ {
		if depth > mostDots {
			return nil, fmt.Errorf("integrals with up to %d dots do not span the masters of %d sectors", mostDots, len(open))
		}
		var rows []*row
		for _, t := range open {
			list = append(list, b.survey.names[t.head].dotted(depth)...)
			own[t] = append(own[t], t.integrals(depth)...)
			rows = append(rows, own[t]...)
		}
		if err := b.evaluate(ctx, rows); err != nil {
			return nil, err
		}
		open = slices.DeleteFunc(open, func(t *twins) bool { return b.determine(own[t], t) })
	}
	return list, nil
}

// integrals returns a row for each integral of the twins with so many dots.
func (t *twins) integrals(depth int) []*row {
	var rows []*row
	for _, class := range t.members {
		for dots := range placements(class.Home.Lines.Count(), depth) {
			rows = append(rows, &row{parts: []part{atHome(class, 1, &dots)}})
		}
	}
	return rows
}

// determine reports whether some rows give every leftover of the twins in simpler ones.
func (b *Basis) determine(rows []*row, t *twins) bool {
	chosen, _ := selectRows(rows)
	for leftover, c := range b.leftovers {
		if leftover.Class.Twin == t.head && chosen[c] == nil {
			return false
		}
	}
	return true
}
