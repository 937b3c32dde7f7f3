package multivariate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

const (
	// A grid of up to smallGrid points is taken at once, and so is one of up to plainGrid in three variables. Otherwise
	// the first stage has as many variables as stay within firstStage points.
	smallGrid  = 1 << 12
	plainGrid  = 1 << 17
	firstStage = 1 << 9
	// Terms cost the square of their number, so a grid is preferred even if it has some times more points: twice, and
	// once more for every termsPerFactor terms.
	termsPerFactor = 2048

	elementBytes = 8
	// termBytes is what a term takes besides its exponents: residues and a coefficient, at the usual two primes.
	termBytes = 4 * elementBytes
	// pointBytes is what the lists and indices of a sweep take for each point.
	pointBytes = 100
)

// A batch is targets of a similar size, one in each lane, with the least bounds of them all.
type batch struct {
	targets []*target
	bounds
	terms monomials // that any of them has, in the variables so far

	multipliers []slot // by lane
	steps       int    // of the products, for this batch and those before
	layout      *layout
	reach       int // the number of points that this batch and those after it need
	values      []ff.Block

	layers  []layer // while the grid grows
	nonzero int     // the coefficients in them
}

// An interpolation finds the numerators of the targets of one chart, modulo one prime.
type interpolation struct {
	*run
	ring
	*chart
	batches  []*batch
	all      bounds
	nodes    *nodes
	products *products
	idle     chan *sampler
	hasGrids bool // whether the batches hold Newton's form on grids alone, which can grow
}

func (r *run) newInterpolation(k ring, c *chart, targets []*target) (*interpolation, error) {
	n := &interpolation{run: r, ring: k, chart: c, all: bounds{degrees: make([]int, r.Variables)}}
	sizes := make([]float64, r.Count)
	for _, t := range targets {
		sizes[t.index] = t.size()
	}
	slices.SortStableFunc(targets, func(a, b *target) int { return cmp.Compare(sizes[b.index], sizes[a.index]) })
	for members := range slices.Chunk(targets, ff.Lanes) {
		b := &batch{targets: members, bounds: bounds{degrees: make([]int, r.Variables)}, terms: one(r.Variables)}
		for _, t := range members {
			b.include(t.bounds)
		}
		n.all.include(b.bounds)
		n.batches = append(n.batches, b)
	}
	highest := int64(slices.Max(n.all.degrees))
	if highest > MaxDegree {
		return nil, errDegree
	}
	if err := r.fits(highest*highest*elementBytes, n.all); err != nil {
		return nil, err
	}
	n.nodes = newNodes(k, r.Kernel, c, n.all, r.random)
	n.products = newProducts(k, r.Kernel, r.Variables, n.batches)
	n.idle = make(chan *sampler, r.Jobs)
	seed := r.random.Uint64() // The number of jobs must not change the points that are drawn later.
	for job := range uint64(r.Jobs) {
		n.idle <- &sampler{interpolation: n, random: rand.New(rand.NewPCG(seed, job))}
	}
	return n, nil
}

// explore interpolates numerators of which only the bounds are known.
func (n *interpolation) explore(ctx context.Context, found func(*target, Fraction)) error {
	sparse, dense, err := n.approach(ctx, 1)
	if err == nil {
		err = n.advance(ctx, sparse, dense)
	}
	if err != nil {
		return err
	}
	return n.finish(ctx, found)
}

