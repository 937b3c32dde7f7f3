package computed

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"golang.org/x/sync/semaphore"

	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// batchFormat starts the name of every batch. It must change with anything that changes a bit of a batch's samples,
// here or in packages merging and transport: else a cache could change a result.
const batchFormat = "samples 1"

// A batch is the unit of work: some integrals at up to transport.Lanes dimensions, by one route.
// Its samples are a function of its name, and they are all that is ever stored. So a run takes the same steps
// with any cache.
type batch struct {
	dimensions []*big.Rat
	bits       int
	variant    int
}

// A chain gives some integrals at any d, as a *merging.Chain does.
type chain interface {
	IsReal() bool
	At(ctx context.Context, dimensions []*big.Rat, route transport.Route) ([][]transport.Value, error)
}

// A sampler evaluates the batches of some integrals. It makes their chain when the first batch is not in a store.
type sampler struct {
	// name identifies the integrals and their order of merging.
	name      string
	integrals int
	loops     int
	// hierarchy is the bits by which the numbers in the lines may make one term of a series smaller than the next.
	hierarchy int
	plan      func(context.Context) (chain, error)
	pool      *pool

	planning *semaphore.Weighted // Unlike with a mutex, waiting for it ends with the context.
	chain    chain
}

// A pool is what the samplers of one calculator share.
type pool struct {
	jobs  int
	slots *semaphore.Weighted
	store *store
	share Share
	meter meter
}

func newPool(jobs int, store *store) *pool {
	return &pool{jobs: jobs, slots: semaphore.NewWeighted(int64(jobs)), store: store}
}

func (p *pool) newSampler(name string, integrals, loops int, plan func(context.Context) (chain, error)) *sampler {
	return &sampler{name: name, integrals: integrals, loops: loops, plan: plan, pool: p, planning: semaphore.NewWeighted(1)}
}

func samplerName(integrals merging.Integrals, order merging.Order) string {
	name := fmt.Sprintf("order %d\n%v\n", order, integrals.List)
	for _, indices := range integrals.Indices {
		name += fmt.Sprint(indices[:len(integrals.List.Propagators)])
	}
	return name
}

func (s *sampler) nameOf(b batch) string {
	return fmt.Sprintf("%s\n%s\nbits %d, variant %d, d %v", batchFormat, s.name, b.bits, b.variant, b.dimensions)
}

// run evaluates some batches side by side.
func (s *sampler) run(ctx context.Context, batches []batch) ([]samples, error) {
	all := make([]samples, len(batches))
	var missing []int
	for i, b := range batches {
		var isStored bool
		if all[i], isStored = s.pool.store.load(s.nameOf(b), len(b.dimensions), s.integrals); !isStored {
			missing = append(missing, i)
		}
	}
	if len(missing) == 0 {
		return all, nil
	}
	chain, err := s.planned(ctx)
	if err != nil {
		return nil, err
	}
	s.pool.meter.expect(len(missing))
	jobs := (s.pool.jobs + len(missing) - 1) / len(missing)
	return all, parallel.Do(ctx, s.pool.jobs, len(missing), func() parallel.Worker {
		return func(ctx context.Context, k int) (err error) {
			i := missing[k]
			all[i], err = s.evaluate(ctx, chain, batches[i], jobs)
			return err
		}
	})
}

func (s *sampler) planned(ctx context.Context) (chain, error) {
	if err := s.planning.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.planning.Release(1)
	if s.chain != nil {
		return s.chain, nil
	}
	defer s.pool.meter.planning()()
	chain, err := s.plan(ctx)
	if err == nil {
		s.chain = chain
	}
	return s.chain, err
}

func (s *sampler) evaluate(ctx context.Context, chain chain, b batch, jobs int) (samples, error) {
	if err := s.pool.slots.Acquire(ctx, 1); err != nil {
		return samples{}, err
	}
	defer s.pool.slots.Release(1)
	values, err := chain.At(ctx, b.dimensions, transport.Route{Bits: b.bits, Variant: b.variant, Jobs: jobs})
	found := samples{IsReal: chain.IsReal(), Values: values}
	switch {
	case ctx.Err() != nil:
		return found, ctx.Err()
	case errors.Is(err, transport.ErrSpecialDimension):
		found = samples{IsSpecial: true}
	case errors.Is(err, transport.ErrExponents), errors.Is(err, transport.ErrRange):
		return found, outOfReach("%v", err)
	case err != nil:
		return found, err
	}
	content := found.encode()
	s.pool.store.keep(s.nameOf(b), content)
	s.pool.meter.finish()
	found, isFinite := decode(content) // The samples have the same precision, whether they were stored or not.
	if !isFinite {
		return found, errors.New("a sample is not finite")
	}
	return found, nil
}
