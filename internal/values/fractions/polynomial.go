package fractions

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// These polynomials have many thousands of terms, so they are flat and sparse, and products are merged in a heap: each
// term of a result is then made once, and in order.

// MaxInvariants is the most that a field can have.
const MaxInvariants = 16

// A monomial has 16 bits for the exponent of each invariant, the first highest, so that words compare as terms do.
// The top bit of each is clear.
type monomial struct{ a, b, c, d uint64 }

const topBits = 0x8000_8000_8000_8000

func (m *monomial) word(invariant int) *uint64 {
	return [...]*uint64{&m.a, &m.b, &m.c, &m.d}[invariant/4]
}

func (m monomial) exponent(invariant int) int {
	return int(uint16(*m.word(invariant) >> (48 - invariant%4*16)))
}

func powerOf(invariant, exponent int) (m monomial) {
	if exponent > math.MaxInt16 {
		panic("fractions: an exponent is out of range")
	}
	*m.word(invariant) = uint64(exponent) << (48 - invariant%4*16)
	return m
}

func (m monomial) isValid() bool { return (m.a|m.b|m.c|m.d)&topBits == 0 }

func (m monomial) times(n monomial) monomial {
	product := monomial{m.a + n.a, m.b + n.b, m.c + n.c, m.d + n.d}
	if !product.isValid() {
		panic("fractions: an exponent is out of range")
	}
	return product
}

// over returns m/n, which is valid only if n divides m.
func (m monomial) over(n monomial) monomial {
	return monomial{m.a - n.a, m.b - n.b, m.c - n.c, m.d - n.d}
}

func (m *monomial) isAbove(n *monomial) bool {
	switch {
	case m.a != n.a:
		return m.a > n.a
	case m.b != n.b:
		return m.b > n.b
	case m.c != n.c:
		return m.c > n.c
	}
	return m.d > n.d
}

type term struct {
	monomial
	number *big.Int
}

// A polynomial is terms in descending order, none of them 0. It is never changed.
type polynomial []term

func constant(n *big.Int) polynomial {
	if n.Sign() == 0 {
		return nil
	}
	return polynomial{{number: n}}
}

func (p polynomial) isOne() bool {
	return len(p) == 1 && p[0].monomial == monomial{} && p[0].number.IsInt64() && p[0].number.Int64() == 1
}

// key is the same for equal polynomials alone.
func (p polynomial) key() string {
	var text []byte
	for _, t := range p {
		for _, word := range [...]uint64{t.a, t.b, t.c, t.d} {
			text = binary.AppendUvarint(text, word)
		}
		text = append(t.number.Append(text, 16), ' ')
	}
	return string(text)
}

// A stream is a term times the terms of a polynomial from one on. Its monomial is that of the next product.
type stream struct {
	monomial
	factor *term
	rest   polynomial
}

// A merger is a heap of streams, with the highest first.
type merger struct {
	streams []stream
	product big.Int
}

func (m *merger) add(factor *term, p polynomial) {
	if len(p) == 0 {
		return
	}
	m.streams = append(m.streams, stream{factor.times(p[0].monomial), factor, p})
	for i := len(m.streams) - 1; i > 0 && m.streams[i].isAbove(&m.streams[(i-1)/2].monomial); i = (i - 1) / 2 {
		m.streams[i], m.streams[(i-1)/2] = m.streams[(i-1)/2], m.streams[i]
	}
}

// next adds up the products with the highest monomial, and returns that.
func (m *merger) next(sum *big.Int) monomial {
	highest := m.streams[0].monomial
	sum.SetInt64(0)
	for len(m.streams) > 0 && m.streams[0].monomial == highest {
		s := m.streams[0]
		sum.Add(sum, m.product.Mul(s.factor.number, s.rest[0].number))
		if s.rest = s.rest[1:]; len(s.rest) > 0 {
			s.monomial = s.factor.times(s.rest[0].monomial)
		} else {
			s = m.streams[len(m.streams)-1]
			m.streams = m.streams[:len(m.streams)-1]
		}
		m.replaceFirst(&s)
	}
	return highest
}

func (m *merger) replaceFirst(s *stream) {
	i := 0
	for child := 1; child < len(m.streams); child = 2*i + 1 {
		if child+1 < len(m.streams) && m.streams[child+1].isAbove(&m.streams[child].monomial) {
			child++
		}
		if !m.streams[child].isAbove(&s.monomial) {
			break
		}
		m.streams[i], i = m.streams[child], child
	}
	if i < len(m.streams) {
		m.streams[i] = *s
	}
}