// approach takes all stages but the last, and returns the variables of that. A large grid may be nearly empty, so it takes
// one more variable at a time, with the later ones at their first nodes. The grid grows by layers, unless the terms so far
// are far fewer than its cells. They are then sampled at each power of the next variable, which is Zippel's method.
// The last stage may add so many variables at once, if the one before it was dense.
func (n *interpolation) approach(ctx context.Context, atOnce int) (sparse, dense []int, err error) {
	order := n.all.held()
	reached := len(order)
	if n.isStaged(order) {
		// Growing along a variable wastes at most one sample in each stack, so the highest stacks come last.
		slices.SortStableFunc(order, func(v, w int) int { return cmp.Compare(n.all.degrees[v], n.all.degrees[w]) })
		for reached > 1 && n.largestGrid(order[:reached]) > firstStage {
			reached--
		}
	}
	if excess := n.excess(n.need(nil, order), n.all); excess != nil && reached < len(order) && n.Warn != nil {
		n.Warn(excess)
	}
	for ; reached < len(order); reached++ {
		if err := n.advance(ctx, sparse, order[len(sparse):reached]); err != nil {
			return nil, nil, err
		}
		if err := n.eachBatch(ctx, func(b *batch) error { return n.keepTerms(ctx, b) }); err != nil {
			return nil, nil, err
		}
		cells := n.largestGrid(order[:reached])
		if n.hasGrids {
			cells = float64(n.most(func(b *batch) int { return len(b.values) }))
		}
		sparse = nil
		if isSparse(n.most(func(b *batch) int { return b.terms.len() }), cells) {
			sparse = order[:reached]
		} else if len(order)-reached <= atOnce {
			break
		}
	}
	return sparse, order[len(sparse):], nil
}

// advance takes the first stage, or one with one more variable than the last.
func (n *interpolation) advance(ctx context.Context, sparse, dense []int) error {
	if n.hasGrids && len(sparse) == 0 {
		return n.grow(ctx, dense[len(dense)-1])
	}
	n.hasGrids = len(sparse) == 0
	return n.stage(ctx, sparse, dense)
}

// isStaged reports whether the bounds are too large to be taken on trust.
func (n *interpolation) isStaged(variables []int) bool {
	size := n.largestGrid(variables)
	return size > plainGrid || size > smallGrid && len(variables) > 3
}

// repeat interpolates numerators whose terms are known from another prime.
func (n *interpolation) repeat(ctx context.Context, found func(*target, Fraction)) error {
	held := n.all.held()
	most := n.most(func(b *batch) (terms int) {
		for _, t := range b.targets {
			terms = max(terms, n.histories[t.index].terms())
		}
		return terms
	})
	var err error
	if grid := n.largestGrid(held); n.isStaged(held) || grid > ff.Lanes && isSparse(most, grid) {
		err = n.stageOfTerms(ctx, held)
	} else {
		err = n.stage(ctx, nil, held)
	}
	if err != nil {
		return err
	}
	return n.finish(ctx, found)
}

