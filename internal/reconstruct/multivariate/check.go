package multivariate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

const (
	// maxWitnessPoints singular points in a row mean that the Goldilocks prime is singular.
	maxWitnessPoints = 64
	// Primes for checks come from here on, far from those of most lifts.
	firstSparePrime = 60
	// disputeMargin is the number of unused bits in the modulus from which a result that fails the check is no longer
	// put down to a lack of primes.
	disputeMargin = 64
)

// witness holds every function's value at one point.
type witness struct {
	modulus   uint64
	x, values []uint64
}

func (w *witness) point() *Point { return newPoint(w.modulus, w.x) }

func (w *witness) confirms(at *Point, function int, f Function) bool {
	below := at.denominator(f)
	return below != 0 && at.polynomial(f.numerator) == at.mul(w.values[function], below)
}

// prepareWitness asks Box.Witness, or else the black box at a spare prime.
func (r *run) prepareWitness(ctx context.Context) (err error) {
	if r.Witness != nil {
		if r.witness, err = r.askWitness(ctx); r.witness != nil || err != nil {
			return err
		}
	}
	r.witness, err = r.spareWitness(ctx)
	return err
}

func (r *run) askWitness(ctx context.Context) (*witness, error) {
	defer r.timed(&r.stats.Check)()
	x, values := make([]goldilocks.Element, r.Variables), make([]goldilocks.Element, r.Count)
	for range maxWitnessPoints {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v := range x {
			x[v] = goldilocks.NewElement(r.random.Uint64N(goldilocksPrime))
		}
		switch ok, err := r.Witness(ctx, x, values); {
		case err != nil:
			return nil, err
		case ok:
			return &witness{goldilocksPrime, plain(x), plain(values)}, nil
		}
	}
	return nil, nil //nolint:nilnil // every point was singular
}

// spareWitness returns the values at a prime that no image has or will have.
func (r *run) spareWitness(ctx context.Context) (*witness, error) {
	for try := 0; r.spare == nil; try++ {
		if try == maxUnluckyPrimes {
			return nil, errAllUnlucky
		}
		prime := r.takePrime(firstSparePrime)
		w, err := r.witnessAt(ctx, ring{ff.Prime(prime)})
		if err != nil && !errors.Is(err, errUnlucky) {
			return nil, err
		}
		r.spare = w
	}
	return r.spare, nil
}

func (r *run) witnessAt(ctx context.Context, k ring) (*witness, error) {
	points, values := ff.NewBlocks(r.Variables), ff.NewBlocks(r.Count)
	for range maxBlankBlocks {
		for v := range points {
			points[v] = ff.Block(k.randoms(r.random, ff.Lanes))
		}
		singular, err := r.evaluateAlone(ctx, k, points, values)
		if err != nil {
			return nil, err
		}
		if ^singular != 0 {
			return &witness{k.Modulus(), words(points, firstLane(^singular)), words(values, firstLane(^singular))}, nil
		}
	}
	return nil, errUnlucky
}

func words(blocks []ff.Block, lane int) []uint64 {
	all := make([]uint64, len(blocks))
	for i := range blocks {
		all[i] = uint64(blocks[i][lane])
	}
	return all
}

// finishCheck refuses to do without Box.Witness, unless the results show why it was singular.
func (r *run) finishCheck() error {
	at := newPoint(goldilocksPrime, nil)
	isSingular := func(f Function) bool { return at.denominator(Function{content: f.content}) == 0 }
	if r.Witness == nil || r.witness.modulus == goldilocksPrime || slices.ContainsFunc(r.results, isSingular) {
		return nil
	}
	return errors.New("reconstruct: the witness calls every point singular, but the black box does not")
}

// lift joins the images of each open function, and closes those whose results pass the check.
func (r *run) lift(ctx context.Context) error {
	lifted, err := r.liftOpen(ctx)
	if err != nil {
		return err
	}
	confirmed := make([]bool, r.Count)
	stop := r.timed(&r.stats.Check)
	err = parallel.Do(ctx, r.Jobs, len(lifted), func() parallel.Worker {
		at := r.witness.point()
		return func(_ context.Context, j int) error {
			confirmed[lifted[j]] = r.witness.confirms(at, lifted[j], r.results[lifted[j]])
			return nil
		}
	})
	stop()
	if err != nil {
		return err
	}
	r.open = slices.DeleteFunc(r.open, func(i int) bool { return confirmed[i] })
	for _, i := range lifted {
		if confirmed[i] {
			continue
		}
		if err := r.settleDispute(ctx, i); err != nil {
			return err
		}
	}
	return nil
}

