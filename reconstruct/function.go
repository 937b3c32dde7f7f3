package reconstruct

import (
	"errors"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// Function is an immutable rational function of one variable. Its zero value is 0.
//
// It is always in one normal form: in lowest terms over the integers, with the sign in the
// numerator. The denominator is a positive integer times powers of irreducible polynomials,
// each primitive and with a positive leading coefficient.
type Function univariate.Function

// Factor is a power of a polynomial in a denominator.
type Factor struct {
	Polynomial Polynomial
	Power      int
}

// NewFunction brings num/den to the normal form. Coefficients are listed from x⁰ upward.
// It is an error if den is 0.
func NewFunction(num, den []*big.Int) (Function, error) {
	if slices.Contains(num, nil) || slices.Contains(den, nil) {
		return Function{}, errors.New("reconstruct: a coefficient is nil")
	}
	n, d := poly.FromInts(num...), poly.FromInts(den...)
	if d.IsZero() {
		return Function{}, errors.New("reconstruct: the denominator is zero")
	}
	return Function(univariate.NewFunction(n, d)), nil
}

// IsZero reports whether f is 0.
func (f Function) IsZero() bool { return f.Numerator().Degree() < 0 }

// Numerator returns the numerator of f, which carries its sign.
func (f Function) Numerator() Polynomial { return Polynomial(univariate.Function(f).Numerator()) }

// Denominator returns the factors of the denominator of f, none if it is 1. The integer comes
// first, as a factor of degree 0, unless it is 1. The others ascend by degree, then by leading
// coefficient, then by the rest from the constant term upward: (x−5)(x−4)(2x−9)(2x−7)(3x−14).
func (f Function) Denominator() []Factor {
	parts := univariate.Function(f)
	if parts.Content().Len() == 0 && parts.Factors() == 0 {
		return nil
	}
	return f.AppendDenominator(make([]Factor, 0, 1+parts.Factors()))
}

// AppendDenominator appends the factors that Denominator returns to dst, so that one buffer
// can serve a whole table.
func (f Function) AppendDenominator(dst []Factor) []Factor {
	parts := univariate.Function(f)
	if content := parts.Content(); content.Len() > 0 {
		dst = append(dst, Factor{Polynomial(content), 1})
	}
	for i := range parts.Factors() {
		factor, power := parts.Factor(i)
		dst = append(dst, Factor{Polynomial(factor), power})
	}
	return dst
}

// At returns the value of f at x, or ok = false if x is a pole.
func (f Function) At(x *big.Rat) (value *big.Rat, ok bool) {
	value = f.Numerator().unpacked().Eval(x)
	for _, factor := range f.Denominator() {
		divisor := factor.Polynomial.unpacked().Eval(x)
		if divisor.Sign() == 0 {
			return nil, false
		}
		for range factor.Power {
			value.Quo(value, divisor)
		}
	}
	return value, true
}

// String writes f in the variable x: "(3*x - 11)/(2*(x - 4)^2*(2*x - 9))".
// Two functions are equal exactly when their strings are.
func (f Function) String() string {
	factors := f.Denominator()
	if len(factors) == 0 {
		return f.Numerator().String()
	}
	var below []byte
	for i, factor := range factors {
		if i > 0 {
			below = append(below, '*')
		}
		below = append(below, bracketed(factor.Polynomial)...)
		below = appendPower(below, factor.Power)
	}
	if len(factors) > 1 {
		return bracketed(f.Numerator()) + "/(" + string(below) + ")"
	}
	return bracketed(f.Numerator()) + "/" + string(below)
}

// bracketed writes p, in brackets if it is a sum.
func bracketed(p Polynomial) string {
	for i := range p.Degree() {
		if p.Sign(i) != 0 {
			return "(" + p.String() + ")"
		}
	}
	return p.String()
}
