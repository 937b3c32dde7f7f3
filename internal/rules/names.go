package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// FamilyCalled returns the family that a user's text names: by name, by ID, or with the names of the
// indices, which may be cut short by dots and may leave out the numerators. It is nil if there is none.
// The error says how to choose, if the text names several.
func (b *RuleSet) FamilyCalled(text string) (*Family, error) {
	compact := strings.NewReplacer(" ", "", "...", "…").Replace(text)
	var found *Family
	var choices []string
	for f := range b.allFamilies {
		if slices.Contains(f.spellings(), compact) {
			found = f
			choices = append(choices, fmt.Sprintf("%s or '%s'", f.ID, f.Heading()))
		}
	}
	if len(choices) > 1 {
		return nil, fmt.Errorf("%s names %d families: write %s", text, len(choices), strings.Join(choices, ", or else "))
	}
	return found, nil
}

// Heading writes the family with the names of its indices, as in "I(n1,n2)" or "J(n1,…,n5;n0)".
func (f *Family) Heading() string { return f.shortOpening() + f.closing() }

func (f *Family) spellings() []string {
	var indices []string
	for i := range f.Denominators() {
		indices = append(indices, f.IndexName(i))
	}
	short := f.shortOpening()
	long := f.Name + "(" + strings.Join(indices, ",")
	return []string{f.Name, f.ID, short + ")", short + f.closing(), long + ")", long + f.closing()}
}

// shortOpening is the heading up to the last denominator.
func (f *Family) shortOpening() string {
	count := len(f.Denominators())
	separator := ","
	if count > 2 {
		separator = ",…,"
	}
	return f.Name + "(" + f.IndexName(0) + separator + f.IndexName(count-1)
}

// closing is the heading after the last denominator.
func (f *Family) closing() string {
	count := len(f.Denominators())
	text := ""
	for i := count; i < len(f.Lines); i++ {
		text += string(feynman.IndexSeparator(i, count)) + f.IndexName(i)
	}
	return text + ")"
}
