// Package computed gives the values and series of masters that have no formula, with confirmed digits.
package computed

import (
	"context"
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Request asks for the Laurent series of a master at d = Center − 2ε, through ε^Last, to a relative accuracy of Bits.
type Request struct {
	Element feynman.Element
	Center  *big.Rat
	Last    int
	Bits    int
}

// A Series is Scale·(Re + i·Im), with no factor for a loop but the measure's. Im is nil if the master is real.
// The radius of each term covers two computations, with a margin.
type Series struct {
	Re ball.Series
	Im *ball.Series
}

// A Calculator computes masters, and keeps what it has found. It is safe for concurrent use.
type Calculator struct{}

// NewCalculator returns the calculator of a catalog's masters, the built-in ones included.
func NewCalculator(families *catalog.Catalog, options engine.Options) *Calculator {
	return &Calculator{}
}

// Scale returns the factor that a master's series lacks, or a *merging.OutOfReachError. It reduces nothing.
func (c *Calculator) Scale(element feynman.Element) (feynman.Scale, error) {
	return nil, errors.ErrUnsupported
}

// Series answers each request. Masters that lie under one sector share their work.
// One that proves to be out of reach has a *merging.OutOfReachError among the causes, and the others none.
func (c *Calculator) Series(ctx context.Context, requests []Request) (series []Series, causes []error, err error) {
	return nil, nil, errors.ErrUnsupported
}
