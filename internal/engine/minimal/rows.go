package minimal

import (
	"bytes"
	"iter"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// Dots has the dots on each line of a class, in a canonical order.
type Dots [shape.MaxLines]uint8

// A purpose is why a row is there.
type purpose uint8

const (
	fact       purpose = iota // an anchor or a relation
	candidate                 // kept only if it determines a leftover
	preference                // takes the place of the hardest master that it holds
)

// A row says that the sum of its parts is that of its masters.
type row struct {
	purpose purpose
	parts   []part
	masters []Term
	names   feynman.Master // the master of a candidate or a preference
	noted   bool
	// comparesImages marks a symmetry that a descent would take for granted.
	comparesImages bool

	isRecorded bool
	node       walk.Node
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

func (b *Basis) part(integral Integral) part {
	family := b.Families[integral.Family]
	return single(family.List, family.Factor(&integral.Indices), found.NewKey(&integral.Indices))
}

// naming returns the row that makes an integral a master.
func (b *Basis) naming(integral Integral, why purpose) *row {
	master := b.Master(integral)
	if c := b.column(master); why == preference && c.preference == 0 {
		c.preference = len(b.preferences) + 1
	}
	return &row{purpose: why, parts: []part{b.part(integral)}, masters: []Term{{Master: master}}, names: master}
}

// dotted returns the integral of a sector with dots on the lines of an order.
func dotted(sector lines.Mask, order shape.Order, dots *Dots) found.Key {
	key := found.Corner(sector)
	for place, line := range order {
		key = key.Plus(found.ShiftOf(line, int(dots[place])))
	}
	return key
}

func atHome(class *shape.Class, sign int64, dots *Dots) part {
	return single(class.Home.List, rational.Int(sign), dotted(class.Home.Lines, class.Orders[0], dots))
}

// placements yields each way to put so many dots on some lines, those on the first lines first.
func placements(count, dots int) iter.Seq[Dots] {
	return func(yield func(Dots) bool) {
		var place func(placed Dots, from, left int) bool
		place = func(placed Dots, from, left int) bool {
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
		place(Dots{}, 0, dots)
	}
}

// firstImage returns the first placement that a symmetry of the class makes of the given one.
func firstImage(class *shape.Class, dots *Dots) Dots {
	var byLine Dots
	for place, line := range class.Orders[0] {
		byLine[line] = dots[place]
	}
	first := *dots
	for _, order := range class.Orders[1:] {
		var image Dots
		for place, line := range order {
			image[place] = byLine[line]
		}
		if bytes.Compare(image[:], first[:]) > 0 {
			first = image
		}
	}
	return first
}

// symmetries returns the rows that equate the class's integrals with so many dots to their first images in its twin.
func symmetries(class *shape.Class, depth int) []*row {
	var rows []*row
	for dots := range placements(class.Home.Lines.Count(), depth) {
		if first := firstImage(class, &dots); first != dots || class.Twin != class {
			rows = append(rows, &row{parts: []part{atHome(class, 1, &dots), atHome(class.Twin, -1, &first)}, comparesImages: depth > 1})
		}
	}
	return rows
}

// build brings the rows of some twins up to their depth.
func (b *Basis) build(t *twins) {
	for i, class := range t.members {
		from := t.built
		if i >= t.builtFor {
			from = 0
		}
		for depth := from; depth <= t.depth; depth++ {
			anchors := b.anchors(class, depth)
			t.anchors = append(t.anchors, anchors...)
			if b.survey != nil {
				t.symmetries = append(t.symmetries, symmetries(class, depth)...)
			}
		}
	}
	if b.survey != nil && b.survey.names[t.head] != nil {
		for depth := t.built; depth <= t.depth; depth++ {
			for _, integral := range b.survey.names[t.head].dotted(depth) {
				t.proposed = append(t.proposed, b.naming(integral.Integral, candidate))
			}
		}
	}
	t.built, t.builtFor = t.depth+1, len(t.members)
}

func (b *Basis) anchors(class *shape.Class, depth int) []*row {
	var rows []*row
	for dots := range placements(class.Home.Lines.Count(), depth) {
		if value, known := b.Anchor(class.Signature(), firstImage(class, &dots)); known {
			rows = append(rows, &row{parts: []part{atHome(class, 1, &dots)}, masters: value})
		}
	}
	return rows
}
