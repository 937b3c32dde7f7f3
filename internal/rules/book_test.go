package rules_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A rule is prepared when it first fires, so a rare one could otherwise pass a bound in a user's run.
func TestEveryBuiltInRecurrenceIsWithinTheBounds(t *testing.T) {
	ruleSet := paper.RuleSet()
	in := rules.NewInterpreter(ruleSet, nil)
	count := 0
	for _, f := range ruleSet.Families {
		for i := range f.Strategies {
			count += in.PrepareRecurrences(f, &f.Strategies[i])
		}
	}
	if count == 0 {
		t.Error("the book has no recurrence")
	}
}
