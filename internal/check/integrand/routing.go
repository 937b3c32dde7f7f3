package integrand

import "slices"

// A routing is a change of loop momenta: what replaces each vector.
type routing []vector

// routing returns a change of loop momenta that brings a symmetry about, or nil. The momentum of each square must
// become that of its image, up to a sign, so it tries all signs for a basis of such momenta.
func (s *symmetry) routing() routing {
	from := s.from.Family
	if !from.equal(s.to.Family.space) {
		return nil
	}
	for signs := range 1 << from.loops {
		r := s.routingWith(signs)
		fits := r != nil && s.keepsDirections(r)
		for line := range s.from.Sector.All() {
			fits = fits && slices.Equal(from.reroute(from.lines[line], r).times(s.ratio(line)), s.to.Family.lines[s.images[line]])
		}
		if fits {
			return r
		}
	}
	return nil
}

func (s *symmetry) routingWith(signs int) routing {
	space := s.from.Family.space
	momenta := span{width: space.loops}
	for line := range s.from.Sector.All() {
		q, image := s.from.Family.normalisations[line].momentum, s.to.Family.normalisations[s.images[line]].momentum
		if len(q) > 0 && len(image) > 0 {
			sign := 1 - 2*(signs>>len(momenta.rows)&1)
			momenta.add(slices.Concat(q, image.times(integer(sign))))
		}
	}
	if len(momenta.rows) < space.loops {
		return nil
	}
	r := make(routing, space.vectors)
	for a := range r {
		// The vector plus a sum of momenta is external. The image of that sum is in the second half.
		tagged := unit(2*len(r), a)
		momenta.reduce(tagged)
		r[a] = tagged[:len(r)]
		r[a].addMultiple(integer(-1), tagged[len(r):])
	}
	return r
}

func (f *Family) reroute(form vector, r routing) vector {
	image := make(vector, len(form))
	image[f.products] = form[f.products]
	for a, positions := range f.positions {
		for b := a; b < len(positions); b++ {
			c := form[positions[b]]
			if c.IsZero() {
				continue
			}
			for i, left := range r[a] {
				for j, right := range r[b] {
					f.addProduct(image, product(c, product(left, right)), i, j)
				}
			}
		}
	}
	return image
}
