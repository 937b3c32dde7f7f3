package recursion

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/walk"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// A job is one reduction under way.
type job struct {
	options   Options
	dimension reconstruct.Linear // d as a function of the results' variable
	stats     Stats
}

func (j *job) report(stats Stats) {
	if j.options.Progress != nil {
		j.options.Progress(stats)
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

	results := make([]Result, len(roots))
	for i, root := range roots {
		if r, found := slices.BinarySearch(distinct, root); found {
			for m, leaf := range leaves {
				if c := p.entry(matrix, m, r); !c.IsZero() {
					results[i].Terms = append(results[i].Terms, Term{topologies.NewMaster(leaf.Master), c})
				}
			}
		}
	}
	return results, nil
}

// coefficients returns the weight with which each source of the plan reaches each sink.
func (j *job) coefficients(ctx context.Context, p *plan, scalars walk.Scalars) ([][]reconstruct.Function, error) {
	jobs := j.options.Jobs
	if jobs <= 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	matrix := make([][]reconstruct.Function, len(p.sources))
	pool, compiler := newWorkspaces(jobs), newCompiler(p.network, scalars)
	for source := range p.sources {
		start := time.Now()
		c := p.column(source)
		replay := &replay{program: compiler.compile(c), dimension: j.dimension, kernel: j.options.Kernel, workspaces: pool}
		j.stats.Steps += replay.steps
		j.stats.Compile += time.Since(start)
		if limit := j.options.MaxMemory; limit != 0 && uint64(p.network.Bytes()+replay.workspaceBytes()) > limit {
			return nil, fmt.Errorf("%w: the replay keeps %d values at once", ErrMemory, replay.slots)
		}

		functions, stats, err := reconstruct.Functions(ctx, replay, len(c.outputs), reconstruct.Options{
			MinPrimes: j.options.MinPrimes,
			MaxPrimes: j.options.MaxPrimes,
			Jobs:      jobs,
			Seed:      j.options.Seed,
			Kernel:    j.options.Kernel,
			Poles:     replay.hints(),
			Witness:   witness{p.network, scalars, c, j.dimension}.evaluate,
			Progress:  func(stats reconstruct.Stats) { j.report(j.stats.plus(stats)) },
		})
		if j.stats = j.stats.plus(stats); err != nil {
			return nil, err
		}
		matrix[source] = make([]reconstruct.Function, len(p.sinks))
		for i, sink := range c.sinks {
			matrix[source][sink] = functions[i]
		}
	}
	return matrix, nil
}

func (s Stats) plus(column reconstruct.Stats) Stats {
	s.Points += column.Points
	s.Primes = max(s.Primes, column.Primes)
	s.Sampling += column.Sampling
	s.Interpolation += column.Interpolation
	s.Lifting += column.Lifting
	s.Check += column.Check
	return s
}
