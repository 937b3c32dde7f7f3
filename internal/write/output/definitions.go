package output

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/topologies"
)

const conventions = `# Each loop has the measure d^d k/(i*pi^(d/2)), v^2 = 1, and w is the residual energy.
# Formulas and results are at -2*w = 1, or at -p^2 = 1 for massless integrals.
`

const familyConventions = `# An integrand is the product of numerator^index, divided by that of line^index.
# At any w a heavy line is (k.v + w)/w, and an integral is its result times its scale.
`

// WriteFamilies writes each family's lines, numerators and scale.
func WriteFamilies(w io.Writer, families []*topologies.Family) error {
	text := []byte(conventions + familyConventions)
	for _, family := range families {
		indices := indexNames(family.Lines())
		if numerators := family.Numerators(); len(numerators) > 0 {
			indices += ";" + indexNames(numerators)
		}
		text = fmt.Appendf(text, "\n%s(%s)\n", family.Name(), indices)
		text = appendField(text, "loops", fmt.Sprint(family.Loops()))
		for _, line := range family.Lines() {
			text = appendField(text, "line "+line.Index, line.Formula)
		}
		for _, numerator := range family.Numerators() {
			text = appendField(text, "numerator "+numerator.Index, numerator.Formula)
		}
		text = appendField(text, "scale", family.Scale())
	}
	_, err := w.Write(text)
	return err
}

// WriteBasis writes each basis integral's definition.
func WriteBasis(w io.Writer, basis []rules.BasisIntegral) error {
	text := []byte(conventions)
	for _, integral := range basis {
		text = fmt.Appendf(text, "\n%s = %s\n", integral.Name, integral.Definition)
		text = appendField(text, "loops", fmt.Sprint(integral.Loops))
		if integral.Formula != "" {
			text = appendField(text, "formula", integral.Formula)
		}
	}
	_, err := w.Write(text)
	return err
}

func appendField(dst []byte, label, value string) []byte {
	return fmt.Appendf(dst, "  %-14s %s\n", label, value)
}

func indexNames(definitions []topologies.Definition) string {
	names := make([]string, len(definitions))
	for i, definition := range definitions {
		names[i] = definition.Index
	}
	return strings.Join(names, ",")
}

// WriteMasters writes the masters of each family, one a line, so that the text can be read as a list of integrals.
// Those of all integrands make one list, in which each is defined.
func WriteMasters(w io.Writer, families []catalog.Family, masters [][]feynman.Master) error {
	return writeMasters(w, families, masters, "")
}

// writeMasters puts a mark before each built-in master.
func writeMasters(w io.Writer, families []catalog.Family, masters [][]feynman.Master, mark string) error {
	var text []byte
	var ofIntegrands []feynman.Master
	for i, family := range families {
		if own := family.Custom(); own != nil && own.Definition.FromIntegrands {
			ofIntegrands = append(ofIntegrands, masters[i]...)
			continue
		}
		text = fmt.Appendf(text, "# %s: %d masters\n", family.Name(), len(masters[i]))
		for _, master := range masters[i] {
			_, isIntegral := catalog.SoleIntegral(master)
			text = fmt.Appendln(appendIf(text, !isIntegral, mark), master)
		}
	}
	if len(ofIntegrands) > 0 {
		text = appendMastersOfIntegrands(text, ofIntegrands)
	}
	_, err := w.Write(text)
	return err
}

// appendMastersOfIntegrands writes a master that has no integrand, such as a built-in one, as a comment.
func appendMastersOfIntegrands(text []byte, masters []feynman.Master) []byte {
	slices.SortFunc(masters, feynman.Master.Compare)
	masters = slices.Compact(masters)
	text = fmt.Appendf(text, "# integrands: %d masters\n", len(masters))
	for _, master := range masters {
		defined := definitions{}
		defined.add(master)
		text = append(text, cmp.Or(defined.text(), fmt.Sprintln("#", master))...)
	}
	return text
}
