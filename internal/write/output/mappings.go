package output

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

const mappingConventions = `# Where a sector maps to a built-in family, each of your lines is a multiple of a built-in one, such as n4,
# after the change of momenta.
# The built-in lines and the momenta k are at -2*w = 1 and v^2 = 1: 'grinder-ff families' lists them.
`

// WriteMappings writes how each top sector of the users' families is reduced: by a mapping onto the built-in
// families, or by found rules.
func WriteMappings(w io.Writer, families *catalog.Catalog) error {
	text := []byte(mappingConventions)
	for _, family := range families.Own() {
		text = fmt.Appendf(text, "\n%s\n", family.Name())
		text = appendField(text, "loops", strconv.Itoa(family.Loops()))
		for i, line := range family.Definition.Lines {
			if line.Cut {
				line.Text += ", cut"
			}
			text = appendField(text, fmt.Sprint("line ", i+1), line.Text)
		}
		if rerouting := family.Definition.Rerouting; rerouting != "" {
			text = appendField(text, "taken with", rerouting)
		}
		sectors, err := topSectors(families, family)
		if err != nil {
			text = appendField(text, "refused", err.Error())
		}
		for _, sector := range sectors {
			text = appendSector(text, family, sector)
		}
	}
	_, err := w.Write(text)
	return err
}

func corner(sector lines.Mask) *feynman.Indices {
	var indices feynman.Indices
	for i := range sector.All() {
		indices[i] = 1
	}
	return &indices
}

// topSectors returns the declared ones. Otherwise they are the largest that are mapped, and the diagrams that are not.
func topSectors(families *catalog.Catalog, family *custom.Family) ([]lines.Mask, error) {
	if declared := family.Definition.TopSectors; len(declared) > 0 {
		return declared, nil
	}
	group, err := families.Group(family)
	if err != nil {
		return nil, err
	}
	isCovered := func(sector lines.Mask) bool { return family.Covered(corner(sector), new(feynman.Indices)) }
	diagrams := group.Shapes[slices.Index(group.Members, catalog.Family(family))].Tops
	mapped, err := family.LargestSectors()
	if err != nil {
		mapped = slices.Clone(diagrams)
	}
	mapped = slices.DeleteFunc(mapped, func(sector lines.Mask) bool { return !isCovered(sector) })
	sectors := slices.Concat(mapped, slices.DeleteFunc(slices.Clone(diagrams), isCovered))
	if len(sectors) == 0 { // The fate of all lines tells why.
		sectors = append(sectors, lines.FirstLines(len(family.Definition.Lines)))
	}
	return sectors, nil
}

// appendFoundSector describes a sector that the paper's rules do not cover.
func appendFoundSector(text []byte, family *custom.Family, sector lines.Mask) []byte {
	indices := corner(sector)
	if err := family.Check(indices, new(feynman.Indices)); err != nil {
		return appendField(text, "refused", err.Error())
	}
	if family.Cut()&^sector != 0 {
		return appendField(text, "lacks a cut line", "every integral is 0")
	}
	if s, _ := family.Shape(); s.List.Scaleless(sector) {
		return appendField(text, "scaleless", "every integral is 0")
	}
	var kin []string
	for _, member := range family.Group() {
		kin = append(kin, member.Name())
	}
	text = appendField(text, "reduced by", "rules that are found when they are first needed")
	text = appendField(text, "one basis for", strings.Join(kin, ", "))
	if scale, required := family.ShapeScale(indices); required {
		text = appendField(text, "scale", scale.Format(dim.D)+", with each index of the sector 1")
	}
	for _, assumption := range family.Assumptions(indices) {
		text = appendField(text, "assumed", assumption.String())
	}
	return text
}

func appendSector(text []byte, family *custom.Family, sector lines.Mask) []byte {
	text = fmt.Appendf(text, "\n%s, sector %d (b", family.Name(), sector)
	for i := range family.Definition.Lines {
		text = append(text, "01"[sector>>i&1])
	}
	text = append(text, ")\n"...)
	mappings, err := family.Mappings(sector)
	switch {
	case err != nil:
		return appendFoundSector(text, family, sector)
	case len(mappings) == 0:
		return appendField(text, "scaleless", "every integral is 0")
	}
	for i, m := range mappings {
		target := fmt.Sprintf("%s, loops: %d", m.Family.Name, m.Family.Loops)
		if m.Partial {
			target += fmt.Sprintf("; partial fraction %d of %d", i+1, len(mappings))
		}
		text = appendMapping(appendField(text, "maps to", target), family, m)
	}
	return text
}

func appendMapping(text []byte, family *custom.Family, m custom.Mapping) []byte {
	var momenta []string
	for i, name := range family.Definition.LoopMomenta {
		value := m.Routing[i+1].Format(family.Definition.Velocity)
		if m.Unit != (feynman.Base{}) {
			value = fmt.Sprintf("(%v)*(%s)", m.Unit, value)
		}
		momenta = append(momenta, name+" = "+value)
	}
	text = appendField(text, "  momenta", strings.Join(momenta, ", "))
	for i, target := range m.Targets {
		if target < 0 {
			continue
		}
		value := m.Family.IndexName(target)
		if weight := m.Weights[i]; weight != 0 {
			value = string(usualInfix.appendExponent(fmt.Appendf(nil, "(%v)", m.Unit), weight)) + "*" + value
		}
		if factor := m.Factors[i]; new(big.Rat).Abs(factor).Cmp(big.NewRat(1, 1)) == 0 {
			value = strings.TrimSuffix(factor.RatString(), "1") + value
		} else {
			value = factor.RatString() + "*" + value
		}
		text = appendField(text, fmt.Sprint("  line ", i+1), value)
	}
	return text
}
