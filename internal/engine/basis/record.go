package basis

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// record gives each row its node in the basis's own graph, where irreducible integrals are leaves.
func (b *Basis) record(rows []*row) error {
	w := b.walker
	targets := b.rules.NewTargets(w, func(integral walk.Irreducible) feynman.Master { return b.columnOf(integral).master })
	targets.KeepImages = slices.ContainsFunc(rows, func(r *row) bool { return r.comparesImages })
	var parts []walk.Target
	for _, r := range rows {
		for _, p := range r.parts {
			if p.identity != nil {
				parts = append(parts, targets.AddIdentity(p.list, *p.identity))
			} else {
				parts = append(parts, targets.Add(p.list, p.key))
			}
		}
	}
	if err := targets.Run(); err != nil {
		return err
	}
	for _, r := range rows {
		var sum []graph.Fraction
		for _, p := range r.parts {
			sum, parts = append(sum, graph.Multiple(p.factor, parts[0].Node())), parts[1:]
		}
		for _, t := range r.masters {
			sum = append(sum, graph.Fraction{Numerator: t.Numerator.Neg(), Denominator: t.Denominator, Node: w.Leaf(t.Master)})
		}
		r.node, r.isRecorded = w.Fractions(sum), true
	}
	return nil
}

func nodesOf(rows []*row) []graph.Node {
	nodes := make([]graph.Node, len(rows))
	for i, r := range rows {
		nodes[i] = r.node
	}
	return nodes
}

// evaluate reduces the rows that are new, at one point. The targets are only recorded, in the same walk.
func (b *Basis) evaluate(rows []*row, targets ...*row) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r.isRecorded })
	if err := b.record(slices.Concat(rows, targets)); err != nil || len(rows) == 0 {
		return err
	}
	components, err := b.walker.Table.Probe.Components(b.walker.Graph, nodesOf(rows))
	if err != nil {
		return err
	}
	for i, r := range rows {
		for _, c := range components[i] {
			r.value = append(r.value, entry{b.column(b.walker.Leaves[c.Leaf].Master), c.Value})
		}
		slices.SortFunc(r.value, func(x, y entry) int { return harderFirst(x.column, y.column) })
	}
	return nil
}
