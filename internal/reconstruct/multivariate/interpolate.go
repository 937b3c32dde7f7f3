package multivariate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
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
	return n, nil
}

// explore interpolates numerators of which only the bounds are known.
func (n *interpolation) explore(ctx context.Context, found func(*target, Fraction)) error {
	sparse, dense, err := n.approach(ctx)
	if err != nil {
		return err
	}
	return n.stage(ctx, sparse, dense, func(b *batch) error { return n.extract(b, found) })
}

// approach takes all stages but the last, and returns the variables of that. A large grid may be nearly empty, so it takes
// one more variable at a time, with the later ones at their first nodes. Each stage is a whole grid, unless the terms so
// far times the powers of the next variable are far fewer. That is Zippel's method.
func (n *interpolation) approach(ctx context.Context) (sparse, dense []int, err error) {
	order := n.all.held()
	reached := len(order)
	if size := n.largestGrid(order); size > plainGrid || size > smallGrid && len(order) > 3 {
		for reached > 1 && n.largestGrid(order[:reached]) > firstStage {
			reached--
		}
	}
	if excess := n.excess(n.need(nil, order), n.all); excess != nil && reached < len(order) && n.Warn != nil {
		n.Warn(excess)
	}
	for ; reached < len(order); reached++ {
		if err := n.stage(ctx, sparse, order[len(sparse):reached], n.keepTerms); err != nil {
			return nil, nil, err
		}
		sparse = nil
		if n.prefersTerms(order[:reached+1], n.all.degrees[order[reached]]+1) {
			sparse = order[:reached]
		}
	}
	return sparse, order[len(sparse):], nil
}

// repeat interpolates numerators whose terms are known from another prime.
func (n *interpolation) repeat(ctx context.Context, found func(*target, Fraction)) error {
	var sparse []int
	dense, most := n.all.held(), 0
	for _, b := range n.batches {
		for _, t := range b.targets {
			most = max(most, n.histories[t.index].terms())
		}
	}
	if isSparse(most, 1, n.largestGrid(dense)) {
		for _, b := range n.batches {
			n.recallTerms(b)
		}
		if n.prefersTerms(dense, 1) {
			sparse, dense = dense, nil
		}
	}
	return n.stage(ctx, sparse, dense, func(b *batch) error { return n.extract(b, found) })
}

func (n *interpolation) largestGrid(variables []int) (size float64) {
	for _, b := range n.batches {
		size = max(size, b.within(variables).size())
	}
	return size
}

// prefersTerms reports whether the terms of the batches, each with so many cells, are better than a grid.
func (n *interpolation) prefersTerms(variables []int, cells int) bool {
	most := 0
	for _, b := range n.batches {
		most = max(most, b.terms.len())
	}
	return isSparse(most, cells, n.largestGrid(variables))
}

func isSparse(terms, cells int, grid float64) bool {
	return grid > ff.Lanes && grid > float64(terms*cells)*(2+float64(terms)/termsPerFactor)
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

// stage samples and solves each batch for its terms in the sparse variables and a grid in the dense ones.
func (n *interpolation) stage(ctx context.Context, sparse, dense []int, solved func(*batch) error) error {
	s, err := n.newSweep(sparse, dense)
	if err != nil {
		return err
	}
	if err := s.sample(ctx, 0, blocksOf(len(s.points))); err != nil {
		return err
	}
	return n.solveBatches(ctx, solved)
}

// newSweep gives each batch its layout, and lists the points.
func (n *interpolation) newSweep(sparse, dense []int) (*sweep, error) {
	if err := n.fits(n.need(sparse, dense), n.all); err != nil {
		return nil, err
	}
	grids := map[string]*layout{}
	for _, b := range n.batches {
		if len(sparse) == 0 {
			b.terms = one(n.Variables)
		}
		grid := b.within(dense)
		key := fmt.Sprint(grid)
		if grids[key] == nil || len(sparse) > 0 {
			grids[key] = newLayout(b.terms, grid)
		}
		b.layout = grids[key]
	}
	s := &sweep{interpolation: n, sparse: sparse}
	s.arrange()
	return s, nil
}

// solveBatches turns the values of each batch into its coefficients, and drops them once it is shown to solved.
func (n *interpolation) solveBatches(ctx context.Context, solved func(*batch) error) error {
	return parallel.Do(ctx, n.Jobs, len(n.batches), func() parallel.Worker {
		return func(ctx context.Context, i int) error {
			b := n.batches[i]
			defer func() { b.values, b.layout = nil, nil }()
			if err := n.nodes.solve(ctx, b.layout, b.values); err != nil {
				return err
			}
			return solved(b)
		}
	})
}

// keepTerms notes the monomials that some target of a solved batch has.
func (n *interpolation) keepTerms(b *batch) error {
	b.terms, _, _ = b.present()
	if b.terms.len() == 0 {
		return errUnlucky
	}
	return nil
}

// present returns the monomials that are not 0 in every lane, with their places and their lanes.
func (b *batch) present() (terms monomials, places []int, lanes []ff.Mask) {
	terms.variables = len(b.degrees)
	exponents := make([]uint16, terms.variables)
	for at := range b.values {
		if nonzero := newton.Nonzero(&b.values[at], ^ff.Mask(0)); nonzero != 0 {
			b.layout.monomial(exponents, at)
			terms.add(exponents)
			places, lanes = append(places, at), append(lanes, nonzero)
		}
	}
	return terms, places, lanes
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
