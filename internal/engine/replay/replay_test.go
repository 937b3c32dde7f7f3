package replay

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// boxOf returns the black box of one coefficient in a graph, and the steps of its program.
func boxOf(tb testing.TB, g *graph.Graph, root graph.Node) (blackBox, int) {
	tb.Helper()
	var outputs graph.Outputs
	outputs.Add(graph.Entry{Root: root, Leaf: g.Leaves[0].Node})
	r, err := New(g, &outputs, Options{Options: univariate.Options{Jobs: 1}, Dimension: dim.Linear{B: 1}, Progress: func(Work) {}})
	if err != nil {
		tb.Fatal(err)
	}
	box := r.blackBox(tb.Context(), slices.Collect(r.plan.bundles(0, 1))[0])
	p, err := box.program()
	if err != nil {
		tb.Fatal(err)
	}
	return box, p.steps
}

func replayOf(tb testing.TB, n rules.Indices) (blackBox, int) {
	tb.Helper()
	ruleSet := paper.RuleSet()
	walker := walk.New(tb.Context(), ruleSet, walk.Options{})
	root, err := walker.Visit(walker.Interpreter.Key(rules.Integral{Family: ruleSet.Family("Id"), Whole: n}, gamma.Class{}))
	if err != nil {
		tb.Fatal(err)
	}
	return boxOf(tb, walker.Graph, root)
}

// The coefficient is d·y/(1 + 1/x), whose divisor waits for another.
func TestAGraphHasVariablesBesideD(t *testing.T) {
	g := graph.New(graph.NewTable())
	inverse := g.Table.Define(graph.One, graph.Inverted, ff.Term{A: 1, X: g.Table.Number(rational.Symbol("x", false))})
	divisor := g.Table.Define(graph.One, graph.Inverted, ff.Term{A: 1, X: graph.One}, ff.Term{A: 1, X: inverse})
	root := g.Sum(g.Table.Times(divisor, g.Table.Number(rational.Symbol("y", false))), ff.Term{B: 1, X: g.Leaf(paper.RuleSet().Master("M1"))})
	box, _ := boxOf(t, g, root)
	points, values := []ff.Block{{5}, {3}, {8}}, ff.NewBlocks(1)
	singular, err := box.evaluate(t.Context(), ff.Prime(0), points, values)
	if err != nil || singular&1 != 0 || values[0][0] != 30 {
		t.Errorf("got %d, singular lanes %b, error %v; want 30", values[0][0], singular, err)
	}
}

func randomPoints(field ff.Field) *ff.Block {
	random, points := rand.New(rand.NewPCG(1, 1)), new(ff.Block)
	for lane := range points {
		points[lane] = field.Random(random)
	}
	return points
}

func TestAPoleMarksOnlyItsLane(t *testing.T) {
	field := ff.Prime(0)
	points := randomPoints(field)
	points[5] = 4
	box, _ := replayOf(t, rules.Indices{1, 1, 1, 1, 1, 1, 1, 1})
	singular, err := box.Evaluate(t.Context(), field, points, ff.NewBlocks(1))
	if err != nil || singular != 1<<5 {
		t.Errorf("singular lanes %b, error %v; want lane 5 alone", singular, err)
	}
}

func BenchmarkReplay(b *testing.B) {
	r, steps := replayOf(b, rules.Indices{3, 3, 3, 3, 3, 3, 3, 3, -3})
	field, values := ff.Prime(0), ff.NewBlocks(1)
	points := randomPoints(field)
	for _, r.Kernel = range ff.Kernels() {
		b.Run(r.Kernel.String(), func(b *testing.B) {
			for b.Loop() {
				if _, err := r.Evaluate(b.Context(), field, points, values); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*steps*ff.Lanes), "ns/step/point")
		})
	}
}
