package verifier

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// mutantMemory stops a mutant whose recursion runs away.
const mutantMemory = 96 << 20

// A corruption spoils a step. Turn counts the rule's steps, so that its terms take turns.
type corruption struct {
	name    string
	applies func(*rules.Rule) bool
	spoil   func(step *rules.Step, turn int)
}

func always(*rules.Rule) bool { return true }

var corruptions = []corruption{
	{"sign", always, func(step *rules.Step, turn int) {
		if len(step.Terms) == 0 {
			step.Divisor = dim.Linear{A: -step.Divisor.A, B: -step.Divisor.B}
			return
		}
		c := &step.Terms[turn%len(step.Terms)].Coefficient
		*c = [3]int64{-c[0], -c[1], -c[2]}
	}},
	{"coefficient", always, func(step *rules.Step, turn int) {
		if len(step.Terms) == 0 {
			step.Divisor.A++
			return
		}
		step.Terms[turn%len(step.Terms)].Coefficient[0]++
	}},
	{"index shift", func(r *rules.Rule) bool { return r.Solve+r.Become+r.Inner != "" }, func(step *rules.Step, turn int) {
		if len(step.Terms) > 0 {
			term := &step.Terms[turn%len(step.Terms)]
			term.Key = term.Key.Shifted(&rules.Indices{-1})
		}
	}},
	{"Γ shift", func(r *rules.Rule) bool { return r.Solve+r.Become == "" }, func(step *rules.Step, _ int) {
		if step.Factor != nil {
			step.Factor = new(shiftedGamma(*step.Factor))
		}
	}},
}

// shiftedGamma adds 1 to the argument of a Γ function. An empty product counts as Γ(d/2)/Γ(d/2).
func shiftedGamma(product gamma.Product) gamma.Product {
	product = slices.Concat(product, gamma.Product{gamma.Of(0, 1, 1), gamma.Of(0, 1, -1)})
	product[slices.IndexFunc(product, func(f gamma.Factor) bool { return f.Halves != 0 })].Whole++
	return product
}

// A trial is some cases of a task of the default level.
type trial struct {
	task  task
	cases []int
}

// hunt returns the suite of the first failure in the trials, or "" if all pass.
func hunt(t *testing.T, ruleSet *rules.RuleSet, trials []trial, alter alteration) string {
	t.Helper()
	for _, tr := range trials {
		s := newSession(t.Context(), ruleSet, tr.task.id, Options{MaxMemory: mutantMemory}, alter)
		for chunk := range slices.Chunk(tr.cases, 4) {
			if err := s.perform(tr.task, slices.Values(chunk)); errors.Is(err, graph.ErrMemory) {
				return "reduction"
			} else if err != nil {
				t.Fatal(err)
			}
			if len(s.tally.failures) > 0 {
				return s.tally.failures[0].Suite
			}
		}
	}
	return ""
}

