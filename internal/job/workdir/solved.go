package workdir

import (
	"context"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A solvedBundle is exact functions that have passed the check, with its evidence. A shard stores one so that the merge
// need not lift them.
type solvedBundle struct {
	minPrimes, primes int
	total             uint64
	isWitnessed       bool
	functions         []multivariate.Function
}

func (b *boxStore) saveSolved(ctx context.Context, bundle int, solved *solvedBundle) error {
	defer b.storing(time.Now())
	return b.writePiece(ctx, b.program.bundleName(bundle), bundleKind, func(e *encoder) {
		e.number(solved.minPrimes)
		e.number(solved.primes)
		e.word(solved.total)
		factors := factorList{}
		for _, f := range solved.functions {
			if e.flag(!f.IsZero()); !f.IsZero() {
				factors.encodeFunction(e, f)
			}
		}
	})
}

// openSolved reads up to the functions. It returns nil unless the bundle is solved, with primes within the bounds.
func (b *boxStore) openSolved(bundle int) (*solvedBundle, *decoder, error) {
	name := b.program.bundleName(bundle)
	d, err := b.readPiece(name, bundleKind)
	if err != nil {
		return nil, nil, b.discardPiece(name, err)
	}
	solved := &solvedBundle{minPrimes: d.number(), primes: d.number(), total: d.word(), isWitnessed: true}
	if solved.minPrimes < b.MinPrimes || b.MaxPrimes > 0 && solved.primes > b.MaxPrimes {
		return nil, nil, nil
	}
	return solved, d, nil
}

// loadSolved is openSolved with the functions, once they agree with their evidence.
func (b *boxStore) loadSolved(bundle int) (*solvedBundle, error) {
	defer b.storing(time.Now())
	solved, body, err := b.openSolved(bundle)
	if solved == nil {
		return nil, err
	}
	solved.functions = make([]multivariate.Function, len(b.names))
	b.mutex.Lock()
	d := newOpenDecoder(body, b.variables, b.factors)
	for i := range solved.functions {
		if d.flag() {
			solved.functions[i] = d.function()
		}
	}
	b.mutex.Unlock()
	if err = d.finish(); err == nil && !b.evidence.confirms(solved.total, b.each(solved.functions)) {
		err = errWrongValues
	}
	if err != nil {
		return nil, b.discardPiece(b.program.bundleName(bundle), err)
	}
	return solved, nil
}

// each yields the functions that have a name and are not 0.
func (b *boxStore) each(functions []multivariate.Function) namedFunctions {
	return func(yield func(coefficientName, multivariate.Function) bool) {
		for i, f := range functions {
			if b.names[i] != nil && !f.IsZero() && !yield(*b.names[i], f) {
				return
			}
		}
	}
}
