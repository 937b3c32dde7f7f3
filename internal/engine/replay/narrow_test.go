package replay

import (
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestANarrowedBundleGivesTheSameValuesInFewerSteps(t *testing.T) {
	ruleSet := paper.RuleSet()
	walker := walk.New(t.Context(), ruleSet, walk.Options{})
	var roots []graph.Node
	for _, n := range []rules.Indices{{1, 1, 1, 1, 1, 1, 1, 1}, {2, 1, 1, 1, 1, 1, 1, 1}, {1, 1, 2, 1, 1, 2, 1, 1}} {
		root, err := walker.Visit(walker.Interpreter.Key(rules.Integral{Family: ruleSet.Family("Id"), Whole: n}, gamma.Class{}))
		if err != nil {
			t.Fatal(err)
		}
		roots = append(roots, root)
	}
	g, outputs := walker.Graph, new(graph.Outputs)
	for i, leaves := range g.LeavesUnder(roots, g.Leaves) {
		for _, leaf := range leaves {
			outputs.Add(graph.Entry{Root: roots[i], Leaf: g.Leaves[leaf].Node})
		}
	}
	r, err := New(g, outputs, Options{Options: univariate.Options{Jobs: 1}, Dimension: dim.Linear{B: 1}, Progress: func(Work) {}})
	if err != nil {
		t.Fatal(err)
	}
	evaluate := func(b *bundle) (values []ff.Block, steps int) {
		box, field := r.blackBox(t.Context(), b), ff.Prime(0)
		values = ff.NewBlocks(len(b.outputs))
		if _, err := box.Evaluate(t.Context(), field, randomPoints(field), values); err != nil {
			t.Fatal(err)
		}
		p, _ := box.program()
		return values, p.steps
	}
	whole := slices.Collect(r.plan.bundles(r.plan.network.Len()*outputs.Len(), outputs.Len()))[0]
	want, allSteps := evaluate(whole)
	for position := range want {
		got, steps := evaluate(whole.narrowed(r.plan.network, []int{position}))
		if got[position] != want[position] || steps >= allSteps {
			t.Errorf("output %d is %d after %d of %d steps, want %d", position, got[position][0], steps, allSteps, want[position][0])
		}
	}
}
