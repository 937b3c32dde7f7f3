// Package transport solves a linear differential equation by series, from one point to its ends at 0 and ∞.
//
// The way to an end is covered by charts: discs without a singularity, and last the neighbourhood of the end itself.
// In each chart the blocks of the triangular system are solved in turn, by Frobenius' method. The lower blocks make
// a block's source. Its solution is a particular one, plus the homogeneous ones that give it the known values where
// the way enters the chart. The end at ∞ is that at 0 of the system in 1/x.
//
// Nothing here has a bound on its error. A result counts only once another route has confirmed it.
package transport

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// Lanes is the number of dimensions that cost as much as one.
const Lanes = multiword.Lanes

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
func (r Route) Precision() int { return r.Bits + 32 }

// These errors are wrapped by those of a system that has no solution of the kind that is sought.
var (
	// ErrSpecialDimension is for a d at which the equation has a pole, or two classes of exponents meet.
	ErrSpecialDimension = errors.New("the dimension is a special one")
	// ErrExponents is for an irregular singularity, or an exponent of another form. It shows a false master.
	ErrExponents = errors.New("the equation has a solution that no integral has")
	// ErrRange is for a singularity that is too close to an end for a path to be planned.
	ErrRange = errors.New("the ratio of its scales is too large")
)

// Solve returns the wanted numbers, for each of at most Lanes dimensions. The functions at Start are start[lane].
func (s *System) Solve(ctx context.Context, dimensions []*big.Rat, start [][]Value, route Route) ([][]Value, error) {
	if route.Precision() > multiword.MaxPrecision {
		return nil, fmt.Errorf("computing a master would take %d working digits, and the most is %d; ask for fewer digits or orders",
			route.Precision()*3/10, multiword.MaxPrecision*3/10)
	}
	legs := s.legs()
	ends := make([][]*multiword.Number, len(legs))
	err := parallel.Do(ctx, max(route.Jobs, 1), len(legs), func() parallel.Worker {
		return func(ctx context.Context, i int) (err error) {
			ends[i], err = legs[i].follow(ctx, dimensions, start, route)
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	m := multiword.NewMachine(route.Precision(), len(dimensions))
	values := make([][]Value, len(dimensions))
	for w := range s.Wanted {
		total := multiword.Zero
		for _, end := range ends {
			total = m.Add(total, end[w])
		}
		for lane := range values {
			re, im := m.Lane(total, lane)
			values[lane] = append(values[lane], Value{re, im})
		}
	}
	return values, nil
}
