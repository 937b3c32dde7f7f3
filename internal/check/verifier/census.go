package verifier

import (
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/check/echelon"
	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A census counts the masters of each sector twice. One count is that of an elimination on the maximal cut. The other
// is the reducer's: by how much the sector's results raise the rank of those of all simpler sectors. That does not
// depend on what the masters are called, so it also holds for the built-in basis and for preferred masters.
type census struct {
	*geometry
	id      checkID
	only    string // the label to keep, if any
	member  catalog.Family
	d       element
	seeds   int
	classes []*class // those with fewer lines first
	classOf map[integrand.Place]*class
}

// A class is a sector of the family, and all that equal it.
type class struct {
	integrand.Place
	equals []integrand.Place // in the whole group, itself among them
	onCut  integrand.Count
	probes []int // the positions of integrals whose results span the reducer's masters
	// leaves are the reducer's masters that are named by an integral of the class, and reach is their largest excess.
	leaves []int
	reach  int
}

const mastersSuite = "masters"

// The reasons for fewer masters in the basis than on the cut.
const (
	byHigherSector = "a higher sector relates the others"
	notFound       = "the relation lies beyond this level's seeds"
	needsNumerator = "the others need a numerator that the family lacks"
)

// standsIn is the one excuse for more.
const standsIn = "the others stand for those of a lower sector"

// censusTask has a single case, since each sector is counted against all simpler ones.
func censusTask(geometry func() *geometry, member catalog.Family, l level) task {
	size := func() int { return min(len(geometry().families[member].Sectors), 1) }
	state := func(s *session, _ int) error {
		c := &census{geometry: geometry(), id: s.current, only: s.only, member: member, d: s.d, seeds: l.cutSeeds}
		c.classify()
		count := func(ctx context.Context, i int) (err error) {
			c.classes[i].onCut, err = c.Cut(c.classes[i].Place, 0).Count(ctx, c.d, c.seeds, 1)
			return err
		}
		if err := parallel.Do(s.ctx, s.options.jobs(), len(c.classes), func() parallel.Worker { return count }); err != nil {
			return err
		}
		for _, class := range c.classes {
			if corner := integrand.Corner(class.Sector); slices.Contains(class.onCut.Dotted, corner) {
				s.stateOfSum(fmt.Sprint("corner", class.Sector), isNotZero, member, []feynman.Indices{corner})
			}
			near := class.Family.Around(class.Sector, max(1, class.onCut.OthersReach))
			for _, n := range slices.AppendSeq(slices.Clone(class.onCut.Dotted), near) {
				if position := s.postponed.position(catalog.Integral{Family: member, Whole: n}); position != refused {
					class.probes = append(class.probes, position)
				}
			}
		}
		s.postponed.census = c
		return nil
	}
	return task{id: "masters:" + member.Name(), unruled: member, postpones: true, size: size, state: state}
}

// classify leaves out sectors with dependent lines, where partial fractions leave no master.
func (c *census) classify() {
	family := c.families[c.member]
	sectors := slices.Clone(family.Sectors)
	slices.SortStableFunc(sectors, func(a, b lines.Mask) int { return a.Count() - b.Count() })
	c.classOf = map[integrand.Place]*class{}
	for _, sector := range sectors {
		place := integrand.Place{Family: family, Sector: sector}
		if c.classOf[place] != nil || !family.IsIndependent(sector) || !isDefined(c.member, sector) {
			continue
		}
		class := &class{Place: place, equals: slices.Collect(c.Equals(place))}
		for _, equal := range class.equals {
			c.classOf[equal] = class
		}
		c.classes = append(c.classes, class)
	}
}

func (c *census) settle(ctx context.Context, results reductions, t *tally) error {
	counts, err := c.countInBasis(results)
	if err != nil {
		return err
	}
	hidden := 0 // counts masters that only the results of higher sectors can show
	for i, class := range c.classes {
		id := c.id
		id.label = fmt.Sprint("sector", class.Sector)
		sector, err := c.compare(ctx, class, counts[i])
		if err != nil {
			return err
		}
		surplus := sector.Basis - sector.Cut
		if sector.Reason == needsNumerator {
			hidden -= surplus
		} else if 0 < surplus && surplus <= hidden {
			hidden -= surplus
			sector.Reason = standsIn
		}
		if c.only != "" && c.only != id.label {
			continue
		}
		if sector.Cut+sector.Basis > 0 {
			t.sectors = append(t.sectors, sector)
		}
		if surplus <= 0 || sector.Reason == standsIn {
			t.counts(mastersSuite).Checks++
			continue
		}
		corner := catalog.Integral{Family: c.member, Whole: integrand.Corner(class.Sector)}
		cause := fmt.Sprintf("the basis has %d masters here, but an elimination on the cut leaves %d", sector.Basis, sector.Cut)
		t.failAt(mastersSuite, id, corner.String(), cause)
	}
	return nil
}

// countInBasis returns the reducer's count for each class.
func (c *census) countInBasis(results reductions) ([]int, error) {
	leaves := results.evaluator.Walker.Leaves
	for i, leaf := range leaves {
		c.assign(i, leaf.Master)
	}
	var nodes []graph.Node
	for _, class := range c.classes {
		for _, position := range class.probes {
			nodes = append(nodes, results.nodes[position])
		}
	}
	sums, err := results.evaluator.Coefficients(nodes)
	if err != nil {
		return nil, err
	}
	spanned, counts := echelon.New(len(leaves)), make([]int, len(c.classes))
	for i, class := range c.classes {
		own := slices.Clone(sums[:len(class.probes)])
		sums = sums[len(class.probes):]
		for _, leaf := range class.leaves {
			own = append(own, echelon.Row{{Column: leaf, Value: integer(1)}})
		}
		for _, row := range own {
			if spanned.Add(row) {
				counts[i]++
			}
		}
	}
	return counts, nil
}

// assign gives a master to the class of the integral that names it. So a false master counts if any check has met it.
func (c *census) assign(leaf int, master feynman.Master) {
	for factor := range master.Factors() {
		integral, isOwn := catalog.IntegralOf(factor)
		if !isOwn || factor.Master() != master {
			return
		}
		if class := c.classOf[integrand.Place{Family: c.families[integral.Family], Sector: integrand.SectorOf(integral.Whole)}]; class != nil {
			class.leaves = append(class.leaves, leaf)
			class.reach = max(class.reach, integrand.Excess(integral.Whole))
		}
	}
}

// compare looks further where the two counts differ.
func (c *census) compare(ctx context.Context, class *class, inBasis int) (Sector, error) {
	sector := Sector{Family: c.member.Name(), Sector: int(class.Sector), Cut: class.onCut.Masters, Basis: inBasis}
	for _, equal := range class.equals {
		if equal.Family == class.Family && equal != class.Place {
			sector.Equal++
		}
	}
	if inBasis > sector.Cut && class.reach > 1 {
		further, err := c.Cut(class.Place, 0).Count(ctx, c.d, c.seeds, class.reach)
		sector.Cut = further.Masters
		return sector, err
	}
	if inBasis >= sector.Cut {
		return sector, nil
	}
	if class.onCut.OthersReach > 0 && inBasis >= len(class.onCut.Dotted) && !class.Family.IsComplete() {
		sector.Reason = needsNumerator
		return sector, nil
	}
	sector.Reason = notFound
	related := 0
	for _, equal := range class.equals {
		higher := c.higherLines(equal)
		if higher == 0 {
			continue
		}
		left, err := c.Cut(equal, higher).Count(ctx, c.d, c.seeds, 1)
		if err != nil {
			return sector, err
		}
		if related += max(sector.Cut-left.Masters, 0); inBasis+related >= sector.Cut {
			sector.Reason = byHigherSector
			break
		}
	}
	return sector, nil
}

// higherLines returns each line that makes another defined sector of a given one.
func (c *census) higherLines(p integrand.Place) (higher lines.Mask) {
	for _, sector := range p.Family.Sectors {
		if added := sector ^ p.Sector; added.Count() == 1 && sector > p.Sector && isDefined(c.members[p.Family], sector) {
			higher |= added
		}
	}
	return higher
}
