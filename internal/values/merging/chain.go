// Package merging takes the lines of an integral together one by one, until a Γ function is left.
package merging

import (
	"context"
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// Integrals are some integrals of one list, whose lines are numbers and stand in their normal forms.
// The lines with a positive index in any of them are independent.
type Integrals struct {
	List    *shape.List
	Indices []feynman.Indices
}

// An Order chooses the order of merging. The first is the one that should be fastest.
type Order int

// An OutOfReachError says why some integrals have no chain.
type OutOfReachError struct{ Cause string }

func (e *OutOfReachError) Error() string { return e.Cause }

// A Chain is the equations that give some integrals at any d. It is safe for concurrent use.
type Chain struct{}

// Plan returns the chain of some integrals.
func Plan(ctx context.Context, integrals Integrals, order Order, options engine.Options) (*Chain, error) {
	return nil, errors.ErrUnsupported
}

// IsReal reports whether the integrals are known to be real.
func (c *Chain) IsReal() bool { return false }

// At returns the integrals, with the measure dᵈk/(iπ^(d/2)), for each of at most transport.Lanes dimensions.
func (c *Chain) At(ctx context.Context, dimensions []*big.Rat, route transport.Route) ([][]transport.Value, error) {
	return nil, errors.ErrUnsupported
}
