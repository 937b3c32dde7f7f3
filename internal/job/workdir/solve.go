package workdir

import (
	"context"
	"errors"
	"io/fs"
	"syscall"
	"time"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// A solver takes one part as far as it can. It is the univariate.Store of the part's units.
type solver struct {
	partFolder
	*task
	batch     *engine.Batch
	reduction *engine.Stored
	layout    *layout
	outdated  bool            // whether its units name masters as the first release did
	seen      map[uint64]bool // the moduli of the units that it has read or written
	reduced   []engine.Result // by sum, once it is concluded
}

// readStatements returns those of a part, and counts them in the statistics.
func (t *task) readStatements(at partFolder) ([]amplitude.Statement, error) {
	began := time.Now()
	statements, err := at.ownStatements()
	if err != nil {
		return nil, err
	}
	t.stats.Parsing += time.Since(began)
	t.stats.Integrals += amplitude.CountIntegrals(statements)
	return statements, nil
}

// newSolver walks the recursion of a part.
func (t *task) newSolver(ctx context.Context, at partFolder) (*solver, error) {
	statements, err := t.readStatements(at)
	if err != nil {
		return nil, err
	}
	v := &solver{partFolder: at, task: t, batch: engine.NewBatch(statements, at.job.Form()), seen: map[uint64]bool{}}
	dimension := at.job.Form().Variable.Dimension()
	ruleSet := paper.RuleSet()
	v.outdated = at.hasOutdatedNames(ruleSet)
	if v.outdated {
		ruleSet = ruleSet.KeepingDivisors()
	}
	options := t.Options.Options
	options.FindForHighNumerators = at.job.input.findsForHighNumerators
	v.reduction, err = engine.NewStored(ctx, ruleSet, v.batch.Recorder(at.job.content.Families, options, at.job.content.Statements...), dimension, options)
	if err != nil {
		return nil, err
	}
	v.layout = newLayout(at.part, v.batch, v.reduction)
	return v, nil
}

// Load implements univariate.Store. It sets aside the units that are damaged.
func (v *solver) Load(most int) (images []residue.Image, err error) {
	defer v.stats.storing(time.Now())
	for _, modulus := range v.moduli() {
		if v.seen[modulus] || len(images) == most {
			continue
		}
		image, err := v.readImage(modulus)
		switch {
		case err == nil:
			images = append(images, image)
			v.seen[modulus] = true
			v.stats.Reused++
		case isDamage(err):
			err = v.discard(modulus, err)
		}
		if unlessMissing(err) != nil {
			return nil, err
		}
	}
	return images, nil
}

func (v *solver) readImage(modulus uint64) (residue.Image, error) {
	prime, d, err := v.readUnit(modulus)
	if err != nil {
		return residue.Image{}, err
	}
	return v.layout.decode(d, prime)
}

func (v *solver) discard(modulus uint64, fault error) error {
	v.warnf("%s %v: it is set aside, to be redone", v.unitPath(modulus), fault)
	v.seen[modulus] = true
	return v.setAside(modulus)
}

// Reject implements univariate.Store.
func (v *solver) Reject(prime int) error {
	v.stats.Reused--
	return v.discard(ff.Prime(prime).Modulus(), errWrongValues)
}

// Save implements univariate.Store.
func (v *solver) Save(ctx context.Context, image *residue.Image) error {
	defer v.stats.storing(time.Now())
	modulus := ff.Prime(image.Prime).Modulus()
	err := v.write(ctx, v.unitPath(modulus), unitKind, func(e *encoder) {
		e.word(modulus)
		v.layout.encode(e, image)
	})
	if err != nil {
		return err
	}
	v.seen[modulus] = true
	v.stats.Computed++
	return nil
}

// Promised implements univariate.Store.
func (v *solver) Promised() bool { return v.isDone(v.moduli(), v.MinPrimes) }

// Retract implements univariate.Store.
func (v *solver) Retract() error { return v.undo() }

// conclude stores the results of a part that is done, and then its receipt.
func (v *solver) conclude(ctx context.Context) (err error) {
	v.reduced, err = v.reduction.Results(ctx)
	if err != nil {
		return err
	}
	if v.outdated {
		if err := mergeEqualMasters(paper.RuleSet(), v.reduced); err != nil {
			return err
		}
	}
	defer v.stats.storing(time.Now())
	r := receipt{minPrimes: v.MinPrimes}
	for _, prime := range v.reduction.Solver.Primes() {
		r.moduli = append(r.moduli, ff.Prime(prime).Modulus())
	}
	return v.task.conclude(ctx, v.partFolder, r, v.storeResults)
}

func (t *task) conclude(ctx context.Context, at partFolder, r receipt, storeResults func(context.Context, receipt) error) error {
	err := storeResults(ctx, r)
	if err == nil {
		err = t.storeReceipt(ctx, at, r)
	}
	if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
		return nil // Someone else's folder can still be merged.
	}
	return err
}

// storeReceipt writes the part's receipt, unless it has one that holds.
func (t *task) storeReceipt(ctx context.Context, at partFolder, r receipt) error {
	if at.isDone(r.moduli, t.MinPrimes) {
		return nil
	}
	if _, err := at.receipt(); isDamage(err) {
		t.warnf("%s %v: writing it again", at.donePath(), err)
	}
	return at.write(ctx, at.donePath(), doneKind, r.encode)
}

// deliver hands over the results of a part that is concluded.
func (v *solver) deliver(ctx context.Context, collect Collector) error {
	results, err := v.batch.Results(ctx, v.job.content.Families, v.reduced, v.Options.Options)
	if err != nil {
		return err
	}
	return collect(v.statements, results)
}
