// Package numeric gives sums of basis integrals as decimal numbers, every digit of which is right.
//
// A number is correctly rounded, with ties to even, and has exactly the digits asked for: "-0.1250",
// "23.80", "1.235e+25". Zero is "0".
package numeric

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// These limits turn a mistake into an error before it takes all memory, or hours.
const (
	MaxDigits    = 100_000
	MaxOrder     = 10_000
	MaxDimension = 1000
)

// A Term is Coefficient·Master·Prefactor·Π Scales·Π Series. The coefficient is a function of d.
type Term struct {
	Master      feynman.Master
	Coefficient reconstruct.Function
	Prefactor   Prefactor
	Scales      []Scale
	// Loops counts the loops to normalize beside those of Master.
	Loops int
	// Series are about the center of the expansion, and must reach as far as its order needs.
	Series []*known.Series
	// Low, if there are series, is a power of ε below which the product of the other factors has no term.
	Low int
}

// A Scale is Base^Exponent, with a positive base.
type Scale struct {
	Base     *big.Rat
	Exponent dim.Exponent
	// HasRoot adds 1/2 to the exponent.
	HasRoot bool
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

// A ShortError says that the series in a sum have too few digits to settle the coefficient of ε^Power.
type ShortError struct {
	Power int
	// Bits has how many more each of them should have, for this and the later coefficients.
	Bits map[*known.Series]int
}

func (e *ShortError) Error() string {
	return fmt.Sprintf("too few digits are known for the coefficient of eps^%d", e.Power)
}

// A Request asks for the coefficients of a sum at d = Center − 2ε, from ε^First through ε^Order.
type Request struct {
	Center        *big.Rat
	First, Order  int
	Digits        int
	Normalization Normalization
	// Height is about the number of bits to which the numbers of the input could be tuned to make the sum cancel.
	Height int
}

// AllPoles is a Request's First that leaves nothing out.
const AllPoles = math.MinInt32

// Expand returns the coefficients of a sum at d = 4 − 2ε, from the first that is not 0 through ε^order.
func (e *Evaluator) Expand(ctx context.Context, terms []Term, order, digits int, normalization Normalization) ([]Coefficient, error) {
	return e.Series(ctx, terms, Request{Center: big.NewRat(4, 1), First: AllPoles, Order: order, Digits: digits, Normalization: normalization})
}

// Series returns the coefficients that a request asks for, from the first that is not 0.
// With a *ShortError it returns those before the error's power.
func (e *Evaluator) Series(ctx context.Context, terms []Term, request Request) ([]Coefficient, error) {
	if request.Order > MaxOrder {
		return nil, fmt.Errorf("the order is %d, but can be at most %d", request.Order, MaxOrder)
	}
	if new(big.Rat).Abs(request.Center).Cmp(big.NewRat(MaxDimension, 1)) > 0 {
		return nil, fmt.Errorf("d must be between -%d and %[1]d", MaxDimension)
	}
	request.Order = max(request.Order, -MaxOrder)
	return e.expand(ctx, terms, request)
}

// Eval returns the value of a sum at d, or a *PoleError. Poles that cancel do no harm.
func (e *Evaluator) Eval(ctx context.Context, terms []Term, d *big.Rat, digits int) (string, error) {
	return e.ValueAt(ctx, terms, Request{Center: d, Digits: digits})
}

// ValueAt is Eval at the center of a request, with its digits and its height.
func (e *Evaluator) ValueAt(ctx context.Context, terms []Term, request Request) (string, error) {
	d := new(big.Rat).Set(request.Center)
	coefficients, err := e.Series(ctx, terms, Request{Center: d, First: AllPoles, Digits: request.Digits, Normalization: None, Height: request.Height})
	if len(coefficients) > 0 && coefficients[0].Power < 0 {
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
	coefficients, err := goal{digits: digits, height: height}.settle(ctx, func(precision, length int) ([]summand, error) {
		terms := make([]summand, len(p))
		return terms, e.withLevel(ctx, precision, func(l *level) error {
			r := l.constants.Ring(ctx, length)
			for i, term := range p {
				terms[i] = closedSummand(r.One().Scale(exactNumber(r, term)))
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

func exactNumber(r ball.Ring, terms ...zeta.Term) (sum ball.Ball) {
	for _, term := range terms {
		sum = sum.Add(term.Monomial.Value(r).Mul(r.Rat(term.Coefficient)))
	}
	return sum
}
