package basis

import (
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Product returns the node of a master times some sums over masters, multiplied out.
func Product(w *walk.Walker, master feynman.Master, sums [][]graph.Weighted) graph.Node {
	type tail struct {
		master feynman.Master
		sums   int
	}
	nodes := map[tail]graph.Node{} // Without them the work would grow exponentially with the factors.
	var product func(feynman.Master, [][]graph.Weighted) graph.Node
	product = func(master feynman.Master, sums [][]graph.Weighted) graph.Node {
		if len(sums) == 0 {
			canonical := Canonical(w, master)
			return w.Scaled(canonical.Weight, w.Leaf(canonical.Master))
		}
		key := tail{master, len(sums)}
		if _, isKnown := nodes[key]; !isKnown {
			var terms []graph.Node
			for _, t := range sums[0] {
				terms = append(terms, w.Scaled(t.Weight, product(master.Times(t.Master, 1), sums[1:])))
			}
			nodes[key] = w.Plus(terms...)
		}
		return nodes[key]
	}
	return product(master, sums)
}

// Canonical writes a product of masters with its built-in factors in their canonical form, such as M2a for M1^2.
func Canonical(w *walk.Walker, product feynman.Master) graph.Weighted {
	var own feynman.Master
	for element, power := range product.Factors() {
		if _, isIntegral := element.Integral(); isIntegral {
			own = own.Times(element.Master(), power)
		}
	}
	builtin, ratio := w.RuleSet.CanonicalProduct(product.Times(own, -1))
	return graph.Weighted{Master: builtin.Times(own, 1), Weight: w.Table.Gammas(&ratio)}
}
