package integrand

import (
	"math/big"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"
)

type element = goldilocks.Element

func integer(n int) (z element)        { return *z.SetInt64(int64(n)) }
func sum(x, y element) (z element)     { return *z.Add(&x, &y) }
func product(x, y element) (z element) { return *z.Mul(&x, &y) }
func inverse(x element) (z element)    { return *z.Inverse(&x) }
func negated(x element) (z element)    { return *z.Neg(&x) }

// Residue returns a fraction modulo the Goldilocks prime.
func Residue(x *big.Rat) goldilocks.Element {
	var above, below element
	above.SetBigInt(x.Num())
	below.SetBigInt(x.Denom())
	return product(above, inverse(below))
}

type vector []element

func unit(length, position int) vector {
	v := make(vector, length)
	v[position].SetOne()
	return v
}

// first returns the position of the first entry that is not 0, or −1.
func (v vector) first() int { return slices.IndexFunc(v, func(x element) bool { return !x.IsZero() }) }

func (v vector) isZero() bool { return v.first() < 0 }

// dot ignores any entries that the other vector has beyond this one's.
func (v vector) dot(other vector) (total element) {
	for i, x := range v {
		total = sum(total, product(x, other[i]))
	}
	return total
}

func (v vector) times(c element) vector {
	multiple := make(vector, len(v))
	multiple.addMultiple(c, v)
	return multiple
}

func (v vector) addMultiple(c element, other vector) {
	if c.IsZero() {
		return
	}
	for i, x := range other {
		x.Mul(&x, &c)
		v[i].Add(&v[i], &x)
	}
}

// A span is vectors in echelon form. Only their first width entries count; the others keep track of what was added.
type span struct {
	width  int
	rows   []vector
	pivots []int
}

// reduce clears the span's pivots from a vector, in place.
func (s *span) reduce(v vector) {
	for i, row := range s.rows {
		v.addMultiple(negated(v[s.pivots[i]]), row)
	}
}

// add reduces a vector in place, and reports whether it has widened the span.
func (s *span) add(v vector) bool {
	s.reduce(v)
	pivot := v[:s.width].first()
	if pivot < 0 {
		return false
	}
	s.rows = append(s.rows, v.times(inverse(v[pivot])))
	s.pivots = append(s.pivots, pivot)
	return true
}
