package ibp

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Variable is the index of the line at that position, or HalfD.
// A numerator counts as a line with a negative index.
type Variable int

// HalfD is the variable d/2.
const HalfD Variable = lines.MaxLines

// A Monomial is Coefficient·Π xᵢ^Powers[i].
// The coefficient fits 32 bits, so that a product of two cannot wrap. Arithmetic panics past that, or past the room of a power.
type Monomial struct {
	Coefficient int
	Powers      [HalfD + 1]uint8
}

// A Polynomial is a sum of distinct non-zero monomials, in no particular order. It is never changed in place.
type Polynomial []Monomial

// Constant returns the polynomial c.
func Constant(c int) Polynomial { return Polynomial{}.with(Monomial{Coefficient: c}) }

// Multiple returns the polynomial c·x.
func Multiple(c int, x Variable) Polynomial {
	m := Monomial{Coefficient: c}
	m.Powers[x] = 1
	return Polynomial{}.with(m)
}

// with adds m in place.
func (p Polynomial) with(m Monomial) Polynomial {
	m.Coefficient = checked(m.Coefficient)
	for i := range p {
		if p[i].Powers == m.Powers {
			p[i].Coefficient = checked(p[i].Coefficient + m.Coefficient)
			if p[i].Coefficient == 0 {
				return slices.Delete(p, i, i+1)
			}
			return p
		}
	}
	if m.Coefficient == 0 {
		return p
	}
	return append(p, m)
}

func checked(coefficient int) int { return int(integer.Narrow[int32](coefficient)) }

// Degree returns the highest power of x.
func (p Polynomial) Degree(x Variable) int {
	degree := 0
	for _, m := range p {
		degree = max(degree, int(m.Powers[x]))
	}
	return degree
}

// Plus returns p + q.
func (p Polynomial) Plus(q Polynomial) Polynomial {
	sum := append(make(Polynomial, 0, len(p)+len(q)), p...)
	for _, m := range q {
		sum = sum.with(m)
	}
	return sum
}

// Times returns p·q.
func (p Polynomial) Times(q Polynomial) Polynomial {
	product := make(Polynomial, 0, len(p)*len(q))
	for _, a := range p {
		for _, b := range q {
			b.Coefficient *= a.Coefficient
			for x, power := range a.Powers {
				b.Powers[x] = integer.Narrow[uint8](int(b.Powers[x]) + int(power))
			}
			product = product.with(b)
		}
	}
	return product
}

// Substitute returns p with x replaced by x + offset.
func (p Polynomial) Substitute(x Variable, offset Polynomial) Polynomial {
	if !slices.ContainsFunc(p, func(m Monomial) bool { return m.Powers[x] > 0 }) {
		return p
	}
	value := Multiple(1, x).Plus(offset)
	result := make(Polynomial, 0, len(p)+1)
	for _, m := range p {
		power := m.Powers[x]
		m.Powers[x] = 0
		expanded := Polynomial{m}
		for range power {
			expanded = expanded.Times(value)
		}
		for _, term := range expanded {
			result = result.with(term)
		}
	}
	return result
}

// Permuted returns p with its indices renamed.
func (p Polynomial) Permuted(by lines.Permutation) Polynomial {
	renamed := slices.Clone(p)
	for k, m := range p {
		for i, to := range by {
			renamed[k].Powers[to] = m.Powers[i]
		}
	}
	return renamed
}
