package topologies_test

import (
	"math/rand/v2"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// Guards tell only negative, 0, 1 and larger apart, so small indices of both signs show a cycle or a gap.
func TestRulesEnd(t *testing.T) {
	ruleSet := paper.RuleSet()
	for _, family := range ruleSet.Families {
		for s := range family.Strategies {
			strategy := &family.Strategies[s]
			t.Run(family.ID+" "+strategy.NonInteger, func(t *testing.T) {
				var cofactor feynman.Master
				if strategy.Insertion != "" {
					cofactor = ruleSet.Master(strategy.Insertion)
				}
				class := ruleSet.Gammas(cofactor).Class()
				walker := walk.New(t.Context(), ruleSet, walk.Options{MaxMemory: 2 << 30})
				random := rand.New(rand.NewPCG(1, 2))
				for range 3000 {
					integral := family.Anchor(strategy)
					for i := range family.Lines {
						if integral.Whole[i] = int16(1 + random.IntN(2)); family.Sign(i) < 0 {
							integral.Whole[i] = int16(-random.IntN(2))
						} else if random.IntN(3) == 0 {
							integral.Whole[i] = int16(random.IntN(7) - 3)
						}
					}
					if _, err := walker.Visit(walker.Interpreter.Key(integral, class)); err != nil {
						t.Fatalf("%v: %v", integral, err)
					}
				}
			})
		}
	}
}
