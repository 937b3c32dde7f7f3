// Package evaluator gives integrals their values by the rules, at one value of d and of any invariants, modulo the Goldilocks prime.
package evaluator

import (
	"errors"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/check/echelon"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

type element = goldilocks.Element

// ErrSingular says that a rule divides by 0 at this d.
var ErrSingular = errors.New("the random value of d is a pole; use another seed")

// An Evaluator holds the values of a walk. Its graph grows, and each node is evaluated once.
type Evaluator struct {
	Walker *walk.Walker

	ruleSet           *rules.RuleSet
	d                 element
	master, invariant func(name string) element
	values            []element
	frames            map[frameID]*frame
	recent            *frame // spares most terms the map
}

type frameID struct {
	family *rules.Family
	halves rules.Indices
}

// A frame is what the integrals with one pattern of non-integer indices share. They stand for their
// product with an insertion, whose class is part of their keys and whose rational part is weight.
type frame struct {
	frameID
	origin rules.Key
	weight element
}

// A NodeMultiple is a node times a coefficient.
type NodeMultiple struct {
	Coefficient element
	Node        graph.Node
}

// New returns an evaluator that gives the masters and the invariants the values of their names. It needs [Evaluator.MoveTo] first.
func New(ruleSet *rules.RuleSet, walker *walk.Walker, master, invariant func(name string) element) *Evaluator {
	return &Evaluator{Walker: walker, ruleSet: ruleSet, master: master, invariant: invariant}
}

// MoveTo forgets the values and keeps the graph.
func (e *Evaluator) MoveTo(d element) {
	e.d = d
	e.values = e.values[:0]
	e.frames = map[frameID]*frame{}
	e.recent = &frame{}
}

func (e *Evaluator) frame(integral *rules.Integral) *frame {
	if e.recent.family == integral.Family && e.recent.halves == integral.Halves {
		return e.recent
	}
	id := frameID{integral.Family, integral.Halves}
	if e.frames[id] == nil {
		var insertion gamma.Product
		if id.halves != (rules.Indices{}) {
			if strategy, _, ok := id.family.Derive().StrategyFor(id.halves); ok && strategy.Insertion != "" {
				insertion = e.ruleSet.Gammas(e.ruleSet.Master(strategy.Insertion))
			}
		}
		origin := e.Walker.Interpreter.Key(rules.Integral{Family: id.family, Halves: id.halves}, insertion.Class())
		e.frames[id] = &frame{id, origin, rationalPart(insertion, e.d)}
	}
	e.recent = e.frames[id]
	return e.recent
}

// Visit walks the integrals, and appends those that are not 0.
func (e *Evaluator) Visit(terms []NodeMultiple, integrals []relation.IntegralTerm) ([]NodeMultiple, error) {
	for i := range integrals {
		t := &integrals[i]
		f := e.frame(&t.Integral)
		node, err := e.Walker.Visit(f.origin.Shifted(&t.Integral.Whole))
		if err != nil {
			return terms, err
		}
		if node != graph.Zero {
			term := NodeMultiple{Node: node}
			term.Coefficient.Mul(&t.Coefficient, &f.weight)
			terms = append(terms, term)
		}
	}
	return terms, nil
}

func (e *Evaluator) point() (*graph.Point, bool) {
	scalars, variables := e.Walker.Table.Scalars(), []element{e.d}
	for _, name := range scalars.Invariants {
		variables = append(variables, e.invariant(name))
	}
	return scalars.At(variables...)
}

// CatchUp evaluates the nodes that are new.
func (e *Evaluator) CatchUp() error {
	g, known := e.Walker.Graph, graph.Node(len(e.values))
	if g.Len() == len(e.values) {
		return nil
	}
	point, ok := e.point()
	if !ok {
		return ErrSingular
	}
	if !point.Sound {
		return errors.New("terms that a rule has dropped do not cancel")
	}
	e.values = append(e.values, make([]element, g.Len()-len(e.values))...)
	for _, leaf := range g.Leaves {
		if leaf.Node >= known {
			e.values[leaf.Node] = e.master(leaf.Master.String())
		}
	}
	for node := known; node < graph.Node(g.Len()); node++ {
		point.Step(&g.Network, node, e.values)
	}
	return nil
}

// Value returns the value of a node that was visited before the last [Evaluator.CatchUp].
func (e *Evaluator) Value(node graph.Node) goldilocks.Element { return e.values[node] }

// Coefficients returns each node as a sum of masters, whose columns are their places among the graph's leaves.
func (e *Evaluator) Coefficients(nodes []graph.Node) ([]echelon.Row, error) {
	g := e.Walker.Graph
	point, ok := e.point()
	if !ok {
		return nil, ErrSingular
	}
	needed := under(g, nodes)
	rows, values := make([]echelon.Row, len(nodes)), make([]element, g.Len())
	for column, leaf := range g.Leaves {
		values[leaf.Node].SetOne()
		for _, node := range needed {
			point.Step(&g.Network, node, values)
		}
		for i, node := range nodes {
			if node != graph.Zero && !values[node].IsZero() {
				rows[i] = append(rows[i], echelon.Entry{Column: column, Value: values[node]})
			}
		}
		values[leaf.Node].SetZero()
		for _, node := range needed {
			values[node].SetZero()
		}
	}
	return rows, nil
}

// under returns some nodes and all that they depend on, in the order of the graph.
func under(g *graph.Graph, roots []graph.Node) (nodes []graph.Node) {
	isNeeded := make([]bool, g.Len())
	for _, root := range roots {
		if root != graph.Zero {
			isNeeded[root] = true
		}
	}
	for i := g.Len() - 1; i >= 0; i-- {
		if isNeeded[i] {
			nodes = append(nodes, graph.Node(i))
			for _, t := range g.Terms(graph.Node(i)) {
				isNeeded[t.X] = true
			}
		}
	}
	slices.Reverse(nodes)
	return nodes
}

// rationalPart returns a product of Γ functions over its class, by Γ(x+1) = x·Γ(x).
func rationalPart(product gamma.Product, d element) element {
	d.Halve()
	parts := [2]element{goldilocks.One(), goldilocks.One()} // above and below the bar
	for _, f := range product {
		from, side := 0, 0
		if f.Halves == 0 {
			from = 1
		}
		if (f.Whole < from) != (f.Power < 0) {
			side = 1
		}
		for a := min(from, f.Whole); a < max(from, f.Whole); a++ {
			var x, whole element
			x.SetInt64(int64(f.Halves))
			x.Mul(&x, &d)
			x.Add(&x, whole.SetInt64(int64(a)))
			for range max(f.Power, -f.Power) {
				parts[side].Mul(&parts[side], &x)
			}
		}
	}
	return *parts[0].Div(&parts[0], &parts[1])
}
