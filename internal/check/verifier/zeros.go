package verifier

import (
	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Identities still hold if a sector and all below it are wrongly set to 0. So zeros have checks of their own.
const zerosSuite = "zeros"

// zeroTask has a case for each of the largest scaleless sectors, and says that it is 0.
func zeroTask(geometry func() *geometry, member catalog.Family, l level) task {
	size := func() int { return len(geometry().families[member].Scaleless) }
	state := func(s *session, number int) error {
		family := geometry().families[member]
		sector := family.Scaleless[number]
		deeper := family.Random(s.random(), sector, excessAt(l.sectorExcess, member.Loops()))
		s.stateOfSum("zero", isZero, member, []feynman.Indices{integrand.Corner(sector), deeper})
		return nil
	}
	return task{id: "zero:" + member.Name(), unruled: member, postpones: true, size: size, state: state}
}

// stateNonzero says that a sector with a scale is not 0 at its corner, or else with one dot.
func (s *session) stateNonzero(family catalog.Family, sector lines.Mask) {
	s.stateOfSum("nonzero", isNotZero, family, withOneDot(sector))
}

// withOneDot returns the corner of a sector, and then its integrals with one dot.
func withOneDot(sector lines.Mask) []feynman.Indices {
	list := []feynman.Indices{integrand.Corner(sector)}
	for line := range sector.All() {
		dotted := list[0]
		dotted[line]++
		list = append(list, dotted)
	}
	return list
}

// stateOfSum makes a claim about a random sum of integrals.
func (s *session) stateOfSum(label string, claim claim, family catalog.Family, integrals []feynman.Indices) {
	rng := s.random()
	c := postponedCheck{suite: zerosSuite, claim: claim, subject: catalog.Integral{Family: family, Whole: integrals[0]}}
	for _, n := range integrals {
		position := s.postponed.position(catalog.Integral{Family: family, Whole: n})
		if position == refused {
			return
		}
		c.terms = append(c.terms, integralTerm{integer(rng.Int()), position})
	}
	s.postpone(label, c)
}
