package reconstruct

import (
	"context"
	"fmt"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/wide"
)

// disputeMargin is the number of unused bits in the modulus from which a result that fails the
// check is no longer put down to a lack of primes.
const disputeMargin = 64

// lift joins the images of each target, and stores the results that pass the check.
func (r *run) lift(ctx context.Context, images []image, targets []target) error {
	defer r.meter.enter(r.meter.enter(&r.meter.Lifting))
	fields := make([]ff.Field, len(images))
	for j := range images {
		fields[j] = images[j].field
	}
	basis := wide.NewBasis(fields)
	lifted := make([]bool, len(targets))
	err := r.eachTarget(ctx, targets, func() func(int) {
		lifter, residues := basis.NewLifter(), make([][]ff.Element, len(images))
		return func(i int) {
			t := &targets[i]
			for j := range images {
				residues[j] = images[j].of(t)
			}
			switch words, outcome := lifter.Lift(residues); outcome {
			case wide.Lifted:
				r.results[t.index], lifted[i] = r.assemble(t.shape, words, len(images))
			case wide.BadPrime:
				t.state = misfit
			}
		}
	})
	if err != nil {
		return err
	}

	r.meter.enter(&r.meter.Check)
	witness := r.checker.witness
	witness.reach(targets)
	err = r.eachTarget(ctx, targets, func() func(int) {
		return func(i int) {
			switch t := &targets[i]; {
			case !lifted[i]:
			case witness.confirms(t.index, r.results[t.index]):
				t.state = confirmed
			case r.results[t.index].bitLen()+disputeMargin <= basis.BitLen():
				t.state = disputed
			}
		}
	})
	if err != nil {
		return err
	}
	return r.settleDisputes(ctx, targets)
}

// eachTarget shares the targets among workers, in batches.
func (r *run) eachTarget(ctx context.Context, targets []target, newWorker func() func(i int)) error {
	return parallel(ctx, r.Jobs, blocksOf(len(targets)), func() worker {
		work := newWorker()
		return func(ctx context.Context, i int) error {
			for lane := range batch(targets, i) {
				if targets[i*ff.Lanes+lane].rest > 0 && ctx.Err() != nil { // factoring is slow
					return ctx.Err()
				}
				work(i*ff.Lanes + lane)
			}
			return nil
		}
	})
}

// assemble makes a Function of lifted coefficients, unless they contradict the shape.
func (r *run) assemble(s shape, words []uint64, width int) (f Function, ok bool) {
	numerator, rest := narrowed(words[:s.terms*width], width), narrowed(words[s.terms*width:], width)
	if s.terms > 0 && numerator.Sign(s.terms-1) == 0 || rest.Sign(s.rest) <= 0 {
		return Function{}, false
	}
	if s.rest > 0 {
		return factored(numerator, rest.unpacked(), r.hints.unpacked(s.hinted)), true
	}
	f = withContent(numerator, rest)
	if len(s.hinted) > 0 {
		f.factors, f.powers = r.hints.table, s.hinted
	}
	return f, true
}

// bitLen returns roughly the number of bits that a lift of f needs.
func (f Function) bitLen() int {
	n := wide.MaxBitLen(f.numerator.words, f.numerator.width)
	for _, factor := range f.Denominator() {
		n += factor.Power * wide.MaxBitLen(factor.Polynomial.words, factor.Polynomial.width)
	}
	return n
}

// settleDisputes asks the black box about each disputed result at a spare prime. If the box
// rejects it too, the primes were unlucky; if not, it contradicts its witness.
func (r *run) settleDisputes(ctx context.Context, targets []target) error {
	for i := range targets {
		t := &targets[i]
		if t.state != disputed {
			continue
		}
		spare, err := r.checker.spareWitness(ctx)
		if err != nil {
			return err
		}
		spare.reach(targets[i : i+1])
		if spare.confirms(t.index, r.results[t.index]) {
			return fmt.Errorf("reconstruct: the black box and its witness disagree on function %d", t.index)
		}
		t.state = open
	}
	return nil
}
