package merging

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Integrals are some integrals of one list, whose lines are numbers and stand in their normal forms.
// The lines with a positive index in each of them are independent.
type Integrals struct {
	List    *shape.List
	Indices []feynman.Indices
}

// An Order chooses the order of merging. The first is the one that should be fastest.
type Order int

// An OutOfReachError says why some integrals have no chain.
type OutOfReachError struct{ Cause string }

func (e *OutOfReachError) Error() string { return e.Cause }

// Plan returns the chain of some integrals. Each level is kept in the cache as soon as it is known.
func Plan(ctx context.Context, integrals Integrals, order Order, options engine.Options) (*Chain, error) {
	return PlanWithProgress(ctx, integrals, order, options, nil)
}

// PlanWithProgress is Plan, and tells report of each level as it starts, by its number of lines.
func PlanWithProgress(ctx context.Context, integrals Integrals, order Order, options engine.Options, report func(lines int)) (*Chain, error) {
	sums, problems, err := divide(integrals)
	if err != nil {
		return nil, err
	}
	chain, p := &Chain{sums: sums}, planner{ctx: ctx, order: order, options: options, report: report}
	for _, top := range problems {
		l, err := p.ladder(*top)
		if err != nil {
			return nil, err
		}
		chain.ladders = append(chain.ladders, l)
	}
	return chain, nil
}
