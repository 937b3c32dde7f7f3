package lines

import (
	"iter"
	"slices"
)

// A Routing is a change of loop momenta with Jacobian 1: element i replaces kᵢ.
// Element 0 is the external vector, which stays.
type Routing [1 + MaxLoops]Vector

// Vector returns q in the new momenta.
func (r *Routing) Vector(q Vector) Vector {
	var image Vector
	for i, times := range q {
		if times != 0 {
			image = image.Plus(times, r[i])
		}
	}
	return image
}

// Line returns l in the new momenta.
func (r *Routing) Line(l Line) Line {
	return Line{Kind: l.Kind, Momentum: r.Vector(l.Momentum), Other: r.Vector(l.Other)}
}

// Find returns the position of l among the lines, or −1.
func Find(among []Line, l Line) int {
	opposite := l.Momentum.Negated()
	for i := range among {
		c := &among[i]
		switch {
		case c.Kind != l.Kind:
		case c.Momentum == l.Momentum && c.Other == l.Other,
			l.Kind == KindLight && c.Momentum == opposite,
			l.Kind == KindProduct && c.Momentum == l.Other && c.Other == l.Momentum:
			return i
		}
	}
	return -1
}

// Routings yields every change of loop momenta that turns each propagator of from into one of onto.
// It yields nothing unless some lines of from can serve as the loop momenta.
func Routings(loops int, from, onto []Line) iter.Seq[Routing] {
	return func(yield func(Routing) bool) {
		frame, ok := chooseFrame(loops, from)
		if !ok {
			return
		}
		toFrame := frameCoordinates(frame)
		search := routingSearch{frame: frame, onto: onto, images: Routing{{1}}}
		for _, l := range from {
			if Find(frame, l) < 0 {
				search.rest = append(search.rest, toFrame.Line(l))
			}
		}
		search.place(0, func() bool {
			var routing Routing
			for i := range loops + 1 {
				routing[i] = search.images.Vector(toFrame[i])
			}
			return yield(routing)
		})
	}
}

// chooseFrame picks lines whose momenta can serve as the loop momenta.
// Heavy lines come first, because they have the fewest places to go.
func chooseFrame(loops int, from []Line) ([]Line, bool) {
	from = slices.Clone(from)
	slices.SortStableFunc(from, func(a, b Line) int { return int(b.Kind) - int(a.Kind) })
	for subset := range FirstLines(len(from)).Subsets(loops) {
		if det := momentumDeterminant(from, subset); det*det != 1 {
			continue
		}
		var frame []Line
		for i := range subset.All() {
			frame = append(frame, from[i])
		}
		return frame, true
	}
	return nil, false
}

// frameCoordinates returns the routing that gives the frame's lines the momenta k₁, k₂, …, by Cramer's rule.
func frameCoordinates(frame []Line) Routing {
	momenta := []Vector{{1}}
	for _, l := range frame {
		momenta = append(momenta, l.Momentum)
	}
	sign := determinant(momenta, 0)
	var inverse Routing
	for j, saved := range momenta {
		for i := range momenta {
			momenta[j] = Vector{}
			momenta[j][i] = 1
			inverse[i][j] = sign * determinant(momenta, 0)
		}
		momenta[j] = saved
	}
	return inverse
}

// A routingSearch tries each line of onto as the image of each line of the frame.
type routingSearch struct {
	frame, onto []Line
	rest        []Line // in the frame's coordinates
	images      Routing
}

// place fixes the images from the given frame line onward. It returns false once found has.
func (s *routingSearch) place(next int, found func() bool) bool {
	if next == len(s.frame) {
		return !s.fits() || found()
	}
	for _, l := range s.onto {
		if l.Kind != s.frame[next].Kind || slices.Contains(s.images[1:next+1], l.Momentum) {
			continue
		}
		s.images[next+1] = l.Momentum
		if !s.place(next+1, found) {
			return false
		}
		s.images[next+1] = l.Momentum.Negated()
		if l.Kind == KindLight && !s.place(next+1, found) {
			return false
		}
	}
	return true
}

func (s *routingSearch) fits() bool {
	for i := range s.rest {
		if Find(s.onto, Line{Kind: s.rest[i].Kind, Momentum: s.images.Vector(s.rest[i].Momentum)}) < 0 {
			return false
		}
	}
	det := determinant(s.images[1:len(s.frame)+1], 1)
	return det*det == 1
}

// A Permutation sends line i to line p[i].
type Permutation [MaxLines]int

// Symmetries returns the permutations of the lines that a change of loop momenta undoes, the identity first.
func (s Set) Symmetries() []Permutation {
	var identity Permutation
	for i := range identity {
		identity[i] = i
	}
	symmetries := []Permutation{identity}
	for routing := range Routings(s.Loops, s.Denominators(), s.Denominators()) {
		p := identity
		for i, l := range s.Lines {
			p[i] = Find(s.Lines, routing.Line(l))
		}
		if !slices.Contains(p[:], -1) && !slices.Contains(symmetries, p) {
			symmetries = append(symmetries, p)
		}
	}
	return symmetries
}

// Inserted returns the lines of the diagram in which inner is a propagator insertion that carries the
// momentum q: the denominators of s, then those of inner with their loops numbered after those of s.
func (s Set) Inserted(inner Set, q Vector) []Line {
	var renumber Routing
	if inner.Massless() {
		renumber[0] = q
	}
	for i := 1; i <= inner.Loops; i++ {
		renumber[i][s.Loops+i] = 1
	}
	all := slices.Clone(s.Denominators())
	for _, l := range inner.Denominators() {
		l = renumber.Line(l)
		if l.Kind == KindHeavy {
			l.Momentum = l.Momentum.Plus(1, q)
		}
		all = append(all, l)
	}
	return all
}

// momentumDeterminant is the determinant of the subset's loop momenta.
func momentumDeterminant(all []Line, subset Mask) int {
	momenta := make([]Vector, 0, 1+MaxLoops)
	for i := range subset.All() {
		momenta = append(momenta, all[i].Momentum)
	}
	return determinant(momenta, 1)
}
