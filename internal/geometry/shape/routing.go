package shape

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A router finds the changes of loop momenta that turn the lines of one sector into given lines of a frame.
// Some of its squares can serve as the loop momenta, so their images, each up to a sign, decide the change.
type router struct {
	list   *List
	sector lines.Mask
	chosen []int
	// loops has each loop momentum as a combination of the chosen squares' momenta, and of the external vectors.
	loops []rational.Vector
}

// newRouter returns nil if the squares of the sector do not span the loop momenta.
func newRouter(list *List, sector lines.Mask) *router {
	space := list.Space
	r := &router{list: list, sector: sector}
	span := rational.NewSpan(space.Loops)
	for i := range sector.All() {
		if q := list.Propagators[i].Momentum; q != nil && span.Rank() < space.Loops && span.Add(q) {
			r.chosen = append(r.chosen, i)
		}
	}
	if len(r.chosen) < space.Loops {
		return nil
	}
	for loop := range space.Loops {
		weights, _ := span.Express(rational.Unit(space.Loops, loop))
		external := make(rational.Vector, len(space.Gram))
		for k, weight := range weights {
			external.AddMultiple(weight.Neg(), list.Propagators[r.chosen[k]].Momentum[space.Loops:])
		}
		r.loops = append(r.loops, append(weights, external...))
	}
	return r
}

// routings yields the changes that turn each line i of the sector into line targets[i] of the frame.
// Their Jacobian is 1 if the two sectors have the same U.
func (r *router) routings(frame *List, targets []int) iter.Seq[Routing] {
	return func(yield func(Routing) bool) {
		space := r.list.Space
		signs := 1 << space.Loops
		if len(space.Gram) == 0 && r.list.cut == 0 {
			signs /= 2 // To turn all momenta round changes no line.
		}
		for turned := range lines.Mask(signs) {
			routing := r.routing(frame, targets, turned)
			if r.fits(routing, frame, targets) && !yield(routing) {
				return
			}
		}
	}
}

func (r *router) routing(frame *List, targets []int, turned lines.Mask) Routing {
	space := r.list.Space
	routing := make(Routing, space.Vectors())
	entries := make(rational.Vector, len(routing)*len(routing))
	for i := range routing {
		routing[i] = entries[i*len(routing):][:len(routing)]
		if i >= space.Loops {
			routing[i][i] = rational.Int(1)
			continue
		}
		copy(routing[i][space.Loops:], r.loops[i][space.Loops:])
		for k, line := range r.chosen {
			weight := r.loops[i][k]
			if turned.Has(k) {
				weight = weight.Neg()
			}
			routing[i].AddMultiple(weight, frame.Propagators[targets[line]].Momentum)
		}
	}
	return routing
}

func (r *router) fits(routing Routing, frame *List, targets []int) bool {
	// A chosen line can be wrong only in its mass, so the others come first.
	for _, chosen := range []bool{false, true} {
		for i := range r.sector.All() {
			if slices.Contains(r.chosen, i) != chosen {
				continue
			}
			if !r.list.Space.Reroute(r.list.Propagators[i].Line, routing).Equal(frame.Propagators[targets[i]].Line) {
				return false
			}
		}
	}
	for i := range r.list.OfKind(CutSquare).All() {
		image := make(rational.Vector, len(routing))
		for vector, weight := range r.list.Propagators[i].Momentum {
			image.AddMultiple(weight, routing[vector])
		}
		if !image.Equal(frame.Propagators[targets[i]].Momentum) {
			return false
		}
	}
	return true
}
