package basis

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A formRows is the rows that can determine the irreducible integrals of one canonical form.
type formRows struct {
	*shape.Form
	classes []*shape.Class // the form's first, and those with irreducible integrals
	dots    int            // the most that the rows should have

	// The rows so far have fewer than builtDots, and are for the first builtClasses.
	builtDots, builtClasses           int
	tabulated, symmetries, candidates []*row
}

// mostDots is far more than any sector needs on its lines to span its masters.
const mostDots = 6

// chooseAll is choose for all the sectors under the top sectors.
func (b *Basis) chooseAll() (selection, error) {
	if b.searched == nil {
		if err := b.searchRelations(nil); err != nil {
			return nil, err
		}
	}
	return b.choose()
}

// choose adds rows until they determine every irreducible integral.
func (b *Basis) choose() (selection, error) {
	for _, integral := range b.group.Preferred[len(b.preferences):] {
		b.preferences = append(b.preferences, b.naming(integral, preference))
	}
	for {
		before := len(b.irreducible)
		rows := b.rows()
		if err := b.evaluate(rows); err != nil {
			return nil, err
		}
		if len(b.irreducible) > before {
			continue // The rows have led to new ones, which need rows too.
		}
		chosen, _ := selectRows(rows)
		open := b.undetermined(chosen)
		if len(open) == 0 {
			b.noteUnusedPreferences(chosen)
			return chosen, nil
		}
		if err := b.widen(open); err != nil {
			return nil, err
		}
	}
}

// undetermined returns the forms with an irreducible integral that no chosen row is solved for.
func (b *Basis) undetermined(chosen selection) []*formRows {
	open := map[*formRows]bool{}
	for integral, c := range b.irreducible {
		if chosen[c] == nil {
			open[b.forms[integral.Class.Form]] = true
		}
	}
	return slices.SortedFunc(maps.Keys(open), b.simplerFirst)
}

// widen prepares more rows for some forms: the relations if the table has run out, and else those with one more dot.
func (b *Basis) widen(open []*formRows) error {
	isPastTable := func(f *formRows) bool { return len(b.tabulatedRows(f.Classes[0], f.dots+1)) == 0 }
	if b.searched == nil && slices.ContainsFunc(open, isPastTable) {
		return b.searchRelations(nil)
	}
	for _, f := range open {
		if f.dots == mostDots {
			sector := f.Classes[0].Representative
			return &walk.StuckError{List: sector.List, Key: found.Corner(sector.Lines),
				Cause: fmt.Errorf("integrals with up to %d dots do not span the masters of its sector", mostDots)}
		}
		f.dots++
	}
	return nil
}

// rows returns all rows in the order in which they count.
func (b *Basis) rows() []*row {
	var tabulated, symmetries, candidates []*row
	for _, f := range slices.SortedFunc(maps.Values(b.forms), b.simplerFirst) {
		b.build(f)
		tabulated = append(tabulated, f.tabulated...)
		symmetries = append(symmetries, f.symmetries...)
		candidates = append(candidates, f.candidates...)
	}
	return slices.Concat(tabulated, b.relations, symmetries, candidates, b.preferences)
}

// build brings the rows of a form up to its dots and classes.
func (b *Basis) build(f *formRows) {
	for i, class := range f.classes {
		from := f.builtDots
		if i >= f.builtClasses {
			from = 0
		}
		for dots := from; dots <= f.dots; dots++ {
			f.tabulated = append(f.tabulated, b.tabulatedRows(class, dots)...)
			if b.searched != nil {
				f.symmetries = append(f.symmetries, b.searched.symmetries(class, dots)...)
			}
		}
	}
	for dots := f.builtDots; dots <= f.dots && b.nameOf(f) != nil; dots++ {
		integrals := b.nameOf(f).dotted(dots)
		if own := b.nameOf(f).family.Custom(); b.group.NamesByLines && own != nil && own.Definition.FromIntegrands {
			slices.SortFunc(integrals, func(x, y Dotted) int { return slices.Compare(y.Dots[:], x.Dots[:]) })
		}
		for _, integral := range integrals {
			f.candidates = append(f.candidates, b.naming(integral.Integral, candidate))
		}
	}
	f.builtDots, f.builtClasses = f.dots+1, len(f.classes)
}

func (b *Basis) nameOf(f *formRows) *name {
	if b.searched == nil {
		return nil
	}
	return b.searched.names[f.Form]
}

// simplerFirst orders forms by their lines, and then by the sectors that name them. A form without a name has no
// candidates, so its place does not matter.
func (b *Basis) simplerFirst(x, y *formRows) int {
	position := func(f *formRows) int {
		if name := b.nameOf(f); name != nil {
			return name.position
		}
		return -1
	}
	return cmp.Or(x.Lines-y.Lines, position(x)-position(y), x.Compare(y.Form))
}

func (b *Basis) noteUnusedPreferences(chosen selection) {
	for _, r := range b.preferences {
		if chosen[b.column(r.names)] != nil && !r.noted && b.Note != nil {
			r.noted = true
			b.Note(fmt.Sprintf("the preferred master %v is not used: it is 0, or a sum of those before it", r.names))
		}
	}
}
