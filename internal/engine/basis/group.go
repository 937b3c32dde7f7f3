package basis

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// indexed returns an integral of the group as one of a list, and the number by which they differ.
func (b *Basis) indexed(integral catalog.Integral) part {
	family := b.group.Shapes[b.positions[integral.Family]]
	return single(family.List, family.Factor(&integral.Whole), found.NewKey(&integral.Whole))
}

// valueOf returns the value of a form's integral with given dots, if the built-in basis has it for the group.
// A user's family has the built-in HQET masters, but massless ones of its own.
func (b *Basis) valueOf(signature shape.Signature, dots tabulated.Dots) ([]tabulated.Multiple, bool) {
	if b.WithoutTable {
		return nil, false
	}
	ruleSet := b.walker.RuleSet
	value, known := tabulated.Value(ruleSet, signature, dots)
	isMassless := func(t tabulated.Multiple) bool { return ruleSet.HasMassless(t.Master) }
	if catalog.IsOwn(b.group.Members[0]) && slices.ContainsFunc(value, isMassless) {
		return nil, false
	}
	return value, known
}

// isPlainHQET reports whether a family's diagrams have only massless lines and heavy ones, and at most four loops.
func isPlainHQET(f *shape.Family) bool {
	space := f.List.Space
	if space.Loops > 4 || len(space.Gram) != 1 || !space.Gram[0][0].Equal(rational.Int(1)) {
		return false
	}
	for _, top := range f.Tops {
		for i := range top.All() {
			p := f.List.Propagators[i]
			if p.Kind != shape.Heavy && (p.Kind != shape.Square || !p.Line[space.Products()].IsZero() || !p.Momentum[space.Loops].IsZero()) {
				return false
			}
		}
	}
	return true
}

// finish keeps the rules, which are of use next time even after an error or an interruption. It names the integral at
// which they are stuck, in the user's family if it is one of that.
func (b *Basis) finish(err *error) {
	b.rules.Save()
	stuck, ok := errors.AsType[*walk.StuckError](*err)
	if !ok {
		return
	}
	indices := stuck.Key.Indices()
	if i := slices.IndexFunc(b.group.Shapes, func(f *shape.Family) bool { return f.List == stuck.List }); i >= 0 {
		*err = fmt.Errorf("cannot reduce %v: %w", catalog.Integral{Family: b.group.Members[i], Whole: indices}, *err)
		return
	}
	*err = fmt.Errorf("cannot reduce the integral with the indices %v of the lines %s, which comes from family %s: %w",
		indices[:len(stuck.List.Propagators)], stuck.List.Formulas(), b.group.Members[0].Name(), *err)
}
