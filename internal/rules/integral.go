package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// An Integral is one of a rule set's family.
type Integral = feynman.Integral[*Family]

// A Multiple is Coefficient·Integral.
type Multiple struct {
	Coefficient rational.Number
	Integral    Integral
}

// Signature implements feynman.Family.
func (f *Family) Signature() feynman.Signature {
	return feynman.Signature{Name: f.Name, Indices: len(f.Lines), Denominators: len(f.Denominators())}
}

// NewIntegral returns the integral of the named family with the given indices: those of the lines,
// then the powers of the numerators, which are 0 where omitted. Its error is an *feynman.IndexError.
func (b *RuleSet) NewIntegral(family string, indices []int) (Integral, error) {
	f, err := b.findFamily(family, len(indices))
	if err != nil {
		return Integral{}, err
	}
	integral := Integral{Family: f}
	for i, n := range indices {
		switch {
		case n > feynman.MaxIndex || n < -feynman.MaxIndex:
			return Integral{}, &feynman.IndexError{Position: i, Cause: fmt.Sprintf("the index %s = %d is past the limit of ±%d", f.IndexName(i), n, feynman.MaxIndex)}
		case n < 0 && f.Sign(i) < 0:
			return Integral{}, &feynman.IndexError{Position: i, Cause: fmt.Sprintf("the numerator power %s = %d is negative", f.IndexName(i), n)}
		}
		integral.Whole[i] = int16(f.Sign(i) * n)
	}
	return integral, nil
}

func (b *RuleSet) findFamily(name string, count int) (*Family, error) {
	for f := range b.allFamilies {
		if f.Name == name && len(f.Denominators()) <= count && count <= len(f.Lines) {
			return f, nil
		}
	}
	var counts []string
	hint := ""
	for f := range b.allFamilies {
		if f.Name == name {
			counts = append(counts, f.describeCount())
		} else if strings.EqualFold(f.Name, name) {
			hint = fmt.Sprintf(" (did you mean %s?)", f.Name)
		}
	}
	if counts == nil {
		return nil, &feynman.IndexError{Position: -1, Cause: fmt.Sprintf("unknown family %q%s; the families are %s", name, hint, b.familyNames())}
	}
	return nil, &feynman.IndexError{Position: -1, Cause: fmt.Sprintf("wrong number of indices: %s takes %s, not %d", name, strings.Join(counts, " or "), count)}
}

func (b *RuleSet) familyNames() string {
	var names []string
	for _, f := range b.Families {
		if !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	if fourLoops := b.FourLoopFamilies(); len(fourLoops) > 0 {
		names = append(names, fourLoops[0].Name+" to "+fourLoops[len(fourLoops)-1].Name)
	}
	return strings.Join(names, ", ")
}

func (f *Family) describeCount() string {
	text := fmt.Sprintf("%d indices", len(f.Denominators()))
	switch f.Numerators {
	case 0:
		return text
	case 1:
		return text + " and an optional numerator power"
	default:
		return fmt.Sprintf("%s and up to %d numerator powers", text, f.Numerators)
	}
}
