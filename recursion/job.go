package recursion

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/panics"
	"github.com/grinder-ff/grinder-ff/internal/walk"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// A job is one reduction under way.
type job struct {
	options   Options
	dimension reconstruct.Linear // d as a function of the results' variable
	mutex     sync.Mutex
	stats     Stats
}

// update changes the statistics, and reports them.
func (j *job) update(change func(*Stats)) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if change(&j.stats); j.options.Progress != nil {
		j.options.Progress(j.stats)
	}
}

// solve returns the result of each root of the graph.
func (j *job) solve(ctx context.Context, graph *walk.Graph, roots []walk.Node) ([]Result, error) {
	leaves := slices.SortedFunc(slices.Values(graph.Leaves), func(a, b walk.Leaf) int { return a.Master.Compare(b.Master) })
	var masters []walk.Node
	for _, leaf := range leaves {
		masters = append(masters, leaf.Node)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(roots)))
	distinct = slices.DeleteFunc(distinct, func(n walk.Node) bool { return n == walk.Zero })

	start := time.Now()
	p := newPlan(&graph.Network, masters, distinct)
	j.stats.Compile = time.Since(start)
	matrix, err := j.coefficients(ctx, p, graph.Scalars)
	if err != nil {
		return nil, err
	}

	results, terms := make([]Result, len(roots)), make([]Term, 0, len(leaves))
	for i, root := range roots {
		if r, found := slices.BinarySearch(distinct, root); found {
			terms = terms[:0]
			for m, leaf := range leaves {
				if c := p.entry(matrix, m, r); !c.IsZero() {
					terms = append(terms, Term{topologies.NewMaster(leaf.Master), c})
				}
			}
			results[i].Terms = append([]Term(nil), terms...)
		}
	}
	return results, nil
}

// columnsAtOnce lets one column's parallel phases fill the cores that the other's serial phases leave idle.
const columnsAtOnce = 2

// coefficients returns the weight with which each source of the plan reaches each sink.
func (j *job) coefficients(ctx context.Context, p *plan, scalars walk.Scalars) ([][]reconstruct.Function, error) {
	if j.options.Jobs <= 0 {
		j.options.Jobs = runtime.GOMAXPROCS(0)
	}
	matrix, pool := make([][]reconstruct.Function, len(p.sources)), newWorkspaces(j.options.Jobs)
	compilers := make(chan *compiler, min(j.options.Jobs, columnsAtOnce, len(p.sources)))
	for range cap(compilers) {
		compilers <- newCompiler(p.network, scalars)
	}
	group, ctx := errgroup.WithContext(ctx)
	for source := range p.sources {
		compiler := <-compilers
		c := p.column(source)
		group.Go(panics.AsError(func() error {
			defer func() { compilers <- compiler }()
			functions, err := j.reconstructColumn(ctx, c, compiler, pool)
			matrix[source] = make([]reconstruct.Function, len(p.sinks))
			for i, f := range functions {
				matrix[source][c.sinks[i]] = f
			}
			return err
		}))
	}
	return matrix, group.Wait()
}

// reconstructColumn returns the weight with which the column's source reaches each of its outputs.
func (j *job) reconstructColumn(ctx context.Context, c *column, compiler *compiler, pool *workspaces) ([]reconstruct.Function, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	start := time.Now()
	replay := &replay{program: compiler.compile(c), dimension: j.dimension, kernel: j.options.Kernel, workspaces: pool}
	j.update(func(s *Stats) { s.Steps, s.Compile = s.Steps+replay.steps, s.Compile+time.Since(start) })
	if limit := j.options.MaxMemory; limit != 0 && uint64(compiler.network.Bytes()+replay.workspaceBytes()) > limit {
		return nil, fmt.Errorf("%w: the replay keeps %d values at once", ErrMemory, replay.slots)
	}

	var counted reconstruct.Stats
	count := func(stats reconstruct.Stats) {
		j.update(func(s *Stats) { s.advance(counted, stats) })
		counted = stats
	}
	functions, stats, err := reconstruct.Functions(ctx, replay, len(c.outputs), reconstruct.Options{
		MinPrimes: j.options.MinPrimes,
		MaxPrimes: j.options.MaxPrimes,
		Jobs:      j.options.Jobs,
		Seed:      j.options.Seed,
		Kernel:    j.options.Kernel,
		Poles:     replay.hints(),
		Witness:   witness{compiler.network, compiler.scalars, compiler.witnessed, c, j.dimension}.evaluate,
		Progress:  count,
	})
	count(stats)
	return functions, err
}

// advance adds what a column has done between two of its reports.
func (s *Stats) advance(from, to reconstruct.Stats) {
	s.Points += to.Points - from.Points
	s.Primes = max(s.Primes, to.Primes)
	s.Sampling += to.Sampling - from.Sampling
	s.Interpolation += to.Interpolation - from.Interpolation
	s.Lifting += to.Lifting - from.Lifting
	s.Check += to.Check - from.Check
}
