// Package numeric gives sums of basis integrals as decimal numbers, every digit of which is right.
package numeric

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A Term is Coefficient·Master·Π Scales. The coefficient is a function of d.
type Term struct {
	Master      rules.Master
	Coefficient reconstruct.Function
	Scales      []Scale
}

// A Scale is Base^(Whole + Halves·d/2), with a positive base.
type Scale struct {
	Base          *big.Rat
	Whole, Halves int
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

// An Evaluator keeps the series of the basis for all the sums that it is given. It is safe for concurrent use.
type Evaluator struct{ book *rules.Book }

// NewEvaluator returns an evaluator for the basis of a book.
func NewEvaluator(book *rules.Book) *Evaluator { return &Evaluator{book: book} }

// Expand returns the coefficients of a sum from the first that is not 0 through ε^order.
func (e *Evaluator) Expand(ctx context.Context, terms []Term, order, digits int, normalization Normalization) ([]Coefficient, error) {
	return nil, errors.ErrUnsupported
}

// Eval returns the value of a sum at d, or a *PoleError.
func (e *Evaluator) Eval(ctx context.Context, terms []Term, d *big.Rat, digits int) (string, error) {
	return "", errors.ErrUnsupported
}
