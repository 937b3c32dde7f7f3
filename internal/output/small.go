package output

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A short numerator reads far better factored, while a long one is read only by
// programs and would take longer to factor than to compute. So a numerator is
// factored just where machine words suffice: its degree and its coefficients are
// small, and the factors sought are its content and each a·d + b with small a, b.
// These bounds are part of the output format.
const (
	maxSmallDegree = 10
	maxSmallDigits = 14 // of a coefficient
	maxSlope       = 6  // of a
	maxIntercept   = 50 // of |b|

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

func (f linearFactor) base() smallPolynomial {
	return smallPolynomial{1, [maxSmallDegree + 1]int64{f.b, f.a}}
}

func (p smallPolynomial) Degree() int    { return p.degree }
func (p smallPolynomial) Sign(i int) int { return cmp.Compare(p.coefficients[i], 0) }

func (p smallPolynomial) AppendCoefficient(dst []byte, i int) []byte {
	return strconv.AppendInt(dst, p.coefficients[i], 10)
}

// toSmall converts p if it is within the bounds.
func toSmall(p reconstruct.Polynomial) (small smallPolynomial, ok bool) {
	small.degree = p.Degree()
	if small.degree > maxSmallDegree {
		return small, false
	}
	for i := range small.degree + 1 {
		// Going through the digits costs less than allocating a big.Int.
		var space [2 * maxSmallDigits]byte
		digits := bytes.TrimPrefix(p.AppendCoefficient(space[:0], i), []byte("-"))
		if len(digits) > maxSmallDigits {
			return small, false
		}
		var magnitude int64
		for _, digit := range digits {
			magnitude = 10*magnitude + int64(digit-'0')
		}
		small.coefficients[i] = magnitude * int64(p.Sign(i))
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
	// As p is primitive, no factor has a and b both even, or with any other common divisor.
	for b := int64(1); b <= maxIntercept && p.degree > 0; b++ {
		if p.coefficients[0]%b != 0 {
			continue
		}
		for a := int64(1); a <= maxSlope; a++ {
			if (a|b)&1 == 1 && p.coefficients[p.degree]%a == 0 {
				try(a, -b)
				try(a, b)
			}
		}
	}
	slices.SortFunc(factors, func(x, y linearFactor) int {
		return cmp.Or(cmp.Compare(x.a, y.a), cmp.Compare(x.b, y.b))
	})
	return factors
}

// removeContent makes p primitive with a positive leading coefficient, and returns the divisor.
func (p *smallPolynomial) removeContent() int64 {
	var content int64
	for i := p.degree; i >= 0 && content != 1; i-- {
		content = gcd(p.coefficients[i], content)
	}
	content *= int64(p.Sign(p.degree))
	for i := range p.degree + 1 {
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
	quotient := smallPolynomial{degree: p.degree - 1}
	remainder := p.coefficients[p.degree]
	for i := quotient.degree; i >= 0; i-- {
		q := remainder / a
		if q*a != remainder || max(q, -q) > maxFactorCoefficient {
			return false
		}
		quotient.coefficients[i] = q
		remainder = p.coefficients[i] - q*b
	}
	if remainder == 0 {
		*p = quotient
	}
	return remainder == 0
}

func gcd(x, y int64) int64 {
	for y != 0 {
		x, y = y, x%y
	}
	return max(x, -x)
}
