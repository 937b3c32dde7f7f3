package main

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An edge carries its momentum from its tail to its head.
type edge struct {
	tail, head int
	kind       lines.Kind
}

// cubicDiagrams yields the edges of each diagram at least once, the heavy ones first and in their order.
// It has 2·loops vertices, and the heavy line runs through the first of them. No light line ends where it starts.
func cubicDiagrams(loops int) iter.Seq[[]edge] {
	return func(yield func([]edge) bool) {
		for onHeavyLine := 2; onHeavyLine <= 2*loops; onHeavyLine++ {
			free := slices.Repeat([]int{3}, 2*loops)
			var edges []edge
			for v := range onHeavyLine {
				free[v] = 1
				if v > 0 {
					edges = append(edges, edge{v - 1, v, lines.KindHeavy})
				}
			}
			if !joinLight(edges, free, yield) {
				return
			}
		}
	}
}

// joinLight adds light lines in every way, until no vertex has a free end.
func joinLight(edges []edge, free []int, yield func([]edge) bool) bool {
	from := slices.IndexFunc(free, func(ends int) bool { return ends > 0 })
	if from < 0 {
		return yield(edges)
	}
	if free[from] == 3 {
		return true // The rest would not be joined to the heavy line.
	}
	first := from + 1
	if last := edges[len(edges)-1]; last.kind == lines.KindLight && last.tail == from {
		first = last.head
	}
	for to := first; to < len(free); to++ {
		if free[to] == 0 {
			continue
		}
		rest := slices.Clone(free)
		rest[from]--
		rest[to]--
		if !joinLight(append(slices.Clip(edges), edge{from, to, lines.KindLight}), rest, yield) {
			return false
		}
		if free[to] == 3 {
			break // The vertices that no line has reached are all alike.
		}
	}
	return true
}
