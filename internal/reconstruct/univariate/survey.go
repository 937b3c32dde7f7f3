package univariate

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A random combination of the functions has the least common multiple of their denominators, and
// the largest growth at infinity. If H is the part of that denominator which the hints explain,
// then g = f·H is a polynomial for each f that they explain, with a known bound on its degree.
// In barycentric form,
//
//	g(x) = Π (x − xⱼ) · Σ wⱼ·g(xⱼ)/(x − xⱼ),
//
// so at the root of a hint L it vanishes to the order of the first t for which
// Σ wⱼ·g(xⱼ)/L(xⱼ)ᵗ⁺¹ is not zero, and f's own pole is that much lower than H's. These sums and
// the divided differences that give the degree are dot products with weights that all functions
// share. A function for which g is no such polynomial gets a Thiele interpolation of its own.
//
// Unrelated denominators add up in the combination. It is given up once every function by itself
// needs only a small part of the points that it has taken.

const (
	// The combination may take patience times the points of the hardest function,
	// and in any case minPatience points.
	patience    = 4
	minPatience = 4 * ff.Lanes
)

// survey finds the shapes of the pending functions, adding to the samples as it needs.
// The targets ascend by the degree of the rest, and then by that of the numerator.
func (r *run) survey(ctx context.Context, at *samples, pending []int) ([]target, error) {
	targets := make([]target, 0, len(pending))
	roots := r.hints.roots(at.field)
	var zeros []target
	for _, i := range pending {
		if at.sheets[0].values[i] == (ff.Block{}) {
			zeros = append(zeros, target{index: i})
		} else {
			targets = append(targets, target{index: i, state: misfit})
		}
	}
	if len(targets) > 1 { // A single function is its own combination.
		if err := r.surveyTogether(ctx, at, roots, targets); err != nil {
			return nil, err
		}
	}
	if err := r.surveyAlone(ctx, at, roots, targets); err != nil {
		return nil, err
	}
	return appendSorted(zeros, len(targets), func(i int) target { return targets[i] }), nil
}

// surveyTogether finds the shapes of the targets that the hints explain, unless their combination is given up.
func (r *run) surveyTogether(ctx context.Context, at *samples, roots []root, targets []target) error {
	combination, err := r.combine(ctx, at, targets)
	if err != nil || !combination.done() {
		return err
	}
	common, _ := combination.result(roots)
	batches := blocksOf(len(targets))
	p := newProbes(at, r.hints, common, r.Kernel, batches)
	return parallel.Do(ctx, r.Jobs, batches, func() parallel.Worker { return p.worker(targets) })
}

// appendSorted appends n targets in the order of survey. Equals keep their order, which is that
// of their values in memory.
func appendSorted(sorted []target, n int, targetAt func(i int) target) []target {
	type degrees struct{ rest, terms int }
	groups := map[degrees][]int32{}
	for i := range n {
		t := targetAt(i)
		key := degrees{t.rest, t.terms}
		groups[key] = append(groups[key], int32(i))
	}
	keys := slices.SortedFunc(maps.Keys(groups), func(a, b degrees) int { return cmp.Or(a.rest-b.rest, a.terms-b.terms) })
	sorted = slices.Grow(sorted, n)
	for _, key := range keys {
		for _, i := range groups[key] {
			sorted = append(sorted, targetAt(int(i)))
		}
	}
	return sorted
}

// combine interpolates a random combination of the targets, until it is done or given up.
func (r *run) combine(ctx context.Context, at *samples, targets []target) (*thiele, error) {
	weights := make([]ff.Element, len(r.results))
	for i := range targets {
		weights[targets[i].index] = at.field.Random(r.random)
	}
	var sums []ff.Block
	var untried []int // the targets not yet known to be easy, in random order to meet a hard one soon
	combination := r.newThiele(at)
	trial := r.newThiele(at) // of the first of them
	for {
		known := len(sums)
		sums = append(sums, make([]ff.Block, len(at.sheets)-known)...)
		jobs := min(r.Jobs, 1+len(weights)/manyFunctions)
		err := parallel.Do(ctx, jobs, len(sums)-known, func() parallel.Worker {
			return func(_ context.Context, i int) error {
				r.Kernel.Dot(at.field, &sums[known+i], weights, at.sheets[known+i].values)
				return nil
			}
		})
		if err == nil {
			err = combination.feed(ctx, at, at.len(), func(s int) *ff.Block { return &sums[s] })
		}
		if err != nil || combination.done() {
			return combination, err
		}
		if at.len() >= minPatience {
			if untried == nil {
				untried = r.random.Perm(len(targets))
			}
			untried, err = dropEasy(ctx, at, targets, untried, trial)
			if err != nil || len(untried) == 0 {
				return combination, err
			}
		}
		if err := r.sampler.grow(ctx, at); err != nil {
			return nil, err
		}
	}
}

// dropEasy drops targets from the front of untried for as long as they need few of the points.
// It resumes the trial of the first, and leaves that of the next hard one.
func dropEasy(ctx context.Context, at *samples, targets []target, untried []int, trial *thiele) ([]int, error) {
	for ; len(untried) > 0; untried = untried[1:] {
		err := trial.feed(ctx, at, at.len()/patience, at.of(targets[untried[0]].index))
		if err != nil || !trial.done() {
			return untried, err
		}
		trial.reset()
	}
	return untried, nil
}

