package topologies

import (
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// MaxIndex is the largest size of an index or a numerator power.
const MaxIndex = 100

// An Integral is a family with a power for each line. Integrals are comparable. The zero value is not valid.
type Integral feynman.Opaque[rules.Integral]

// An IndexError says why a name and a list of indices are no integral.
type IndexError struct {
	// Position counts the indices from 0. It is −1 if the name or the number of indices is at fault.
	Position int
	Cause    string
}

func (e *IndexError) Error() string { return e.Cause }

// NewIntegral returns the integral of the named family with the given indices: those of the lines,
// then the powers of the numerators, which are 0 where omitted. Its error is an *IndexError.
func NewIntegral(family string, indices ...int) (Integral, error) {
	integral, err := ruleSet().NewIntegral(family, indices)
	if fault, ok := errors.AsType[*feynman.IndexError](err); ok {
		return Integral{}, (*IndexError)(fault)
	}
	return Integral(feynman.Hide(integral)), err
}

// Family returns the integral's family.
func (in Integral) Family() *Family {
	data := feynman.Reveal(in).Family
	if position := slices.Index(ruleSet().Families, data); position >= 0 {
		return families()[position]
	}
	if position := slices.Index(fourLoops(), data); position >= 0 {
		return fourLoopFamilies()[position]
	}
	return nil
}

// Indices returns the indices of the lines, then the powers of all numerators.
func (in Integral) Indices() []int {
	var indices []int
	for _, n := range feynman.Reveal(in).Written() {
		indices = append(indices, n.Whole)
	}
	return indices
}

// String writes the integral as in "Ib(1,1,1,1,1,1,1,1;0)".
func (in Integral) String() string { return feynman.Reveal(in).String() }
