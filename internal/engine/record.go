package engine

import (
	"cmp"
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Recorder records sums of integrals, each by the paper's rules or by found ones, in the masters of its own group.
type Recorder struct {
	families *catalog.Catalog
	options  Options
	whole    []amplitude.Statement // the job, if the sums are only a part of it
}

// NewRecorder returns a recorder of the catalog's integrals.
func NewRecorder(families *catalog.Catalog, options Options) *Recorder {
	return &Recorder{families: families, options: options}
}

// A route is the way that a product is recorded.
type route uint8

const (
	byPaper route = iota
	byFoundRules
	byFactors // each on its own, whose results are then multiplied out
	asNumber  // without an integral, as in the value of a master
	routes
)

func (r *Recorder) routeOf(p *catalog.Product) route {
	if !p.HasIntegral() {
		return asNumber
	}
	if len(p.Integrals) == 1 && p.Master.IsOne() {
		if r.isFound(&p.Integrals[0]) {
			return byFoundRules
		}
		return byPaper
	}
	for i := range p.Integrals {
		if len(r.families.Preferred()) > 0 && r.isFound(&p.Integrals[i]) && !slices.ContainsFunc(p.Integrals, hasInsertion) {
			return byFactors
		}
	}
	if r.families.IsOneDiagram(*p) {
		return byPaper
	}
	return byFactors
}

func hasInsertion(integral catalog.Integral) bool { return !integral.HasIntegerIndices() }

// isFound reports whether found rules reduce an integral.
func (r *Recorder) isFound(integral *catalog.Integral) bool {
	if !integral.Family.Covered(&integral.Whole, &integral.Halves) {
		return true
	}
	chosen := r.options.FindRules || len(r.families.Preferred()) > 0 && catalog.IsOwn(integral.Family)
	chosen = chosen || r.options.FindForHighNumerators && hasHighNumerators(integral)
	return chosen && integral.HasIntegerIndices() && catalog.CoveredInUnits(*integral)
}

// hasHighNumerators reports whether a built-in integral is one that found rules reduce far sooner, to the same result.
// The paper's rules multiply numerators out at each change of family, which visits 10 to 1000 times as many integrals.
func hasHighNumerators(integral *catalog.Integral) bool {
	const high = 12
	power := 0
	for _, n := range integral.Whole {
		power += int(max(0, -n))
	}
	return power >= high && !catalog.IsOwn(integral.Family)
}

// HasHighNumerators reports whether Options.FindForHighNumerators can matter to the statements.
func HasHighNumerators(statements []amplitude.Statement) bool {
	for integral := range amplitude.Integrals(statements) {
		if hasHighNumerators(integral) {
			return true
		}
	}
	return false
}

func productsOf(statements []amplitude.Statement) iter.Seq[*catalog.Product] {
	return func(yield func(*catalog.Product) bool) {
		for _, statement := range statements {
			for _, sum := range statement.Sums {
				for i := range sum.Terms {
					if !yield(&sum.Terms[i].Product) {
						return
					}
				}
			}
		}
	}
}

// Record returns the node of each sum, without its factor.
func (r *Recorder) Record(w *walk.Walker, sums []*amplitude.Sum) ([]graph.Node, error) {
	var fractions []graph.Fraction
	var products []*catalog.Product
	for _, sum := range sums {
		for i := range sum.Terms {
			term := &sum.Terms[i]
			fractions = append(fractions, graph.Fraction{Numerator: term.Numerator, Denominator: term.Denominator, Weight: term.Weight})
			products = append(products, &term.Product)
		}
	}
	ofProducts, err := r.recordProducts(w, products, byFoundRules)
	if err != nil {
		return nil, err
	}
	for i, node := range ofProducts {
		fractions[i].Node = node
	}
	nodes := make([]graph.Node, len(sums))
	for i, sum := range sums {
		nodes[i], fractions = w.Fractions(fractions[:len(sum.Terms)]), fractions[len(sum.Terms):]
	}
	return nodes, nil
}

// recordProducts returns the node of each product. Found rules also cover the integrals that come by a route in the whole job.
func (r *Recorder) recordProducts(w *walk.Walker, products []*catalog.Product, inWhole route) ([]graph.Node, error) {
	return recordByRoute(products, r.routeOf, [routes]routeRecorder{
		byPaper:      w.Products,
		byFoundRules: func(own []*catalog.Product) ([]graph.Node, error) { return r.recordFound(w, own, inWhole) },
		byFactors:    func(own []*catalog.Product) ([]graph.Node, error) { return r.recordByFactors(w, own) },
		asNumber: func(own []*catalog.Product) ([]graph.Node, error) {
			return slices.Repeat([]graph.Node{w.Leaf(feynman.Master{})}, len(own)), nil
		},
	})
}

// RecordInUnits returns the node of each integral in the units of its group's shapes, in which identities hold.
// It differs from Record where the paper's rules would take a unit of their own.
func (r *Recorder) RecordInUnits(w *walk.Walker, integrals []catalog.Integral) ([]graph.Node, error) {
	routeOf := func(p *catalog.Product) route {
		if !catalog.CoveredInUnits(p.Integrals[0]) {
			return byFoundRules
		}
		return r.routeOf(p)
	}
	return recordByRoute(alone(integrals), routeOf, [routes]routeRecorder{
		byPaper:      w.SharedProducts,
		byFoundRules: func(own []*catalog.Product) ([]graph.Node, error) { return r.recordFound(w, own, byFoundRules) },
	})
}

// alone returns each integral as a product of its own.
func alone(integrals []catalog.Integral) []*catalog.Product {
	products := make([]*catalog.Product, len(integrals))
	for i := range integrals {
		products[i] = &catalog.Product{Integrals: integrals[i : i+1]}
	}
	return products
}

type routeRecorder func([]*catalog.Product) ([]graph.Node, error)

func recordByRoute(products []*catalog.Product, routeOf func(*catalog.Product) route, recorders [routes]routeRecorder) ([]graph.Node, error) {
	return inGroups(products, routeOf, func(way route, own []*catalog.Product) ([]graph.Node, error) { return recorders[way](own) })
}

// inGroups records the products with one key together, and returns the nodes in the order of the products.
func inGroups[K comparable](products []*catalog.Product, keyOf func(*catalog.Product) K, record func(K, []*catalog.Product) ([]graph.Node, error)) ([]graph.Node, error) {
	type group struct {
		key       K
		products  []*catalog.Product
		positions []int
	}
	var groups []*group
	byKey := map[K]*group{}
	for i, p := range products {
		key := keyOf(p)
		if byKey[key] == nil {
			byKey[key] = &group{key: key}
			groups = append(groups, byKey[key])
		}
		g := byKey[key]
		g.products, g.positions = append(g.products, p), append(g.positions, i)
	}
	nodes := make([]graph.Node, len(products))
	for _, g := range groups {
		own, err := record(g.key, g.products)
		if err != nil {
			return nil, err
		}
		for k, node := range own {
			nodes[g.positions[k]] = node
		}
	}
	return nodes, nil
}

// recordFound returns the nodes of products that are one integral each, by found rules.
func (r *Recorder) recordFound(w *walk.Walker, products []*catalog.Product, inWhole route) ([]graph.Node, error) {
	var failure error
	groupOf := func(p *catalog.Product) *catalog.Group {
		group, err := r.families.Group(p.Integrals[0].Family)
		failure = cmp.Or(failure, err)
		return group
	}
	return inGroups(products, groupOf, func(group *catalog.Group, own []*catalog.Product) ([]graph.Node, error) {
		if failure != nil {
			return nil, failure
		}
		b := basis.New(w, group, r.options.basis())
		for p := range productsOf(r.whole) {
			for i := range p.Integrals {
				if r.routeOf(p) == inWhole && r.isFound(&p.Integrals[i]) {
					b.Cover(p.Integrals[i])
				}
			}
		}
		targets := make([]catalog.Integral, len(own))
		for i, p := range own {
			targets[i] = p.Integrals[0]
		}
		return b.Record(targets)
	})
}

// recordByFactors records the factors of products in a graph of their own, whose results multiply as scalars.
func (r *Recorder) recordByFactors(w *walk.Walker, products []*catalog.Product) ([]graph.Node, error) {
	var factors []catalog.Integral
	positions := map[catalog.Integral]int{}
	for _, p := range products {
		for _, integral := range p.Integrals {
			if _, seen := positions[integral]; !seen {
				positions[integral] = len(factors)
				factors = append(factors, integral)
			}
		}
	}
	apart := w.Sibling()
	roots, err := r.recordProducts(apart, alone(factors), byFactors)
	if err != nil {
		return nil, err
	}
	reduced, err := apart.AsScalars(roots)
	if err != nil {
		return nil, err
	}
	nodes := make([]graph.Node, len(products))
	for i, p := range products {
		sums := make([][]graph.Weighted, len(p.Integrals))
		for k, integral := range p.Integrals {
			sums[k] = reduced[positions[integral]]
		}
		nodes[i] = basis.Product(w, p.Master, sums)
	}
	return nodes, nil
}
