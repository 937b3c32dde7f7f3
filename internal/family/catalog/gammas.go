package catalog

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/oneloop"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A ClosedProduct is Number·Gammas·Product. With all its scales it also has the factor Restored.
type ClosedProduct struct {
	Number   rational.Number
	Gammas   gamma.Product
	Product  Product
	Restored feynman.Scale
}

// TakeGammas rewrites the factors that keep a product from being reduced, where they are products of Γ functions: built-in
// integrals with indices that the paper's rules do not take, and four-loop ones. Each becomes Γ functions times
// a power of a one-loop basis integral, which keeps its number of loops.
func (c *Catalog) TakeGammas(p Product) ClosedProduct {
	closed := ClosedProduct{Number: rational.Int(1), Product: Product{Master: p.Master}}
	take := func(gammas gamma.Product, loops int, isMassless bool) {
		i := slices.IndexFunc(c.ruleSet.Basis, func(b rules.BasisIntegral) bool { return b.Loops == 1 && b.Massless == isMassless })
		closed.Gammas = closed.Gammas.Times(gammas, 1).Times(c.ruleSet.Basis[i].Gammas, -loops)
		closed.Product.Master = closed.Product.Master.Times(c.ruleSet.Master(c.ruleSet.Basis[i].Name), loops)
	}
	for basis, power := range c.ruleSet.Factors(p.Master) {
		if basis.Loops > c.ruleSet.MaxLoops() && !basis.Irreducible && power > 0 {
			closed.Product.Master = closed.Product.Master.Times(c.ruleSet.Master(basis.Name), -power)
			take(gamma.Product{}.Times(basis.Gammas, power), power*basis.Loops, false)
		}
	}
	for _, integral := range p.Integrals {
		value, isClosed := closedForm(integral)
		if !isClosed || integral.Family.Covered(&integral.Whole, &integral.Halves) && c.checkInsertions(integral) == nil {
			closed.Product.Integrals = append(closed.Product.Integrals, integral)
			continue
		}
		plain, isInPaper := InRuleSet(integral)
		closed.Number = closed.Number.Mul(value.Number)
		take(value.Gammas, integral.Family.Loops(), isInPaper && plain.Family.Massless())
	}
	closed.Restored = p.Scale(true).Times(closed.Product.Scale(true).Power(-1))
	return closed
}

// closedForm returns a built-in integral as a number times Γ functions, if its loops can be integrated one after another.
func closedForm(integral Integral) (oneloop.Product, bool) {
	numerators := integral.Halves[integral.Family.Signature().Denominators:]
	if IsOwn(integral.Family) || slices.ContainsFunc(numerators, func(n int16) bool { return n != 0 }) {
		return oneloop.Product{}, false
	}
	geometry, err := integral.Family.Shape()
	if err != nil {
		return oneloop.Product{}, false
	}
	value, ok := oneloop.OfFamily(geometry, &integral.Whole, &integral.Halves)
	return value, ok && len(value.Powers)+len(value.Roots) == 0 && value.Pi == 0
}
