package drawing

import (
	"math"
	"math/cmplx"
	"slices"
)

// A diagram that is no propagator has no axis. Its vertices stand on a circle, and its legs point outward.

const (
	ringSpacing   = 92 // between neighbours on the circle
	smallestRing  = 56
	legsApartness = 40 * degree
)

func layOutOnRing(g graph) layout {
	order := g.ringOrder()
	radius := max(smallestRing, ringSpacing*float64(len(order))/(2*math.Pi))
	step := 2 * math.Pi / float64(len(order))
	l := layout{places: map[vertex]point{}, remaining: g.edges}
	for i, v := range order {
		angle := math.Pi + step*(float64(i)+0.5)
		l.places[v] = cmplx.Rect(radius, angle)
		legs := slices.DeleteFunc(slices.Clone(g.legs), func(leg edge) bool { return leg.tail != v })
		for k, leg := range legs {
			outward := cmplx.Rect(legLength, angle+legsApartness*(float64(k)-float64(len(legs)-1)/2))
			l.strokes = append(l.strokes, newStroke(leg, arc(l.places[v], l.places[v]+outward, 0)))
		}
	}
	for i, v := range order {
		next := order[(i+1)%len(order)]
		k := slices.IndexFunc(l.remaining, func(e edge) bool { return e.joins(v, next) })
		if k >= 0 && next != v {
			l = l.with(path{[]edge{l.remaining[k]}, []vertex{v, next}}, arc(l.places[v], l.places[next], step/2))
		}
	}
	return l.completed(g)
}

// ringOrder moves vertices and turns runs of them round, for as long as that untangles the lines.
func (g graph) ringOrder() []vertex {
	var order []vertex
	for _, e := range g.edges {
		order = append(order, e.tail, e.head)
	}
	slices.Sort(order)
	order = slices.Compact(order)
	for before := math.MaxInt; g.tangle(order) < before; {
		before = g.tangle(order)
		for i := range order {
			for j := range order {
				turned := slices.Clone(order)
				slices.Reverse(turned[min(i, j) : max(i, j)+1])
				moved := slices.Insert(slices.Delete(slices.Clone(order), i, i+1), j, order[i])
				order = slices.MinFunc([][]vertex{order, turned, moved}, func(a, b []vertex) int { return g.tangle(a) - g.tangle(b) })
			}
		}
	}
	return order
}

// tangle is the cost of an order on the circle: a little for each crossing, and more for each gap in the rim.
func (g graph) tangle(order []vertex) int {
	const gapCost = 3
	cost := 0
	for i, v := range order {
		if g.joining(v, order[(i+1)%len(order)]) == 0 {
			cost += gapCost
		}
	}
	for i, e := range g.edges {
		side := func(v vertex) int {
			place := slices.Index(order, v)
			return (place - slices.Index(order, e.tail)) * (place - slices.Index(order, e.head))
		}
		for _, other := range g.edges[:i] {
			if side(other.tail)*side(other.head) < 0 {
				cost++
			}
		}
	}
	return cost
}