func mustPlan(t testing.TB, ruleSet *rules.RuleSet, options Options) *plan {
	t.Helper()
	p, err := newPlan(ruleSet, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// scout goes through the family's boxes with sound rules, and notes the first cases that fire each rule.
func scout(t *testing.T, p *plan, family *rules.Family) map[*rules.Rule][]trial {
	t.Helper()
	const enough = 12
	leads := map[*rules.Rule][]trial{}
	for _, task := range p.tasks {
		if !strings.HasPrefix(task.id, "box:") {
			continue
		}
		cases, number := map[*rules.Rule][]int{}, 0
		s := newSession(t.Context(), paper.RuleSet(), task.id, Options{MaxMemory: 1 << 30}, func(_ *rules.Interpreter, step *rules.Step) {
			if list := cases[step.Rule]; len(list) < enough && !slices.Contains(list, number) {
				cases[step.Rule] = append(list, number)
			}
		})
		err := s.perform(task, func(yield func(int) bool) {
			for number < task.size() && yield(number) {
				number++
			}
		})
		if err != nil || len(s.tally.failures) > 0 {
			t.Fatalf("%s fails without a mutation: %v %v", family.ID, err, s.tally.failures)
		}
		for rule, list := range cases {
			leads[rule] = append(leads[rule], trial{task, list})
		}
	}
	return leads
}

// wholeTasks lists the tasks that see altered rules. The exact results do not.
func wholeTasks(p *plan) []trial {
	var trials []trial
	for i, task := range p.tasks {
		if !strings.HasPrefix(task.id, "exact:") {
			trials = append(trials, trial{task, slices.Collect(p.cases(i))})
		}
	}
	return trials
}

func (c corruption) of(rule *rules.Rule) alteration {
	turn := 0
	return func(_ *rules.Interpreter, step *rules.Step) {
		if step.Rule == rule {
			c.spoil(step, turn)
			turn++
		}
	}
}

func TestEveryCorruptedRuleIsCaught(t *testing.T) {
	if testing.Short() {
		t.Skip("hundreds of mutants")
	}
	var mutants, breakdowns atomic.Int64
	t.Cleanup(func() {
		t.Logf("%d mutants, of which %d broke the reduction before a check failed", mutants.Load(), breakdowns.Load())
		if 10*breakdowns.Load() > mutants.Load() {
			t.Error("too few mutants were caught by a check")
		}
	})
	ruleSet := paper.RuleSet()
	for _, family := range ruleSet.Families {
		t.Run(family.ID, func(t *testing.T) {
			if family.Loops > 2 && !clitest.Thorough() {
				t.Skip("three loops need GRINDER_FF_THOROUGH=1")
			}
			t.Parallel()
			p := mustPlan(t, ruleSet, Options{Family: family.ID})
			leads, rest := scout(t, p, family), sync.OnceValue(func() []trial { return wholeTasks(p) })
			for _, strategy := range family.Strategies {
				for i := range strategy.Rules {
					rule := &strategy.Rules[i]
					name := fmt.Sprintf("%s %s (%s)", strategy.NonInteger, rule.Label, rule.Describe())
					if leads[rule] == nil {
						t.Errorf("no box fires %s", name)
						continue
					}
					for _, c := range corruptions {
						if !c.applies(rule) {
							continue
						}
						mutants.Add(1)
						switch hunt(t, ruleSet, slices.Concat(leads[rule], rest()), c.of(rule)) {
						case "":
							t.Errorf("a wrong %s in %s passes", c.name, name)
						case "reduction":
							breakdowns.Add(1)
						}
					}
				}
			}
		})
	}
}

func TestEveryCorruptedBasisIntegralIsCaught(t *testing.T) {
	for i, basis := range paper.RuleSet().Basis {
		if basis.Irreducible {
			continue // It is not its Γ functions; the rule that names it is corrupted above.
		}
		ruleSet := *paper.RuleSet()
		ruleSet.Basis = slices.Clone(ruleSet.Basis)
		ruleSet.Basis[i].Gammas = shiftedGamma(basis.Gammas)
		trials := wholeTasks(mustPlan(t, &ruleSet, Options{Level: "quick"}))
		trials = slices.DeleteFunc(trials, func(tr trial) bool { return !strings.HasPrefix(tr.task.id, "formulas:") })
		if suite := hunt(t, &ruleSet, trials, nil); suite != "formulas" {
			t.Errorf("a shifted Γ function in %s: caught by %q", basis.Name, suite)
		}
	}
}

// printedHr5 has the term 3⁻4⁺5⁻ for 3⁻4⁺5⁺, as in the paper.
func printedHr5(in *rules.Interpreter, step *rules.Step) {
	if step.Rule == nil || step.Rule.Label != "hr5" {
		return
	}
	for k := range step.Terms {
		if integral, _ := in.Integral(step.Terms[k].Key); [4]int16(integral.Whole[:]) == [4]int16{1, 1, 2, 0} { // as its mirror image
			step.Terms[k].Key = step.Terms[k].Key.Shifted(&rules.Indices{4: -2})
		}
	}
}

func TestTheMisprintInHr5FailsAndRepeats(t *testing.T) {
	options := Options{Family: "I2", Level: "quick", Seed: 7, MaxMemory: mutantMemory}
	report, err := run(t.Context(), paper.RuleSet(), options, printedHr5)
	if err != nil || report.Passed {
		t.Fatalf("the misprint passes, or %v", err)
	}
	suites := map[string]bool{}
	for _, f := range report.Failures {
		suites[f.Suite] = true
		alone := Options{Level: options.Level, Seed: options.Seed, Only: f.ID, MaxMemory: mutantMemory}
		again, err := run(t.Context(), paper.RuleSet(), alone, printedHr5)
		if err != nil || again.Checks != 1 || !slices.Equal(again.Failures, []Failure{f}) {
			t.Errorf("%s gives %+v, %v", f.Command, again.Failures, err)
		}
	}
	for _, suite := range []string{"identities", "printed", "laporta"} {
		if !suites[suite] {
			t.Errorf("the suite %s misses the misprint", suite)
		}
	}
}

func TestMisprintedRelationsFail(t *testing.T) {
	for _, c := range []struct{ family, suite, right, wrong string }{
		{"I2", "printed", "+ 3- 4+ 5+", "+ 3- 4+ 5-"},
		{"I2", "symmetries", "I2(n2,n1,n4,n3,n5)", "I2(n3,n4,n1,n2,n5)"},
		{"Id", "printed", " + n0 0- - n0 0- 1-", ""},
		{"Id", "identifications", "n0: 5- - 3- - 4-", "n0: 5- - 3- + 4-"},
	} {
		ruleSet := *paper.RuleSet()
		ruleSet.Printed = strings.ReplaceAll(ruleSet.Printed, c.right, c.wrong)
		trials := wholeTasks(mustPlan(t, &ruleSet, Options{Family: c.family, Level: "quick"}))
		if suite := hunt(t, &ruleSet, trials, nil); suite != c.suite {
			t.Errorf("%q for %q: caught by %q, want %s", c.wrong, c.right, suite, c.suite)
		}
	}
}

// A wrong rule is as wrong in both mirror images, so only a walk that keeps them apart can tell them apart.
func TestMirrorImagesTakeDifferentWays(t *testing.T) {
	family := paper.RuleSet().Family("I2")
	p := mustPlan(t, paper.RuleSet(), Options{Family: family.ID, Level: "quick"})
	trials := wholeTasks(p)
	box := trials[slices.IndexFunc(trials, func(tr trial) bool { return tr.task.id == "box:I2" })]
	s := newSession(t.Context(), paper.RuleSet(), box.task.id, Options{MaxMemory: mutantMemory}, func(_ *rules.Interpreter, step *rules.Step) {
		if step.Rule != nil && step.Rule.Solve != "" {
			step.Divisor.B += 100
		}
	})
	if err := s.perform(box.task, slices.Values(box.cases)); err != nil || s.tally.counts("symmetries").Failed == 0 {
		t.Errorf("wrong recurrences pass the symmetries: %v", err)
	}
}
