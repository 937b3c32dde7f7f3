package verifier

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/check/integrand"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A masterSearch finds the integrals that masters equal. Of the reducer it asks only which families share their masters,
// which lines and sectors they have, and which signs their symbols are taken to have.
type masterSearch struct {
	*session
	families      *catalog.Catalog
	parameters    *integrand.Group
	finders       map[finderKey]*integrand.Finder
	groups        map[int][]*catalog.Group // of the user's families, by their loops
	hasNumerators map[*catalog.Group]bool  // in a master of the walk
}

func (s *session) newMasterSearch(families *catalog.Catalog) *masterSearch {
	m := &masterSearch{
		session: s, families: families, parameters: integrand.NewGroup(nil, stream(s.options.Seed, "Feynman parameters")),
		finders: map[finderKey]*integrand.Finder{}, groups: map[int][]*catalog.Group{}, hasNumerators: map[*catalog.Group]bool{},
	}
	for _, family := range families.Own() {
		if group, err := families.Group(family); err == nil && group.Members[0].Custom() == family {
			m.groups[family.Loops()] = append(m.groups[family.Loops()], group)
		}
	}
	for _, leaf := range s.evaluators[0].Walker.Leaves {
		for _, integral := range productOf(leaf.Master).Integrals {
			if group, _ := families.Group(integral.Family); slices.Min(integral.Whole[:]) < 0 {
				m.hasNumerators[group] = true
			}
		}
	}
	return m
}

type finderKey struct {
	family   catalog.Family
	negative string // the symbols that are
}

// equalities replaces each of the user's integrals in a master, and then all of them at once.
func (m *masterSearch) equalities(master feynman.Master) (all []equality) {
	whole := productOf(master)
	replace := func(factors, kept []catalog.Integral) {
		for _, e := range m.find(factors) {
			e.master = master
			e.product = catalog.Product{Integrals: slices.Concat(e.product.Integrals, kept), Master: whole.Master}
			all = append(all, e)
		}
	}
	for i := range whole.Integrals {
		replace(whole.Integrals[i:i+1], slices.Concat(whole.Integrals[:i], whole.Integrals[i+1:]))
	}
	if len(whole.Integrals) > 1 {
		replace(whole.Integrals, nil)
	}
	return all
}

// find writes a product as one integral of the first group that has its sector, and as one of a built-in family.
// The masters of later groups lead to the first one too, unless they have numerators: it tries such groups itself.
func (m *masterSearch) find(factors []catalog.Integral) (found []equality) {
	signs, loops := symbolSigns{}, 0
	for _, integral := range factors {
		if slices.Min(integral.Whole[:]) < 0 {
			return nil
		}
		loops += integral.Family.Loops()
		for symbol, sign := range integral.Family.Custom().Signs(integrand.SectorOf(integral.Whole)) {
			if sign < 0 {
				signs[symbol] = sign
			}
		}
	}
	var stated []integrand.Integral
	for _, integral := range factors {
		stated = append(stated, m.lines(integral.Family, signs).Integral(integral.Whole))
	}
	sought := integrand.Product(stated)
	target, isFound := m.parameters.Target(sought), false
	home, _ := m.families.Group(factors[0].Family) // A master has one.
	for _, group := range m.groups[loops] {
		if group == home {
			isFound = true
		} else if !isFound || m.hasNumerators[group] {
			found = append(found, m.firstIn([]*catalog.Group{group}, target, signs)...)
			isFound = isFound || len(found) > 0
		}
	}
	if plain, ok := sought.AtUnitEnergy(); ok && len(factors) == 1 {
		found = append(found, m.firstIn(m.builtinGroups(loops), m.parameters.Target(plain), signs)...)
	}
	return found
}

func (m *masterSearch) builtinGroups(loops int) (groups []*catalog.Group) {
	if loops == m.ruleSet.MaxLoops()+1 {
		group, _ := m.families.FourLoops() // Only a family of the user's can lack a group.
		return []*catalog.Group{group}
	}
	for _, family := range m.ruleSet.Families {
		if family.Loops == loops && !family.Massless() {
			group, _ := m.families.Group(m.families.Builtin(rules.Integral{Family: family}).Family)
			groups = append(groups, group)
		}
	}
	return groups
}

// firstIn returns the first equality with an integral of some groups, if there is any.
func (m *masterSearch) firstIn(groups []*catalog.Group, target *integrand.Target, signs symbolSigns) []equality {
	negative := strings.Join(slices.Sorted(maps.Keys(signs)), " ")
	for _, group := range groups {
		for i, family := range group.Members {
			key := finderKey{family, negative}
			if m.finders[key] == nil {
				m.finders[key] = m.parameters.Finder(m.lines(family, signs), group.Shapes[i].SearchedTops())
			}
			for whole, coefficient := range m.finders[key].Find(target) {
				image := catalog.Integral{Family: family, Whole: whole}
				if family.Check(&whole, new(feynman.Indices)) == nil && m.holdsAt(image, signs) {
					return []equality{{coefficient: coefficient, measure: target.Measure, product: catalog.Product{Integrals: []catalog.Integral{image}}, signs: signs}}
				}
			}
		}
	}
	return nil
}

// holdsAt reports whether an integral's reduction holds at some signs of its symbols. Other signs than its family's
// can turn an i0 round, except in squares.
func (m *masterSearch) holdsAt(integral catalog.Integral, signs symbolSigns) bool {
	own := integral.Family.Custom()
	if own == nil || m.lines(own, signs).Integral(integral.Whole).HasOnlySquares() {
		return true
	}
	for symbol, sign := range own.Signs(integrand.SectorOf(integral.Whole)) {
		if (sign < 0) != (signs[symbol] < 0) {
			return false
		}
	}
	return true
}

// lines returns those of a family, with all its symbols.
func (m *masterSearch) lines(family catalog.Family, signs symbolSigns) integrand.Lines {
	own := family.Custom()
	if own == nil {
		builtin, _ := catalog.WithLines(catalog.Integral{Family: family})
		return integrand.Builtin(builtin.Family.Set)
	}
	taken, _ := own.Shape() // It has one, as it is in a group.
	stated := integrand.Stated(&own.Definition, func(name string) *big.Rat { return m.symbol(name, signs) }, usableLines(taken))
	if unit := own.Definition.Unit.Symbol; unit != "" {
		return stated.WithUnit(&own.Definition, m.root(unit))
	}
	return stated
}
