package minimal

import (
	"context"
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/descent"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
)

// record gives each row its node in the basis's own graph, where leftovers are leaves.
func (b *Basis) record(ctx context.Context, rows []*row) error {
	w := b.walker
	d := b.system.NewDescent()
	d.KeepImages = slices.ContainsFunc(rows, func(r *row) bool { return r.comparesImages })
	var roots []descent.Root
	for _, r := range rows {
		for _, p := range r.parts {
			if p.identity != nil {
				roots = append(roots, d.AddIdentity(p.list, *p.identity))
			} else {
				roots = append(roots, d.Add(p.list, p.key))
			}
		}
	}
	if err := d.Run(ctx); err != nil {
		return err
	}
	leaves := map[descent.Leftover]walk.Node{}
	for _, leftover := range d.Leftovers() {
		leaves[leftover] = w.Leaf(b.columnOf(leftover).master)
	}
	if err := d.Graft(w, leaves); err != nil {
		return err
	}
	for _, r := range rows {
		var sum []walk.Fraction
		for _, p := range r.parts {
			sum = append(sum, walk.Multiple(p.factor, roots[0].Node()))
			roots = roots[1:]
		}
		if r.masters != nil {
			sum = append(sum, walk.Multiple(rational.Int(-1), RecordTerms(w, r.masters)))
		}
		r.node, r.isRecorded = w.Fractions(sum), true
	}
	return nil
}

func nodesOf(rows []*row) []walk.Node {
	nodes := make([]walk.Node, len(rows))
	for i, r := range rows {
		nodes[i] = r.node
	}
	return nodes
}

// RecordTerms returns the node of a sum over masters.
func RecordTerms(w *walk.Walker, terms []Term) walk.Node {
	sum := make([]walk.Fraction, len(terms))
	for i, t := range terms {
		sum[i] = walk.Fraction{Numerator: t.Numerator, Denominator: t.Denominator, Node: w.Leaf(t.Master)}
	}
	return w.Fractions(sum)
}

// evaluate reduces the rows that are new, at one point. The riders are only recorded, in the same descent.
func (b *Basis) evaluate(ctx context.Context, rows []*row, riders ...*row) error {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *row) bool { return r.isRecorded })
	if len(rows)+len(riders) == 0 {
		return nil
	}
	if err := b.record(ctx, slices.Concat(rows, riders)); err != nil || len(rows) == 0 {
		return err
	}
	graph := b.walker.Graph()
	components, regular := b.probe.Components(graph, nodesOf(rows))
	if !regular {
		return errors.New("a number of the family is a multiple of the prime at which masters are chosen")
	}
	for i, r := range rows {
		for _, c := range components[i] {
			r.value = append(r.value, entry{b.column(graph.Leaves[c.Leaf].Master), c.Value})
		}
		slices.SortFunc(r.value, func(x, y entry) int { return harderFirst(x.column, y.column) })
	}
	return nil
}
