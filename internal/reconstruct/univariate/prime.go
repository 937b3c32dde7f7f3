package univariate

import (
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

// This file has what a run does at one prime: it takes an image there, or audits one.

// sample writes the wanted functions modulo a prime to m.Fractions. It returns false if the prime is singular.
func (r *run) sample(ctx context.Context, m *residue.Image, room *scratch) (regular bool, err error) {
	defer r.meter.resume()()
	defer room.lend(r.sampler)()
	pending := r.choose(m)
	if len(r.known)+len(pending) == 0 {
		return true, nil
	}
	at, err := r.samplesAt(ctx, m.Prime, len(pending))
	if err != nil || at.len() == 0 {
		return false, err
	}
	r.known, pending, err = r.fit(ctx, at, r.known, pending, m)
	if err != nil {
		return false, err
	}
	if r.stored { // Dropped images call for surveys too, so only those at one prime count.
		r.surveys = 0
	}
	for ; len(pending) > 0; r.surveys++ {
		if r.surveys == maxSurveys {
			return false, fmt.Errorf("reconstruct: function %d is not the same rational function at every prime", pending[0])
		}
		found, err := r.survey(ctx, at, pending)
		if err != nil {
			return false, err
		}
		found, pending, err = r.fit(ctx, at, found, nil, m)
		if err != nil {
			return false, err
		}
		r.learn(found)
	}
	keep := blocksFor(r.known, true)
	if r.stored {
		keep = len(at.sheets) // for the survey of the next box
	}
	r.sampler.release(at, keep)
	return true, nil
}

// choose keeps as known only the functions that m is to hold, and returns the others that it is to hold. Unless m is
// complete, it leaves out those that are confirmed, and that the image held at its prime leaves out too.
func (r *run) choose(m *residue.Image) (unknown []int) {
	j, held := r.find(m.Prime)
	wanted := make([]bool, len(r.results))
	for i := range wanted {
		wanted[i] = m.Complete || held && !r.images[j].Fractions[i].Absent()
	}
	for _, i := range r.open {
		wanted[i] = true
	}
	r.known = slices.DeleteFunc(r.known, func(t target) bool { return !wanted[t.index] })
	for i := range r.known {
		wanted[r.known[i].index] = false
	}
	for i, isWanted := range wanted {
		if isWanted {
			unknown = append(unknown, i)
		}
	}
	return unknown
}

// samplesAt returns the samples that the known functions need, and that a survey of some others starts with.
func (r *run) samplesAt(ctx context.Context, prime, unknown int) (*samples, error) {
	primes := len(r.images) + 1
	blocks := max(blocksFor(r.known, r.stored || primes%testEvery == 0), r.surveyBlocks(unknown))
	lookahead := 0
	if !r.stored && unknown == 0 { // With a store, the next primes may be another process's.
		lookahead = r.sampler.lookahead(blocks, r.MinPrimes-primes)
	}
	r.sampler.next = max(r.sampler.next, prime+1)
	at := &samples{field: ff.Prime(prime)}
	return at, r.sampler.add(ctx, at, blocks, lookahead)
}

// fit writes the images of the targets to m. It keeps those that have their shape, and appends the others to misfits.
func (r *run) fit(ctx context.Context, at *samples, targets []target, misfits []int, m *residue.Image) ([]target, []int, error) {
	if err := r.imageAt(ctx, at, targets, m); err != nil {
		return nil, nil, err
	}
	for i := range targets {
		if targets[i].state == misfit {
			misfits = append(misfits, targets[i].index)
		}
	}
	return slices.DeleteFunc(targets, func(t target) bool { return t.state == misfit }), misfits, nil
}

// learn adds the outcome of a survey to the known shapes.
func (r *run) learn(found []target) {
	if len(r.known) == 0 {
		r.known = found
		return
	}
	all := slices.Concat(r.known, found)
	r.known = appendSorted(r.known[:0], len(all), func(i int) target { return all[i] })
}

// audit reports whether the image at a prime agrees with the black box at a random point. It is also true if the box
// cannot tell, because the prime is singular for it.
func (r *run) audit(ctx context.Context, prime int, room *scratch) (bool, error) {
	j, held := r.find(prime)
	if !held {
		return true, nil
	}
	defer r.meter.resume()()
	defer room.lend(r.sampler)()
	at := &samples{field: ff.Prime(prime)}
	if err := r.sampler.add(ctx, at, 1, 0); err != nil || at.len() == 0 {
		return true, err
	}
	defer r.sampler.release(at, 1)
	m := &r.images[j]
	for i := range m.Fractions {
		if f := &m.Fractions[i]; !f.Absent() && !hasValue(at.field, m.Factors, f, at.point(0), at.value(i, 0)) {
			return false, nil
		}
	}
	return true, nil
}

// surveyBlocks returns the number of blocks that a survey starts with.
// Many functions rarely fit in one, and theirs are slow enough to need both at once.
func (r *run) surveyBlocks(functions int) int { return min(r.Jobs, 1+functions/manyFunctions, 2) }
