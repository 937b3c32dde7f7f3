package univariate

import (
	"context"
	"slices"
	"sort"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
	"github.com/grinder-ff/grinder-ff/internal/sys/hugepage"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// imageAt interpolates the targets, which are in the order of survey, into m. It marks the misfits, whose fractions
// are then of no use.
func (r *run) imageAt(ctx context.Context, at *samples, targets []target, m *residue.Image) error {
	size := 0
	for i := range targets {
		size += targets[i].size()
	}
	room := hugepage.Advise(make([]ff.Element, size))
	for i := range targets {
		t := &targets[i]
		m.Fractions[t.index] = residue.Fraction{Poles: t.hinted, Residues: slices.Clip(room[:t.size()]), Terms: t.terms}
		room = room[t.size():]
	}

	n := sort.Search(len(targets), func(i int) bool { return targets[i].rest > 0 })
	if err := r.interpolateExplained(ctx, at, targets[:n], m); err != nil {
		return err
	}
	return r.interpolateAlone(ctx, at, targets[n:], m)
}

// interpolateAlone takes the images of targets whose denominators the hints leave unexplained.
func (r *run) interpolateAlone(ctx context.Context, at *samples, targets []target, m *residue.Image) error {
	if len(targets) == 0 {
		return nil
	}
	roots := r.hints.roots(at.field)
	return parallel.Do(ctx, r.Jobs, len(targets), func() parallel.Worker {
		return func(ctx context.Context, i int) error {
			t := &targets[i]
			t.state = misfit
			fraction := r.newThiele(at)
			err := fraction.feed(ctx, at, at.len(), at.of(t.index))
			if !fraction.done() {
				return err
			}
			if found, residues := fraction.result(roots); found.equal(t.shape) {
				copy(m.Fractions[t.index].Residues, residues)
				t.state = open
			}
			return nil
		}
	})
}

// interpolateExplained takes the images of targets whose denominators are known: times its
// denominator, each is a polynomial.
func (r *run) interpolateExplained(ctx context.Context, at *samples, targets []target, m *residue.Image) error {
	if len(targets) == 0 {
		return nil
	}
	terms := targets[len(targets)-1].terms
	points := min(terms+1, at.len())
	batches := blocksOf(len(targets))
	x := firstPoints(at, points)
	differences := newton.Differences(at.field, x, newton.Weights(r.Kernel, at.field, x)).ForBatches(batches)
	monomials := newton.Monomials(at.field, firstPoints(at, terms)).ForBatches(batches)
	denominators := newDenominators(at, r.hints, targets, blocksOf(points), r.Kernel)

	return parallel.Do(ctx, r.Jobs, batches, func() parallel.Worker {
		all := ff.NewBlocks(points)
		numerators := ff.NewBlocks(min(len(targets), ff.Lanes) * blocksOf(points))
		return func(_ context.Context, i int) error {
			group := batch(targets, i)
			terms := group[len(group)-1].terms
			columns := all[:min(terms+1, points)]
			blocks := blocksOf(len(columns))
			// Fetching all the values first lets their cache misses overlap.
			for s, h := range at.sheets[:blocks] {
				for lane := range group {
					numerators[lane*blocks+s] = h.values[group[lane].index]
				}
			}
			for lane := range group {
				numerator := numerators[lane*blocks:][:blocks]
				denominators.cancel(numerator, &group[lane])
				for s := range numerator {
					scatter(columns[s*ff.Lanes:], lane, &numerator[s])
				}
			}
			newton.FromValues(r.Kernel, at.field, differences, columns)
			for lane := range group {
				if t := &group[lane]; t.terms < len(columns) && columns[t.terms][lane] != 0 {
					t.state = misfit
				}
			}
			newton.ToMonomials(r.Kernel, at.field, monomials, columns[:terms])
			for lane := range group {
				residues := m.Fractions[group[lane].index].Residues
				for k := range residues[:len(residues)-1] {
					residues[k] = columns[k][lane&(ff.Lanes-1)]
				}
				residues[len(residues)-1] = 1
			}
			return nil
		}
	})
}
