package engine

import (
	"slices"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// recordByPaper returns the nodes of products that the paper's rules take.
func (r *Recorder) recordByPaper(w *walk.Walker, products []*catalog.Product) ([]walk.Node, error) {
	e := expander{walker: w, ruleSet: w.RuleSet(), resolved: make([]rules.Product, 0, len(products))}
	expansions := make([]expansion, len(products))
	for i, p := range products {
		if err := e.expand(&expansions[i], p, nil); err != nil {
			return nil, err
		}
	}
	resolved, err := w.Products(r.ctx, e.resolved, r.options.jobs())
	if err != nil {
		return nil, err
	}
	nodes := make([]walk.Node, len(products))
	for i := range expansions {
		nodes[i] = expansions[i].record(w, resolved)
	}
	return nodes, nil
}

// recordProduct returns the node of one product. Its walk shares the integrals of earlier calls.
func (r *Recorder) recordProduct(w *walk.Walker, p *catalog.Product) (walk.Node, error) {
	e := expander{walker: w, ruleSet: w.RuleSet()}
	var whole expansion
	if err := e.expand(&whole, p, nil); err != nil {
		return walk.Zero, err
	}
	resolved := make([]walk.Node, len(e.resolved))
	for i := range e.resolved {
		node, err := w.Resolved(&e.resolved[i])
		if err != nil {
			return walk.Zero, err
		}
		resolved[i] = node
	}
	return whole.record(w, resolved), nil
}

// An expander writes products in the families of the rule set.
type expander struct {
	walker   *walk.Walker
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
		return e.walker.Spend(int(unsafe.Sizeof(resolved)))
	}
	next := &p.Integrals[len(done)]
	multiples, err := next.Family.Expand(&next.Whole, &next.Halves, e.walker.Spend)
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
	return e.walker.Spend(len(multiples) * int(unsafe.Sizeof(*into)+unsafe.Sizeof(rational.Number{})))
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
func (x *expansion) record(w *walk.Walker, resolved []walk.Node) walk.Node {
	if x.parts == nil {
		return resolved[x.position]
	}
	nodes := make([]walk.Node, len(x.parts))
	for i := range x.parts {
		nodes[i] = x.parts[i].record(w, resolved)
	}
	return w.Multiples(x.coefficients, nodes)
}