// surveyAlone finds the shape of each misfit by a Thiele interpolation of its own.
func (r *run) surveyAlone(ctx context.Context, at *samples, roots []root, targets []target) error {
	type attempt struct {
		*target
		fraction *thiele
	}
	var left []attempt
	for i := range targets {
		if targets[i].state == misfit {
			left = append(left, attempt{&targets[i], r.newThiele(at)})
		}
	}
	for {
		err := parallel.Do(ctx, r.Jobs, len(left), func() parallel.Worker {
			return func(ctx context.Context, i int) error {
				a := &left[i]
				err := a.fraction.feed(ctx, at, at.len(), at.of(a.index))
				if a.fraction.done() {
					a.shape, _ = a.fraction.result(roots)
					a.state = open
					a.fraction = nil
				}
				return err
			}
		})
		left = slices.DeleteFunc(left, func(a attempt) bool { return a.state == open })
		if err != nil || len(left) == 0 {
			return err
		}
		if err := r.sampler.grow(ctx, at); err != nil {
			return err
		}
	}
}

// probes holds the weights that read a function's shape from its values.
type probes struct {
	at     *samples
	kernel ff.Kernel
	points int
	hinted []power         // H
	degree newton.Matrix   // the divided differences of g, down from the first that must vanish
	orders []newton.Matrix // for each factor of H, the sums for t = 0, 1, …
}

func newProbes(at *samples, h hints, common shape, kernel ff.Kernel, batches int) *probes {
	f, n := at.field, max(common.terms-common.rest, 0)+1
	p := &probes{at: at, kernel: kernel, points: n, hinted: common.hinted}

	factors := make([]ff.Element, n*len(p.hinted))
	x := firstPoints(at, n)
	weights := newton.Weights(kernel, f, x)
	for i, pole := range p.hinted {
		values := factors[i*n : (i+1)*n]
		h.evaluate(int(pole.Factor), at, values)
		for range pole.Exponent {
			multiplyEach(f, weights, values)
		}
	}
	p.degree = newton.Differences(f, x, weights).ForBatches(batches)
	newton.InvertAll(f, factors)
	for i, pole := range p.hinted {
		p.orders = append(p.orders, timesPowers(f, weights, factors[i*n:], pole.Exponent).ForBatches(batches))
	}
	return p
}

// timesPowers yields weights·by, weights·by², and so on to the highest power.
func timesPowers(f ff.Field, weights, by []ff.Element, highest int32) newton.Matrix {
	return func(yield func([]ff.Element) bool) {
		row := slices.Clone(weights)
		for range highest {
			multiplyEach(f, row, by)
			if !yield(row) {
				return
			}
		}
	}
}

func multiplyEach(f ff.Field, dst, by []ff.Element) {
	for j := range dst {
		dst[j] = f.Mul(dst[j], by[j])
	}
}

// worker finds the shapes of a batch of targets, and opens those that the hints explain.
func (p *probes) worker(targets []target) parallel.Worker {
	n := p.points
	common := degree(p.hinted)
	blocks := ff.NewBlocks(n + 1)
	columns, sum := blocks[:n], &blocks[n]
	found := make([]power, ff.Lanes*len(p.hinted))

	// first returns the lanes among those left whose dot product with row is not zero.
	first := func(row []ff.Element, left *ff.Mask) ff.Mask {
		p.kernel.Dot(p.at.field, sum, row, columns[:len(row)])
		lanes := newton.Nonzero(sum, *left)
		*left &^= lanes
		return lanes
	}
	return func(_ context.Context, i int) error {
		group := batch(targets, i)
		for s, h := range p.at.sheets[:blocksOf(n)] {
			for lane := range group {
				scatter(columns[s*ff.Lanes:], lane, &h.values[group[lane].index])
			}
		}
		explained := ^ff.Mask(0) >> (ff.Lanes - len(group))

		var terms, poles [ff.Lanes]int
		left := explained
		for row := range p.degree {
			lanes := first(row, &left)
			if len(row) == n {
				explained = left
			}
			for lanes &= explained; lanes != 0; lanes &= lanes - 1 {
				terms[firstLane(lanes)] = len(row)
			}
			if left == 0 {
				break
			}
		}
		for k, pole := range p.hinted {
			left = explained
			for row := range p.orders[k] {
				for lanes := first(row, &left); lanes != 0; lanes &= lanes - 1 {
					lane := firstLane(lanes)
					found[lane*len(p.hinted)+poles[lane]] = pole
					poles[lane]++
				}
				if left == 0 {
					break
				}
				pole.Exponent--
			}
		}
		for lane := range group {
			own := found[lane*len(p.hinted):][:poles[lane]]
			if size := terms[lane] - common + degree(own); terms[lane] > 0 && size > 0 {
				group[lane].shape, group[lane].state = shape{hinted: slices.Clone(own), terms: size}, open
			}
		}
		return nil
	}
}
