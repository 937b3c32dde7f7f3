package engine

import (
	"math/rand/v2"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func replayOf(tb testing.TB, n rules.Indices) *replay {
	tb.Helper()
	ruleSet := paper.RuleSet()
	walker := walk.New(tb.Context(), ruleSet, walk.Options{})
	root, err := walker.Visit(walker.Interpreter.Key(rules.Integral{Family: ruleSet.Family("Id"), Whole: n}, gamma.Class{}))
	if err != nil {
		tb.Fatal(err)
	}
	graph := walker.Graph()
	p := newPlan(&graph.Network, []walk.Node{graph.Leaves[0].Node}, []walk.Node{root}, 1)
	c, b := newCompiler(p.network, graph.Scalars, 1), bundle{p.column(0)}
	c.begin(b)
	if err := c.finish(tb.Context(), b); err != nil {
		tb.Fatal(err)
	}
	return &replay{program: c.program, dimension: dim.Linear{B: 1}, workspaces: newWorkspaces(1)}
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
	singular, err := replayOf(t, rules.Indices{1, 1, 1, 1, 1, 1, 1, 1}).Evaluate(t.Context(), field, points, ff.NewBlocks(1))
	if err != nil || singular != 1<<5 {
		t.Errorf("singular lanes %b, error %v; want lane 5 alone", singular, err)
	}
}

func BenchmarkReplay(b *testing.B) {
	r, field, values := replayOf(b, rules.Indices{3, 3, 3, 3, 3, 3, 3, 3, -3}), ff.Prime(0), ff.NewBlocks(1)
	points := randomPoints(field)
	for _, r.kernel = range ff.Kernels() {
		b.Run(r.kernel.String(), func(b *testing.B) {
			for b.Loop() {
				if _, err := r.Evaluate(b.Context(), field, points, values); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*r.steps*ff.Lanes), "ns/step/point")
		})
	}
}
