package multivariate

import (
	"math/bits"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

const goldilocksPrime = 1<<64 - 1<<32 + 1

// A Point gives the values of functions modulo a prime. Its arithmetic is plain long division, which shares nothing
// with ff. It remembers powers and factors, so it serves one goroutine.
type Point struct {
	modulus uint64
	powers  [][]uint64 // by variable, from x⁰ and x¹ on
	factors map[*Polynomial]uint64
}

// At returns a point modulo the Goldilocks prime, with a coordinate for each variable.
func At(x []goldilocks.Element) *Point { return newPoint(goldilocksPrime, plain(x)) }

func plain(elements []goldilocks.Element) []uint64 {
	words := make([]uint64, len(elements))
	for i := range elements {
		words[i] = elements[i].Uint64()
	}
	return words
}

func newPoint(modulus uint64, x []uint64) *Point {
	at := &Point{modulus: modulus, factors: map[*Polynomial]uint64{}}
	for _, coordinate := range x {
		at.powers = append(at.powers, []uint64{1, coordinate})
	}
	return at
}

// Value returns the values of a function's numerator and denominator.
func (at *Point) Value(f Function) (above, below goldilocks.Element) {
	return goldilocks.NewElement(at.polynomial(f.numerator)), goldilocks.NewElement(at.denominator(f))
}

func (at *Point) denominator(f Function) uint64 {
	product := uint64(1)
	if f.content.Len() > 0 {
		product = at.polynomial(Polynomial{coefficients: f.content})
	}
	for _, p := range f.powers {
		factor, known := at.factors[p.Factor]
		if !known {
			factor = at.polynomial(*p.Factor)
			at.factors[p.Factor] = factor
		}
		for range p.Exponent {
			product = at.mul(product, factor)
		}
	}
	return product
}

// polynomial returns p's value. It sums each word of the coefficients apart, and keeps the partial products of a
// monomial, since the next term mostly differs in the last variables only.
func (at *Point) polynomial(p Polynomial) (value uint64) {
	type sum struct{ low, middle, high uint64 }
	words, width := p.coefficients.Words(), p.coefficients.Width()
	sums := make([]sum, width)
	products := make([]uint64, p.variables+1)
	products[0] = 1
	var previous []uint16
	for i := range p.Terms() {
		exponents := p.Exponents(i)
		v := 0
		for v < len(previous) && previous[v] == exponents[v] {
			v++
		}
		for ; v < len(exponents); v++ {
			products[v+1] = at.mul(products[v], at.power(v, int(exponents[v])))
		}
		previous = exponents
		monomial, coefficient := products[p.variables], wide.Int(words[i*width:][:width])
		if coefficient.Negative() {
			monomial = at.modulus - monomial
		}
		for word := range sums {
			s := &sums[word]
			s.low, s.middle, s.high = wide.MulAdd(coefficient.Word(word), monomial, s.low, s.middle, s.high)
		}
	}
	for word := width - 1; word >= 0; word-- {
		s := sums[word]
		middle, carry := bits.Add64(s.middle, value, 0)
		value = at.rem(at.rem(s.high+carry, middle), s.low)
	}
	return value
}

func (at *Point) power(variable, exponent int) uint64 {
	for len(at.powers[variable]) <= exponent {
		powers := at.powers[variable]
		at.powers[variable] = append(powers, at.mul(powers[len(powers)-1], powers[1]))
	}
	return at.powers[variable][exponent]
}

func (at *Point) mul(a, b uint64) uint64 { return at.rem(bits.Mul64(a, b)) }

// rem returns high·2⁶⁴ + low modulo the prime, for high below it.
func (at *Point) rem(high, low uint64) uint64 {
	_, r := bits.Div64(high, low, at.modulus)
	return r
}
