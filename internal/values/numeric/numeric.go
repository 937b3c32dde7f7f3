// Package numeric gives sums of basis integrals as decimal numbers, every digit of which is right.
//
// A number is correctly rounded, with ties to even, and has exactly the digits asked for: "-0.1250",
// "23.80", "1.235e+25". Zero is "0".
package numeric

import (
	"context"
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// These limits turn a mistake into an error before it takes all memory, or hours.
const (
	MaxDigits    = 100_000
	MaxOrder     = 10_000
	MaxDimension = 1000
)

// A Term is Coefficient·Master·Prefactor·Π Scales. The coefficient is a function of d.
type Term struct {
	Master      feynman.Master
	Coefficient reconstruct.Function
	Prefactor   Prefactor
	Scales      []Scale
}

// A Scale is Base^Exponent, with a positive base.
type Scale struct {
	Base     *big.Rat
	Exponent dim.Exponent
}

// A Normalization is the factor that each loop gets in an expansion.
type Normalization uint8

// The factors are e^(γε), 1/Γ(1+ε) and 1.
const (
	ExpGamma Normalization = iota
	GammaFunction
	None
)

// A Coefficient is the decimal Value that multiplies ε^Power.
type Coefficient struct {
	Power int
	Value string
}

// A PoleError says that a sum is infinite at D.
type PoleError struct {
	D     *big.Rat
	Order int
}

func (e *PoleError) Error() string {
	return fmt.Sprintf("there is a pole of order %d at d = %s", e.Order, e.D.RatString())
}

// Expand returns the coefficients of a sum at d = 4 − 2ε, from the first that is not 0 through ε^order.
func (e *Evaluator) Expand(ctx context.Context, terms []Term, order, digits int, normalization Normalization) ([]Coefficient, error) {
	if order > MaxOrder {
		return nil, fmt.Errorf("the order is %d, but can be at most %d", order, MaxOrder)
	}
	return e.expand(ctx, terms, expansion{big.NewRat(4, 1), normalization}, request{order: max(order, -MaxOrder), digits: digits})
}

// Eval returns the value of a sum at d, or a *PoleError. Poles that cancel do no harm.
func (e *Evaluator) Eval(ctx context.Context, terms []Term, d *big.Rat, digits int) (string, error) {
	if new(big.Rat).Abs(d).Cmp(big.NewRat(MaxDimension, 1)) > 0 {
		return "", fmt.Errorf("d must be between -%d and %[1]d", MaxDimension)
	}
	d = new(big.Rat).Set(d)
	coefficients, err := e.expand(ctx, terms, expansion{d, None}, request{digits: digits})
	if len(coefficients) > 1 {
		return "", &PoleError{d, -coefficients[0].Power}
	}
	return constantTerm(coefficients), err
}

// Value returns an exact number as a decimal.
func (e *Evaluator) Value(ctx context.Context, p zeta.Polynomial, digits int) (string, error) {
	height := 0
	for _, term := range p {
		height += bitsOf(term.Coefficient)
	}
	coefficients, err := request{digits: digits}.settle(ctx, height, func(precision, length int) ([]ball.Series, error) {
		terms := make([]ball.Series, len(p))
		return terms, e.withLevel(ctx, precision, func(l *level) error {
			r := l.constants.Ring(ctx, length)
			for i, term := range p {
				terms[i] = r.One().Scale(monomial(r, term.Monomial).Mul(r.Rat(term.Coefficient)))
			}
			return nil
		})
	})
	return constantTerm(coefficients), err
}

func constantTerm(coefficients []Coefficient) string {
	if len(coefficients) == 0 {
		return "0"
	}
	return coefficients[0].Value
}

func monomial(r ball.Ring, m zeta.Monomial) ball.Ball {
	product := r.Int(1)
	for c, power := range m {
		for range power {
			product = product.Mul(constant(r, zeta.Constant(c)))
		}
	}
	return product
}

func constant(r ball.Ring, c zeta.Constant) ball.Ball {
	switch c {
	case zeta.EulerGamma:
		return r.Euler()
	case zeta.PiSquared:
		return r.Pi().Mul(r.Pi())
	case zeta.Zeta53:
		return r.Zeta(5, 3)
	}
	return r.Zeta(c.Weight())
}
