package verifier

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A geometry is what package integrand knows of a group of families.
type geometry struct {
	*integrand.Group
	families map[catalog.Family]*integrand.Family
	members  map[*integrand.Family]catalog.Family
}

func newGeometry(group *catalog.Group, at point) *geometry {
	g := &geometry{families: map[catalog.Family]*integrand.Family{}, members: map[*integrand.Family]catalog.Family{}}
	var list []*integrand.Family
	for i, member := range group.Members {
		family := at.asStated(member, group.Shapes[i])
		g.families[member] = family
		g.members[family] = member
		list = append(list, family)
	}
	g.Group = integrand.NewGroup(list, stream(at.seed, "Feynman parameters"))
	return g
}

// asStated returns a family's own lines. The reducer's view says only what there is to check: which lines it takes,
// and under which top sectors.
func (p point) asStated(family catalog.Family, taken *shape.Family) *integrand.Family {
	own := family.Custom()
	if own == nil {
		builtin, _ := catalog.WithLines(catalog.Integral{Family: family})
		set := builtin.Family.Set
		return integrand.Builtin(set).Family([]lines.Mask{lines.FirstLines(len(set.Denominators()))})
	}
	valueOf := func(name string) *big.Rat {
		if p.isOpen() {
			return p.symbol(name, nil)
		}
		for _, power := range requiredScale(own, new(feynman.Indices)) {
			if power.Base.Symbol != "" {
				return symbolValue(power.Base)
			}
		}
		return big.NewRat(1, 1)
	}
	return integrand.Stated(&own.Definition, valueOf, usableLines(taken)).Family(taken.Tops)
}

func usableLines(taken *shape.Family) (usable lines.Mask) {
	for i, p := range taken.List.Propagators {
		if p.Line[:taken.List.Space.Products()].First() >= 0 {
			usable |= 1 << i
		}
	}
	return usable
}

// requiredScale returns the powers of the open symbol, or of a number, that the reducer takes out of an integral.
func requiredScale(family *custom.Family, whole *feynman.Indices) (powers feynman.Scale) {
	scale, required := family.ShapeScale(whole)
	for _, power := range scale {
		if required && (power.Base.Symbol == "" || power.Base.Symbol != family.Definition.Unit.Symbol) {
			powers = append(powers, power)
		}
	}
	return powers
}

// symbolValue is where the checks take a symbol that scales out. It is not the reducer's unit, so its powers are checked too.
func symbolValue(base feynman.Base) *big.Rat {
	if base.Numerator < 0 {
		return big.NewRat(-5, 7)
	}
	return big.NewRat(5, 7)
}

// inStatedUnits restores an integral's scale, but for a power with d that is the same throughout a group.
func inStatedUnits(integral catalog.Integral, value element) element {
	own := integral.Family.Custom()
	if own == nil {
		return value
	}
	for _, power := range requiredScale(own, &integral.Whole) {
		base := integrand.Power(symbolValue(power.Base), power.Base.Power)
		base.Mul(base, big.NewRat(power.Base.Numerator, power.Base.Denominator))
		factor := integrand.Residue(integrand.Power(base, power.Exponent.Whole))
		value.Mul(&value, &factor)
	}
	return value
}
