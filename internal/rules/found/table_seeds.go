package found

import (
	"cmp"
	"context"
	"slices"
)

// A vicinity is the seeds that have so many more dots and powers of numerators than an integral, and then have so many
// of either moved to another line.
type vicinity struct{ dots, powers, moved int }

// Vicinities are tried in the order of what they cost the sectors below. A term may add a dot and a numerator to its seed.
// The wide ones lead from numerators to masters with dots, and reduce the rare integral that the others leave.
var (
	narrowVicinities = []vicinity{{-1, -1, 0}, {-1, -1, 1}, {-1, 0, 0}, {-1, 0, 1}, {0, -1, 0}, {0, 0, 0}, {0, -1, 1}, {0, 0, 1}}
	wideVicinities   = []vicinity{
		{-1, 1, 0}, {-1, 1, 1}, {-1, 2, 0}, {0, 1, 0}, {0, 1, 1}, {-1, 2, 1},
		{0, 2, 0}, {0, 2, 1}, {1, -1, 0}, {1, -1, 1}, {1, 0, 0}, {1, 0, 1},
	}
)

// mostSeeds ends the seeding of a table. What is then left goes to the rules.
const mostSeeds = 1 << 13

// seed adds rows until the sum is reduced, or no more are worth trying. It starts with the seeds without dots
// whose terms are as high as those of the sum, and goes on with the nearest ones to what is left.
func (e *echelon) seed(ctx context.Context) error {
	s, powers := e.sector, 0
	for _, t := range e.left {
		l := levelOf(e.keys[t.column])
		powers = max(powers, l.powers-min(1, l.dots))
	}
	seeds := []Key{Corner(s.mask)}
	for level := seeds; powers > 0 && len(seeds) < mostSeeds; powers-- {
		level = s.stepped(level, s.numerators(), 1)
		seeds = append(seeds, level...)
	}
	for len(seeds) > 0 && len(e.seeded)+len(seeds) <= mostSeeds {
		if err := e.addSeeds(ctx, seeds); err != nil {
			return err
		}
		seeds = e.nextSeeds()
	}
	return nil
}

func (e *echelon) addSeeds(ctx context.Context, seeds []Key) error {
	s := e.sector
	slices.SortFunc(seeds, func(a, b Key) int { return s.rankOf(a).compare(s.rankOf(b)) })
	rows := make([]tableRow, 0, len(seeds)*len(s.identities))
	for _, seed := range seeds {
		e.seeded[seed] = true
		for i := range s.identities {
			rows = append(rows, tableRow{identity: &s.identities[i], seed: seed})
		}
	}
	written := e.write(rows)
	e.sortColumns()
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.insert(row, written[i])
	}
	e.reduceSum()
	return nil
}

// unreduced returns the integrals in what is left of the sum, but for the corner and the masters.
func (e *echelon) unreduced() (integrals []Key) {
	for _, t := range e.left {
		if (rank{}).less(e.ranks[t.column]) {
			integrals = append(integrals, e.keys[t.column])
		}
	}
	return integrals
}

// nextSeeds returns the new ones of the first vicinity that has any, round the unreduced integrals and the masters.
func (e *echelon) nextSeeds() []Key {
	far := e.unreduced()
	if far == nil {
		return nil
	}
	if seeds := e.firstNew(slices.Concat(far, e.masters), narrowVicinities); seeds != nil {
		return seeds
	}
	// One that is as near to the corner as masters are is likely to be an image of a master.
	far = slices.DeleteFunc(far, func(n Key) bool { return levelOf(n).dots+levelOf(n).powers <= usualDepth })
	return e.firstNew(slices.Concat(far, e.masters), wideVicinities)
}

func (e *echelon) firstNew(integrals []Key, among []vicinity) []Key {
	for _, v := range among {
		if seeds := slices.DeleteFunc(e.sector.around(integrals, v), func(seed Key) bool { return e.seeded[seed] }); len(seeds) > 0 {
			return seeds
		}
	}
	return nil
}

// around returns the seeds in a vicinity of some integrals.
func (s *Sector) around(integrals []Key, v vicinity) []Key {
	seeds := s.stepped(s.stepped(integrals, s.lines(), v.dots), s.numerators(), v.powers)
	for range v.moved {
		seeds = distinct(append(s.moved(seeds, s.lines()), s.moved(seeds, s.numerators())...))
	}
	return seeds
}

func (s *Sector) moved(integrals []Key, among []int) []Key {
	return s.stepped(s.stepped(integrals, among, -1), among, 1)
}

// stepped returns the integrals that are some steps further out, or further in, on some lines.
func (s *Sector) stepped(integrals []Key, among []int, steps int) []Key {
	if steps == 0 {
		return slices.Clone(integrals)
	}
	var next []Key
	step := cmp.Compare(steps, 0)
	for _, n := range integrals {
		d := s.depths(n)
		for _, line := range among {
			if int(d[line])+step >= 0 {
				next = append(next, n.Plus(ShiftOf(line, step*s.sign(line))))
			}
		}
	}
	return s.stepped(distinct(next), among, steps-step)
}

func distinct(keys []Key) []Key {
	slices.SortFunc(keys, func(a, b Key) int {
		return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1]), cmp.Compare(a[2], b[2]))
	})
	return slices.Compact(keys)
}

func (s *Sector) numerators() []int { return s.order[:len(s.order)-s.mask.Count()] }

func (s *Sector) lines() []int { return s.order[len(s.order)-s.mask.Count():] }

// rankOf returns the rank of an integral, relative to the corner.
func (s *Sector) rankOf(n Key) (r rank) {
	d := s.depths(n)
	for line, unit := range s.units {
		r = r.plus(int(d[line]), unit)
	}
	return r
}
