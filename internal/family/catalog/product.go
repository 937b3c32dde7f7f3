package catalog

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Product is some integrals times powers of basis integrals.
type Product struct {
	Integrals []Integral
	Master    feynman.Master
}

// HasIntegral reports whether the product is not 1.
func (p Product) HasIntegral() bool { return len(p.Integrals) > 0 || !p.Master.IsOne() }

// CheckProduct tells why a product cannot be reduced, or returns nil. The message does not repeat the product.
//
// An integral of the user's that needs found rules is only a factor, whatever its masters are. The other factors
// must make one integral of the built-in basis together, which depends on their loops and non-integer indices alone.
func (c *Catalog) CheckProduct(p Product) error {
	hasNonInteger := slices.ContainsFunc(p.Integrals, func(in Integral) bool { return !in.HasIntegerIndices() })
	if len(p.Integrals) == 1 && p.Master.IsOne() && !hasNonInteger {
		return nil
	}
	var covered []rules.Integral
	loops, hasFourLoop, hasFound := c.ruleSet.Loops(p.Master), false, false
	for _, integral := range p.Integrals {
		switch {
		case integral.Family.Covered(&integral.Whole, &integral.Halves):
			covered = append(covered, c.standIn(integral))
			loops += integral.Family.Loops()
		case IsOwn(integral.Family):
			hasFound = true
		default:
			hasFourLoop = true
			loops += integral.Family.Loops()
		}
	}
	switch {
	case hasFound && hasNonInteger:
		return errors.New("an integral with a non-integer index cannot multiply one that needs found rules")
	case hasFound && loops == 0 && p.Master.IsOne():
		return nil
	case loops > c.ruleSet.MaxLoops():
		return c.checkPastPaper(loops, !hasNonInteger && c.isPlainHQET(covered, p.Master))
	case hasFourLoop && !hasFound, c.hasFourLoopFactor(p.Master): // Only a divisor can have left so few loops.
		return errors.New("a four-loop integral cannot be divided by another integral")
	}
	_, err := c.ruleSet.Resolve(covered, p.Master)
	return err
}

// checkPastPaper is for a product with more loops than the paper has. The basis goes one loop further, in plain HQET.
func (c *Catalog) checkPastPaper(loops int, isPlain bool) error {
	most := c.ruleSet.MaxLoops() + 1
	if loops > most {
		return fmt.Errorf("this product of integrals has %d loops, and the limit is %d", loops, most)
	}
	if !isPlain {
		return fmt.Errorf("this product of integrals has %d loops, and the limit is %d with a massless factor, a divisor or a non-integer index", loops, most-1)
	}
	return nil
}

// isPlainHQET reports whether a product has no massless factor, and no divisor.
func (c *Catalog) isPlainHQET(integrals []rules.Integral, master feynman.Master) bool {
	for basis, power := range c.ruleSet.Factors(master) {
		if basis.Massless || power < 0 {
			return false
		}
	}
	return !slices.ContainsFunc(integrals, func(in rules.Integral) bool { return in.Family.Massless() })
}

// hasFourLoopFactor reports whether a four-loop basis integral is among the factors of a master.
func (c *Catalog) hasFourLoopFactor(master feynman.Master) bool {
	for basis := range c.ruleSet.Factors(master) {
		if basis.Loops > c.ruleSet.MaxLoops() {
			return true
		}
	}
	return false
}

// TakeSymbols returns the product without the four-loop basis integrals that are only symbols in it, and those.
// The first release had no such names, so text that was written for it may use one as a coefficient.
// That is so wherever it multiplies an integral of up to three loops, with which it would be past the limit.
func (c *Catalog) TakeSymbols(p Product) (Product, feynman.Master) {
	var symbols feynman.Master
	for element, power := range p.Master.Factors() {
		if element.Rank >= len(c.ruleSet.Basis) {
			symbols = symbols.Times(element.Master(), power)
		}
	}
	if symbols.IsOne() {
		return p, symbols
	}
	rest := Product{p.Integrals, p.Master.Times(symbols, -1)}
	if !rest.HasIntegral() || !c.IsInPaper(rest) {
		return p, feynman.Master{}
	}
	return rest, symbols
}

// IsInPaper reports whether the paper's rules and basis cover each factor of a product.
func (c *Catalog) IsInPaper(p Product) bool {
	isFound := func(in Integral) bool { return !in.Family.Covered(&in.Whole, &in.Halves) }
	return !c.hasFourLoopFactor(p.Master) && !slices.ContainsFunc(p.Integrals, isFound)
}

// standIn returns an integral of the rule set with the same loops and non-integer indices.
func (c *Catalog) standIn(integral Integral) rules.Integral {
	if builtin, ok := InRuleSet(integral); ok {
		return builtin
	}
	i := slices.IndexFunc(c.ruleSet.Families, func(f *rules.Family) bool {
		return f.Loops == integral.Family.Loops() && !f.Massless()
	})
	return rules.Integral{Family: c.ruleSet.Families[i]}
}

// Scale returns the product's dimensionful factor: all of it, or only what is required. Basis integrals are numbers.
// A massless integral that is an insertion has none: its power of −p² is the non-integer index of the line that holds it.
func (p Product) Scale(all bool) feynman.Scale {
	if !all && !slices.ContainsFunc(p.Integrals, func(in Integral) bool { return IsOwn(in.Family) }) {
		return nil
	}
	var scale feynman.Scale
	inserted := p.loopsInLightLines()
	for _, integral := range p.Integrals {
		if builtin, ok := InRuleSet(integral); ok && builtin.Family.Massless() {
			if own := builtin.Family.Loops + (Product{Integrals: []Integral{integral}}).loopsInLightLines(); own <= inserted {
				inserted -= own
				continue
			}
		}
		if own, required := integral.Family.Scale(&integral.Whole, &integral.Halves); all || required {
			scale = scale.Times(own)
		}
		if own := integral.Family.Custom(); own != nil && all {
			scale = scale.Times(own.OptionalScale(&integral.Whole))
		}
	}
	return scale
}

func (p Product) loopsInLightLines() int {
	loops := 0
	for _, integral := range p.Integrals {
		builtin, ok := InRuleSet(integral)
		if !ok {
			continue
		}
		for i, l := range builtin.Family.Lines {
			if l.Kind == lines.KindLight {
				loops -= int(builtin.Halves[i])
			}
		}
	}
	return loops
}
