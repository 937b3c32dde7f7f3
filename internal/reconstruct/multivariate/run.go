package multivariate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

const (
	// A prime is unlucky if maxBlankBlocks blocks in a row have no regular point.
	maxBlankBlocks = 8
	// maxUnluckyPrimes in a row mean that no prime will do.
	maxUnluckyPrimes = 64
	// After maxScaledPrimes of them, the box may be singular wherever the scale is 1, and the weights are dropped.
	maxScaledPrimes = 3
	// maxMisfits is how often a function may change its shape. Each change takes an unlucky prime.
	maxMisfits = 32
	// mostBytes is what no machine has, and where the indices of points would overflow.
	mostBytes = 1 << 40
)

var (
	// errUnlucky ends the work at one prime. It never leaves the package.
	errUnlucky    = errors.New("unlucky prime")
	errAllUnlucky = fmt.Errorf("reconstruct: at %d primes in a row, every point is singular or the values fit no rational function", maxUnluckyPrimes)
)

// Functions returns the functions of a box. The Stats are valid with an error too.
func Functions(ctx context.Context, box Box, options Options) ([]Function, Stats, error) {
	switch o := options; {
	case min(box.Count, o.MinPrimes, o.MaxPrimes, o.Jobs) < 0 || o.MaxMemory < 0:
		return nil, Stats{}, fmt.Errorf("reconstruct: count (%d), MinPrimes (%d), MaxPrimes (%d), Jobs (%d) and MaxMemory (%d) must not be negative",
			box.Count, o.MinPrimes, o.MaxPrimes, o.Jobs, o.MaxMemory)
	case box.Variables < 1:
		return nil, Stats{}, fmt.Errorf("reconstruct: there must be at least one variable, not %d", box.Variables)
	case len(box.Weights) > 0 && len(box.Weights) != box.Variables:
		return nil, Stats{}, fmt.Errorf("reconstruct: there are %d weights for %d variables", len(box.Weights), box.Variables)
	case o.MaxPrimes > 0 && o.MinPrimes > o.MaxPrimes:
		return nil, Stats{}, fmt.Errorf("%w: at least %d are asked for, but at most %d allowed", univariate.ErrTooFewPrimes, o.MinPrimes, o.MaxPrimes)
	case box.Count == 0:
		return nil, Stats{}, ctx.Err()
	}
	r := newRun(box, options)
	err := r.solve(ctx)
	r.report()
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, r.stats, err
	}
	return r.results, r.stats, nil
}

// A run is the reconstruction of one box. It trusts no image: a result is final only when it has passed the check.
type run struct {
	Box
	Options
	meter
	random             *rand.Rand
	whole, homogeneous *chart
	symbols            []*Polynomial // each variable as a factor

	taken          map[int]bool // the primes of images and of checks
	loaded         []int        // the primes of the stored images
	fruitless      int          // primes in a row
	groups         surfaceImages
	tiers          []tier
	witness, spare *witness
	histories      []history
	open           []int // the functions that are not confirmed
	results        []Function
}

func newRun(box Box, options Options) *run {
	r := &run{
		Box:         box,
		Options:     options,
		random:      rand.New(rand.NewPCG(options.Seed, 0)),
		whole:       newChart(box.Variables, noScale, nil),
		homogeneous: newChart(box.Variables, scaleOf(box.Weights), box.Weights),
		taken:       map[int]bool{},
		groups:      surfaceImages{},
		tiers:       newTiers(box),
		histories:   make([]history, box.Count),
		results:     make([]Function, box.Count),
	}
	r.start(box.Progress)
	r.Jobs = cmp.Or(r.Jobs, runtime.GOMAXPROCS(0))
	r.Factors = cmp.Or(r.Factors, new(Factors))
	for i := range box.Count {
		r.open = append(r.open, i)
	}
	linear := func(variable int, a, b int64) *Polynomial {
		return r.Factors.add(primitive(r.Variables, inVariable(r.Variables, variable, big.NewInt(a), big.NewInt(b))))
	}
	for v := range r.Variables {
		r.symbols = append(r.symbols, linear(v, 0, 1))
	}
	for _, pole := range box.Poles {
		if pole.B != 0 {
			linear(0, pole.A, pole.B)
		}
	}
	return r
}

