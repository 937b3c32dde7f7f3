package engine

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"
	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A job is one reduction under way.
type job struct {
	ruleSet   *rules.RuleSet
	options   Options
	dimension dim.Linear // d as a function of the results' variable
	mutex     sync.Mutex
	stats     Stats
}

func newJob(ruleSet *rules.RuleSet, dimension dim.Linear, options Options) *job {
	options.Jobs = options.jobs()
	return &job{ruleSet: ruleSet, options: options, dimension: dimension}
}

// update changes the statistics, and reports them.
func (j *job) update(change func(*Stats)) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	change(&j.stats)
	if j.options.Progress != nil {
		j.options.Progress(j.stats)
	}
}

// A recording is a finished walk, with the plan of its replay.
type recording struct {
	*plan
	scalars  walk.Scalars
	leaves   []walk.Leaf // in the order of the basis
	roots    []walk.Node
	distinct []walk.Node // the roots that are not 0, sorted
}

func (j *job) newWalker(ctx context.Context) *walk.Walker {
	return walk.New(ctx, j.ruleSet, walk.Options{MaxMemory: j.options.MaxMemory, Progress: func(counts walk.Counts) {
		j.update(func(s *Stats) { s.Nodes, s.Searches = counts.Integrals, counts.Searches })
	}})
}

// record walks the recursion, and plans its replay.
func (j *job) record(ctx context.Context, record walk.Recorder) (*recording, error) {
	start := time.Now()
	walker := j.newWalker(ctx)
	roots, err := record(walker)
	if err != nil {
		return nil, err
	}
	graph := walker.Graph()
	if err := graph.CheckVanishing(j.options.Seed); err != nil {
		return nil, err
	}
	j.stats.Nodes, j.stats.Searches = graph.Integrals, graph.Searches
	j.stats.Walk = time.Since(start)
	j.options.MinPrimes = max(j.options.MinPrimes, primesToSee(graph.Scalars))

	leaves := slices.SortedFunc(slices.Values(graph.Leaves), func(a, b walk.Leaf) int { return a.Master.Compare(b.Master) })
	var masters []walk.Node
	for _, leaf := range leaves {
		masters = append(masters, leaf.Node)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(roots)))
	distinct = slices.DeleteFunc(distinct, func(n walk.Node) bool { return n == walk.Zero })

	start = time.Now()
	p := newPlan(&graph.Network, masters, distinct, j.options.Jobs)
	j.stats.Compile = time.Since(start)
	return &recording{p, graph.Scalars, leaves, roots, distinct}, nil
}

// primesToSee returns a number of primes whose product with the prime of the check exceeds every integer of the
// scalars. The primes are fixed, so with fewer a user's integer could be 0 at all of them, and pass for 0.
func primesToSee(scalars walk.Scalars) int {
	const primeBits = 63
	longest := 0
	for i := range scalars {
		for _, c := range scalars[i].Polynomial {
			longest = max(longest, c.BitLen())
		}
	}
	return longest / primeBits
}

// places yields each master that a root may hold, by its position among the leaves, with the place of its coefficient.
func (rec *recording) places(root walk.Node) iter.Seq2[int, place] {
	return func(yield func(int, place) bool) {
		r, found := slices.BinarySearch(rec.distinct, root)
		if !found {
			return
		}
		for master := range rec.leaves {
			if at, joined := rec.place(master, r); joined && !yield(master, at) {
				return
			}
		}
	}
}

// results returns the result of each root, from the functions of each bundle.
func (rec *recording) results(ctx context.Context, columns [][]univariate.Function, jobs int) ([]Result, error) {
	results := make([]Result, len(rec.roots))
	return results, parallel.Spans(ctx, jobs, len(results), func(from, to int) {
		var terms []Term
		for i := from; i < to; i++ {
			terms = terms[:0]
			for master, at := range rec.places(rec.roots[i]) {
				if f := reconstruct.Function(columns[at.bundle][at.output]); !f.IsZero() {
					terms = append(terms, Term{rec.leaves[master].Master, f})
				}
			}
			results[i].Terms = append([]Term(nil), terms...)
		}
	})
}

// columnsAtOnce lets some columns' parallel phases fill the cores that the others' serial phases leave idle.
const columnsAtOnce = 8

