// Package transport solves a linear differential equation by series, from one point to its ends at 0 and ∞.
package transport

import (
	"context"
	"errors"
	"math/big"
)

// Lanes is the number of dimensions that cost as much as one.
const Lanes = 8

// A Value is a complex number, with no bound on its error.
type Value struct{ Re, Im *big.Float }

// A Route says how a system is solved.
type Route struct {
	// Bits is the accuracy at which each series is cut off. The results have less.
	Bits int
	// Variant chooses the path and the points of expansion. Different variants share none but the start and the ends.
	Variant int
	// Jobs limits the goroutines at work.
	Jobs int
}

// Precision returns the bits of the arithmetic, which the values at the start should have too.
func (r Route) Precision() int { return r.Bits + 128 }

// These errors are wrapped by those of a system that has no solution of the kind that is sought.
var (
	// ErrSpecialDimension is for a d at which the equation has a pole, or two classes of exponents meet.
	ErrSpecialDimension = errors.New("the dimension is a special one")
	// ErrExponents is for an irregular singularity, or an exponent of another form. It shows a false master.
	ErrExponents = errors.New("the equation has a solution that no integral has")
	// ErrDivergent is for a wanted number with a divergence that no d regulates.
	ErrDivergent = errors.New("the integral over x has a divergence that no dimension regulates")
)

// Solve returns the wanted numbers, for each of at most Lanes dimensions. The functions at Start are start[lane].
func (s *System) Solve(ctx context.Context, dimensions []*big.Rat, start [][]Value, route Route) ([][]Value, error) {
	return nil, errors.ErrUnsupported
}
