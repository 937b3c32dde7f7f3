package main

import (
	"context"
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/tools/lattice"
)

const (
	// maxWeight is the last weight at which zeta.Monomials spans all multiple zeta values.
	maxWeight = 9
	// leastSpareDigits is how many of a number's last digits take no part in the search for its relation, and must confirm it.
	leastSpareDigits = 15
)

var monomials = zeta.Monomials(maxWeight)

// ofWeights returns the monomials with a weight from low to high, with ζ(2n) for π²ⁿ.
func ofWeights(low, high int) (list []zeta.Polynomial) {
	for _, m := range monomials {
		if low <= m.Weight() && m.Weight() <= high {
			list = append(list, zeta.Polynomial{{Coefficient: evenZeta(m), Monomial: m}})
		}
	}
	return list
}

// A recognizer writes numbers in zeta values.
type recognizer struct {
	ring   ball.Ring
	values map[zeta.Monomial]ball.Ball
}

// newRecognizer returns one for numbers of up to so many digits.
func newRecognizer(ctx context.Context, digits int) *recognizer {
	const guardBits = 256
	return &recognizer{ball.NewConstants(bitsOf(digits)+guardBits).Ring(ctx, 1), map[zeta.Monomial]ball.Ball{}}
}

func bitsOf(digits int) int { return int(math.Ceil(float64(digits) * math.Log2(10))) }

func digitsOf(bits int) int { return int(float64(bits) * math.Log10(2)) }

func (r *recognizer) value(p zeta.Polynomial) (sum ball.Ball) {
	for _, t := range p {
		value, known := r.values[t.Monomial]
		if !known {
			value = t.Monomial.Value(r.ring)
			r.values[t.Monomial] = value
		}
		sum = sum.Add(value.Mul(r.ring.Rat(t.Coefficient)))
	}
	return sum
}

// evenZeta returns the factor that turns the π²ⁿ of a monomial into ζ(2n), which has far smaller coefficients.
func evenZeta(m zeta.Monomial) *big.Rat {
	if n := int(m[zeta.PiSquared]); n > 0 {
		return zeta.Value(2 * n).Coefficient
	}
	return big.NewRat(1, 1)
}

// recognize writes x as a sum of multiples of some polynomials, and returns how many of its digits took no part in that.
// It needs the fewest digits if the coefficients are integers, or nearly so.
func (r *recognizer) recognize(x ball.Ball, among []zeta.Polynomial) (p zeta.Polynomial, spareDigits int, found bool) {
	// The coefficient of x is the common denominator. The others are larger by about x.
	const slack = 6
	errorBits := max(0, x.Log2()-slack)
	fixed := func(y ball.Ball) *big.Int {
		n, _ := y.Shift(errorBits - x.Log2Radius()).Mid().Int(nil)
		return n
	}
	numbers := []lattice.Number{{Value: fixed(x), Error: new(big.Int).Lsh(big.NewInt(2), uint(errorBits))}}
	for _, q := range among {
		numbers = append(numbers, lattice.Number{Value: fixed(r.value(q)), Error: big.NewInt(2)})
	}
	relation, found := lattice.Find(numbers, bitsOf(leastSpareDigits))
	if !found || relation.Coefficients[0].Sign() == 0 {
		return nil, 0, false
	}
	denominator := new(big.Int).Neg(relation.Coefficients[0])
	var terms []zeta.Term
	for i, q := range among {
		terms = append(terms, scaled(q, new(big.Rat).SetFrac(relation.Coefficients[i+1], denominator))...)
	}
	return zeta.Sum(terms...), digitsOf(relation.SpareBits), x.Sub(r.value(terms)).MayBeZero()
}
