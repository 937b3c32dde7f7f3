package formulas

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/check/laporta/reducertest"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

func TestRecursionAgrees(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, batch := range Batches(ruleSet, relation.Default) {
		if wrong := reducertest.Violated(t, ruleSet, batch.Relations(reducertest.D)); len(wrong) > 0 {
			t.Errorf("%s: %d relations fail, first that of %v", batch.Label, len(wrong), wrong[0])
		}
	}
}

func TestEveryBasisIntegralIsPinned(t *testing.T) {
	ruleSet := paper.RuleSet()
	pinned := map[feynman.Master]bool{}
	for _, batch := range Batches(ruleSet, relation.Quick) {
		nonZero := false
		for _, r := range batch.Relations(reducertest.D) {
			for _, term := range r.Masters {
				pinned[term.Master], nonZero = true, true
			}
		}
		if !nonZero {
			t.Errorf("%s %s gives only zeros", batch.Family.ID, batch.Label)
		}
	}
	for _, basis := range ruleSet.Basis {
		if !pinned[ruleSet.Master(basis.Name)] {
			t.Errorf("no formula gives %s", basis.Name)
		}
	}
}

func TestMisprintsFail(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, printed := range append(masslessTensors(1), jaSum(1)) {
		batch := printed.batches(ruleSet, relation.Quick)[0]
		if len(reducertest.Violated(t, ruleSet, batch.Relations(reducertest.D))) == 0 {
			t.Errorf("%s holds in %s as printed", printed.label, printed.family)
		}
	}
}
