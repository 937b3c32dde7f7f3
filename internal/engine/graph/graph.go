// Package graph is the record of a reduction: a network of linear steps from masters up to the integrals asked for,
// with the functions of the variables that scale those steps. Everything that changes a coefficient is recorded here,
// so that one reconstruction and one check cover it all. No choice in a graph depends on the values of the variables,
// so it holds at every point and for every prime.
package graph

import (
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Graph is a network whose sources are masters. It is for one goroutine.
type Graph struct {
	Network
	Table  *Table
	Leaves []Leaf
	// Vanishing has nodes that are 0 whatever the leaves are.
	Vanishing []Node

	leafOf map[feynman.Master]Node
}

// A Leaf is the node of a master.
type Leaf struct {
	Master feynman.Master
	Node   Node
}

// New returns an empty graph. Graphs that share a table can be copied into each other.
func New(table *Table) *Graph {
	return &Graph{Network: newNetwork(), Table: table, leafOf: map[feynman.Master]Node{}}
}

// Leaf returns the node of a master.
func (g *Graph) Leaf(master feynman.Master) Node {
	node, known := g.leafOf[master]
	if !known {
		node = g.Add(One)
		g.leafOf[master] = node
		g.Leaves = append(g.Leaves, Leaf{master, node})
	}
	return node
}

// Masters yields those of the leaves.
func (g *Graph) Masters(yield func(feynman.Master) bool) {
	for _, leaf := range g.Leaves {
		if !yield(leaf.Master) {
			return
		}
	}
}

// Scaled returns the node of c·x.
func (g *Graph) Scaled(c Scalar, x Node) Node {
	if x == Zero {
		return Zero
	}
	return g.Sum(c, ff.Term{A: 1, X: x})
}

// Plus returns the node of a sum.
func (g *Graph) Plus(nodes ...Node) Node {
	var terms []ff.Term
	for _, x := range nodes {
		if x != Zero {
			terms = append(terms, ff.Term{A: 1, X: x})
		}
	}
	return g.Sum(One, terms...)
}

// A Fraction is Node·Weight·Numerator/Denominator, with non-zero polynomials in d. Any of the three that is not set is 1.
type Fraction struct {
	Numerator, Denominator poly.Poly
	Weight                 rational.Number
	Node                   Node
}

// Multiple returns the fraction that is a node times a number other than 0.
func Multiple(c rational.Number, node Node) Fraction {
	if c.IsSymbolic() {
		return Fraction{Weight: c, Node: node}
	}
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
func (g *Graph) Fractions(sum []Fraction) Node {
	if len(sum) == 1 && sum[0].Numerator == nil && sum[0].Denominator == nil && sum[0].Weight.IsZero() {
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
			scale = g.Table.Reciprocal(f.Denominator)
		}
		if !f.Weight.IsZero() {
			scale = g.Table.Times(scale, g.Table.Number(f.Weight))
		}
		if groups[scale] == nil {
			scales = append(scales, scale)
		}
		groups[scale] = append(groups[scale], f)
	}
	var terms []ff.Term
	for _, scale := range scales {
		terms = append(terms, ff.Term{A: 1, X: g.Sum(scale, g.numerators(groups[scale])...)})
	}
	return g.Sum(One, terms...)
}

// numerators returns terms that add up to Σ Node·Numerator. Numerators with small integers go by
// Horner's rule in d² over the whole sum. Each of the others is the scale of a node of its own.
func (g *Graph) numerators(sum []Fraction) []ff.Term {
	byPower := [][]ff.Term{nil}
	for _, f := range sum {
		switch {
		case f.Numerator == nil:
			byPower[0] = append(byPower[0], ff.Term{A: 1, X: f.Node})
		case slices.ContainsFunc(f.Numerator, func(c *big.Int) bool { return !c.IsInt64() || c.BitLen() > 32 || !IsSmall(c.Int64(), 0) }):
			scaled := g.Add(g.Table.Polynomial(f.Numerator), ff.Term{A: 1, X: f.Node})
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
		timesD := g.Add(One, ff.Term{B: 1, X: g.Sum(One, byPower[power]...)})
		byPower[power-1] = append(byPower[power-1], ff.Term{B: 1, X: timesD})
	}
	return byPower[0]
}

// Multiples returns the node of Σ coefficients[i]·nodes[i], where no coefficient is 0.
func (g *Graph) Multiples(coefficients rational.Vector, nodes []Node) Node {
	if slices.ContainsFunc(coefficients, rational.Number.IsSymbolic) {
		return g.longMultiples(coefficients, nodes)
	}
	content := coefficients.Content()
	terms := make([]ff.Term, 0, len(nodes))
	for i, c := range coefficients {
		times, fits := c.Quo(content).Int64()
		if !fits || times == math.MinInt64 || !IsSmall(times, 0) {
			return g.longMultiples(coefficients, nodes)
		}
		if nodes[i] != Zero {
			terms = append(terms, ff.Term{A: int32(times), X: nodes[i]})
		}
	}
	sum := g.Sum(One, terms...)
	if sum == Zero {
		return Zero
	}
	return g.Fractions([]Fraction{Multiple(content, sum)})
}

func (g *Graph) longMultiples(coefficients rational.Vector, nodes []Node) Node {
	sum := make([]Fraction, len(nodes))
	for i, c := range coefficients {
		sum[i] = Multiple(c, nodes[i])
	}
	return g.Fractions(sum)
}
