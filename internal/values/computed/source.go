package computed

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

// A source writes a master as number·scale times an integral of a list whose lines are numbers.
type source struct {
	list    *shape.List
	indices feynman.Indices
	number  rational.Number
	scale   feynman.Scale
	// assumed has the bases of the scale that could be negative, for all that the user has said.
	assumed []feynman.Base
}

func outOfReach(format string, arguments ...any) error {
	return &merging.OutOfReachError{Cause: fmt.Sprintf(format, arguments...)}
}

func (s *source) sector() (sector lines.Mask) {
	for i, n := range s.indices {
		if n > 0 {
			sector |= 1 << i
		}
	}
	return sector
}

// sourceOf returns the source of an element, or a *merging.OutOfReachError.
func sourceOf(families *catalog.Catalog, element feynman.Element) (source, error) {
	integral, err := integralOf(families, element)
	if err != nil {
		return source{}, err
	}
	geometry, err := integral.Family.Shape()
	if err != nil {
		return source{}, outOfReach("%v", err)
	}
	s := source{list: geometry.List, indices: integral.Whole, number: geometry.Factor(&integral.Whole), scale: catalog.MasterScale(element.Master(), false)}
	switch sector := s.sector(); {
	case !integral.HasIntegerIndices():
		return s, outOfReach("it has an index that depends on d")
	case s.list.Cut() != 0:
		return s, outOfReach("it has a cut line")
	case s.list.Scaleless(sector):
		return s, outOfReach("it has no scale, so it is 0 and no master")
	case s.list.Relation(sector) != nil:
		return s, outOfReach("its lines are dependent, so it is no master")
	}
	family := integral.Family.Custom()
	if family == nil {
		return s, nil
	}
	if families.IsOpen() {
		if s, err = s.inNumbers(families); err != nil {
			return s, err
		}
	}
	s = s.reversed(&family.Definition)
	for _, p := range s.scale {
		isSettled := p.Base.Symbol == "" || p.Base.Power%2 == 0 || p.Base.Symbol == families.Energy().Symbol ||
			slices.Contains(family.Definition.Positive, p.Base.Symbol)
		if !isSettled && p.Exponent.Halves != 0 {
			s.assumed = append(s.assumed, p.Base)
		}
	}
	return s, nil
}

// integralOf returns the integral that an element is. That of a built-in one is its diagram.
func integralOf(families *catalog.Catalog, element feynman.Element) (catalog.Integral, error) {
	if integral, isOwn := catalog.IntegralOf(element); isOwn {
		return integral, nil
	}
	ruleSet := families.RuleSet()
	basis := ruleSet.BasisAt(element.Rank)
	switch {
	case basis == nil || basis.Name != element.Name:
		return catalog.Integral{}, outOfReach("it is no integral")
	case basis.Proportional:
		return catalog.Integral{}, outOfReach("it is defined by Gamma functions, and is only proportional to a diagram")
	}
	diagram := ruleSet.DiagramOf(basis)
	if !slices.Contains(ruleSet.FourLoopFamilies(), diagram.Family) {
		return families.Builtin(diagram), nil
	}
	group, err := families.FourLoops()
	if err != nil {
		return catalog.Integral{}, err
	}
	member := slices.IndexFunc(group.Members, func(f catalog.Family) bool { return f.Name() == diagram.Family.Name })
	return catalog.Integral{Family: group.Members[member], Whole: diagram.Whole}, nil
}
