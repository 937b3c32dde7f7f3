package basis

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

type entry struct {
	column *column
	value  ff.Element
}

// A sparse is a row's entries that are not 0 at the probe's point, the hardest column first.
type sparse []entry

// without returns the row less the multiple of a pivot that cancels its first entry.
func (s sparse) without(pivot sparse) sparse {
	f := graph.ProbeField
	ratio := f.Mul(s[0].value, f.Inv(pivot[0].value))
	rest := slices.Clone(s[1:])
	for _, e := range pivot[1:] {
		i, held := slices.BinarySearchFunc(rest, e.column, func(own entry, c *column) int { return harderFirst(own.column, c) })
		if !held {
			rest = slices.Insert(rest, i, entry{column: e.column})
		}
		rest[i].value = f.Sub(rest[i].value, f.Mul(ratio, e.value))
	}
	return slices.DeleteFunc(rest, func(e entry) bool { return e.value == 0 })
}

// A pivot is a row that adds something to those before it.
type pivot struct {
	*row
	// reduced is the row less multiples of the pivots of some columns. It starts in the pivot's own column.
	reduced sparse
	less    []*column
}

// A selection holds pivots by their columns.
type selection map[*column]*pivot

func selectRows(rows []*row) (s selection, chosen []*row) {
	s = selection{}
	for _, r := range rows {
		rest, less := s.reduce(r.value)
		if len(rest) > 0 && (rest[0].column.isIrreducible() || r.purpose == preference) {
			s[rest[0].column] = &pivot{r, rest, less}
			chosen = append(chosen, r)
		}
	}
	return s, chosen
}

// reduce subtracts pivots from a row until it starts in a column that has none, and lists their columns.
func (s selection) reduce(sum sparse) (rest sparse, less []*column) {
	for len(sum) > 0 && s[sum[0].column] != nil {
		less = append(less, sum[0].column)
		sum = sum.without(s[sum[0].column].reduced)
	}
	return sum, less
}

// mastersIn returns the masters that some columns come to, in the order of results.
func (s selection) mastersIn(columns []*column) []feynman.Master {
	var masters []feynman.Master
	for _, c := range columns {
		for sum, _ := s.reduce(sparse{{c, 1}}); len(sum) > 0; sum, _ = s.reduce(sum[1:]) {
			masters = append(masters, sum[0].column.master)
		}
	}
	slices.SortFunc(masters, feynman.Master.Compare)
	return slices.Compact(masters)
}
