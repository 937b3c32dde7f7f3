package walk

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Recorder records some integrals, or sums of them, and returns their nodes.
type Recorder func(*Walker) ([]Node, error)

// Product returns the node of a product of integrals and basis integrals.
func (w *Walker) Product(integrals []rules.Integral, master feynman.Master) (Node, error) {
	p, err := w.ruleSet.Resolve(integrals, master)
	if err != nil {
		return Zero, err
	}
	return w.Resolved(&p)
}

// Resolved is Product for one that the rule set has resolved.
func (w *Walker) Resolved(p *rules.Product) (Node, error) {
	if !hasCore(p) {
		return w.product(p, Zero), nil
	}
	core, err := w.Visit(w.Interpreter.CoreKey(p))
	return w.product(p, core), err
}

// Products returns the node of each product, with up to so many goroutines. It is faster than Product for all but
// the smallest walks, but shares no integrals with other calls.
func (w *Walker) Products(ctx context.Context, products []rules.Product, jobs int) ([]Node, error) {
	keys := make([]rules.Key, 0, len(products))
	for i := range products {
		if hasCore(&products[i]) {
			keys = append(keys, w.Interpreter.CoreKey(&products[i]))
		}
	}
	cores, err := w.visitAll(ctx, keys, jobs)
	if err != nil {
		return nil, err
	}
	nodes := make([]Node, len(products))
	for i := range products {
		core := Zero
		if hasCore(&products[i]) {
			core, cores = cores[0], cores[1:]
		}
		nodes[i] = w.product(&products[i], core)
	}
	return nodes, nil
}

func hasCore(p *rules.Product) bool { return p.Core.Family != nil && !p.Gammas.IsZero() }

// product returns the node of a product, given that of its core if it has one.
func (w *Walker) product(p *rules.Product, node Node) Node {
	if p.Core.Family == nil && !p.Gammas.IsZero() {
		node = w.Leaf(p.Master)
	}
	if node == Zero || len(p.Gammas) == 0 {
		return node
	}
	return w.graph.sum(w.scalars.rationalPart(new(p.Gammas)), []ff.Term{{A: 1, X: node}})
}

// Masters returns the node of a product of masters. Its built-in factors get their canonical form, if they have one.
func (w *Walker) Masters(product feynman.Master) Node {
	var own feynman.Master
	for element, power := range product.Factors() {
		if _, isIntegral := element.Integral(); isIntegral {
			own = own.Times(element.Master(), power)
		}
	}
	builtin := product.Times(own, -1)
	var ratio gamma.Product
	if w.ruleSet.Loops(builtin) > w.ruleSet.MaxLoops() {
		builtin, ratio, _ = w.ruleSet.AsFourLoop(builtin)
	} else if p, err := w.ruleSet.Resolve(nil, builtin); err == nil {
		builtin, ratio = p.Master, p.Gammas
	}
	return w.graph.sum(w.scalars.rationalPart(&ratio), []ff.Term{{A: 1, X: w.Leaf(builtin.Times(own, 1))}})
}

// A Fraction is Node·Numerator/Denominator, with non-zero polynomials in d. A nil polynomial is 1.
type Fraction struct {
	Numerator, Denominator poly.Poly
	Node                   Node
}

// Multiple returns the fraction that is a node times a number other than 0.
func Multiple(c rational.Number, node Node) Fraction {
	f := Fraction{Node: node}
	if !c.Equal(rational.Int(1)) {
		f.Numerator = poly.Poly{c.Rat().Num()}
	}
	if _, whole := c.Int64(); !whole {
		f.Denominator = poly.Poly{c.Rat().Denom()}
	}
	return f
}

// Fractions returns the node of a sum. Terms with one denominator share the division.
func (w *Walker) Fractions(sum []Fraction) Node {
	if len(sum) == 1 && sum[0].Numerator == nil && sum[0].Denominator == nil {
		return sum[0].Node
	}
	var scales []Scalar
	groups := map[Scalar][]Fraction{}
	for _, f := range sum {
		if f.Node == Zero {
			continue
		}
		scale := One
		if f.Denominator != nil {
			scale = w.scalars.polynomial(f.Denominator, true)
		}
		if groups[scale] == nil {
			scales = append(scales, scale)
		}
		groups[scale] = append(groups[scale], f)
	}
	var terms []ff.Term
	for _, scale := range scales {
		terms = append(terms, ff.Term{A: 1, X: w.graph.sum(scale, w.numerators(groups[scale]))})
	}
	return w.graph.sum(One, terms)
}

// numerators returns terms that add up to Σ Node·Numerator. Numerators with small integers go by
// Horner's rule in d² over the whole sum. Each of the others is the scale of a node of its own.
func (w *Walker) numerators(sum []Fraction) []ff.Term {
	byPower := [][]ff.Term{nil}
	for _, f := range sum {
		switch {
		case f.Numerator == nil:
			byPower[0] = append(byPower[0], ff.Term{A: 1, X: f.Node})
		case slices.ContainsFunc(f.Numerator, func(c *big.Int) bool { return !c.IsInt64() || c.BitLen() > 32 || !small(c.Int64(), 0) }):
			scaled := w.graph.add(w.scalars.polynomial(f.Numerator, false), ff.Term{A: 1, X: f.Node})
			byPower[0] = append(byPower[0], ff.Term{A: 1, X: scaled})
		default:
			for power := 0; 2*power < len(f.Numerator); power++ {
				term := ff.Term{A: int32(f.Numerator[2*power].Int64()), X: f.Node}
				if 2*power+1 < len(f.Numerator) {
					term.B = int32(f.Numerator[2*power+1].Int64())
				}
				if power == len(byPower) {
					byPower = append(byPower, nil)
				}
				byPower[power] = append(byPower[power], term)
			}
		}
	}
	for power := len(byPower) - 1; power > 0; power-- {
		timesD := w.graph.add(One, ff.Term{B: 1, X: w.graph.sum(One, byPower[power])})
		byPower[power-1] = append(byPower[power-1], ff.Term{B: 1, X: timesD})
	}
	return byPower[0]
}

// Multiples returns the node of Σ coefficients[i]·nodes[i], where no coefficient is 0.
func (w *Walker) Multiples(coefficients rational.Vector, nodes []Node) Node {
	content := coefficients.Content()
	terms := w.scratch[:0]
	for i, c := range coefficients {
		times, fits := c.Quo(content).Int64()
		if !fits || times == math.MinInt64 || !small(times, 0) {
			return w.longMultiples(coefficients, nodes)
		}
		if nodes[i] != Zero {
			terms = append(terms, ff.Term{A: int32(times), X: nodes[i]})
		}
	}
	w.scratch = terms
	sum := w.graph.sum(One, terms)
	if sum == Zero {
		return Zero
	}
	return w.Fractions([]Fraction{Multiple(content, sum)})
}

func (w *Walker) longMultiples(coefficients rational.Vector, nodes []Node) Node {
	sum := make([]Fraction, len(nodes))
	for i, c := range coefficients {
		sum[i] = Multiple(c, nodes[i])
	}
	return w.Fractions(sum)
}
