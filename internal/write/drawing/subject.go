package drawing

import (
	"errors"
	"fmt"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// ErrUnknown is wrapped by the error for a name that has no picture.
var ErrUnknown = errors.New("no family, basis integral or integral")

// An IntegralReader reads a text that is one integral of the families.
type IntegralReader func(families *catalog.Catalog, text string) (catalog.Integral, error)

// Of draws what a user's text names: a family, a basis integral or an integral. Any error is a fault of the text.
func Of(ruleSet *rules.RuleSet, families *catalog.Catalog, subject string, read IntegralReader) (*Picture, error) {
	name := strings.TrimSpace(subject)
	if family := families.OwnFamily(name); family != nil {
		return OfUserFamily(family)
	}
	if rank := ruleSet.Rank(name); rank >= 0 {
		return basisPicture(ruleSet, *ruleSet.BasisAt(rank), read)
	}
	family, err := ruleSet.FamilyCalled(name)
	switch {
	case err != nil:
		return nil, err
	case family != nil:
		return OfFamily(family), nil
	case !strings.ContainsAny(name, "([{"):
		return nil, fmt.Errorf("%q is %w", name, ErrUnknown)
	}
	integral, err := read(families, subject)
	if err != nil {
		return nil, err
	}
	if own := integral.Family.Custom(); own != nil {
		return OfUserIntegral(own, integral.Whole)
	}
	builtin, _ := catalog.WithLines(integral)
	return OfIntegral(builtin), nil
}

func basisPicture(ruleSet *rules.RuleSet, basis rules.BasisIntegral, read IntegralReader) (*Picture, error) {
	integral, err := read(catalog.New(ruleSet), basis.Diagram)
	if err != nil {
		return nil, err
	}
	builtin, _ := catalog.WithLines(integral)
	return OfBasis(basis, builtin), nil
}
