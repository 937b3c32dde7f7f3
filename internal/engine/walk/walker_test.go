package walk_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func visit(ctx context.Context, ruleSet *rules.RuleSet, options walk.Options, family string, n rules.Indices) (walk.Counts, error) {
	walker := walk.New(ctx, ruleSet, options)
	_, err := walker.Visit(walker.Interpreter.Key(rules.Integral{Family: ruleSet.Family(family), Whole: n}, gamma.Class{}))
	return walker.Counts(), err
}

func TestBrokenRulesNameTheIntegral(t *testing.T) {
	for cause, list := range map[string][]rules.Rule{
		"J(2,1,1,1,1;0): no rule covers it":       {{Guard: "n1,n2=1", Label: "j0", Solve: "1"}},
		",1,1;0): the rules lead back to it":      {{Guard: "n1<=0", Become: "I2"}, {Guard: "n3>1", Label: "j0", Solve: "1"}, {Label: "j0", Solve: "3-"}},
		"J(2,1,1,1,1;0): rule j3 divides by zero": {{Label: "j3", Solve: "3+"}},
		"the rules raise its indices without end": {{Label: "j1", Solve: "1"}},
	} {
		ruleSet := *paper.RuleSet()
		family := *ruleSet.Family("J")
		family.Strategies = []rules.Strategy{{Rules: list}}
		ruleSet.Families = slices.Insert(slices.Clone(ruleSet.Families), 0, &family)
		_, err := visit(t.Context(), &ruleSet, walk.Options{MaxMemory: 1 << 28}, "J", rules.Indices{2, 1, 1, 1, 1})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestLimits(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for family, n := range map[string]rules.Indices{
		"Id": {20, 20, 20, 20, 20, 20, 20, 20},
		"Ih": {1, 0, 1, 0, 1, 1, 1, 1, -100, -100, -100}, // one step, whose numerator is huge
	} {
		if _, err := visit(t.Context(), paper.RuleSet(), walk.Options{MaxMemory: 1 << 23}, family, n); !errors.Is(err, graph.ErrMemory) {
			t.Errorf("%s with little memory: got %v", family, err)
		}
		if _, err := visit(cancelled, paper.RuleSet(), walk.Options{MaxMemory: 1 << 28}, family, n); !errors.Is(err, context.Canceled) {
			t.Errorf("%s after cancellation: got %v", family, err)
		}
	}
}

func BenchmarkWalk(b *testing.B) {
	for name, n := range map[string]int16{"corner": 1, "single": 2, "deep": 3} {
		b.Run(name, func(b *testing.B) {
			integrals := 0
			for b.Loop() {
				counts, err := visit(b.Context(), paper.RuleSet(), walk.Options{}, "Id", rules.Indices{n, n, n, n, n, n, n, n, -n})
				if err != nil {
					b.Fatal(err)
				}
				integrals += counts.Integrals
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(integrals), "ns/integral")
		})
	}
}
