// Package diagram finds the Feynman diagram of a sector from its lines.
//
// A square m² − q² is an edge that carries q. A linear line c − 2q·v is an edge that carries q along a Wilson line of
// direction v. The vertices follow from the loop momenta alone (vertices.go). What the external vectors then leave
// over at a vertex is an external leg (legs.go).
package diagram

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Vertex is numbered from 0.
type Vertex int

// An Edge is a line of a list. Its momentum flows from its tail to its head.
type Edge struct {
	Line       int
	Tail, Head Vertex
	// Direction is the v of a linear line, as a combination of the external vectors. It is nil for a square.
	Direction rational.Vector
	// MassSquared is the m² of a square.
	MassSquared rational.Number
}

// A Leg brings a combination of the external vectors to a vertex.
type Leg struct {
	At       Vertex
	Momentum rational.Vector
}

// A WilsonLine is the linear lines of one direction, which form one chain. Where lines have been shrunk,
// it may pass a vertex more than once.
type WilsonLine struct {
	Direction   rational.Vector
	Entry, Exit Vertex
}

// A Graph is a connected diagram. A product of integrals has parts that share one vertex.
type Graph struct {
	Vertices int
	Edges    []Edge
	// Legs leaves out the vertices of Wilson lines, whose constants hide what they take up.
	Legs        []Leg
	WilsonLines []WilsonLine
}

// Of returns the diagram of a sector, or nil if it is none. Of several it takes one with the fewest legs.
func Of(list *shape.List, sector lines.Mask) *Graph {
	f := newFinder(list, sector)
	if sector&^f.usable != 0 {
		return nil
	}
	whole := &Graph{Vertices: 1}
	for i, b := range f.blocks(sector) {
		var best *Graph
		for g := range f.diagrams(b) {
			if best == nil || len(g.Legs) < len(best.Legs) {
				best = g
			}
			if best.hasIndependentLegs() {
				break
			}
		}
		switch {
		case best == nil:
			return nil
		case i == 0:
			whole = best
		default:
			whole = f.join(whole, best)
		}
	}
	if whole == nil {
		return nil
	}
	slices.SortFunc(whole.Edges, func(a, b Edge) int { return a.Line - b.Line })
	return whole
}

// join makes one vertex of two diagrams the same, so that their Wilson lines go on and the fewest legs are left.
// It returns nil if no vertex will do.
func (f *finder) join(left, right *Graph) *Graph {
	if left == nil {
		return nil
	}
	var best *Graph
	for onLeft := range Vertex(left.Vertices) {
		for onRight := range Vertex(right.Vertices) {
			g := glued(left, right, onLeft, onRight)
			if f.addOutside(g) && (best == nil || len(g.Legs) < len(best.Legs)) {
				best = g
			}
		}
	}
	return best
}

func glued(left, right *Graph, onLeft, onRight Vertex) *Graph {
	renamed := func(v Vertex) Vertex {
		switch {
		case v == onRight:
			return onLeft
		case v > onRight:
			v--
		}
		return v + Vertex(left.Vertices)
	}
	g := &Graph{Vertices: left.Vertices + right.Vertices - 1, Edges: slices.Clone(left.Edges)}
	for _, e := range right.Edges {
		e.Tail, e.Head = renamed(e.Tail), renamed(e.Head)
		g.Edges = append(g.Edges, e)
	}
	return g
}
