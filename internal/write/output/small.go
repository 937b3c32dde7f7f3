package output

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A short numerator reads far better factored, while a long one is read only by
// programs and would take longer to factor than to compute. So a numerator is
// factored just where machine words suffice: its degree and its coefficients are
// small, and the factors sought are its content and each a·d + b with small a, b.
// These bounds are part of the output format.
const (
	maxSmallDegree      = 10
	maxSmallCoefficient = 1e14 - 1
	maxSlope            = 6  // of a
	maxIntercept        = 50 // of |b|

	// No factor of a small polynomial has a coefficient above this (Mignotte's
	// bound gives C(10,5)·√11·10¹⁴), and maxIntercept times it fits an int64.
	maxFactorCoefficient = 1 << 57
)

// A smallPolynomial lists its coefficients from d⁰ upward.
type smallPolynomial struct {
	degree       int
	coefficients [maxSmallDegree + 1]int64
}

// A linearFactor is (a·d + b)^power.
type linearFactor struct {
	a, b  int64
	power int
}

// polynomial converts p, in the memory given.
func (p *smallPolynomial) polynomial(words []uint64) reconstruct.Polynomial {
	row := wide.NewRow(words[:p.degree+1], 1)
	for i := range row.Len() {
		row.At(i).SetInt64(p.coefficients[i])
	}
	return reconstruct.Polynomial(row)
}

// toSmall converts p if it is within the bounds.
func toSmall(p reconstruct.Polynomial) (small smallPolynomial, ok bool) {
	row := wide.Row(p)
	small.degree = p.Degree()
	if small.degree > maxSmallDegree || row.Width() > 1 {
		return small, false
	}
	for i := range row.Len() {
		c := row.Int64(i)
		if max(c, -c) > maxSmallCoefficient {
			return small, false
		}
		small.coefficients[i] = c
	}
	return small, true
}

// removeLinearFactors divides a primitive p by its small linear factors, and
// appends them to the empty slice given, ordered by a and then b.
func (p *smallPolynomial) removeLinearFactors(factors []linearFactor) []linearFactor {
	try := func(a, b int64) {
		power := 0
		for p.degree > 0 && p.mayHaveFactor(a, b) && p.divide(a, b) {
			power++
		}
		if power > 0 {
			factors = append(factors, linearFactor{a, b, power})
		}
	}
	try(1, 0)
	// In a factor a·d + b, a divides the leading coefficient and b the constant one.
	// As p is primitive, a and b are coprime.
	intercepts, negativeRoots := smallDivisors(p.coefficients[0]), !p.alternates()
	for a := int64(1); a <= maxSlope && p.degree > 0; a++ {
		if !divides(a, p.coefficients[p.degree]) {
			continue
		}
		for left := intercepts & coprimeTo[a]; left != 0 && p.degree > 0; left &= left - 1 {
			b := int64(bits.TrailingZeros64(left))
			if !divides(b, p.coefficients[0]) { // It shrinks with each factor.
				intercepts &^= 1 << b
				continue
			}
			try(a, -b)
			if negativeRoots {
				try(a, b)
			}
		}
	}
	slices.SortFunc(factors, func(x, y linearFactor) int {
		return cmp.Or(cmp.Compare(x.a, y.a), cmp.Compare(x.b, y.b))
	})
	return factors
}

// alternates reports whether the signs of the coefficients do, which rules out a negative root.
func (p *smallPolynomial) alternates() bool {
	for i := range p.degree {
		if (p.coefficients[i] < 0) == (p.coefficients[i+1] < 0) {
			return false
		}
	}
	return true
}

// reciprocals holds ⌈2⁶⁴/b⌉ modulo 2⁶⁴, and coprimeTo[a] has bit b set if a and b are coprime.
var reciprocals, coprimeTo = func() (reciprocals [maxIntercept + 1]uint64, coprimeTo [maxSlope + 1]uint64) {
	for b := int64(1); b <= maxIntercept; b++ {
		reciprocals[b] = math.MaxUint64/uint64(b) + 1
		for a := range coprimeTo {
			if integer.GCD(int64(a), b) == 1 {
				coprimeTo[a] |= 1 << b
			}
		}
	}
	return reciprocals, coprimeTo
}()

// divides reports whether 0 < b ≤ maxIntercept divides n, by the fractional part of n/b.
// That is exact for |n| up to maxFactorCoefficient.
func divides(b, n int64) bool { return uint64(max(n, -n))*reciprocals[b] <= reciprocals[b]-1 }

// smallDivisors sets bit b for each b up to maxIntercept that divides n.
// It is divides without the branches, which no processor could predict.
func smallDivisors(n int64) uint64 {
	var others uint64
	for b := maxIntercept; b > 0; b-- {
		_, fails := bits.Sub64(reciprocals[b]-1, uint64(max(n, -n))*reciprocals[b], 0)
		others = 2*others + fails
	}
	return (1<<maxIntercept - 1 - others) << 1
}

// removeContent makes p primitive with a positive leading coefficient, and returns the divisor.
func (p *smallPolynomial) removeContent() int64 {
	var content int64
	for i := p.degree; i >= 0 && content != 1; i-- {
		content = integer.GCD(p.coefficients[i], content)
	}
	if p.coefficients[p.degree] < 0 {
		content = -content
	}
	for i := 0; i <= p.degree && content != 1; i++ {
		p.coefficients[i] /= content
	}
	return content
}

// mayHaveFactor reports whether aⁿ·p(−b/a) is zero modulo 2⁶⁴, which needs no division.
func (p *smallPolynomial) mayHaveFactor(a, b int64) bool {
	value, scale := int64(0), int64(1)
	for i := p.degree; i >= 0; i-- {
		value = p.coefficients[i]*scale - value*b
		scale *= a
	}
	return value == 0
}

// divide replaces p by p/(a·d + b) if that is exact, and reports whether it is.
func (p *smallPolynomial) divide(a, b int64) bool {
	var quotient [maxSmallDegree + 1]int64
	remainder := p.coefficients[p.degree]
	for i := p.degree - 1; i >= 0; i-- {
		q := remainder
		if a > 1 {
			q /= a
		}
		if q*a != remainder || max(q, -q) > maxFactorCoefficient {
			return false
		}
		quotient[i] = q
		remainder = p.coefficients[i] - q*b
	}
	if remainder == 0 {
		p.degree, p.coefficients = p.degree-1, quotient
	}
	return remainder == 0
}

// multiply undoes a division by a·d + b.
func (p *smallPolynomial) multiply(a, b int64) {
	p.degree++
	for i := p.degree; i > 0; i-- {
		p.coefficients[i] = a*p.coefficients[i-1] + b*p.coefficients[i]
	}
	p.coefficients[0] *= b
}
