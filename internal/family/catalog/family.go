package catalog

import (
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Family is a list of lines whose integrals can be reduced. Its implementations are pointers.
type Family interface {
	feynman.Family
	Name() string
	Loops() int
	// Custom returns the family if it is the user's, and nil if it is built in.
	Custom() *custom.Family
	// Shape returns the lines in rational numbers, or tells why found rules cannot take them. Callers must not change it.
	Shape() (*shape.Family, error)
	// Check tells why an integral cannot be reduced, or returns nil.
	Check(whole, halves *feynman.Indices) error
	// Covered reports whether the paper's rules take an integral. Found rules take any other that Check accepts.
	// Before a step of found rules hands an integral to Expand, it must ask [CoveredInUnits] instead.
	Covered(whole, halves *feynman.Indices) bool
	// Scale returns the dimensionful factor that an integral lacks: in the rule set's units if it is covered,
	// and otherwise in those of its group's shapes.
	// It is part of every result if required is set, and otherwise only on request.
	Scale(whole, halves *feynman.Indices) (scale feynman.Scale, required bool)
	// Expand writes a covered integral in the rule set's families, or tells why that is impossible.
	Expand(whole, halves *feynman.Indices, spend rules.Spender) ([]rules.Multiple, error)
}

// An Integral is one of a built-in family, or of a user's. A Catalog makes them.
type Integral = feynman.Integral[Family]
