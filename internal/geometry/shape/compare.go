package shape

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// An atlas compares sectors within one space. This file compares integrals without numerators between any two spaces,
// by U + F alone.

// A CanonicalForm is the canonical form of a sector, with the orders of its lines that give it.
type CanonicalForm struct {
	Signature Signature
	Orders    []Order
}

// CanonicalForm returns that of a sector that is not scaleless.
func (l *List) CanonicalForm(sector lines.Mask) CanonicalForm {
	f := l.canonical(sector)
	return CanonicalForm{f.signature(), f.orders}
}

// Indices returns an integral's indices in a canonical order: the one that has the largest of them first.
func (p CanonicalForm) Indices(n *feynman.Indices) (first feynman.Indices) {
	for _, order := range p.Orders {
		var image feynman.Indices
		for place, line := range order {
			image[place] = n[line]
		}
		if slices.Compare(image[:], first[:]) > 0 {
			first = image
		}
	}
	return first
}

// Integral returns the integral of the sector that has some indices in a canonical order.
func (p CanonicalForm) Integral(canonical *feynman.Indices) (n feynman.Indices) {
	for place, line := range p.Orders[0] {
		n[line] = canonical[place]
	}
	return n
}

// Product returns the lines of some sectors, one after the other. Each sector has vectors of its own, so an integral
// of the list is the product of theirs. Together they must keep to the limits on loops and lines.
func Product(factors []Place) *List {
	space, externals := &Space{}, 0
	for _, f := range factors {
		space.Loops += f.List.Space.Loops
		externals += len(f.List.Space.Gram)
		names := make([]string, len(f.List.Space.Gram))
		copy(names, f.List.Space.Names)
		space.Names = append(space.Names, names...)
	}
	var routings []Routing
	firstLoop := 0
	for _, f := range factors {
		var routing Routing
		for loop := range f.List.Space.Loops {
			routing = append(routing, rational.Unit(space.Loops+externals, firstLoop+loop))
		}
		firstLoop += f.List.Space.Loops
		firstExternal := len(space.Gram)
		for _, own := range f.List.Space.Gram {
			routing = append(routing, rational.Unit(space.Loops+externals, space.Loops+len(space.Gram)))
			row := make(rational.Vector, externals)
			copy(row[firstExternal:], own)
			space.Gram = append(space.Gram, row)
		}
		routings = append(routings, routing)
	}
	var given []Line
	var sides []Side
	for k, f := range factors {
		sides = append(sides, f.List.Sides(f.Lines)...)
		for i := range f.Lines.All() {
			given = append(given, f.List.Space.rerouteInto(space, f.List.Propagators[i].Line, routings[k]))
		}
	}
	return newFamily(space, given, sides, nil).List
}

// Linear returns the lines of a sector that have a loop momentum, but no product of two.
func (l *List) Linear(sector lines.Mask) (linear lines.Mask) {
	for i := range sector.All() {
		if line := l.Propagators[i].Line; !l.Space.isQuadratic(line) && line[:l.Space.Products()].First() >= 0 {
			linear |= 1 << i
		}
	}
	return linear
}

// Squares returns the lines of a sector that are the square of a momentum, less a mass.
func (l *List) Squares(sector lines.Mask) (squares lines.Mask) {
	for i := range sector.All() {
		if l.Propagators[i].Kind == Square {
			squares |= 1 << i
		}
	}
	return squares
}
