package basis

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Product returns the node of a master times some sums over masters, multiplied out.
func Product(w *walk.Walker, master feynman.Master, sums [][]graph.Weighted) graph.Node {
	if len(sums) == 0 {
		canonical := Canonical(w, master)
		return w.Scaled(canonical.Weight, w.Leaf(canonical.Master))
	}
	var terms []graph.Node
	for _, t := range sums[0] {
		terms = append(terms, w.Scaled(t.Weight, Product(w, master.Times(t.Master, 1), sums[1:])))
	}
	return w.Plus(terms...)
}

// Canonical writes a product of masters with its built-in factors in their canonical form, such as M2a for M1^2.
func Canonical(w *walk.Walker, product feynman.Master) graph.Weighted {
	var own feynman.Master
	for element, power := range product.Factors() {
		if _, isIntegral := element.Integral(); isIntegral {
			own = own.Times(element.Master(), power)
		}
	}
	builtin := product.Times(own, -1)
	var ratio gamma.Product
	if w.RuleSet.Loops(builtin) > w.RuleSet.MaxLoops() {
		builtin, ratio, _ = w.RuleSet.AsFourLoop(builtin)
	} else if p, err := w.RuleSet.Resolve(nil, builtin); err == nil {
		builtin, ratio = p.Master, p.Gammas
	}
	return graph.Weighted{Master: builtin.Times(own, 1), Weight: w.Table.Gammas(&ratio)}
}
