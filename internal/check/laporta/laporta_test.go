package laporta

import (
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/check/laporta/reducertest"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestRecursionAgrees(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, batch := range Batches(ruleSet, relation.Quick) {
		if wrong := reducertest.Violated(t, ruleSet, batch.Relations(reducertest.D)); len(wrong) > 0 {
			t.Errorf("%s: %d relations fail, first that of %v", batch.Label, len(wrong), wrong[0])
		}
		if nonZeroTargets(batch) == 0 {
			t.Errorf("%s %s has no target but zeros", batch.Family.ID, batch.Label)
		}
	}
}

func nonZeroTargets(batch Batch) (count int) {
	for _, r := range batch.Relations(reducertest.D) {
		if len(r.Integrals) > 1 {
			count++
		}
	}
	return count
}

func TestAnotherDimensionDisagrees(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, batch := range Batches(ruleSet, relation.Quick) {
		if len(reducertest.Violated(t, ruleSet, batch.Relations(integer(1<<40)))) == 0 {
			t.Errorf("%s %s holds at the wrong d", batch.Family.ID, batch.Label)
		}
	}
}

func TestScalelessSectorsAreLees(t *testing.T) {
	for _, family := range paper.RuleSet().Families {
		for sector, got := range newSystem(rules.Integral{Family: family}, reducertest.D).scaleless {
			if got != family.Scaleless(lines.Mask(sector)) {
				t.Errorf("%s, sector %b: scaleless is %v", family.ID, sector, got)
			}
		}
	}
}

func TestOnlyCornersAreLeft(t *testing.T) {
	batches := Batches(paper.RuleSet(), relation.Default)
	batch := batches[slices.IndexFunc(batches, func(b Batch) bool { return b.Family.ID == "I2" })]
	target := rules.Indices{2, 2, 1, 1, 1}
	for about, r := range batch.Relations(reducertest.D) {
		if about.Whole != target {
			continue
		}
		for _, term := range r.Integrals[1:] {
			if n := term.Integral.Whole[:]; slices.Min(n) < 0 || slices.Max(n) > 1 {
				t.Errorf("%v is left in %v", term.Integral, about)
			}
		}
		return
	}
	t.Errorf("%v is no target", target)
}

func BenchmarkDefault(b *testing.B) {
	for _, batch := range Batches(paper.RuleSet(), relation.Default) {
		b.Run(batch.Family.ID+"/"+batch.Label, func(b *testing.B) {
			targets := 0
			for b.Loop() {
				targets = nonZeroTargets(batch)
			}
			b.ReportMetric(float64(targets), "targets")
		})
	}
}
