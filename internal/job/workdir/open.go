package workdir

import (
	"context"
	"sync"
	"time"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// An openSolver works on one part of an open job.
type openSolver struct {
	partFolder
	*task
	walked    engine.Task
	variables int
	program   *program // nil if the part goes by its units alone
	evidence  openEvidence
	results   []amplitude.Result

	mutex          sync.Mutex
	units, written map[uint64]bool // by id: those that need no more reading, and those that this process has made
	waiting        map[coefficientName][]storedFraction
	solved         map[coefficientName]bool
	factors        sharedFactors
	primes         int // the most of any bundle
}

// storing counts the time of reading or writing, from any goroutine.
func (v *openSolver) storing(since time.Time) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.stats.storing(since)
}

// count adds what one call of the engine has done.
func (v *openSolver) count(stats engine.Stats) { v.stats.Stats = engine.Total(v.stats.Stats, stats) }

// engineOptions makes the progress of the next call follow on that of the earlier ones.
func (v *openSolver) engineOptions() engine.Options {
	options, earlier := v.Options.Options, v.stats.Stats
	if v.Progress != nil {
		options.Progress = func(stats engine.Stats) { v.Progress(engine.Total(earlier, stats)) }
	}
	return options
}

// shareOpen does the work of one of a part's sharers, which count from 0.
func (t *task) shareOpen(ctx context.Context, at partFolder, sharer, sharers int) error {
	if sharers == 1 {
		_, err := t.solveOpen(ctx, at)
		return err
	}
	v, err := t.newOpenSolver(at)
	if err != nil {
		return err
	}
	if v.program, err = v.findProgram(ctx, sharers); err != nil {
		return err
	} else if v.program == nil {
		return v.solveAll(ctx)
	}
	dealt, hasShare := v.program.deal(sharers), map[int]bool{}
	for p, owner := range dealt {
		hasShare[p.bundle] = hasShare[p.bundle] || owner == sharer
	}
	v.evidence = newOpenEvidence(v.program.id, v.variables)
	stats, err := v.walked.Visit(ctx, v.program.walk, v.engineOptions(), func(ctx context.Context, b *engine.Bundle) error {
		if !hasShare[b.Number] {
			return nil
		}
		return v.storeOf(b).shareBundle(ctx, b, func(p piece) bool { return dealt[p] == sharer })
	})
	v.count(stats)
	return err
}

// shareBundle samples some pieces, and solves the bundle if they were the last.
func (b *boxStore) shareBundle(ctx context.Context, bundle *engine.Bundle, isOwn func(piece) bool) error {
	if solved, _, err := b.openSolved(bundle.Number); solved != nil || err != nil {
		return err
	}
	if isComplete, err := (&sweeper{boxStore: b, bundle: bundle, isOwn: isOwn}).sweepAll(ctx); !isComplete {
		return err
	}
	solved, err := b.solveFromUnits(ctx, bundle)
	if err != nil || !solved.isWitnessed {
		return err
	}
	return b.saveSolved(ctx, bundle.Number, solved)
}

// solveOpen computes whatever a part lacks, and stores its results and its receipt.
func (t *task) solveOpen(ctx context.Context, at partFolder) (*openSolver, error) {
	v, err := t.newOpenSolver(at)
	if err == nil && !t.Recheck {
		v.program, err = v.findProgram(ctx, len(at.job.owners(0, at.job.shards)))
	}
	if err != nil {
		return nil, err
	}
	return v, v.solveAll(ctx)
}

func (v *openSolver) solveAll(ctx context.Context) (err error) {
	if v.program != nil && v.program.hasPowerOfSum() {
		v.program = nil
	}
	var walk *engine.Program
	if v.program != nil {
		walk, v.evidence = v.program.walk, newOpenEvidence(v.program.id, v.variables)
	} else {
		v.evidence = newOpenEvidence(v.Seed, v.variables)
		if walk, err = v.walk(ctx); err != nil {
			return err
		}
	}
	results, stats, err := v.walked.Results(ctx, walk, v.engineOptions(), v.solveBundle)
	if v.count(stats); err != nil {
		return err
	}
	v.results, v.stats.Primes = results, v.primes
	defer v.storing(time.Now())
	r := receipt{minPrimes: v.MinPrimes}
	for _, id := range v.moduli() {
		if isSound, err := v.hasSoundUnit(id); err != nil {
			return err
		} else if isSound {
			r.moduli = append(r.moduli, id)
		}
	}
	return v.conclude(ctx, v.partFolder, r, v.storeResults)
}

// solveBundle is an engine.Solver that adds the functions to the evidence.
func (v *openSolver) solveBundle(ctx context.Context, bundle *engine.Bundle) (_ []multivariate.Function, err error) {
	b := v.storeOf(bundle)
	var solved *solvedBundle
	if v.program != nil {
		if solved, err = b.loadSolved(bundle.Number); solved == nil && err == nil {
			_, err = (&sweeper{boxStore: b, bundle: bundle, isOwn: func(piece) bool { return true }}).sweepAll(ctx)
		}
	}
	if solved == nil && err == nil {
		solved, err = b.solveFromUnits(ctx, bundle)
	}
	if err != nil {
		return nil, err
	}
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.evidence.total.Add(&v.evidence.total, new(goldilocks.NewElement(solved.total)))
	v.evidence.isLacking = v.evidence.isLacking || !solved.isWitnessed
	v.primes = max(v.primes, solved.primes)
	return solved.functions, nil
}

// solveFromUnits lifts and checks a bundle, and samples whatever its units lack.
func (b *boxStore) solveFromUnits(ctx context.Context, bundle *engine.Bundle) (*solvedBundle, error) {
	total, isWitnessed, err := b.evidence.witness(ctx, bundle.NewBox(), b.names)
	if err != nil {
		return nil, err
	}
	functions, stats, err := bundle.Functions(ctx, b)
	return &solvedBundle{b.MinPrimes, stats.Primes, total.Uint64(), isWitnessed, functions}, err
}

// deliver hands over the results.
func (v *openSolver) deliver(_ context.Context, collect Collector) error {
	return collect(v.statements, v.results)
}
