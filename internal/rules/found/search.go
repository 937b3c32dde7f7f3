package found

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A reach bounds the seeds of a search.
type reach struct {
	// A seed takes at least inward steps towards the corner, and then at most away steps away from it.
	inward, away int
	// These are the most dots, and powers of numerators, that a seed may have beyond those of the integral.
	dots, numerators int
}

// A seed with more numerators than the integral passes them on to the sectors below, where they pile up from level
// to level and cost far more than dots. So such seeds come last.
//
// The near reaches nearly always find a rule if there is one. The middle one is for a master at the edge of the usual
// ones, and the far one for an integral that looks like no master.
var (
	near   = []reach{{away: 2, dots: 1}, {away: 2, dots: 1, numerators: 1}}
	middle = append(slices.Clip(near), reach{away: 3, dots: 2, numerators: 2})
	far    = append(slices.Clip(middle), reach{away: 4, dots: 2, numerators: 2})
)

const (
	// An identity adds at most two to the sum of the depths, so seeds that are further in cannot reach the integral.
	mostInward = 2
	// A master with a greater sum of depths than usualDepth is searched for with every reach.
	// One past greatestDepth is not believed.
	usualDepth    = 2
	greatestDepth = 6
	// mostCells, some hundred megabytes of them, end a search.
	mostCells = 1 << 24
)

// settle returns a new rule that reduces an integral, or nil if it is irreducible.
//
// Masters crowd round the corner: with one, the integrals that are a step nearer to the corner are irreducible too.
// An integral that survives a search but does not fit this pattern is searched for further out, and then is an error.
func (r *Reducer) settle(ctx context.Context, s *Sector, n Key) (*rule, error) {
	if s.irreducible[n] {
		return nil, nil
	}
	if fresh, err := r.search(ctx, s, n, near); fresh != nil || err != nil {
		return fresh, err
	}
	d := s.depths(n)
	depth := d.sum(s.order)
	crowds := false
	if depth <= greatestDepth {
		var err error
		if crowds, err = r.restsOnIrreducible(ctx, s, n); err != nil {
			return nil, err
		}
	}
	var further []reach
	switch {
	case !crowds || depth > usualDepth:
		further = far
	case depth == usualDepth:
		further = middle
	}
	if further != nil {
		if fresh, err := r.search(ctx, s, n, further); fresh != nil || err != nil {
			return fresh, err
		}
	}
	if !crowds && depth > usualDepth {
		return nil, ErrGaveUp
	}
	s.irreducible[n] = true
	return nil, nil
}

// restsOnIrreducible reports whether all integrals that are one step nearer to the corner are irreducible.
func (r *Reducer) restsOnIrreducible(ctx context.Context, s *Sector, n Key) (bool, error) {
	for line, depth := range s.depths(n) {
		if depth == 0 {
			continue
		}
		if fresh, err := r.settle(ctx, s, n.Plus(ShiftOf(line, -s.sign(line)))); fresh != nil || err != nil {
			return false, err
		}
	}
	return true, nil
}

// search adds seeds in shells round an integral, the nearest and simplest first, until they reduce it.
// It returns nil if they never do.
func (r *Reducer) search(ctx context.Context, s *Sector, n Key, reaches []reach) (*rule, error) {
	s.searches++
	e := &r.eliminator
	e.reset(s, n)
	shell := shell{sector: s, depths: s.depths(n)}
	var err error
	shell.visit = func() bool {
		if e.addSeed(&shell.offset, 0, len(s.identities)) {
			return true
		}
		if len(e.cells) > mostCells {
			err = ErrGaveUp
		} else if len(e.pivots) > 1<<10 {
			err = ctx.Err()
		}
		return err != nil
	}
	for _, within := range reaches {
		if !shell.fill(within) {
			continue
		}
		if err != nil {
			return nil, err
		}
		fresh := s.newRule(e.used())
		r.guard(s, fresh, n)
		s.add(fresh)
		return fresh, nil
	}
	return nil, nil
}

// guard bounds the depths at which a new rule is tried. A rule may rely on a depth being small, so that terms leave
// the sector or vanish. Each such line is tried at one depth where they no longer do.
func (r *Reducer) guard(s *Sector, fresh *rule, n Key) {
	const further = 3
	d := s.depths(n)
	var pinned lines.Mask
	if fresh.numerators > 0 {
		// With more numerators a rule that adds none is likely to exist.
		pinned = lines.FirstLines(len(s.units)) &^ s.mask
	}
	for line := range pinned.All() {
		fresh.most[line] = d[line]
	}
	for line := range (s.reliesOn(fresh.rows, n) &^ pinned).All() {
		if !r.eliminator.applies(s, fresh.rows, n.Plus(ShiftOf(line, further*s.sign(line)))) {
			fresh.most[line] = d[line]
		}
	}
}

// reliesOn returns the lines whose small depth at an integral removes a harder term from some rows.
func (s *Sector) reliesOn(rows []row, n Key) (relied lines.Mask) {
	for i := range rows {
		shift, base := s.seed(&rows[i].offset)
		seed := n.Plus(shift)
		for _, t := range s.identities[rows[i].identity].terms {
			if !(rank{}).less(base.plus(1, t.rank)) {
				break
			}
			if seed.At(int(t.raised)) == 0 {
				relied |= 1 << t.raised
			}
			if t.lowered >= 0 && seed.At(int(t.lowered)) == 1 {
				relied |= 1 << t.lowered
			}
		}
	}
	return relied
}
