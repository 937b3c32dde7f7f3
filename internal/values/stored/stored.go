// Package stored holds the series at d = 4 − 2ε of the built-in masters that have no formula. Its decimals come from
// package computed, and its exact terms from the table of package zeta. Zetagen writes both.
package stored

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// Source returns the stored series of a rule set's masters.
func Source(ruleSet *rules.RuleSet) known.Source {
	return func(element feynman.Element) []known.Value {
		// Up to three loops there are formulas, and most jobs should not pay for reading the files.
		if element.Rank < len(ruleSet.Basis) {
			return nil
		}
		integral := ruleSet.BasisAt(element.Rank)
		if integral == nil || integral.Name != element.Name || len(DecimalsOf(integral.Name).Terms) == 0 {
			return nil
		}
		exact, _ := zeta.Tabulated(integral.Name)
		series := &known.Series{Center: big.NewRat(4, 1), Euler: integral.Loops, Exact: exact, Numbers: DecimalsOf(integral.Name).Series()}
		return []known.Value{{Origin: "the stored table", Products: []known.Product{{Series: series}}}}
	}
}
