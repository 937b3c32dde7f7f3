// Package replay turns a graph into its outputs, as exact functions. It compiles the graph into straight-line
// programs, which are black boxes for the reconstruction, and gives that a witness which uses neither programs nor kernels.
package replay

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"
	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
)

// Options tunes a replay.
type Options struct {
	univariate.Options
	// Dimension is d as a function of the first variable of the results.
	Dimension dim.Linear
	// MaxMemory is in bytes. Zero means no limit.
	MaxMemory uint64
	// IsShared tells that the graph is condensed and checked already, and that some bundles may not be sampled here.
	IsShared bool
	// Progress is told of more work, from any goroutine. Its Primes is a total.
	Progress func(more Work)
}

// Work is some of the work of a replay.
type Work struct {
	Steps   int
	Compile time.Duration
	univariate.Stats
}

// A Replay is the way from a graph to its outputs. It can be taken once.
type Replay struct {
	Options
	plan    *plan
	scalars *graph.Scalars
	layers  [][]graph.Scalar
	outputs int
	poles   []dim.Linear
	// massDimensions has one for each invariant, if the outputs are homogeneous.
	massDimensions []int
	// isWitnessed is false if the witness's prime is singular. The check then takes another that has no part in the lift.
	isWitnessed bool

	// Each of these needs room for the whole network, so only a few are at work at a time.
	compilers  *lender[*compiler]
	rooms      *lender[[]goldilocks.Element]
	workspaces *lender[[]ff.Block]

	pointMutex sync.Mutex
	point      *witnessPoint
}

// bundlesAtOnce lets some bundles' parallel phases fill the cores that the others' serial phases leave idle.
const bundlesAtOnce = 8

const primeBits = 63

// New plans the replay of a graph, once that has passed the check of what must vanish in it.
func New(g *graph.Graph, outputs *graph.Outputs, options Options) (*Replay, error) {
	start := time.Now()
	var err error
	// A job in d alone has too few points to repay the condensing.
	if len(g.Table.Scalars().Invariants) == 0 {
		err = g.CheckVanishing(options.Seed)
	} else if !options.IsShared {
		g, outputs, err = g.Condensed(outputs, options.Seed)
	}
	if err != nil {
		return nil, err
	}
	scalars, few := g.Table.Scalars(), min(options.Jobs, bundlesAtOnce)
	r := &Replay{
		Options: options, plan: newPlan(&g.Network, outputs, options.Jobs), outputs: outputs.Len(),
		scalars: scalars, layers: scalars.Layers(), isWitnessed: !scalars.AlwaysSingular(),
		compilers: newLender[*compiler](few), rooms: newLender[[]goldilocks.Element](few), workspaces: newLender[[]ff.Block](options.Jobs),
	}
	r.massDimensions = g.MassDimensions(outputs)
	for p := range scalars.Divisors {
		if p.Degree() == 1 && max(p[0].BitLen(), p[1].BitLen()) < 32 {
			a, b := p[0].Int64(), p[1].Int64()
			r.poles = append(r.poles, dim.Linear{A: a + b*r.Dimension.A, B: b * r.Dimension.B})
		}
	}
	// The primes are fixed. If their product with that of the check were less than a user's integer, that could be 0
	// at all of them, and pass for 0.
	r.MinPrimes = max(r.MinPrimes, scalars.LongestInteger()/primeBits)
	r.Progress(Work{Compile: time.Since(start)})
	return r, nil
}

// Functions returns the function of each output, in a graph without invariants.
func (r *Replay) Functions(ctx context.Context) ([]univariate.Function, error) {
	return solveBundles(ctx, r, func(ctx context.Context, _ int, b *bundle, compiled blackBox) ([]univariate.Function, error) {
		solved, _, err := univariate.Functions(ctx, r.box(b, compiled), r.Options.Options)
		return solved, err
	})
}

// solveBundles returns the function of each output. It solves one bundle after another, so that only a few programs and
// their images are in memory at a time.
func solveBundles[F any](ctx context.Context, r *Replay, solve func(ctx context.Context, number int, b *bundle, compiled blackBox) ([]F, error)) ([]F, error) {
	functions := hugepage.Advise(make([]F, r.outputs))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(r.Jobs, bundlesAtOnce))
	started := 0
	for b := range r.plan.bundles(r.scalars.Len(), r.outputs) {
		if ctx.Err() != nil {
			break
		}
		number := started
		started++
		group.Go(panics.AsError(func() error {
			compiled := r.blackBox(ctx, b)
			// The witness needs no program, so it is asked while that is written.
			var compiling errgroup.Group
			if r.Jobs > 1 && !r.IsShared {
				compiling.Go(panics.AsError(compiled.ready))
			}
			solved, err := solve(ctx, number, b, compiled)
			for i, f := range solved {
				functions[b.outputs[i]] = f
			}
			return cmp.Or(compiling.Wait(), err)
		}))
	}
	cancelled := ctx.Err()
	return functions, cmp.Or(group.Wait(), cancelled)
}

// A Stepwise is a replay whose images are kept in a store. An image covers all the bundles, so one solver takes them
// through the primes together, and compiles a bundle only if it must be sampled.
type Stepwise struct {
	*univariate.Solver
	// Positions has the place of each output in an image.
	Positions []int32
}

// Stepwise evaluates the graph for the check, and returns the solver.
func (r *Replay) Stepwise(ctx context.Context) (*Stepwise, error) {
	var boxes []univariate.Box
	positions, next := make([]int32, r.outputs), int32(0)
	for b := range r.plan.bundles(r.scalars.Len(), r.outputs) {
		boxes = append(boxes, r.box(b, r.blackBox(ctx, b)))
		for _, output := range b.outputs {
			positions[output] = next
			next++
		}
	}
	solver, err := univariate.NewSolver(ctx, boxes, r.Options.Options)
	return &Stepwise{solver, positions}, err
}

// Functions returns the function of each output, once the solver is done.
func (s *Stepwise) Functions() ([]univariate.Function, error) {
	solved, err := s.Results()
	if err != nil {
		return nil, err
	}
	all, functions := slices.Concat(solved...), make([]univariate.Function, len(s.Positions))
	for output, position := range s.Positions {
		functions[output] = all[position]
	}
	return functions, nil
}
