package computed

import (
	"context"
	"errors"
	"runtime/debug"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

// Bounded is a calculator for which a master that does not fit into memory is out of reach, and no error.
// Its Series is for one goroutine at a time, and not beside Scale.
type Bounded struct {
	start   func() *Calculator
	current *Calculator
	limit   memory.Size
}

// NewBounded returns a calculator that is started anew whenever it has outgrown the memory of its options,
// or the whole process has outgrown a limit that is not 0.
func NewBounded(start func() *Calculator, limit memory.Size) *Bounded {
	return &Bounded{start, start(), limit}
}

// Scale is that of [Calculator].
func (b *Bounded) Scale(element feynman.Element) (feynman.Scale, error) {
	return b.current.Scale(element)
}

// Series is that of [Calculator]. Requests that do not fit together are tried in halves.
func (b *Bounded) Series(ctx context.Context, requests []Request) (series []Series, causes []error, err error) {
	series, causes, err = b.watched(ctx, requests)
	if ctx.Err() != nil || !errors.Is(err, memory.ErrLimit) && !errors.Is(err, engine.ErrMemory) {
		return series, causes, err
	}
	b.current = b.start()
	debug.FreeOSMemory()
	if len(requests) == 1 {
		return make([]Series, 1), []error{outOfReach("the computation needs more memory than --max-memory allows")}, nil
	}
	half := len(requests) / 2
	if series, causes, err = b.Series(ctx, requests[:half]); err != nil {
		return nil, nil, err
	}
	later, laterCauses, err := b.Series(ctx, requests[half:])
	return slices.Concat(series, later), slices.Concat(causes, laterCauses), err
}

func (b *Bounded) watched(ctx context.Context, requests []Request) (series []Series, causes []error, err error) {
	if b.limit > 0 {
		var stop func()
		ctx, stop = memory.Watch(ctx, b.limit)
		defer stop()
	}
	series, causes, err = b.current.Series(ctx, requests)
	if err != nil && ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return series, causes, err
}
