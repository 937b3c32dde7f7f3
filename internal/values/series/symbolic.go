package series

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	formulas "github.com/grinder-ff/grinder-ff/internal/values/basis"
)

// split parts a master into the factors whose values are known, and those that stay symbols.
func split(ruleSet *rules.RuleSet, master feynman.Master) (known, symbolic feynman.Master) {
	for element, power := range master.Factors() {
		if !formulas.HasValue(ruleSet, element) {
			symbolic = symbolic.Times(element.Master(), power)
		}
	}
	return master.Times(symbolic, -1), symbolic
}

// symbolicMasters lists the masters that stay symbols in some groups, in order.
func symbolicMasters(list []group) []feynman.Master {
	var masters []feynman.Master
	for _, g := range list {
		if !g.symbolic.IsOne() {
			masters = append(masters, g.symbolic)
		}
	}
	slices.SortFunc(masters, feynman.Master.Compare)
	return slices.Compact(masters)
}

// Caveats returns the sentences that tell how to read the masters that stay symbols, or nil if there are none.
func (t *Table) Caveats() []string {
	i := slices.IndexFunc(t.Results, func(r Result) bool { return len(r.Symbolic) > 0 })
	if i < 0 {
		return nil
	}
	first := fmt.Sprintf("A master without a known value, such as %v, stays a symbol", t.Results[i].Symbolic[0])
	if t.D != nil {
		return []string{first + ", times the value of its coefficient.", "The master may have a pole at this d, also where its coefficient is 0."}
	}
	return []string{
		first + ", times the series of its coefficient.",
		"It stands for the integral with the same factor for each loop as the result.",
		fmt.Sprintf("Only the coefficient is known up to O(eps^%d): a master with a pole of order n leaves the product uncertain n orders earlier.", t.Order+1),
	}
}
