package merging

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

func leafOf(rank int) feynman.Master { return feynman.Element{Rank: rank}.Master() }

func rankOf(leaf feynman.Master) int {
	for element := range leaf.Factors() {
		return element.Rank
	}
	panic("merging: a leaf has no rank")
}

func (p *planner) derive(d *deformation) (*level, error) {
	normal, err := d.shape()
	if err != nil {
		return nil, err
	}
	var masters []feynman.Indices
	options := p.options.Quiet()
	results, _, err := engine.ReduceRecordedOpen(p.ctx, func(w *walk.Walker) ([]graph.Node, error) {
		w.Table.Number(rational.Symbol(variable, false))
		rules, operators := walk.NewFoundRules(nil), calculus.New(normal)
		ranks := map[walk.Irreducible]int{}
		name := func(i walk.Irreducible) feynman.Master {
			if _, ok := ranks[i]; !ok {
				ranks[i] = len(masters)
				masters = append(masters, i.Key.Indices())
			}
			return leafOf(ranks[i])
		}
		var sums []combination
		for _, w := range d.wanted {
			sums = append(sums, w.integrand)
		}
		raw := w.Sibling()
		var roots []graph.Node
		for len(sums) > 0 {
			done := len(masters)
			targets := rules.NewTargets(raw, name)
			var all []walk.Target
			for _, sum := range sums {
				for _, n := range sum.integrals() {
					all = append(all, targets.Add(normal.List, found.NewKey(&n)))
				}
			}
			if err := targets.Run(); err != nil {
				return nil, err
			}
			for _, sum := range sums {
				var fractions []graph.Fraction
				for _, n := range sum.integrals() {
					fractions, all = append(fractions, graph.Multiple(sum[n].Mul(normal.Factor(&n)), all[0].Node())), all[1:]
				}
				roots = append(roots, raw.Fractions(fractions))
			}
			sums = nil
			for _, n := range masters[done:] {
				terms, err := operators.Derivative(&n, variable)
				if err != nil {
					return nil, err
				}
				sum := combination{}
				for _, t := range terms {
					sum.add(t.Whole, t.Weight.Mul(rational.Symbol(variable, false)))
				}
				sums = append(sums, sum)
			}
		}
		copier := graph.NewSubstitution(raw.Graph, w.Graph)
		for _, leaf := range raw.Leaves {
			copier.Give(leaf.Node, w.Scaled(w.Table.Number(normal.Factor(&masters[rankOf(leaf.Master)]).Inv()), w.Leaf(leaf.Master)))
		}
		return copier.Copies(roots), nil
	}, options)
	if err != nil {
		return nil, err
	}
	var w systemWriter
	for i, own := range d.wanted {
		w.system.Wanted = append(w.system.Wanted, transport.Wanted{Operation: own.operation, Row: w.row(results[i])})
	}
	for _, terms := range results[len(d.wanted):] {
		w.system.Derivatives = append(w.system.Derivatives, w.row(terms))
	}
	w.system.Start, w.system.Degree = chooseStart(d.starts, w.system.Factors), d.degree
	return &level{&w.system, masters}, nil
}
