package transport

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A System is a differential equation in x for some functions y, which is exact in d, and what is wanted of its solution.
// Its singularities at 0 and ∞ are regular, and its exponents there are a + b·d/2 with rational a and b.
type System struct {
	// Factors are those of the denominators. Each depends on x, and does not vanish at x = 0 for all d.
	Factors []Polynomial
	// Derivatives[i] is x·∂yᵢ/∂x. The functions may come in any order.
	Derivatives []Row
	Wanted      []Wanted
	// Start is the positive x at which the functions are given. No factor vanishes there for all d.
	Start *big.Rat
	// The functions have no singularity for |arg x| < π/Degree. If Degree is 0, they have none in the lower half plane,
	// nor on the real axis from Start upward, and the way to 0 leads through that half plane.
	Degree int
}

// A Polynomial has, for each power of x from 0 upward, a polynomial in d. The last is not 0.
type Polynomial []poly.Poly

// A Row is a sum of multiples of distinct functions.
type Row []Entry

// An Entry is y[Column] times x^Shift·Numerator/(Divisor·Π Denominator). The divisor is a polynomial in d.
type Entry struct {
	Column      int
	Shift       int
	Numerator   Polynomial
	Divisor     poly.Poly
	Denominator []Power
}

// A Power is a positive power of one of a system's factors.
type Power struct {
	Factor, Exponent int
}

// A Wanted number is what an operation makes of a row.
type Wanted struct {
	Operation Operation
	Row       Row
}

// An Operation turns a function f of x into a number. Each is meant as in dimensional regularisation.
type Operation uint8

// AtZero and AtInfinity take the term x⁰ of f at an end. Integral is ∫₀^∞ f dx/x.
const (
	AtZero Operation = iota
	AtInfinity
	Integral
)
