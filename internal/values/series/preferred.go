package series

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	formulas "github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/massless"
)

// Equivalents has some of the user's masters as sums of others.
type Equivalents map[feynman.Master][]amplitude.ResultTerm

// WithEquivalents returns results in which masters have given way to their equivalents, where that gives them values.
// All give way in a result that then has no symbol left. In any other, only those do that have a value themselves.
func (r Request) WithEquivalents(ruleSet *rules.RuleSet, results []amplitude.Result, all Equivalents) []amplitude.Result {
	if len(all) == 0 {
		return results
	}
	hasValue := map[feynman.Element]bool{}
	staysSymbol := func(t amplitude.ResultTerm) bool {
		for element := range t.Master.Factors() {
			if _, seen := hasValue[element]; !seen {
				hasValue[element] = r.hasValue(ruleSet, element)
			}
			if !hasValue[element] {
				return true
			}
		}
		return false
	}
	valued := Equivalents{}
	for master, sum := range all {
		if !slices.ContainsFunc(sum, staysSymbol) {
			valued[master] = sum
		}
	}
	replaced := make([]amplitude.Result, len(results))
	for i, result := range results {
		replaced[i] = all.putInto(result)
		if len(valued) < len(all) && slices.ContainsFunc(replaced[i].Terms, staysSymbol) {
			replaced[i] = valued.putInto(result)
		}
	}
	return replaced
}

func (r Request) hasValue(ruleSet *rules.RuleSet, element feynman.Element) bool {
	if value, isMassless := massless.ValueOf(ruleSet, element); isMassless {
		return value.Series == nil || r.D == nil
	}
	return formulas.HasValue(ruleSet, element)
}

// putInto replaces each master once, as an equivalent may hold it again.
func (e Equivalents) putInto(result amplitude.Result) amplitude.Result {
	return result.Replaced(func(master feynman.Master) (factor feynman.Master, value []amplitude.ResultTerm) {
		value = []amplitude.ResultTerm{amplitude.One()}
		for element, power := range master.Factors() {
			sum, known := e[element.Master()]
			for ; known && power > 0; power-- {
				var product []amplitude.ResultTerm
				for _, t := range value {
					product = append(product, t.Times(sum)...)
				}
				factor, value = factor.Times(element.Master(), 1), product
			}
		}
		return factor, value
	})
}