// stageOfTerms samples for the known terms alone: on the least grids that hold them, or else by their own points.
func (n *interpolation) stageOfTerms(ctx context.Context, held []int) error {
	if err := n.eachBatch(ctx, func(b *batch) error { n.recallTerms(b); return nil }); err != nil {
		return err
	}
	terms := n.most(func(b *batch) int { return b.terms.len() })
	err := n.eachBatch(ctx, func(b *batch) error {
		cells, isSmall := b.terms.divisors(func(count int) bool { return !isSparse(terms, float64(count)) })
		if b.layout = nil; isSmall {
			b.layout = newLayout(one(n.Variables), cells)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if slices.ContainsFunc(n.batches, func(b *batch) bool { return b.layout == nil }) {
		return n.stage(ctx, held, nil)
	}
	if err := n.sampleLayouts(ctx, 0); err != nil {
		return err
	}
	return n.solveBatches(ctx)
}

// most returns the highest count of any batch.
func (n *interpolation) most(count func(*batch) int) (highest int) {
	for _, b := range n.batches {
		highest = max(highest, count(b))
	}
	return highest
}

func (n *interpolation) eachBatch(ctx context.Context, work func(*batch) error) error {
	return parallel.Do(ctx, n.Jobs, len(n.batches), func() parallel.Worker {
		return func(_ context.Context, i int) error { return work(n.batches[i]) }
	})
}

func (n *interpolation) largestGrid(variables []int) (size float64) {
	for _, b := range n.batches {
		size = max(size, b.within(variables).size())
	}
	return size
}

// isSparse reports whether so many terms are better than a grid that holds them.
func isSparse(terms int, grid float64) bool {
	return grid > float64(terms)*(2+float64(terms)/termsPerFactor)
}

// need returns the bytes that a stage takes.
func (n *interpolation) need(sparse, dense []int) int64 {
	var bytes, points float64
	for _, b := range n.batches {
		size := b.within(dense).size()
		if len(sparse) > 0 {
			size *= float64(b.terms.len())
		}
		bytes += size * float64(ff.Lanes*elementBytes+len(b.targets)*(termBytes+2*n.Variables))
		points = max(points, size)
	}
	return int64(min(bytes+points*pointBytes, math.MaxInt64/2))
}

// stage samples each batch for its terms in the sparse variables and a grid in the dense ones.
func (n *interpolation) stage(ctx context.Context, sparse, dense []int) error {
	s, err := n.newSweep(ctx, sparse, dense)
	if err != nil {
		return err
	}
	if err := s.sample(ctx, 0, blocksOf(len(s.points))); err != nil {
		return err
	}
	return n.solveBatches(ctx)
}

// newSweep gives each batch its layout, and lists the points.
func (n *interpolation) newSweep(ctx context.Context, sparse, dense []int) (*sweep, error) {
	if err := n.fits(n.need(sparse, dense), n.all); err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	grids := map[string]func() *layout{}
	err := n.eachBatch(ctx, func(b *batch) error {
		grid := b.within(dense)
		if len(sparse) > 0 {
			b.layout = newLayout(b.terms, grid.monomials())
			return nil
		}
		key := fmt.Sprint(grid)
		mutex.Lock()
		if grids[key] == nil {
			grids[key] = sync.OnceValue(func() *layout { return newLayout(one(n.Variables), grid.monomials()) })
		}
		shared := grids[key]
		mutex.Unlock()
		b.layout = shared()
		return nil
	})
	if err != nil {
		return nil, err
	}
	s := &sweep{interpolation: n, sparse: sparse}
	return s, s.arrange(ctx)
}

// sampleLayouts samples the grids that the batches have been given. About so many sweeps of that size will follow.
func (n *interpolation) sampleLayouts(ctx context.Context, repeats int) error {
	s := &sweep{interpolation: n, repeats: repeats}
	if err := s.arrange(ctx); err != nil {
		return err
	}
	return s.sample(ctx, 0, blocksOf(len(s.points)))
}

// solveBatches turns the values of each batch into the coefficients of Newton's form.
func (n *interpolation) solveBatches(ctx context.Context) error {
	return n.eachBatch(ctx, func(b *batch) error {
		if err := n.nodes.solveTerms(ctx, b.layout.terms, b.values); err != nil {
			return err
		}
		n.nodes.toNewton(ctx, b.layout, b.values)
		return ctx.Err()
	})
}

// finish hands over the fraction of each target, from Newton's form.
func (n *interpolation) finish(ctx context.Context, found func(*target, Fraction)) error {
	return n.eachBatch(ctx, func(b *batch) error {
		defer func() { b.values, b.layout = nil, nil }()
		if n.nodes.toMonomials(ctx, b.layout, b.values); ctx.Err() != nil {
			return ctx.Err()
		}
		return n.extract(b, found)
	})
}

// keepTerms notes the monomials that some target of a batch has, and leaves it in Newton's form.
func (n *interpolation) keepTerms(ctx context.Context, b *batch) error {
	coefficients := slices.Clone(b.values)
	n.nodes.toMonomials(ctx, b.layout, coefficients)
	if b.terms, _, _ = b.layout.present(coefficients); b.terms.len() == 0 {
		return errUnlucky
	}
	return ctx.Err()
}

// recallTerms notes the monomials that some target of a batch had at earlier primes.
func (n *interpolation) recallTerms(b *batch) {
	b.terms = monomials{variables: n.Variables}
	seen, reduced := map[uint64]bool{}, make([]uint16, n.Variables)
	for _, t := range b.targets {
		for term := range slices.Chunk(n.histories[t.index].exponents, n.Variables) {
			for _, v := range n.free {
				reduced[v] = term[v] - uint16(t.lowest[v])
			}
			if key := keyOf(reduced); !seen[key] {
				seen[key] = true
				b.terms.add(reduced)
			}
		}
	}
}
