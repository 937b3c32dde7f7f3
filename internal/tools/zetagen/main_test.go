package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

func TestTableHoldsFarBeyondTheDigitsThatFoundIt(t *testing.T) {
	const digits = 2 * searchDigits
	ruleSet := paper.RuleSet()
	evaluator := numeric.NewEvaluator(ruleSet)
	for _, integral := range ruleSet.WholeBasis() {
		exact, tabulated := zeta.Tabulated(integral.Name)
		if tabulated != needsSeries(ruleSet, &integral) {
			t.Fatalf("%s: in the table is %t", integral.Name, tabulated)
		}
		if !tabulated || integral.Loops > ruleSet.MaxLoops() && !clitest.Thorough() {
			continue
		}
		coefficients, err := expand(t.Context(), evaluator, ruleSet.Master(integral.Name), exact.End()-1, digits)
		if err != nil || len(coefficients) != len(exact.Terms) {
			t.Fatalf("%s: %d coefficients for the table's %d, %v", integral.Name, len(coefficients), len(exact.Terms), err)
		}
		for i, c := range coefficients {
			if value, err := evaluator.Value(t.Context(), exact.Terms[i], digits); value != c.Value {
				t.Errorf("%s at ε^%d is %s, but the table gives %s, %v", integral.Name, c.Power, c.Value, value, err)
			}
		}
	}
}

func TestFitRefusesANumberThatIsWrongInLateDigits(t *testing.T) {
	evaluator := numeric.NewEvaluator(paper.RuleSet())
	third := "0." + strings.Repeat("3", searchDigits)
	if exact, err := fit(t.Context(), evaluator, third, maxWeight); err != nil || exact.String() != "1/3" {
		t.Errorf("got %v, %v", exact, err)
	}
	if exact, err := fit(t.Context(), evaluator, third[:searchDigits-10], maxWeight); err == nil {
		t.Errorf("got %v", exact)
	}
}