// addProduct adds p·q to the sum that is merged.
func (m *merger) addProduct(p, q polynomial) {
	if len(p) > len(q) {
		p, q = q, p
	}
	for i := range p {
		m.add(&p[i], q)
	}
}

// sum returns all that was added, and leaves the merger empty.
func (m *merger) sum() (p polynomial) {
	var sum big.Int
	for len(m.streams) > 0 {
		if highest := m.next(&sum); sum.Sign() != 0 {
			p = append(p, term{highest, new(big.Int).Set(&sum)})
		}
	}
	return p
}

func (p polynomial) times(q polynomial) polynomial {
	switch {
	case p.isOne():
		return q
	case q.isOne():
		return p
	}
	var m merger
	m.addProduct(p, q)
	return m.sum()
}

// over returns p/q, or false if that is no polynomial. Neither may be 0.
func (p polynomial) over(q polynomial) (quotient polynomial, exact bool) {
	lowest := p[len(p)-1].over(q[len(q)-1].monomial)
	if !lowest.isValid() {
		return nil, false
	}
	var m merger
	var sum, remainder big.Int
	m.add(&term{number: big.NewInt(1)}, p)
	subtracted := q[1:].times(constant(big.NewInt(-1)))
	for len(m.streams) > 0 {
		highest := m.next(&sum)
		if sum.Sign() == 0 {
			continue
		}
		t := &term{highest.over(q[0].monomial), new(big.Int)}
		t.number.QuoRem(&sum, q[0].number, &remainder)
		if !t.isValid() || lowest.isAbove(&t.monomial) || remainder.Sign() != 0 {
			return nil, false
		}
		quotient = append(quotient, *t)
		m.add(t, subtracted)
	}
	return quotient, true
}

// overTerm returns p/t, which must be exact.
func (p polynomial) overTerm(t term) polynomial {
	if (polynomial{t}).isOne() {
		return p
	}
	quotient := make(polynomial, len(p))
	for i := range p {
		quotient[i] = term{p[i].over(t.monomial), new(big.Int).Quo(p[i].number, t.number)}
	}
	return quotient
}

// commonDivisor returns the positive one of a non-zero n and the numbers of p.
func (p polynomial) commonDivisor(n *big.Int) *big.Int {
	divisor := new(big.Int).Abs(n)
	var quotient, remainder big.Int
	for i := 0; i < len(p) && divisor.BitLen() != 1; i++ {
		if quotient.QuoRem(p[i].number, divisor, &remainder); remainder.Sign() != 0 {
			divisor.GCD(nil, nil, divisor, &remainder)
		}
	}
	return divisor
}

// content returns the common divisor of the numbers of a non-zero p, with the sign of the leading one.
func (p polynomial) content() *big.Int {
	content := p.commonDivisor(p[0].number)
	if p[0].number.Sign() < 0 {
		content.Neg(content)
	}
	return content
}

// pack returns p as a polynomial in d and so many invariants.
func (p polynomial) pack(invariants int) multivariate.Polynomial {
	bits := 0
	for _, t := range p {
		bits = max(bits, t.number.BitLen())
	}
	exponents := make([]uint16, 0, len(p)*(1+invariants))
	numbers := wide.NewRow(make([]uint64, len(p)*wide.Width(bits)), wide.Width(bits))
	for i, t := range p {
		numbers.At(i).SetBig(t.number)
		exponents = append(exponents, 0)
		for v := range invariants {
			exponents = append(exponents, uint16(t.exponent(v)))
		}
	}
	packed, _ := multivariate.PolynomialOf(1+invariants, exponents, numbers)
	return packed
}

// byPowersOfD returns the polynomials in the invariants that multiply d⁰, d¹ and so on.
func byPowersOfD(p multivariate.Polynomial) []polynomial {
	terms, coefficients := make(polynomial, p.Terms()), make([]polynomial, p.Exponent(0, 0)+1)
	for i := range terms {
		t, exponents := &terms[i], p.Exponents(i)
		t.number = p.Coefficient(i).Big()
		for v, e := range exponents[1:] {
			t.monomial = t.times(powerOf(v, int(e)))
		}
		coefficients[exponents[0]] = terms[i-len(coefficients[exponents[0]]) : i+1]
	}
	return coefficients
}
