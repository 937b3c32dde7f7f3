package integrand

import (
	"fmt"
	"slices"
)

// A space is the vectors of a family: its loop momenta, and then its external vectors. A form in it has a coefficient
// for each scalar product with a loop momentum, at its position, and then a constant.
type space struct {
	loops, vectors, products int
	positions                [][]int // by loop momentum and vector
	gram                     []vector
}

func newSpace(loops int, gram []vector) *space {
	s := &space{loops: loops, vectors: loops + len(gram), gram: gram, positions: make([][]int, loops)}
	for a := range loops {
		for b := range a {
			s.positions[a] = append(s.positions[a], s.positions[b][a])
		}
		for range s.vectors - a {
			s.positions[a] = append(s.positions[a], s.products)
			s.products++
		}
	}
	return s
}

func (s *space) equal(other *space) bool {
	return s.loops == other.loops && slices.EqualFunc(s.gram, other.gram, slices.Equal)
}

func (s *space) name(vector int) string {
	if vector < s.loops {
		return fmt.Sprint("k", vector+1)
	}
	return fmt.Sprint("p", vector-s.loops+1)
}

// nullVectors returns a basis of the sums of external vectors that are orthogonal to them all.
func (s *space) nullVectors() (nulls []vector) {
	rows := span{width: len(s.gram)}
	for e, row := range s.gram {
		if tagged := slices.Concat(row, unit(s.vectors, s.loops+e)); !rows.add(tagged) {
			nulls = append(nulls, tagged[rows.width:])
		}
	}
	return nulls
}

// addProduct adds c times the scalar product of two vectors to a form.
func (s *space) addProduct(form vector, c element, a, b int) {
	position := s.products
	if min(a, b) < s.loops {
		position = s.positions[min(a, b)][max(a, b)]
	} else {
		c = product(c, s.gram[a-s.loops][b-s.loops])
	}
	form[position].Add(&form[position], &c)
}
