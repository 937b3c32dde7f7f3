package shape

import (
	"cmp"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A sector's canonical form is its polynomial, with the lines in an order that does not depend on the order given.
//
// Each line gets a colour, a hash of its kind. Then each line's colour takes in those of the terms that hold it, over
// and over, until no more lines are told apart. If some still share a colour, each of them in turn is singled out, and
// the colouring goes on. Every branch ends with distinct colours, which sort the lines. The orders whose renamed
// polynomial has the least hash are the canonical ones: one for each symmetry of the polynomial.

// An Order lists the lines of a sector.
type Order []int

type form struct {
	hash      uint64
	signature func() Signature
	orders    []Order
	terms     polynomial // with the lines renamed by their place in the first order, sorted
	kinds     []Kind     // in the same order
}

func (f *form) equal(other *form) bool {
	same := func(a, b term) bool { return a.monomial == b.monomial && a.coefficient.Equal(b.coefficient) }
	return slices.Equal(f.kinds, other.kinds) && slices.EqualFunc(f.terms, other.terms, same)
}

// mostOrders bounds the symmetries that are kept. Those of many equal lines are far more than the identities need.
const mostOrders = 1000

type colours [MaxLines]uint64

// A labeller finds the canonical orders of one sector.
type labeller struct {
	list       *List
	sector     lines.Mask
	polynomial polynomial
	positions  map[monomial]int // of its terms, once they are needed
	best       form
}

func (l *List) canonical(sector lines.Mask) *form {
	search := labeller{list: l, sector: sector, polynomial: l.comparedPolynomial(sector)}
	var start colours
	for i := range sector.All() {
		start[i] = mix(uint64(l.Propagators[i].Kind))
	}
	search.branch(start)
	best := search.best
	best.terms = search.renamed(best.orders[0])
	slices.SortFunc(best.terms, func(a, b term) int { return cmp.Compare(a.monomial, b.monomial) })
	for _, line := range best.orders[0] {
		best.kinds = append(best.kinds, l.Propagators[line].Kind)
	}
	best.signature = sync.OnceValue((&best).write)
	return &best
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// hash does not depend on the order of the term's factors.
func (t *term) hash(c *colours) uint64 {
	total := t.coefficient.Hash()
	for m := t.monomial; m != 0; m = m.rest() {
		total += c[m.first()]
	}
	return mix(total)
}

func (s *labeller) sorted(c *colours) Order {
	order := slices.AppendSeq(make(Order, 0, s.sector.Count()), s.sector.All())
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(c[a], c[b]) })
	return order
}

// refine spreads the colours. It returns the lines by colour, and the first two places that share one, or −1.
func (s *labeller) refine(c *colours) (order Order, tie int) {
	for before := 0; ; {
		next := *c
		for i := range s.polynomial {
			t := &s.polynomial[i]
			hash := t.hash(c)
			for m := t.monomial; m != 0; m = m.rest() {
				next[m.first()] += hash
			}
		}
		for i := range s.sector.All() {
			c[i] = mix(next[i])
		}
		order, tie = s.sorted(c), -1
		distinct := 1
		for k := len(order) - 2; k >= 0; k-- {
			if c[order[k]] == c[order[k+1]] {
				tie = k
			} else {
				distinct++
			}
		}
		if tie < 0 || distinct <= before {
			return order, tie
		}
		before = distinct
	}
}

func (s *labeller) branch(c colours) {
	order, tie := s.refine(&c)
	if tie < 0 {
		s.offer(order)
		return
	}
	for _, line := range order[tie:] {
		if c[line] != c[order[tie]] || len(s.best.orders) >= mostOrders {
			break
		}
		singled := c
		singled[line] = mix(c[line])
		s.branch(singled)
	}
}

// offer keeps an order if it is as good as any so far.
func (s *labeller) offer(order Order) {
	var byPlace colours
	var hash uint64
	for place, line := range order {
		byPlace[line] = mix(uint64(place)<<8 | uint64(s.list.Propagators[line].Kind))
		hash += byPlace[line]
	}
	for i := range s.polynomial {
		hash += s.polynomial[i].hash(&byPlace)
	}
	switch {
	case s.best.orders == nil || hash < s.best.hash:
		s.best = form{hash: hash, orders: []Order{order}}
	case hash == s.best.hash && s.isSymmetry(s.best.orders[0], order):
		s.best.orders = append(s.best.orders, order)
	}
}

// isSymmetry reports whether the polynomial stays as it is if each line of one order becomes that of another.
// Equal hashes only suggest that.
func (s *labeller) isSymmetry(from, to Order) bool {
	var image [MaxLines]int
	for place, line := range from {
		image[line] = to[place]
		if s.list.Propagators[line].Kind != s.list.Propagators[to[place]].Kind {
			return false
		}
	}
	if s.positions == nil {
		s.positions = make(map[monomial]int, len(s.polynomial))
		for i, t := range s.polynomial {
			s.positions[t.monomial] = i
		}
	}
	for _, t := range s.polynomial {
		var moved monomial
		for m := t.monomial; m != 0; m = m.rest() {
			moved = moved.times(image[m.first()])
		}
		if i, found := s.positions[moved]; !found || !s.polynomial[i].coefficient.Equal(t.coefficient) {
			return false
		}
	}
	return true
}

func (s *labeller) renamed(order Order) polynomial {
	var places [MaxLines]int
	for place, line := range order {
		places[line] = place
	}
	renamed := make(polynomial, len(s.polynomial))
	for i, t := range s.polynomial {
		renamed[i].coefficient = t.coefficient
		for m := t.monomial; m != 0; m = m.rest() {
			renamed[i].monomial = renamed[i].monomial.times(places[m.first()])
		}
	}
	return renamed
}
