package rules_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestRankFindsEveryBasisIntegral(t *testing.T) {
	ruleSet := paper.RuleSet()
	for rank, basis := range ruleSet.WholeBasis() {
		if got := ruleSet.Rank(basis.Name); got != rank {
			t.Errorf("%s has rank %d, want %d", basis.Name, got, rank)
		}
	}
}

func TestRankOfASymbolLeavesTheFourLoopBasisAlone(t *testing.T) {
	ruleSet := *paper.RuleSet()
	ruleSet.MakeFourLoopBasis = func() []rules.BasisIntegral {
		t.Error("the basis was worked out")
		return nil
	}
	if got := ruleSet.Rank("CF"); got != -1 {
		t.Errorf("CF has rank %d", got)
	}
}
