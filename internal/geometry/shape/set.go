package shape

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// OfSet returns the shape of a built-in family. Its denominators are its top sector.
func OfSet(set lines.Set) *Family {
	square := rational.Int(1)
	if set.Massless() {
		square = square.Neg()
	}
	space := &Space{Loops: set.Loops, Gram: []rational.Vector{{square}}}
	// A form has the external vector first, and a space has it last.
	vector := func(i int) int { return (i + space.Loops) % space.Vectors() }
	var list []Line
	for _, l := range set.Lines {
		form := l.Form()
		line := space.NewLine(rational.Int(int64(form.Constant)))
		for a := range space.Vectors() {
			for b := range space.Vectors() {
				space.AddProduct(line, rational.Int(int64(form.Matrix[a][b])), vector(a), vector(b))
			}
		}
		list = append(list, line)
	}
	family, err := NewFamily(space, list, []lines.Mask{lines.FirstLines(len(set.Denominators()))})
	if err != nil {
		panic("shape: a built-in family is too large: " + err.Error())
	}
	return family
}