// coefficients returns the weight with which each source of the plan reaches each output, by bundle.
// It solves one bundle after another, so that only a few programs and their images are in memory at a time.
func (j *job) coefficients(ctx context.Context, p *plan, scalars walk.Scalars) ([][]univariate.Function, error) {
	columns := make([][]univariate.Function, len(p.sources))
	pool := newWorkspaces(j.options.Jobs)
	compilers := make(chan *compiler, min(j.options.Jobs, columnsAtOnce, len(p.sources)))
	for range cap(compilers) {
		compilers <- newCompiler(p.network, scalars, j.options.Jobs)
	}
	group, ctx := errgroup.WithContext(ctx)
	started := 0
	for c := range p.bundles(scalars) {
		compiler, number := <-compilers, started
		started++
		group.Go(panics.AsError(func() error {
			defer func() { compilers <- compiler }()
			functions, err := j.reconstructBundle(ctx, c, compiler, pool)
			columns[number] = functions
			return err
		}))
	}
	return columns, group.Wait()
}

// reconstructBundle returns the weight with which each source of a bundle reaches each of its outputs.
func (j *job) reconstructBundle(ctx context.Context, c bundle, compiler *compiler, pool *workspaces) ([]univariate.Function, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if compiler.witnessed == nil {
		compiler.witnessed = hugepage.Advise(make([]goldilocks.Element, compiler.network.Len()))
	}
	poles := j.begin(c, compiler).poles
	compiled := lazyReplay(sync.OnceValues(func() (*replay, error) { return j.finish(ctx, c, compiler, pool) }))
	// The witness needs no program, so it is asked while that is written.
	var compiling errgroup.Group
	if j.options.Jobs > 1 {
		compiling.Go(panics.AsError(compiled.ready))
	}
	w := witness{compiler.network, compiler.scalars, compiler.witnessed, c, j.dimension}
	box := j.box(c, compiled, poles, compiler.scalars, w.evaluate)
	box.Ready = compiled.ready
	functions, _, err := univariate.Functions(ctx, box, j.options.modular())
	return functions, cmp.Or(compiling.Wait(), err)
}

// begin starts a bundle's program, as far as its poles are known.
func (j *job) begin(c bundle, compiler *compiler) *program {
	start := time.Now()
	p := compiler.begin(c)
	j.update(func(s *Stats) { s.Compile += time.Since(start) })
	return p
}

// finish returns the black box of the bundle that the compiler has begun.
func (j *job) finish(ctx context.Context, c bundle, compiler *compiler, pool *workspaces) (*replay, error) {
	start := time.Now()
	if err := compiler.finish(ctx, c); err != nil {
		return nil, err
	}
	replay := &replay{program: compiler.program, dimension: j.dimension, kernel: j.options.Kernel, workspaces: pool}
	j.update(func(s *Stats) {
		s.Steps += replay.steps
		s.Compile += time.Since(start)
	})
	if limit := j.options.MaxMemory; limit != 0 && uint64(compiler.network.Bytes()+replay.workspaceBytes()) > limit {
		return nil, fmt.Errorf("%w: the replay keeps %d values at once", ErrMemory, replay.slots)
	}
	return replay, nil
}

// box describes a bundle to a solver. Its progress adds to the job's statistics.
func (j *job) box(c bundle, blackBox univariate.BlackBox, poles []dim.Linear, scalars walk.Scalars, w univariate.Witness) univariate.Box {
	var counted univariate.Stats
	box := univariate.Box{
		BlackBox: blackBox,
		Count:    c.outputs(),
		Poles:    hints(poles, j.dimension),
		Progress: func(stats univariate.Stats) {
			j.update(func(s *Stats) { s.advance(counted, stats) })
			counted = stats
		},
	}
	// Without a witness, the check takes another prime that has no part in the lift.
	if !scalars.AlwaysSingular() {
		box.Witness = w
	}
	return box
}

func (o *Options) modular() univariate.Options {
	return univariate.Options{MinPrimes: o.MinPrimes, MaxPrimes: o.MaxPrimes, Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel}
}

// advance adds what a column has done between two of its reports.
func (s *Stats) advance(from, to univariate.Stats) {
	s.Points += to.Points - from.Points
	s.Primes = max(s.Primes, to.Primes)
	s.Sampling += to.Sampling - from.Sampling
	s.Interpolation += to.Interpolation - from.Interpolation
	s.Lifting += to.Lifting - from.Lifting
	s.Check += to.Check - from.Check
}
