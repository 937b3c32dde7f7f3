package diagram

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A vertexSet has a bit for each vertex.
type vertexSet uint32

func (e *Edge) vertices() vertexSet { return 1<<e.Tail | 1<<e.Head }

// addOutside gives a graph its Wilson lines and its legs. It fails if the linear lines of a direction are no chain.
func (f *finder) addOutside(g *Graph) bool {
	var onWilsonLine vertexSet
	for _, e := range g.Edges {
		if e.Direction == nil {
			continue
		}
		onWilsonLine |= e.vertices()
		if slices.ContainsFunc(g.WilsonLines, func(w WilsonLine) bool { return w.Direction.Equal(e.Direction) }) {
			continue
		}
		chain, ok := g.chainThrough(e)
		if !ok {
			return false
		}
		g.WilsonLines = append(g.WilsonLines, chain)
	}
	for v := range Vertex(g.Vertices) {
		if onWilsonLine>>v&1 != 0 {
			continue
		}
		if brought := f.broughtTo(g, v); brought.First() >= 0 {
			g.Legs = append(g.Legs, Leg{At: v, Momentum: brought})
		}
	}
	return true
}

// chainThrough applies Euler's criterion to the edges that have the direction of a given one.
func (g *Graph) chainThrough(first Edge) (chain WilsonLine, ok bool) {
	var surplus [shape.MaxLines + 1]int
	var links []vertexSet
	for _, e := range g.Edges {
		if e.Direction.Equal(first.Direction) {
			surplus[e.Tail]++
			surplus[e.Head]--
			links = append(links, e.vertices())
		}
	}
	chain = WilsonLine{Direction: first.Direction, Entry: first.Tail, Exit: first.Tail}
	starts := 0
	for v, count := range surplus {
		if count > 0 {
			starts += count
			chain.Entry = Vertex(v)
		} else if count < 0 {
			chain.Exit = Vertex(v)
		}
	}
	reached := first.vertices()
	for range links {
		for _, link := range links {
			if link&reached != 0 {
				reached |= link
			}
		}
	}
	apart := slices.ContainsFunc(links, func(link vertexSet) bool { return link&reached == 0 })
	return chain, starts <= 1 && !apart
}

// broughtTo returns the external momentum that the edges take from a vertex. It may be nil for none.
func (f *finder) broughtTo(g *Graph, v Vertex) rational.Vector {
	var sum rational.Vector
	for _, e := range g.Edges {
		external := f.flows[e.Line].external
		if external == nil || (e.Tail == v) == (e.Head == v) {
			continue
		}
		if sum == nil {
			sum = make(rational.Vector, len(external))
		}
		if e.Tail == v {
			sum.AddMultiple(rational.Int(1), external)
		} else {
			sum.AddMultiple(rational.Int(-1), external)
		}
	}
	return sum
}

// hasIndependentLegs reports whether conservation is the only relation between the legs' momenta. If it is not, as
// with p, p and −2p, then some line is more likely a numerator than a part of the diagram.
func (g *Graph) hasIndependentLegs() bool {
	if len(g.Legs) == 0 {
		return true
	}
	legs := g.Legs
	if len(g.WilsonLines) == 0 {
		legs = legs[1:]
	}
	span := rational.NewSpan(len(g.Legs[0].Momentum))
	return !slices.ContainsFunc(legs, func(leg Leg) bool { return !span.Add(leg.Momentum) })
}
