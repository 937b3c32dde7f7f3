package basis

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// As δ(−D) is δ(D), a sector stays the same if cut linear lines change their sign. Its canonical form does not.

// A reflection says that a class has the form of another, once some lines have the opposite sign.
type reflection struct {
	deltas lines.Mask
	order  shape.Order // of the class's own lines, as it corresponds to the first of the image
	image  *shape.Class
}

// findReflections returns those that lead from each class to one of the set.
func (s *sectorSet) findReflections() map[*shape.Class][]reflection {
	bySignature, all := map[shape.Signature]*shape.Class{}, map[*shape.Class][]reflection{}
	for _, class := range s.classes {
		if class.Representative.List.Deltas() != 0 {
			bySignature[class.Form.Signature()] = class
		}
	}
	for _, class := range s.classes {
		list := class.Representative.List
		deltas := list.Deltas()
		for some := deltas; some != 0; some = (some - 1) & deltas {
			form := list.Reflected(some).CanonicalForm(class.Representative.Lines)
			if image := bySignature[form.Signature]; image != nil {
				all[class] = append(all[class], reflection{some, form.Orders[0], image})
			}
		}
	}
	return all
}

// symmetries returns the rows that equate a class's integrals with so many dots to their images and their reflections.
func (s *sectorSet) symmetries(class *shape.Class, depth int) []*row {
	rows := symmetries(class, depth)
	for _, r := range s.reflections[class] {
		for dots := range placements(len(r.order), depth) {
			rows = append(rows, r.row(class, &dots))
		}
	}
	return rows
}

func (r *reflection) row(class *shape.Class, dots *tabulated.Dots) *row {
	sign := int64(-1)
	for place, line := range r.order {
		if r.deltas.Has(line) && dots[place]%2 == 1 {
			sign = -sign
		}
	}
	own := single(class.Representative.List, rational.Int(1), dotted(class.Representative.Lines, r.order, dots))
	return &row{parts: []part{own, inRepresentative(r.image, sign, dots)}}
}
