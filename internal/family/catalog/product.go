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
// Unless it [Catalog.IsOneDiagram], its factors are reduced one by one, and their masters multiply.
func (c *Catalog) CheckProduct(p Product) error {
	if len(p.Integrals) == 1 && p.Master.IsOne() && p.Integrals[0].HasIntegerIndices() || c.IsOneDiagram(p) {
		return nil
	}
	loops, hasOwn, hasFourLoop := c.ruleSet.Loops(p.Master), false, c.hasFourLoopFactor(p.Master)
	for _, integral := range p.Integrals {
		isCovered := integral.Family.Covered(&integral.Whole, &integral.Halves)
		if !isCovered && IsOwn(integral.Family) {
			hasOwn = true
			continue
		}
		loops += integral.Family.Loops()
		hasFourLoop = hasFourLoop || !isCovered
		if err := c.checkInsertions(integral); err != nil {
			return err
		}
	}
	hasDivisor := false
	for basis, power := range c.ruleSet.Factors(p.Master) {
		hasDivisor = hasDivisor || power < 0
		if power < 0 && !basis.Insertion {
			return fmt.Errorf("division by the integral %s", basis.Name)
		}
	}
	// A longer product with a four-loop name would not be read back: see TakeSymbols.
	switch most := c.ruleSet.MaxLoops() + 1; {
	case hasFourLoop && hasDivisor:
		return errors.New("a four-loop integral cannot be divided by another integral")
	case hasFourLoop && loops > most:
		return fmt.Errorf("this product of integrals has %d loops, and the limit is %d with a four-loop factor that is no product of Gamma functions", loops, most)
	case loops <= 0 && hasDivisor:
		return errors.New("division by an integral")
	case loops <= 0 && !hasOwn:
		return errors.New("this term has no integral")
	}
	return nil
}

// IsOneDiagram reports whether the paper's rules take a product as a whole. That depends on the loops of its factors
// and on their non-integer indices alone.
func (c *Catalog) IsOneDiagram(p Product) bool {
	if !c.IsInPaper(p) || slices.ContainsFunc(p.Integrals, func(in Integral) bool { return c.checkIndices(in) != nil }) {
		return false
	}
	standIns := make([]rules.Integral, len(p.Integrals))
	for i, integral := range p.Integrals {
		standIns[i] = c.standIn(integral)
	}
	_, err := c.ruleSet.Resolve(standIns, p.Master)
	return err == nil
}

// checkInsertions tells why the paper's rules do not take the non-integer indices of an integral, or returns nil.
func (c *Catalog) checkInsertions(integral Integral) error {
	if integral.HasIntegerIndices() {
		return nil
	}
	if err := c.checkIndices(integral); err != nil {
		return err
	}
	_, err := c.ruleSet.Resolve([]rules.Integral{c.standIn(integral)}, feynman.Master{})
	return err
}

// checkIndices returns a *feynman.IndexError for the first index of a built-in integral that no insertion gives.
func (c *Catalog) checkIndices(integral Integral) error {
	family, isBuiltin := integral.Family.(*builtin)
	for i, n := range integral.Halves {
		if n == 0 || !isBuiltin {
			continue
		}
		if cause := family.refuse(i, int(n)); cause != "" {
			index := feynman.AppendIndex(nil, int(integral.Whole[i]), int(n))
			return &feynman.IndexError{Position: i, Cause: fmt.Sprintf(
				"no diagram of up to %d loops gives the index %s = %s: %s", c.ruleSet.MaxLoops(), family.data.IndexName(i), index, cause)}
		}
	}
	return nil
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
