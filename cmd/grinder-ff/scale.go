package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// scaleNotes tells where --scale does not do what one may expect of it, with the first integral of each kind.
func scaleNotes(in *source.Input) (notes []string) {
	families := in.Families()
	if len(families.Own()) == 0 && in.Texts().Set == "" {
		return nil
	}
	told := map[string]bool{}
	for integral := range amplitude.Integrals(in.Statements()) {
		if text := scaleCaveat(in, *integral); text != "" && !told[text] {
			told[text] = true
			notes = append(notes, fmt.Sprintf("family %s: %s", integral.Family.Name(), text))
		}
	}
	return notes
}

func scaleCaveat(in *source.Input, integral catalog.Integral) string {
	families, energy := in.Families(), in.Families().EnergyName()
	scale := catalog.Product{Integrals: []catalog.Integral{integral}}.Scale(true)
	has := func(test func(feynman.Base) bool) bool {
		return slices.ContainsFunc(scale, func(p feynman.ScalePower) bool { return test(p.Base) })
	}
	own := integral.Family.Custom()
	isOwn := own != nil
	isIntegrand := isOwn && own.Definition.FromIntegrands
	isRestored := isIntegrand && len(scale) > len(catalog.Product{Integrals: []catalog.Integral{integral}}.Scale(false))
	switch {
	case isOwn && !own.HasEnergy() && families.IsOpen() && len(own.Definition.Symbols()) > 0:
		return ""
	case isOwn && own.HasEnergy() && slices.Contains(families.Invariants(), energy) && !has(func(b feynman.Base) bool { return b.Symbol != "" }):
		return energy + " is an open invariant, so --scale leaves your families at the residual energies that their lines have"
	case isIntegrand && !own.HasEnergy() && len(scale) == 0:
		return "--scale is not applied to an integrand without a residual energy; to keep its scale, " +
			"write that as a symbol, as in --set p.p=-s or den(m^2 - k.k)"
	case isRestored && own.HasExternalMomentum():
		return "--scale takes every external vector to be without dimension; if one is a momentum, " +
			"write the energy as a symbol, as in den(k.v + w) with --set p.p=-w^2"
	case isOwn && (!own.HasEnergy() || has(func(b feynman.Base) bool { return b.Symbol != "" })):
		return ""
	case isOwn && families.Value(energy) != nil:
		return "--set gives " + energy + " a value, so --scale leaves your families at the residual energies that their lines have"
	case isOwn && len(scale) > 0:
		return "--scale restores -2*" + energy + " only where it was set to 1, and this family has another number for it"
	case isOwn:
		return ""
	case families.Value(energy) != nil && has(func(b feynman.Base) bool { return b.Symbol == energy }):
		return "--scale keeps the symbol " + energy + ", as it puts in a value from --set only if that is negative and has at most 18 digits"
	case has(func(b feynman.Base) bool { return b == feynman.Momentum }) && fixesMomentum(in):
		return "--scale writes powers of -p^2 for the built-in massless families, and does not put in what --set says of p"
	}
	return ""
}

// fixesMomentum reports whether --set gives a value to p or to p.p.
func fixesMomentum(in *source.Input) bool {
	set := "," + strings.ReplaceAll(in.Texts().Set, " ", "")
	return strings.Contains(set, ",p=") || strings.Contains(set, ",p.p=")
}
