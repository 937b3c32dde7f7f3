package verifier

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	reading "github.com/grinder-ff/grinder-ff/internal/read/source"
)

// The second family has the first one's lines in other momenta and units, and a dependent one. The third lacks numerators.
const ownFamilies = `integralfamilies:
  - name: first
    loop_momenta: [k1, k2]
    top_level_sectors: [7]
    propagators: [["1-k1^2", 0], ["1-k2^2", 0], ["2-(k1+k2+p)^2", 0], ["(k1+p)^2", 0], ["k2*p", 0]]
  - name: second
    loop_momenta: [k1, k2]
    top_level_sectors: [15]
    propagators: [["(k1-p)^2-2", 0], ["3-3*(k1-k2)^2", 0], ["1-k2^2", 0], ["-k2^2", 0], ["k1*p", 0], ["k2*p", 0]]
  - name: third
    loop_momenta: [k1, k2]
    top_level_sectors: [7]
    propagators: [["1-k1^2", 0], ["2-k2^2", 0], ["1-(k1+k2+p)^2", 0]]
`

func ownOptions(t *testing.T) Options {
	t.Helper()
	folder := t.TempDir()
	for name, text := range map[string]string{
		"integralfamilies.yaml": ownFamilies,
		"kinematics.yaml":       "kinematics:\n  incoming_momenta: [p]\n  scalarproduct_rules: [[[p, p], 3]]\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	in, err := reading.Open(paper.RuleSet(), reading.Settings{Families: folder})
	if err != nil {
		t.Fatal(err)
	}
	return Options{Own: in.Families(), Level: "quick"}
}

func TestOwnFamiliesInShards(t *testing.T) {
	options := ownOptions(t)
	whole, total := mustRun(t, options), Counts{}
	if len(whole.Groups) != 12 || slices.ContainsFunc(whole.Groups, func(g Group) bool { return g.Checks == 0 }) {
		t.Errorf("want four suites for each of three families, got %+v", whole.Groups)
	}
	for shard := range 2 {
		options.Shard, options.Shards = shard+1, 2
		total.add(mustRun(t, options).Counts)
	}
	if total != whole.Counts {
		t.Errorf("the shards have %+v, the whole %+v", total, whole.Counts)
	}
}

// failuresWith makes the postponed checks after it has given some integrals a wrong value.
func failuresWith(t *testing.T, options Options, wrong func(catalog.Integral, element) element) map[string]int {
	t.Helper()
	p, failed := mustPlan(t, paper.RuleSet(), options), map[string]int{}
	for i, task := range p.tasks {
		if !task.postpones {
			continue
		}
		s := newSession(t.Context(), paper.RuleSet(), task.id, options, nil)
		if err := s.perform(task, p.cases(i)); err != nil {
			t.Fatal(err)
		}
		results, err := p.evaluate(t.Context(), s.postponed.integrals)
		if err != nil {
			t.Fatal(err)
		}
		for k, integral := range s.postponed.integrals {
			results.values[k] = wrong(integral, results.values[k])
		}
		if err := s.postponed.settle(t.Context(), results, s.tally); err != nil {
			t.Fatal(err)
		}
		for suite, counts := range s.tally.suites {
			failed[suite] += counts.Failed
		}
	}
	return failed
}

func TestASpuriousMasterFails(t *testing.T) {
	failed := failuresWith(t, ownOptions(t), func(integral catalog.Integral, value element) element {
		if integral.Family.Name() == "second" && integral.Whole == (feynman.Indices{1, 1, 1}) {
			return affine(1, 2, &value)
		}
		return value
	})
	if failed["identities"] == 0 || failed["symmetries"] == 0 {
		t.Errorf("got the failures %v", failed)
	}
}

func TestFoundRulesThatDifferFromThePaperFail(t *testing.T) {
	failed := failuresWith(t, Options{Family: "J", Level: "quick"}, func(_ catalog.Integral, value element) element {
		return affine(1, 2, &value)
	})
	if failed["found"] != levels[0].foundIntegrals {
		t.Errorf("got the failures %v", failed)
	}
}
