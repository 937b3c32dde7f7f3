package engine

import (
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/minimal"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A product of integrals is not linear in its factors' graphs. If found rules take part, the factors are therefore
// reduced exactly first, and their results are multiplied out.

// isFoundProduct reports whether the paper's rules cannot take a product that is more than one integral.
func (r *Recorder) isFoundProduct(p *catalog.Product) bool {
	if len(p.Integrals) == 1 && p.Master.IsOne() {
		return false
	}
	loops := r.families.RuleSet().Loops(p.Master)
	for i := range p.Integrals {
		integral := &p.Integrals[i]
		if !integral.HasIntegerIndices() {
			return false
		}
		if !integral.Family.Covered(&integral.Whole, &integral.Halves) || len(r.families.Preferred()) > 0 && r.isFound(integral) {
			return true
		}
		loops += integral.Family.Loops()
	}
	return loops > r.families.RuleSet().MaxLoops()
}

// recordProducts returns the node of each such product.
func (r *Recorder) recordProducts(w *walk.Walker, products []*catalog.Product) ([]walk.Node, error) {
	if len(products) == 0 {
		return nil, nil
	}
	var factors []*amplitude.Sum
	positions := map[catalog.Integral]int{}
	for _, p := range products {
		for _, integral := range p.Integrals {
			if _, seen := positions[integral]; !seen {
				positions[integral] = len(factors)
				factors = append(factors, &amplitude.Listed(integral).Sums[0])
			}
		}
	}
	ofFactors := r.forFactors()
	ofFactors.countFor = w
	reduced, err := ofFactors.reduceAside(func(aside *walk.Walker) ([]walk.Node, error) { return ofFactors.Record(aside, factors) })
	if err != nil {
		return nil, err
	}
	nodes := make([]walk.Node, len(products))
	for i, p := range products {
		sums := make([][]minimal.Term, len(p.Integrals))
		for k, integral := range p.Integrals {
			sums[k] = reduced[positions[integral]]
		}
		nodes[i] = multiplyOut(w, p.Master, sums)
	}
	return nodes, nil
}

// multiplyOut returns the node of a master times some sums over masters.
func multiplyOut(w *walk.Walker, master feynman.Master, sums [][]minimal.Term) walk.Node {
	if len(sums) == 0 {
		return w.Masters(master)
	}
	var fractions []walk.Fraction
	for _, t := range sums[0] {
		node := multiplyOut(w, master.Times(t.Master, 1), sums[1:])
		fractions = append(fractions, walk.Fraction{Numerator: t.Numerator, Denominator: t.Denominator, Node: node})
	}
	return w.Fractions(fractions)
}
