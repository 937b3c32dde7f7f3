package custom

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// HasExternalMomentum reports whether the denominators have an external vector that is no velocity.
func (f *Family) HasExternalMomentum() bool {
	isMomentum := func(external int) bool { return f.Definition.length(external) == nil }
	return slices.ContainsFunc(f.Definition.externalsOf(f.denominators()), isMomentum)
}

// InExternals writes a momentum, given in the external vectors of the family's shape, in those of the user.
func (f *Family) InExternals(momentum rational.Vector) (names []string, weights rational.Vector) {
	g := f.general()
	weights = momentum.Times(g.stretch)
	for k, external := range f.Definition.externalsOf(g.usable) {
		names = append(names, f.Definition.Externals[external])
		if length := f.Definition.length(external); length != nil {
			weights[k] = weights[k].Quo(rational.FromRat(length))
		}
	}
	return names, weights
}
