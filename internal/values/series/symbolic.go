package series

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// An Obstacle is why some masters stay symbols.
type Obstacle struct {
	Masters []feynman.Element
	Cause   string
}

func (o Obstacle) String() string {
	switch first := o.Masters[0].Name; len(o.Masters) {
	case 1:
		return fmt.Sprintf("%s stays a symbol: %s", first, o.Cause)
	case 2:
		return fmt.Sprintf("%s and %s stay symbols: %s", first, o.Masters[1].Name, o.Cause)
	default:
		return fmt.Sprintf("%s and %d other masters stay symbols: %s", first, len(o.Masters)-1, o.Cause)
	}
}

// obstacles returns each cause once, in the order of the masters.
func (c *calculator) obstacles(results []Result) (list []Obstacle) {
	symbols := map[feynman.Element]bool{}
	for _, result := range results {
		for _, master := range result.Symbolic {
			for element := range master.Factors() {
				symbols[element] = true
			}
		}
	}
	for _, element := range slices.SortedFunc(maps.Keys(symbols), feynman.Element.Compare) {
		cause := cmp.Or(c.computation.cause(element), "only a product of Gamma functions can be a divisor")
		i := slices.IndexFunc(list, func(o Obstacle) bool { return o.Cause == cause })
		if i < 0 {
			i, list = len(list), append(list, Obstacle{Cause: cause})
		}
		list[i].Masters = append(list[i].Masters, element)
	}
	return list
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
