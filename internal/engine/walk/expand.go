package walk

import (
	"slices"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Products returns the node of each product, by the paper's rules.
func (w *Walker) Products(products []*catalog.Product) ([]graph.Node, error) {
	return w.expandAll(products, false)
}

// SharedProducts is Products for a few at a time. It is slower, but shares the integrals of Visit and of earlier calls.
func (w *Walker) SharedProducts(products []*catalog.Product) ([]graph.Node, error) {
	return w.expandAll(products, true)
}

func (w *Walker) expandAll(products []*catalog.Product, shared bool) ([]graph.Node, error) {
	e := expander{spend: w.paper.spend, ruleSet: w.RuleSet, resolved: make([]rules.Product, 0, len(products))}
	expansions := make([]expansion, len(products))
	for i, p := range products {
		if err := e.expand(&expansions[i], p, nil); err != nil {
			return nil, err
		}
	}
	resolved, err := w.products(e.resolved, shared)
	if err != nil {
		return nil, err
	}
	nodes := make([]graph.Node, len(products))
	for i := range expansions {
		nodes[i] = expansions[i].record(w.Graph, resolved)
	}
	return nodes, nil
}

// An expander writes products in the families of the rule set.
type expander struct {
	spend    rules.Spender
	ruleSet  *rules.RuleSet
	resolved []rules.Product
	// mapped has the position of each lone integral that a user's was mapped onto. Numerators lead to the same ones often.
	mapped map[rules.Integral]int
}

// An expansion is Σ coefficients[i]·parts[i] or, if parts is nil, one of an expander's resolved products.
type expansion struct {
	coefficients rational.Vector
	parts        []expansion
	position     int
}

// expand fills in the expansion of a product, whose factors so far have been expanded into done.
func (e *expander) expand(into *expansion, p *catalog.Product, done []rules.Integral) error {
	if len(done) == len(p.Integrals) {
		resolved, err := e.ruleSet.Resolve(done, p.Master)
		if err != nil {
			return err
		}
		into.position = len(e.resolved)
		if len(e.resolved) == cap(e.resolved) {
			e.resolved = slices.Grow(e.resolved, len(e.resolved)) // Doubling copies a long list less often.
		}
		e.resolved = append(e.resolved, resolved)
		return e.spend(int(unsafe.Sizeof(resolved)))
	}
	next := &p.Integrals[len(done)]
	multiples, err := next.Family.Expand(&next.Whole, &next.Halves, e.spend)
	if err != nil {
		return err
	}
	if len(multiples) == 1 && multiples[0].Coefficient.Equal(rational.Int(1)) {
		return e.expand(into, p, append(done, multiples[0].Integral))
	}
	into.coefficients = make(rational.Vector, len(multiples))
	into.parts = make([]expansion, len(multiples))
	for i, m := range multiples {
		into.coefficients[i] = m.Coefficient
		if len(p.Integrals) == 1 && p.Master.IsOne() {
			err = e.expandMapped(&into.parts[i], p, m.Integral)
		} else {
			err = e.expand(&into.parts[i], p, append(done, m.Integral))
		}
		if err != nil {
			return err
		}
	}
	return e.spend(len(multiples) * int(unsafe.Sizeof(*into)+unsafe.Sizeof(rational.Number{})))
}

// expandMapped is expand for one term of a product that is a lone integral.
func (e *expander) expandMapped(into *expansion, p *catalog.Product, term rules.Integral) error {
	if position, known := e.mapped[term]; known {
		into.position = position
		return nil
	}
	if e.mapped == nil {
		e.mapped = map[rules.Integral]int{}
	}
	e.mapped[term] = len(e.resolved)
	return e.expand(into, p, []rules.Integral{term})
}

// record returns the node of the expansion, given those of the resolved products.
func (x *expansion) record(g *graph.Graph, resolved []graph.Node) graph.Node {
	if x.parts == nil {
		return resolved[x.position]
	}
	nodes := make([]graph.Node, len(x.parts))
	for i := range x.parts {
		nodes[i] = x.parts[i].record(g, resolved)
	}
	return g.Multiples(x.coefficients, nodes)
}
