package verifier

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func mustRun(t testing.TB, options Options) *Report {
	t.Helper()
	options.MaxMemory = 1 << 30
	report, err := Run(t.Context(), paper.RuleSet(), options)
	if err != nil {
		t.Fatal(err)
	}
	if !report.Passed {
		t.Fatalf("failures %+v, unfired %+v", report.Failures, report.Unfired)
	}
	return report
}

func TestQuickLevelReachesEveryFamily(t *testing.T) {
	report := mustRun(t, Options{Level: "quick"})
	for _, family := range paper.RuleSet().Families {
		for _, suite := range []string{"identities", "printed", "laporta", "exact", "found"} {
			if !slices.ContainsFunc(report.Groups, func(g Group) bool { return g.Family == family.ID && g.Suite == suite && g.Checks > 0 }) {
				t.Errorf("%s has no check in the suite %s", family.ID, suite)
			}
		}
	}
}

func TestEveryPrintedRelationIsChecked(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, family := range ruleSet.Families {
		unused := printedLaws(ruleSet, family)
		for _, d := range domains(family) {
			for _, n := range d.box(levels[0]) {
				unused = slices.DeleteFunc(unused, func(l law) bool { return l.state(&check{}, newSite(d.at(n), integer(1000))) })
			}
		}
		for _, l := range unused {
			t.Errorf("%s of %s applies nowhere", l.label, family.ID)
		}
	}
}

func TestDerivedLaws(t *testing.T) {
	for id, want := range map[string]string{
		"G2": "d1.p d1.k1 d1.k2 d2.p d2.k1 d2.k2 dp.p dp.k1 dp.k2 t1",
		"J":  "homogeneity d1.v d1.k1 d1.k2 d2.v d2.k1 d2.k2 lines(1,2,3) j0",
		"Ih": "d3.k3 lines(1,2,3) lines(1,2,4,5) lines(3,4,5) eh",
	} {
		var labels []string
		for _, l := range derivedLaws(paper.RuleSet().Family(id)) {
			labels = append(labels, l.label)
		}
		if got := strings.Join(labels, " "); !strings.Contains(got, want) {
			t.Errorf("%s has %s, want among them %s", id, got, want)
		}
	}
}

func TestShardsMakeUpTheRun(t *testing.T) {
	const shards = 3
	options := Options{Family: "Ic", Level: "quick"}
	whole, total := mustRun(t, options), Counts{}
	dealt := map[checkID]int{}
	for shard := range shards {
		options.Shard, options.Shards = shard+1, shards
		part := mustRun(t, options)
		if total.add(part.Counts); part.Checks < whole.Checks/(shards+1) {
			t.Errorf("shard %s has only %d of %d checks", part.Shard, part.Checks, whole.Checks)
		}
		p := mustPlan(t, paper.RuleSet(), options)
		for i, task := range p.tasks {
			for number := range p.cases(i) {
				if id := (checkID{task: task.id, number: number}); dealt[id] != 0 {
					t.Errorf("%v is in shards %d and %d", id, dealt[id], shard+1)
				} else {
					dealt[id] = shard + 1
				}
			}
		}
	}
	if total != whole.Counts {
		t.Errorf("the shards have %+v, the whole %+v", total, whole.Counts)
	}
}

func TestJobsDoNotChangeTheReport(t *testing.T) {
	one, many := mustRun(t, Options{Family: "J", Level: "quick", Jobs: 1}), mustRun(t, Options{Family: "J", Level: "quick", Jobs: 5})
	if !reflect.DeepEqual(one, many) {
		t.Errorf("got %+v and %+v", one, many)
	}
}

func TestARuleThatNeverFiresFailsTheWholeRunOnly(t *testing.T) {
	ruleSet := *paper.RuleSet()
	family := *ruleSet.Family("G1")
	family.Strategies = []rules.Strategy{{Rules: []rules.Rule{{Label: "G1"}, {Label: "shadowed"}}}}
	ruleSet.Families = slices.Clone(ruleSet.Families)
	ruleSet.Families[slices.Index(ruleSet.Families, ruleSet.Family("G1"))] = &family
	for shards, unfired := range map[int]int{0: 1, 2: 0} {
		report, err := run(t.Context(), &ruleSet, Options{Family: "G1", Shard: shards, Shards: shards}, nil)
		if err != nil || len(report.Unfired) != unfired || report.Passed != (unfired == 0) {
			t.Errorf("%d shards: got %+v, %v", shards, report, err)
		}
	}
}

func TestABreakdownIsAFailure(t *testing.T) {
	report, err := run(t.Context(), paper.RuleSet(), Options{Family: "I1"}, func(*rules.Interpreter, *rules.Step) { panic("broken") })
	if err != nil || report.Passed || !strings.Contains(report.Failures[0].Cause, "broken") {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestCancellationIsNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, paper.RuleSet(), Options{Level: "quick"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkTwoLoop makes over 20,000 two-loop checks from nothing, on one thread.
func BenchmarkTwoLoop(b *testing.B) {
	benchmark(b, Options{Family: "I2", Level: "quick", Shard: 1, Shards: 2, Jobs: 1}, 2, 20_000)
}

func BenchmarkDefaultLevel(b *testing.B) { benchmark(b, Options{}, 3, 1_000_000) }

func benchmark(b *testing.B, options Options, loops, least int) {
	checks := 0
	for b.Loop() {
		checks = 0
		for _, g := range mustRun(b, options).Groups {
			if g.Loops == loops {
				checks += g.Checks
			}
		}
	}
	if b.ReportMetric(float64(checks), "checks/op"); checks < least {
		b.Errorf("only %d checks have %d loops", checks, loops)
	}
}
