package multivariate

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// modular is a polynomial in one variable modulo a prime, from the constant term upward. The last coefficient is not 0.
type modular []ff.Element

func (a modular) degree() int { return len(a) - 1 }

func (a modular) trimmed() modular {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// ring is the arithmetic modulo a prime, of numbers and of polynomials in one variable.
type ring struct{ ff.Field }

func (k ring) pow(x ff.Element, n int) ff.Element {
	result := ff.Element(1)
	if n < 0 {
		x, n = k.Inv(x), -n
	}
	for ; n > 0; n, x = n/2, k.Mul(x, x) {
		if n%2 == 1 {
			result = k.Mul(result, x)
		}
	}
	return result
}

// monomial returns Π xᵢ^eᵢ.
func (k ring) monomial(x []ff.Element, exponents []uint16) ff.Element {
	product := ff.Element(1)
	for v, e := range exponents {
		if e > 0 {
			product = k.Mul(product, k.pow(x[v], int(e)))
		}
	}
	return product
}

func (k ring) residue(n wide.Int) ff.Element {
	var rest uint64
	for word := range slices.Backward(n) {
		rest = bits.Rem64(rest, n.Word(word), k.Modulus())
	}
	if n.Negative() {
		return k.Neg(ff.Element(rest))
	}
	return ff.Element(rest)
}

func (k ring) randoms(random *rand.Rand, n int) []ff.Element {
	x := make([]ff.Element, n)
	for i := range x {
		x[i] = k.Random(random)
	}
	return x
}

func (k ring) value(a modular, x ff.Element) (value ff.Element) {
	for _, c := range slices.Backward(a) {
		value = k.Add(k.Mul(value, x), c)
	}
	return value
}

// addMultiple adds c·b to a, which is at least as long.
func (k ring) addMultiple(a []ff.Element, c ff.Element, b []ff.Element) {
	if c == 0 {
		return
	}
	a = a[:len(b)]
	for i, x := range b {
		a[i] = k.Add(a[i], k.Mul(c, x))
	}
}

func (k ring) scaled(a []ff.Element, c ff.Element) []ff.Element {
	result := make([]ff.Element, len(a))
	k.addMultiple(result, c, a)
	return result
}

func (k ring) monic(a modular) modular { return k.scaled(a, k.Inv(a[a.degree()])) }

func (k ring) difference(a, b modular) modular {
	result := make(modular, max(len(a), len(b)))
	copy(result, a)
	k.addMultiple(result, k.Neg(1), b)
	return result.trimmed()
}

func (k ring) product(a, b modular) modular {
	result := make(modular, len(a)+len(b))
	for i, c := range a {
		k.addMultiple(result[i:], c, b)
	}
	return result.trimmed()
}

func (k ring) divide(a, b modular) (quotient, remainder modular) {
	if len(a) < len(b) {
		return nil, a
	}
	quotient, remainder = make(modular, len(a)-b.degree()), slices.Clone(a)
	inverse := b[b.degree()]
	if inverse != 1 {
		inverse = k.Inv(inverse)
	}
	for i := range slices.Backward(quotient) {
		quotient[i] = k.Mul(remainder[i+b.degree()], inverse)
		k.addMultiple(remainder[i:], k.Neg(quotient[i]), b)
	}
	return quotient, remainder.trimmed()
}

func (k ring) quotient(a, b modular) modular {
	quotient, _ := k.divide(a, b)
	return quotient
}

func (k ring) remainder(a, b modular) modular {
	_, remainder := k.divide(a, b)
	return remainder
}

// without divides a by b as often as it can, unless b is a constant.
func (k ring) without(a, b modular) (rest modular, times int) {
	for b.degree() > 0 {
		quotient, remainder := k.divide(a, b)
		if len(remainder) > 0 {
			break
		}
		a = quotient
		times++
	}
	return a, times
}

// gcd returns the monic greatest common divisor of a and b, which are not both 0.
func (k ring) gcd(a, b modular) modular {
	for len(b) > 0 {
		a, b = b, k.remainder(a, b)
	}
	return k.monic(a)
}

// radical returns the monic product of the distinct factors of a.
func (k ring) radical(a modular) modular {
	derivative := make(modular, a.degree())
	for i := range derivative {
		derivative[i] = k.Mul(ff.Element(i+1), a[i+1])
	}
	return k.monic(k.quotient(a, k.gcd(a, derivative)))
}

// byMultiplicity splits a square-free polynomial: part m holds its factors that divide a exactly m times.
func (k ring) byMultiplicity(squareFree, a modular) (parts []modular) {
	for squareFree.degree() > 0 {
		common := k.gcd(a, squareFree)
		parts = append(parts, k.quotient(squareFree, common))
		squareFree, a = common, k.quotient(a, common)
	}
	return parts
}

// powerModulo returns aⁿ modulo m.
func (k ring) powerModulo(a modular, n uint64, m modular) modular {
	result := modular{1}
	for bit := bits.Len64(n) - 1; bit >= 0; bit-- {
		result = k.remainder(k.product(result, result), m)
		if n>>bit&1 == 1 {
			result = k.remainder(k.product(result, a), m)
		}
	}
	return result
}

// roots returns the distinct roots of a, after Cantor and Zassenhaus: x^p − x has every element as a root, and
// (x + c)^((p−1)/2) − 1 has half of them.
func (k ring) roots(a modular, random *rand.Rand) (roots []ff.Element) {
	if a = k.radical(a); a.degree() > 1 {
		x := modular{0, 1}
		a = k.gcd(a, k.difference(k.powerModulo(x, k.Modulus(), a), x))
	}
	for left := []modular{a}; len(left) > 0; left = left[1:] {
		switch part := left[0]; {
		case part.degree() == 1:
			roots = append(roots, k.Neg(part[0]))
		case part.degree() > 1:
			half := k.powerModulo(modular{k.Random(random), 1}, k.Modulus()/2, part)
			some := k.gcd(part, k.difference(half, modular{1}))
			left = append(left, some, k.quotient(part, some))
		}
	}
	return roots
}
