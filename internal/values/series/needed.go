package series

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Need says that a job needs a master through ε^Last.
type Need struct {
	Master feynman.Element
	Last   int
}

// Needs returns how deep a request needs each master in some results, in their order. It computes none.
// In a product, a master whose first term is not known counts with the highest pole that its loops allow.
func Needs(ruleSet *rules.RuleSet, reduced []amplitude.Result, request Request) ([]Need, error) {
	request.Computer = nil
	c, err := newCalculator(ruleSet, reduced, request)
	if err != nil {
		return nil, err
	}
	deepest := map[feynman.Element]int{}
	for i := range reduced {
		values := c.choose(&reduced[i], nil)
		for _, term := range reduced[i].Terms {
			for element, power := range term.Master.Factors() {
				rest := term
				rest.Master = term.Master.Times(element.Master(), -1)
				if power < 0 {
					continue // A divisor is a product of Γ functions, whose every order is known.
				}
				for _, valued := range values.substitute(ruleSet, rest, false) {
					low, err := c.lowestPowerWithSymbols(&valued)
					if err != nil {
						return nil, err
					}
					if last, seen := deepest[element]; !seen || last < c.Order-low {
						deepest[element] = c.Order - low
					}
				}
			}
		}
	}
	var needs []Need
	for _, element := range slices.SortedFunc(maps.Keys(deepest), feynman.Element.Compare) {
		needs = append(needs, Need{element, deepest[element]})
	}
	return needs, nil
}

func (c *calculator) lowestPowerWithSymbols(t *valuedTerm) (int, error) {
	_, whole, open, err := c.prepare(t)
	if err != nil {
		return 0, err
	}
	low := c.lowestPower(whole) + c.lowestOpenPower(open)
	for element, power := range t.symbolic.Factors() {
		low -= max(power, 0) * mostPoles(c.Center(), loopsOf(c.basis.ruleSet, element))
	}
	return low, nil
}