// solve is the loop over primes.
func (r *run) solve(ctx context.Context) error {
	if r.Store != nil {
		if err := r.load(); err != nil {
			return err
		}
	}
	if err := r.prepareWitness(ctx); err != nil {
		return err
	}
	if err := r.conclude(ctx, 1); err != nil {
		return err
	}
	r.releasePartialPrimes()
	for len(r.open) > 0 {
		if err := r.mayGoOn(); err != nil {
			return err
		}
		if r.fruitless == maxScaledPrimes {
			r.homogeneous = r.whole
		}
		prime := r.takePrime(0)
		functions := r.lacking(ff.Prime(prime))
		err := r.sampleAt(ctx, ring{ff.Prime(prime)})
		if err := cmp.Or(ctx.Err(), err); err != nil && !errors.Is(err, errUnlucky) {
			return err
		}
		r.fruitless++
		if !slices.ContainsFunc(functions, func(i int) bool { return slices.Contains(r.histories[i].fields, ff.Prime(prime)) }) {
			continue
		}
		if err == nil {
			r.fruitless = 0
		}
		r.stats.Primes++
		if r.Store != nil {
			if err := r.save(ctx, prime, functions); err != nil {
				return err
			}
		}
		if err := r.conclude(ctx, max(2, r.MinPrimes)); err != nil {
			return err
		}
	}
	return r.finishCheck()
}

// conclude lifts what it can, and audits the open functions that have at least so many images.
func (r *run) conclude(ctx context.Context, auditFrom int) error {
	before := slices.Clone(r.open)
	if err := r.lift(ctx); err != nil {
		return err
	}
	for _, i := range before {
		if _, isOpen := slices.BinarySearch(r.open, i); !isOpen {
			r.histories[i] = history{}
		}
	}
	return r.audit(ctx, auditFrom)
}

func (r *run) mayGoOn() error {
	if r.fruitless >= maxUnluckyPrimes {
		return errAllUnlucky
	}
	if r.MaxPrimes > 0 && r.stats.Primes >= r.MaxPrimes {
		return r.tooFewPrimes()
	}
	for _, i := range r.open {
		if r.histories[i].misfits > maxMisfits {
			return fmt.Errorf("reconstruct: function %d is not the same rational function at every prime", i)
		}
	}
	if r.Ready != nil {
		defer r.timed(new(time.Duration))()
		return r.Ready()
	}
	return nil
}

func (r *run) tooFewPrimes() error {
	return fmt.Errorf("%w: the results need more than %d", univariate.ErrTooFewPrimes, r.MaxPrimes)
}

// takePrime returns the first prime from some index on that has no use yet.
func (r *run) takePrime(index int) int {
	for r.taken[index] {
		index++
	}
	r.taken[index] = true
	return index
}

// sampleAt adds an image at one prime to each open function: from its known terms, or else from a survey.
func (r *run) sampleAt(ctx context.Context, k ring) error {
	for _, c := range slices.Compact([]*chart{r.homogeneous, r.whole}) {
		targets := r.knownTargets(c, k.Field)
		if len(targets) == 0 {
			continue
		}
		n, err := r.newInterpolation(k, c, targets)
		if err != nil {
			return err
		}
		err = n.repeat(ctx, func(t *target, f Fraction) {
			if h := &r.histories[t.index]; !h.join(k.Field, f, r.Variables) {
				h.misfit()
			}
		})
		if err != nil {
			return err
		}
	}
	unknown := r.lacking(k.Field)
	if len(unknown) == 0 {
		return nil
	}
	return r.surveyAt(ctx, k, unknown)
}

// lacking returns the open functions that have no image at a prime.
func (r *run) lacking(field ff.Field) []int {
	return slices.DeleteFunc(slices.Clone(r.open), func(i int) bool { return slices.Contains(r.histories[i].fields, field) })
}

