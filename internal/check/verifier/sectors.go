package verifier

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// sectorTasks returns a task for each family, with a case for each of its sectors.
// A family of the user's also gets a task for its scaleless sectors, and one that counts its masters.
func sectorTasks(kind string, families *catalog.Catalog, chosen []catalog.Family, l level, seed uint64) ([]task, error) {
	var tasks, further []task
	geometries := map[*catalog.Group]func() *geometry{}
	for _, family := range chosen {
		group, err := families.Group(family)
		if err != nil {
			return nil, inputErrorf("%v", err)
		}
		if geometries[group] == nil {
			geometries[group] = sync.OnceValue(func() *geometry { return newGeometry(group, newPoint(seed, families)) })
		}
		geometry := geometries[group]
		size := func() int { return len(geometry().families[family].Sectors) }
		state := func(s *session, number int) error {
			geometry().state(s, family, number, l)
			return nil
		}
		tasks = append(tasks, task{id: kind + ":" + family.Name(), unruled: family, postpones: true, size: size, state: state})
		if catalog.IsOwn(family) {
			further = append(further, zeroTask(geometry, family, l), censusTask(geometry, family, l))
		}
	}
	return append(tasks, further...), nil
}

// state states the identities and symmetries of a sector. Relations among masters lie near the corner,
// so symmetries, which are cheap, are taken at every seed there.
func (g *geometry) state(s *session, member catalog.Family, number int, l level) {
	family, rng := g.families[member], s.random()
	sector := family.Sectors[number]
	if !isDefined(member, sector) {
		return
	}
	// A sector with cut lines is 0 if all its masters lack one. There only the census tells what is not.
	if catalog.IsOwn(member) && family.CutLines == 0 && family.IsIndependent(sector) {
		s.stateNonzero(member, sector)
	}
	seeds := seeds(rng, family, sector, excessAt(l.sectorExcess, member.Loops()))
	for i, seed := range seeds {
		subject := catalog.Integral{Family: member, Whole: seed}
		if i < l.identitySeeds {
			for _, r := range family.Identities(seed, s.d) {
				g.postpone(s, "identities", subject, r, i)
			}
		}
		if r, ok := g.Symmetry(rng, family, seed); ok {
			g.postpone(s, "symmetries", subject, r, i)
		}
	}
}

// isDefined reports whether the reducer takes a sector's integrals. The identities of any other may be false,
// even those whose terms all lie in lower sectors.
func isDefined(family catalog.Family, sector lines.Mask) bool {
	corner := integrand.Corner(sector)
	return family.Check(&corner, new(feynman.Indices)) == nil
}

// seeds returns the corner of a sector, an integral of some excess, and the corner's neighbours in a random order.
func seeds(rng *rand.Rand, family *integrand.Family, sector lines.Mask, excess int) []feynman.Indices {
	near := family.Near(sector)
	rng.Shuffle(len(near), func(i, j int) { near[i], near[j] = near[j], near[i] })
	return slices.Concat([]feynman.Indices{integrand.Corner(sector), family.Random(rng, sector, excess)}, near)
}

// postpone keeps a relation, unless it holds an integral that has no meaning, as one between pinching lines has not.
func (g *geometry) postpone(s *session, suite string, subject catalog.Integral, r integrand.Relation, seed int) {
	c := postponedCheck{suite: suite, subject: subject, terms: make([]integralTerm, len(r.Terms))}
	for i, t := range r.Terms {
		position := s.postponed.position(catalog.Integral{Family: g.members[t.Family], Whole: t.Indices})
		if position == refused {
			return
		}
		c.terms[i] = integralTerm{t.Coefficient, position}
	}
	s.postpone(numbered(r.Label, seed+1), c)
}
