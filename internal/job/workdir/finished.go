package workdir

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
)

// The process that finishes a part stores its exact results, with the evidence of the check. A merge tests the one
// against the other, and needs no walk. Without that file, or with any doubt about it, the merge walks the part and
// joins its units. So the file saves time, and nothing is lost with it.

// A provenance says how a part's results came about.
type provenance struct {
	receipt
	// checksums has one for each unit of the receipt. A unit that has changed since calls for an audit.
	checksums []uint64
	// notes is what the walk had to tell the user.
	notes []string
	evidence
	// primes counts those of the units. Only an open job stores it, since any other has one unit for each.
	primes int
}

func (p *provenance) encode(e *encoder) {
	p.receipt.encode(e)
	for _, sum := range p.checksums {
		e.word(sum)
	}
	e.texts(p.notes)
	e.word(p.point)
	e.word(p.total)
}

func decodeProvenance(d *decoder) *provenance {
	p := &provenance{receipt: decodeReceipt(d)}
	for range p.moduli {
		p.checksums = append(p.checksums, d.word())
	}
	p.notes = d.texts()
	p.point = d.word()
	p.total = d.word()
	if p.primes = len(p.moduli); d.version == openVersion {
		p.primes = d.number()
	}
	return p
}

// checksums returns the checksum that each of some units ends in, or false if one is not sound.
func (f partFolder) checksums(moduli []uint64) (sums []uint64, ok bool) {
	for _, modulus := range moduli {
		sum, sound := checksumOf(f.unitPath(modulus))
		if !sound {
			return nil, false
		}
		sums = append(sums, uint64(sum))
	}
	return sums, true
}

// storeResults writes the results of a part that is done.
func (v *solver) storeResults(ctx context.Context, from receipt) error {
	ev, witnessed := v.evidence()
	checksums, sound := v.checksums(from.moduli)
	if !witnessed || !sound {
		return unlessMissing(os.Remove(v.resultsPath()))
	}
	p := &provenance{from, checksums, v.notes, ev, len(from.moduli)}
	return v.write(ctx, v.resultsPath(), resultsKind, func(e *encoder) {
		p.encode(e)
		encodeExact(e, v.layout.sums, v.reduced)
	})
}

// errStale means that a part's results were made from other units than it has, or than are asked for.
var errStale = errors.New("the results are not those of the units")

// restore returns the stored results of a part, once they have passed the check.
func (t *task) restore(ctx context.Context, at partFolder) ([]amplitude.Result, error) {
	began := time.Now()
	p, d, err := at.openResults(t.MinPrimes, t.MaxPrimes)
	if err != nil {
		return nil, err
	}
	statements, err := at.ownStatements()
	if err != nil {
		return nil, err
	}
	if at.job.IsOpen() {
		defer t.stats.storing(began)
		results, err := at.restoreOpen(d, p, statements)
		if err == nil {
			t.countRestored(p, statements)
		}
		return results, err
	}
	if at.job.content.IsRevised { // The evidence cannot tell which reading the results are for. The units can.
		return nil, errStale
	}
	batch := engine.NewBatch(statements, at.job.Form())
	sums := sumNames(at.part, batch)
	reduced, factors, err := decodeExact(d, at.job.content.Families, sums)
	if err != nil {
		return nil, err
	}
	t.stats.storing(began)

	began = time.Now()
	if !p.confirms(sums, reduced, factors) {
		return nil, errWrongValues
	}
	t.stats.Check = time.Since(began)
	t.countRestored(p, statements)
	return batch.Results(ctx, at.job.content.Families, reduced, t.Options.Options)
}

// countRestored tells what the walk would have told.
func (t *task) countRestored(p *provenance, statements []amplitude.Statement) {
	t.stats.Integrals = amplitude.CountIntegrals(statements)
	t.stats.Reused = len(p.moduli)
	t.stats.Primes = p.primes
	for _, note := range p.notes {
		t.Note(note)
	}
}

// collectFinished hands over the results that need no walk, and returns the other parts.
func (s *session) collectFinished(ctx context.Context, j *Job, collect Collector) (others []int, err error) {
	all := upTo(len(j.parts))
	if s.Recheck {
		return all, nil
	}
	collected := make([]bool, len(all))
	err = s.each(ctx, all, func(ctx context.Context, t *task, i int) error {
		at := j.folderOf(i)
		results, err := t.restore(ctx, at)
		switch {
		case err == nil:
			collected[i] = true
			return collect(at.statements, results)
		case isDamage(err):
			t.warnf("%s %v: making it again from the units", at.resultsPath(), err)
			return nil
		case errors.Is(err, errStale):
			return nil
		}
		return unlessMissing(err)
	})
	return slices.DeleteFunc(all, func(i int) bool { return collected[i] }), err
}

// openResults reads up to the exact results. They must come from the units in the folder, and from a number of primes within the bounds.
func (f partFolder) openResults(minPrimes, maxPrimes int) (*provenance, *decoder, error) {
	d, err := f.read(f.resultsPath(), resultsKind)
	if err != nil {
		return nil, nil, err
	}
	p := decodeProvenance(d)
	if d.failed {
		return nil, nil, errMalformed
	}
	checksums, sound := f.checksums(p.moduli)
	isCurrent := sound && slices.Equal(checksums, p.checksums) && f.isDone(f.moduli(), minPrimes)
	if !isCurrent || p.minPrimes < minPrimes || maxPrimes > 0 && p.primes > maxPrimes {
		return nil, nil, errStale
	}
	return p, d, nil
}
