package found

import (
	"math/bits"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
)

// A Polynomial in d has small integer coefficients, the constant first.
type Polynomial [6]int64

// Degree returns the highest power of d, or 0 for the zero polynomial.
func (p *Polynomial) Degree() int {
	if p[2]|p[3]|p[4]|p[5] == 0 {
		return nonZero(p[1])
	}
	degree := len(p) - 1
	for p[degree] == 0 {
		degree--
	}
	return degree
}

func (p *Polynomial) isConstant() bool { return p[1]|p[2]|p[3]|p[4]|p[5] == 0 }

func (p *Polynomial) isZero() bool { return p[0]|p[1]|p[2]|p[3]|p[4]|p[5] == 0 }

// bits returns the length of the longest coefficient.
func (p *Polynomial) bits() int {
	// The complement of a negative number is as long as its size, or one bit shorter.
	all := (p[0] ^ p[0]>>63) | (p[1] ^ p[1]>>63) | (p[2] ^ p[2]>>63) | (p[3] ^ p[3]>>63) | (p[4] ^ p[4]>>63) | (p[5] ^ p[5]>>63)
	return bits.Len64(uint64(all))
}

// shortBits lets the sum of 16 products of short polynomials fit.
const shortBits = 28

// isShort reports whether the polynomial may be a factor.
func (p *Polynomial) isShort() bool { return p.bits() <= shortBits }

// addProduct adds sign·a·b for short factors, or reports that the degree is too high.
func (p *Polynomial) addProduct(sign int64, a, b *Polynomial) bool {
	if a.isConstant() && b.isConstant() {
		p[0] += sign * a[0] * b[0]
		return true
	}
	degreeA, degreeB := a.Degree(), b.Degree()
	if degreeA+degreeB >= len(p) {
		return false
	}
	for i, x := range a[:degreeA+1] {
		for j, y := range b[:degreeB+1] {
			p[i+j] += sign * x * y
		}
	}
	return true
}

// content returns the greatest common divisor of a number and the coefficients.
func (p *Polynomial) content(common int64) int64 {
	for _, c := range p {
		if common == 1 {
			break
		}
		if c != 0 {
			common = integer.GCD(c, common)
		}
	}
	return common
}

func (p *Polynomial) divide(by int64) {
	switch by {
	case 1:
		return
	case -1:
		*p = Polynomial{-p[0], -p[1], -p[2], -p[3], -p[4], -p[5]}
		return
	}
	for i, c := range p {
		if c != 0 {
			p[i] = c / by
		}
	}
}

// quotient returns p/q if that is a short polynomial. Both are short, and q is not 0.
func (p *Polynomial) quotient(q *Polynomial) (quotient Polynomial, exact bool) {
	if q.isConstant() && q[0]*q[0] == 1 {
		quotient = *p
		quotient.divide(q[0])
		return quotient, true
	}
	rest, degree := *p, q.Degree()
	for power := p.Degree() - degree; power >= 0; power-- {
		c := rest[power+degree] / q[degree]
		if c*q[degree] != rest[power+degree] || max(c, -c) >= 1<<shortBits {
			return quotient, false
		}
		quotient[power] = c
		for i, x := range q[:degree+1] {
			rest[power+i] -= c * x
		}
	}
	return quotient, rest.isZero()
}
