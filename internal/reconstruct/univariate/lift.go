package univariate

import (
	"context"
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

const (
	// disputeMargin is the number of unused bits in the modulus from which a result that fails
	// the check is no longer put down to a lack of primes.
	disputeMargin = 64
	// If the first scouts of a batch need another prime, the others wait for it too: they have
	// about the same degree, and a lift that fails costs as much as an image.
	scouts = 3
)

// liftGroup joins the images of each target, and stores the results that pass the check.
func (r *run) liftGroup(ctx context.Context, images []*residue.Image, targets []target) error {
	defer r.meter.enter(r.meter.enter(&r.meter.Lifting))
	fields := make([]ff.Field, len(images))
	for j, m := range images {
		fields[j] = ff.Prime(m.Prime)
	}
	basis := wide.NewBasis(fields)
	err := parallel.Do(ctx, r.Jobs, blocksOf(len(targets)), func() parallel.Worker {
		lifter := basis.NewLifter()
		residues := make([][]ff.Element, len(fields))
		return func(ctx context.Context, i int) error {
			group := batch(targets, i)
			failures := 0
			for lane := range group {
				t := &group[lane]
				for j, m := range images {
					residues[j] = m.Fractions[t.index].Residues
				}
				switch words, outcome := lifter.Lift(residues); outcome {
				case wide.Lifted:
					r.assemble(t, words, len(fields))
				case wide.BadPrime:
					t.state = misfit
				case wide.TooLarge:
					failures++
				}
				hopeless := len(group) == ff.Lanes && lane+1 == scouts && failures == scouts
				if hopeless || t.rest > 0 && ctx.Err() != nil { // a rest is slow to factor
					break
				}
			}
			return ctx.Err()
		}
	})
	if err != nil {
		return err
	}
	return r.check(ctx, targets, basis.BitLen())
}

// check confirms the lifted targets, or opens them again.
func (r *run) check(ctx context.Context, targets []target, modulusBits int) error {
	defer r.meter.enter(r.meter.enter(&r.meter.Check))
	witness := r.checker.witness
	witness.reach(targets)
	err := parallel.Do(ctx, r.Jobs, blocksOf(len(targets)), func() parallel.Worker {
		return func(_ context.Context, i int) error {
			group := batch(targets, i)
			for lane := range group {
				switch t := &group[lane]; {
				case t.state != lifted:
				case witness.confirms(t.index, r.results[t.index]):
					t.state = confirmed
				case r.results[t.index].bitLen()+disputeMargin <= modulusBits:
					t.state = disputed
				default:
					t.state = open
				}
			}
			return nil
		}
	})
	if err != nil {
		return err
	}
	return r.settleDisputes(ctx, targets)
}

// assemble stores the result that t's lifted coefficients give, unless they contradict its shape.
func (r *run) assemble(t *target, words []uint64, width int) {
	numerator := wide.NewRow(words[:t.terms*width], width).Narrowed()
	rest := wide.NewRow(words[t.terms*width:], width).Narrowed()
	if t.terms > 0 && numerator.At(t.terms-1).Sign() == 0 || rest.At(t.rest).Sign() <= 0 {
		return
	}
	f := &r.results[t.index]
	if t.rest > 0 {
		*f = factored(numerator, Unpacked(rest), r.hints.unpacked(t.hinted))
	} else {
		*f = withContent(numerator, rest)
		f.factors, f.powers = r.hints.table, t.hinted
	}
	t.state = lifted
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