// knownTargets returns those of the open functions whose terms are known, and that are best sampled in a chart.
func (r *run) knownTargets(c *chart, field ff.Field) (targets []*target) {
	for _, i := range r.lacking(field) {
		h := &r.histories[i]
		if h.stale || len(h.exponents) == 0 {
			continue
		}
		if h.chart != r.homogeneous && h.chart != r.whole && c.admits(h) {
			h.chart, h.target = c, c.targetOf(i, h)
		}
		if h.chart == c {
			targets = append(targets, h.target)
		}
	}
	return targets
}

// surveyedClasses returns the complete targets of some functions, and those functions that are 0.
func (r *run) surveyedClasses(ctx context.Context, k ring, functions []int) (classes []class, zeros []int, err error) {
	classes, zeros, err = r.classify(ctx, k, functions)
	if err != nil {
		return nil, nil, err
	}
	classes = slices.DeleteFunc(classes, func(c class) bool { return len(c.targets) == 0 })
	for _, c := range classes {
		if err := r.survey(ctx, k, c); err != nil {
			return nil, nil, err
		}
	}
	return classes, zeros, nil
}

func (r *run) surveyAt(ctx context.Context, k ring, functions []int) error {
	classes, zeros, err := r.surveyedClasses(ctx, k, functions)
	if err != nil {
		return err
	}
	for _, c := range classes {
		n, err := r.newInterpolation(k, c.chart, c.targets)
		if err != nil {
			return err
		}
		err = n.explore(ctx, func(t *target, f Fraction) { r.histories[t.index].take(k.Field, f, r.Variables) })
		if err != nil {
			return err
		}
	}
	for _, i := range zeros {
		r.histories[i].take(k.Field, Fraction{Function: i}, r.Variables)
	}
	return nil
}

// fits returns an error unless there is room for so many bytes, which polynomials within some bounds need.
func (r *run) fits(bytes int64, b bounds) error {
	if excess := r.excess(bytes, b); excess != nil {
		return excess
	}
	return nil
}

func (r *run) excess(bytes int64, b bounds) *TooLargeError {
	limit := cmp.Or(min(r.MaxMemory, mostBytes), mostBytes)
	if bytes <= limit {
		return nil
	}
	excess := &TooLargeError{Degrees: slices.Clone(b.degrees), Need: bytes, Limit: limit}
	if len(b.degrees) > 1 {
		highest := 1 + slices.Index(b.degrees[1:], slices.Max(b.degrees[1:]))
		excess.Costliest = []int{highest}
		// A value for one dimensionful variable would only take the place of the scale's.
		if c := r.homogeneous; c.weights[highest] != 0 && c.scale != highest && b.degrees[c.scale] == 0 {
			excess.Costliest = append(excess.Costliest, c.scale)
		}
	}
	return excess
}

// expect notes that a sweep of so many points is about to start, and that the primes up to MinPrimes will repeat it.
func (r *run) expect(points int) {
	r.stats.Expected = int(r.points.Load()) + points*max(1, r.MinPrimes-r.stats.Primes)
	r.report()
}

// fork returns random numbers for another goroutine.
func (r *run) fork() *rand.Rand { return rand.New(rand.NewPCG(r.random.Uint64(), r.random.Uint64())) }

func (r *run) evaluate(ctx context.Context, box BlackBox, k ring, points, values []ff.Block) (ff.Mask, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	r.points.Add(ff.Lanes)
	return box.Evaluate(ctx, k.Field, points, values)
}

// evaluateAlone is evaluate on the goroutine of the run.
func (r *run) evaluateAlone(ctx context.Context, k ring, points, values []ff.Block) (ff.Mask, error) {
	defer r.timed(&r.stats.Sampling)()
	return r.evaluate(ctx, r.BlackBox, k, points, values)
}

// blocksOf returns the number of blocks that n lanes take.
func blocksOf(n int) int { return (n + ff.Lanes - 1) / ff.Lanes }
