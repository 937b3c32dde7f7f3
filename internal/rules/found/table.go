package found

import (
	"context"
	"iter"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Rules trade numerators for dots, and each sector hands more dots to those below it. So a few integrals with high
// numerators lead to very many. A table avoids that. It is one linear system for all that is asked of a sector, whose
// seeds have as few dots as will do, and mostly none. The sectors below then get one dot at most, and ever lower numerators.
//
// Such seeds cannot reduce every integral with a dot. They need not: those that are left cancel in the targets. To see
// that, each integral comes with its weight in one random sum of the targets, at the search's point. A table reduces
// only that sum, and keeps only the identities that it takes. It ends in masters, and in a few integrals for the rules.

// A Weighted is an integral with its weight in the random sum of the targets.
type Weighted struct {
	Key    Key
	Weight ff.Element
}

// AddWeights returns the sum of two weights.
func AddWeights(x, y ff.Element) ff.Element { return field.Add(x, y) }

// RandomWeights yields the weights of the targets, which are the same in every run.
func RandomWeights(yield func(ff.Element) bool) {
	for w := field.Mul(searchDimension, searchDimension); yield(w); {
		w = field.Add(field.Mul(w, w), 1)
	}
}

// A Table is the identities that reduce a weighted sum of a sector's integrals.
type Table struct {
	// Left is what the sum comes to in its own sector. No weight is 0.
	Left []Weighted

	rows []tableRow
}

// A tableRow is an identity at a seed, and its weight in the reduction of the sum.
type tableRow struct {
	*identity
	seed   Key
	weight ff.Element
}

// NewTable returns the table of a sum of integrals of one sector, which must not be scaleless.
// What it leaves are the sector's masters, as far as they will do.
func NewTable(ctx context.Context, frame *Frame, mask lines.Mask, sum []Weighted, masters []Key) (*Table, error) {
	s := &Sector{mask: mask, order: frame.tieOrder(mask), units: make([]rank, frame.lines)}
	for place, line := range s.order {
		s.units[line] = dotsFirstRank(frame.lines-1-place, !mask.Has(line))
	}
	e := newEchelon(s, sum, masters)
	if len(e.unreduced()) == 0 {
		return &Table{Left: sum}, nil
	}
	var err error
	if s.identities, err = s.adapt(frame); err != nil {
		return nil, err
	}
	if err := e.seed(ctx); err != nil {
		return nil, err
	}
	return &Table{Left: e.leftOver(), rows: e.usedRows()}, nil
}

// A level is the dots of an integral, and the sum of the powers of its numerators.
type level struct{ dots, powers int }

func levelOf(n Key) (l level) {
	for _, index := range n.Indices() {
		l.dots += max(0, int(index)-1)
		l.powers += max(0, -int(index))
	}
	return l
}

// residues yields the terms of a row at the search's point: those in the sector of its seed, or else the others.
func (r *tableRow) residues(inSector bool) iter.Seq2[Key, ff.Element] {
	return func(yield func(Key, ff.Element) bool) {
		if inSector {
			if own := r.unshiftedResidue(r.seed); own != 0 && !yield(r.seed, own) {
				return
			}
		}
		for k := range r.terms {
			t := &r.terms[k]
			index, leaves := r.seed.At(int(t.raised)), t.lowered >= 0 && r.seed.At(int(t.lowered)) == 1
			if index != 0 && leaves != inSector && !yield(r.seed.Plus(t.shift), t.residueOf(index)) {
				return
			}
		}
	}
}

// Below yields the terms that the sum leaves to lower sectors. An integral may come several times.
func (t *Table) Below(yield func(Weighted) bool) {
	for _, row := range t.rows {
		for key, value := range row.residues(false) {
			if !yield(Weighted{key, field.Mul(value, row.weight)}) {
				return
			}
		}
	}
}

// These bounds were measured. Rules are quicker for two loops with four legs, and for propagators of up to four loops.
const (
	leastTableProducts, leastTableExternals = 11, 3
	leastTablePowers, mostTablePowers       = 3, 8
	mostTableDots                           = 3
)

// SuitsTable reports whether an integral is near enough to its corner for a table.
func SuitsTable(n Key) bool {
	l := levelOf(n)
	return l.dots <= mostTableDots && l.powers <= mostTablePowers
}

// CallsForTable reports whether an integral of a list is one that tables reduce far sooner than rules.
func CallsForTable(list *shape.List, n Key) bool {
	isLarge := list.Space.Products() >= leastTableProducts && len(list.Space.Gram) >= leastTableExternals
	return isLarge && SuitsTable(n) && levelOf(n).powers >= leastTablePowers && list.IsFrame()
}
