package main

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// route gives the chosen edges the momenta k1, k2, …, and the others what conservation leaves them.
// It fails unless the others are a tree.
func route(edges []edge, chosen lines.Mask) (momenta []lines.Vector, ok bool) {
	momenta = make([]lines.Vector, len(edges))
	inflows := make([]lines.Vector, 2*chosen.Count())
	open := make([]lines.Mask, len(inflows))
	for i, e := range edges {
		open[e.tail] |= 1 << i
		open[e.head] |= 1 << i
	}
	carry := func(i int, q lines.Vector) {
		e := edges[i]
		momenta[i] = q
		inflows[e.tail] = inflows[e.tail].Plus(-1, q)
		inflows[e.head] = inflows[e.head].Plus(1, q)
		open[e.tail] &^= 1 << i
		open[e.head] &^= 1 << i
	}
	for k, i := range slices.Collect(chosen.All()) {
		carry(i, loopMomentum(k+1))
	}
	for range len(edges) - chosen.Count() {
		leaf := slices.IndexFunc(open, func(m lines.Mask) bool { return m.Count() == 1 })
		if leaf < 0 {
			return nil, false
		}
		for i := range open[leaf].All() {
			if edges[i].tail == leaf {
				carry(i, inflows[leaf])
			} else {
				carry(i, inflows[leaf].Negated())
			}
		}
	}
	return momenta, true
}

func loopMomentum(k int) (q lines.Vector) {
	q[k] = 1
	return q
}

// linesOf returns the distinct lines of a diagram, in the routing with the fewest terms. The heavy lines keep
// their order. A heavy line without loop momentum is a number, and is left out. A light one makes the diagram 0.
func linesOf(edges []edge, loops int) []lines.Line {
	var best []lines.Line
	for chosen := range lines.FirstLines(len(edges)).Subsets(loops) {
		momenta, ok := route(edges, chosen)
		if !ok {
			continue
		}
		var list []lines.Line
		for i, q := range momenta {
			l := lines.Line{Kind: edges[i].kind, Momentum: q}
			switch {
			case terms(q) == 0 && l.Kind == lines.KindLight:
				return nil
			case terms(q) == 0 || lines.Find(list, l) >= 0:
				continue
			case l.Kind == lines.KindLight && slices.Compare(q[:], make([]int, len(q))) < 0:
				l.Momentum = q.Negated()
			}
			list = append(list, l)
		}
		if best == nil || totalTerms(list) < totalTerms(best) {
			best = list
		}
	}
	slices.SortFunc(best[countHeavy(best):], simplerFirst)
	return best
}

func simplerFirst(a, b lines.Line) int {
	return cmp.Or(terms(a.Momentum)-terms(b.Momentum), slices.CompareFunc(b.Momentum[:], a.Momentum[:], func(x, y int) int {
		return cmp.Or(x*x-y*y, y-x)
	}))
}

func terms(q lines.Vector) (count int) {
	for _, c := range q {
		count += c * c
	}
	return count
}

func totalTerms(list []lines.Line) (count int) {
	for _, l := range list {
		count += terms(l.Momentum)
	}
	return count
}

func countHeavy(list []lines.Line) (count int) {
	for _, l := range list {
		if l.Kind == lines.KindHeavy {
			count++
		}
	}
	return count
}
