package source

import (
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// notes tell the user what was assumed, each thing once.
type notes struct {
	note func(string)
	told map[string]bool
	seen map[pattern]bool
	// takers has the first family that takes a symbol with a sign.
	takers map[signedSymbol]*custom.Family
}

type signedSymbol struct {
	name string
	sign int
}

// A pattern is all that the assumptions about an integral depend on.
type pattern struct {
	family                   *custom.Family
	denominators, numerators lines.Mask
	isCovered                bool
}

func newNotes(note func(string)) *notes {
	return &notes{note, map[string]bool{}, map[pattern]bool{}, map[signedSymbol]*custom.Family{}}
}

func (n *notes) aboutIntegral(integral *catalog.Integral) {
	family := integral.Family.Custom()
	if family == nil {
		return
	}
	p := pattern{family: family}
	for i, index := range integral.Whole {
		if index > 0 {
			p.denominators |= 1 << i
		} else if index < 0 {
			p.numerators |= 1 << i
		}
	}
	if family.Covered(&integral.Whole, &integral.Halves) {
		p.numerators = 0 // They matter only in that they can keep the paper's rules from applying.
		p.isCovered = true
	}
	if n.seen[p] {
		return
	}
	n.seen[p] = true
	for _, a := range family.Assumptions(&integral.Whole) {
		if !n.told[a.Text] {
			n.told[a.Text] = true
			n.note(a.String())
		}
	}
	n.aboutSigns(family, p.denominators)
}

// aboutSigns speaks of a symbol that could not be given one sign: the i0 of two families contradict each other,
// or an earlier source has already taken the other sign.
func (n *notes) aboutSigns(family *custom.Family, denominators lines.Mask) {
	signs := family.Signs(denominators)
	for _, name := range slices.Sorted(maps.Keys(signs)) {
		taken := signedSymbol{name, signs[name]}
		if n.takers[taken] != nil {
			continue
		}
		n.takers[taken] = family
		if positive, negative := n.takers[signedSymbol{name, 1}], n.takers[signedSymbol{name, -1}]; positive != nil && negative != nil {
			n.note(fmt.Sprintf("%s is taken to be positive in family %s, but negative in family %s, so their results do not hold together; "+
				"--set %[1]s=NUMBER gives it one value in both", name, positive.Name(), negative.Name()))
		}
	}
}

func (n *notes) aboutDefinitions(families []*custom.Family) {
	for _, family := range families {
		for _, text := range family.Definition.Notes {
			n.note(text)
		}
	}
}

// aboutValues speaks of a residual energy that was set above the threshold, where a number has the other i0.
func (n *notes) aboutValues(ruleSet *rules.RuleSet, texts Texts, values catalog.Values) {
	if len(values) == 0 {
		return
	}
	unset, err := texts.families(ruleSet, nil)
	if err != nil {
		return // The lines have a meaning only with the values.
	}
	for _, family := range unset.Own() {
		for _, symbol := range family.EnergySymbols() {
			if value := values[symbol]; value != nil && !value.IsSymbolic() && value.Sign() > 0 && !n.told[symbol] && !slices.Contains(family.Definition.Positive, symbol) {
				n.told[symbol] = true
				n.note(fmt.Sprintf("%s is a residual energy, and --set makes it positive: a line q*v + %[1]s is then taken with -i0, "+
					"which keeps it below its threshold; for +i0, leave %[1]s open or make it negative", symbol))
			}
		}
	}
}

func (n *notes) aboutMasters(path string, masters []catalog.Integral) {
	if path != "" && len(masters) == 0 {
		n.note(path + " lists no masters")
	}
}
