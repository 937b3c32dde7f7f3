package basis

import (
	"bytes"
	"iter"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A purpose is why a row is there.
type purpose uint8

const (
	fact       purpose = iota // a value from the table, or a relation
	candidate                 // kept only if it determines an irreducible integral
	preference                // takes the place of the hardest master that it holds
)

// A row says that the sum of its parts is that of its masters.
type row struct {
	purpose purpose
	parts   []part
	masters []tabulated.Multiple
	names   feynman.Master // the master of a candidate or a preference
	noted   bool
	// comparesImages marks a symmetry that a walk would take for granted.
	comparesImages bool

	isRecorded bool
	node       graph.Node
	value      sparse // at one point
}

// A part is a multiple of an integral of a list, or of an identity between such integrals.
type part struct {
	list     *shape.List
	factor   rational.Number
	key      found.Key
	identity *found.Identity
}

func single(list *shape.List, factor rational.Number, key found.Key) part {
	return part{list: list, factor: factor, key: key}
}

// naming returns the row that makes an integral a master.
func (b *Basis) naming(integral catalog.Integral, why purpose) *row {
	master := catalog.MasterOf(integral)
	if c := b.column(master); why == preference && c.preference == 0 {
		c.preference = len(b.preferences) + 1
	}
	return &row{purpose: why, parts: []part{b.indexed(integral)}, masters: []tabulated.Multiple{{Master: master, Numerator: poly.New(1)}}, names: master}
}

// dotted returns the integral of a sector with dots on the lines of an order.
func dotted(sector lines.Mask, order shape.Order, dots *tabulated.Dots) found.Key {
	key := found.Corner(sector)
	for place, line := range order {
		key = key.Plus(found.ShiftOf(line, int(dots[place])))
	}
	return key
}

func inRepresentative(class *shape.Class, sign int64, dots *tabulated.Dots) part {
	return single(class.Representative.List, rational.Int(sign), dotted(class.Representative.Lines, class.Orders[0], dots))
}

// placements yields each way to put so many dots on some lines, those on the first lines first.
func placements(count, dots int) iter.Seq[tabulated.Dots] {
	return func(yield func(tabulated.Dots) bool) {
		var place func(placed tabulated.Dots, from, left int) bool
		place = func(placed tabulated.Dots, from, left int) bool {
			if left == 0 {
				return yield(placed)
			}
			for line := from; line < count; line++ {
				more := placed
				more[line]++
				if !place(more, line, left-1) {
					return false
				}
			}
			return true
		}
		place(tabulated.Dots{}, 0, dots)
	}
}

// firstImage returns the first placement that a symmetry of the class makes of the given one.
func firstImage(class *shape.Class, dots *tabulated.Dots) tabulated.Dots {
	var byLine tabulated.Dots
	for place, line := range class.Orders[0] {
		byLine[line] = dots[place]
	}
	first := *dots
	for _, order := range class.Orders[1:] {
		var image tabulated.Dots
		for place, line := range order {
			image[place] = byLine[line]
		}
		if bytes.Compare(image[:], first[:]) > 0 {
			first = image
		}
	}
	return first
}

// symmetries returns the rows that equate the class's integrals with so many dots to their first images in the first class of its form.
func symmetries(class *shape.Class, depth int) []*row {
	var rows []*row
	for dots := range placements(class.Representative.Lines.Count(), depth) {
		if first := firstImage(class, &dots); first != dots || class.Form.Classes[0] != class {
			rows = append(rows, &row{parts: []part{inRepresentative(class, 1, &dots), inRepresentative(class.Form.Classes[0], -1, &first)}, comparesImages: depth > 1})
		}
	}
	return rows
}

// tabulatedRows returns the rows of the table for the integrals of a class with so many dots.
func (b *Basis) tabulatedRows(class *shape.Class, depth int) []*row {
	var rows []*row
	for dots := range placements(class.Representative.Lines.Count(), depth) {
		if value, known := b.valueOf(class.Form.Signature(), firstImage(class, &dots)); known {
			rows = append(rows, &row{parts: []part{inRepresentative(class, 1, &dots)}, masters: value})
		}
	}
	return rows
}
