package drawing

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

const scalelessNote = "scaleless, and so 0"

func (p *Picture) add(family *rules.Family, marks markings, caption string) {
	l := layOut(graphOf(family.Set).shrunk(marks.present()))
	p.panels = append(p.panels, panel{newFigure(l, marks), caption})
}

// OfFamily draws a built-in family.
func OfFamily(family *rules.Family) *Picture {
	corner := rules.Integral{Family: family}
	for i := range family.Denominators() {
		corner.Whole[i] = 1
	}
	p := OfIntegral(corner)
	p.title = family.Heading()
	return p
}

// OfIntegral draws an integral of a built-in family.
func OfIntegral(integral rules.Integral) *Picture {
	p, family, marks := &Picture{title: integral.String()}, integral.Family, markings{}
	for i, l := range family.Lines {
		if whole, halves := integral.Whole[i], integral.Halves[i]; whole > 0 || halves != 0 {
			marks[i] = marking{numbers: []int{i + 1}, whole: int(whole), halves: int(halves)}
		} else if whole < 0 {
			p.notes = append(p.notes, "numerator from "+family.IndexName(i)+": "+raised(l.Format(family.External()), int(-whole)))
		}
	}
	if family.Scaleless(marks.present()) {
		p.notes = append(p.notes, scalelessNote)
	}
	p.add(family, marks, "")
	return p
}

func raised(base string, power int) string {
	if power == 1 {
		return base
	}
	return fmt.Sprintf("(%s)^%d", base, power)
}

// OfBasis draws a basis integral, given the integral that its Diagram names.
func OfBasis(basis rules.BasisIntegral, diagram rules.Integral) *Picture {
	p := OfIntegral(diagram)
	if basis.Proportional {
		p.title = basis.Name + " ∝ " + p.title
		p.notes = append(p.notes, "proportional to this diagram, not equal:", basis.Name+" = "+basis.Definition)
	} else {
		p.title = basis.Name + " = " + p.title
	}
	return p
}

// OfUserFamily draws the top sectors of a user's family, or its largest ones if it states none.
func OfUserFamily(family *custom.Family) (*Picture, error) {
	p, sectors := &Picture{title: family.Name()}, family.Definition.TopSectors
	if len(sectors) == 0 {
		var err error
		sectors, err = family.LargestSectors()
		if err == nil {
			_, err = family.Mappings(sectors[0])
		}
		if err != nil {
			sectors, err = p.largestDiagrams(family)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, sector := range sectors {
		var corner feynman.Indices
		for i := range sector.All() {
			corner[i] = 1
		}
		if _, err := p.addMapped(family, &corner, fmt.Sprintf("sector %d: ", sector)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// OfUserIntegral draws an integral of a user's family. Its error is a *custom.RefusalError.
func OfUserIntegral(family *custom.Family, indices feynman.Indices) (*Picture, error) {
	p, dotted := &Picture{title: catalog.Integral{Family: family, Whole: indices}.String()}, false
	for i := range family.Definition.Lines {
		n := int(indices[i])
		if dotted = dotted || n > 1; n < 0 {
			p.notes = append(p.notes, "numerator: "+raised("line "+strconv.Itoa(i+1), -n))
		}
	}
	split, err := p.addMapped(family, &indices, "")
	if split && dotted {
		p.notes = append(p.notes, "the powers shown are those of the whole integral")
	}
	return p, err
}

// addMapped adds a panel for each piece of an integral's mapping, and reports whether that took partial fractions.
func (p *Picture) addMapped(family *custom.Family, indices *feynman.Indices, prefix string) (split bool, err error) {
	var present lines.Mask
	for i, n := range indices {
		if n > 0 {
			present |= 1 << i
		}
	}
	mappings, err := family.Mappings(present)
	if err != nil {
		return false, p.addGeneral(family, indices, present, strings.TrimSuffix(prefix, ": "))
	}
	if len(mappings) == 0 {
		p.notes = append(p.notes, prefix+scalelessNote)
	}
	for _, m := range mappings {
		marks := markings{}
		var cancelled []string
		for i := range present.All() {
			if target := m.Targets[i]; target >= 0 {
				marks[target] = marking{numbers: append(marks[target].numbers, i+1), whole: marks[target].whole + int(indices[i])}
			} else {
				cancelled = append(cancelled, strconv.Itoa(i+1))
			}
		}
		caption := prefix + "in " + m.Family.ID
		if cancelled != nil {
			caption, split = caption+", without "+strings.Join(cancelled, ", "), true
		}
		p.add(m.Family, marks, caption)
	}
	if split {
		p.notes = append(p.notes, prefix+"after partial fractions")
	}
	return split, nil
}
