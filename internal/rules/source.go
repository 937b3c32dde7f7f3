package rules

import "strings"

// A Source is the place in the paper of a family, an identity or a rule.
// With neither an equation nor a section, the paper does not have it.
type Source struct {
	Equation string // the printed number, such as "3.13"
	Section  string // for what the paper gives without a number
	OwnLabel bool   // the label is not that of an equation in the paper's TeX source
}

// SourceOf returns the place of one of the family's rules.
func (f *Family) SourceOf(rule *Rule) (source Source, mirrored bool) {
	if rule.Solve == "" {
		return rule.Source, false
	}
	label, mirrored := strings.CutSuffix(rule.Label, "'")
	for _, recipe := range f.Identities {
		if recipe.Label == label {
			return recipe.Source, mirrored
		}
	}
	return Source{}, mirrored
}