// liftOpen stores a result for each function that has enough images, and returns those functions.
func (r *run) liftOpen(ctx context.Context) ([]int, error) {
	defer r.timed(&r.stats.Lifting)()
	isLifted := make([]bool, r.Count)
	err := parallel.Do(ctx, r.Jobs, len(r.open), func() parallel.Worker {
		var fields []ff.Field
		var lifter *wide.Lifter
		return func(_ context.Context, j int) error {
			i := r.open[j]
			h := &r.histories[i]
			if h.stale || len(h.fields) < max(r.MinPrimes, 1) {
				return nil
			}
			if !slices.Equal(fields, h.fields) {
				fields = slices.Clone(h.fields)
				lifter = wide.NewBasis(fields).NewLifter()
			}
			words, outcome := lifter.Lift(h.residues)
			switch outcome {
			case wide.Lifted:
				r.results[i], isLifted[i] = h.assemble(words, r.Variables)
			case wide.BadPrime:
				h.reject(0)
			case wide.TooLarge: // It waits for another prime.
			}
			return nil
		}
	})
	return slices.DeleteFunc(slices.Clone(r.open), func(i int) bool { return !isLifted[i] }), err
}

// assemble returns the function that lifted coefficients give, unless they contradict the normal form.
func (h *history) assemble(words []uint64, variables int) (Function, bool) {
	width := len(h.fields)
	if h.terms() == 0 {
		return Function{}, true
	}
	f := Function{
		numerator: Polynomial{variables, h.exponents, wide.NewRow(words[:h.terms()*width], width).Narrowed()},
		content:   wide.NewRow(words[h.terms()*width:], width).Narrowed(),
		powers:    h.powers,
	}
	isSound := f.content.At(0).Sign() > 0
	if slices.Equal(f.content.Words(), []uint64{1}) {
		f.content = wide.Row{}
	}
	return f, isSound
}

// settleDispute asks the black box about a result that the primes agree on, but that fails the check. If the box rejects
// it too, the primes were unlucky; if not, it contradicts its witness.
func (r *run) settleDispute(ctx context.Context, function int) error {
	f := r.results[function]
	if f.numerator.coefficients.MaxBitLen()+f.content.MaxBitLen()+disputeMargin > primeBits*len(r.histories[function].fields) {
		return nil
	}
	spare, err := r.spareWitness(ctx)
	if err == nil && spare.confirms(spare.point(), function, f) {
		return fmt.Errorf("reconstruct: the black box and its witness disagree on function %d", function)
	}
	return err
}

// audit tests the images of the open functions against the box. A wrong image looks just like a lack of primes, so a
// function is audited from its second image on.
func (r *run) audit(ctx context.Context, from int) error {
	audited := slices.DeleteFunc(slices.Clone(r.open), func(i int) bool { return len(r.histories[i].fields) < from })
	witnesses := map[ff.Field]*witness{}
	for _, i := range audited {
		h := &r.histories[i]
		for _, field := range h.fields[h.tested:] {
			if _, asked := witnesses[field]; asked {
				continue
			}
			w, err := r.witnessAt(ctx, ring{field})
			if err != nil && !errors.Is(err, errUnlucky) {
				return err
			}
			witnesses[field] = w
		}
	}
	err := parallel.Do(ctx, r.Jobs, len(audited), func() parallel.Worker {
		points := map[ff.Field]*Point{}
		confirms := func(field ff.Field, function int, f Function) bool {
			w := witnesses[field]
			if w != nil && points[field] == nil {
				points[field] = w.point()
			}
			return w != nil && w.confirms(points[field], function, f)
		}
		return func(_ context.Context, j int) error {
			h := &r.histories[audited[j]]
			for len(h.fields) >= from && h.tested < len(h.fields) {
				if confirms(h.fields[h.tested], audited[j], h.asFunction(h.tested, r.Variables)) {
					h.tested++
				} else {
					h.reject(h.tested)
				}
			}
			return nil
		}
	})
	return cmp.Or(err, ctx.Err())
}

// asFunction returns a function with one of the images.
func (h *history) asFunction(image, variables int) Function {
	words := make([]uint64, h.terms())
	for i := range words {
		words[i] = uint64(h.residues[image][i])
	}
	return Function{numerator: Polynomial{variables, h.exponents, wide.NewRow(words, 1)}, powers: h.powers}
}
