package naming

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An inquiry looks at the masters of named results for relations that the program does not use.
type inquiry struct {
	Families   *catalog.Catalog
	Form       amplitude.Form
	statements []amplitude.Statement
	masters    []feynman.Master
	own        []catalog.Integral // the factors of the masters
}

// Doubts returns a sentence for each reason why the masters of some named results may not be independent.
func Doubts(families *catalog.Catalog, form amplitude.Form, statements []amplitude.Statement, results []amplitude.Result) (doubts []string) {
	masters := map[feynman.Master]bool{}
	for _, result := range results {
		for _, t := range result.Terms {
			masters[t.Master] = true
		}
	}
	q := inquiry{Families: families, Form: form, statements: statements, masters: slices.SortedFunc(maps.Keys(masters), feynman.Master.Compare)}
	seen := map[catalog.Integral]bool{}
	for _, master := range q.masters {
		for _, integral := range ownFactors(master) {
			if !seen[integral] {
				seen[integral] = true
				q.own = append(q.own, integral)
			}
		}
	}
	for _, cause := range []string{q.product(), q.preference(), q.massless(), q.linearLines()} {
		if cause != "" {
			doubts = append(doubts, "the masters may not be independent, so a sum that is 0 may not come out as 0: "+cause)
		}
	}
	return doubts
}

func placeOf(integral catalog.Integral) shape.Place {
	geometry, _ := integral.Family.Shape() // A master has one.
	return shape.Place{List: geometry.List, Lines: catalog.SectorOf(integral)}
}

func (q *inquiry) mastersWhere(test func(feynman.Master) bool) []feynman.Master {
	return slices.DeleteFunc(slices.Clone(q.masters), func(m feynman.Master) bool { return !test(m) })
}

// hasTerm reports whether some term of the input passes a test.
func (q *inquiry) hasTerm(test func(*catalog.Product) bool) bool {
	for _, statement := range q.statements {
		for _, sum := range statement.Sums {
			for i := range sum.Terms {
				if test(&sum.Terms[i].Product) {
					return true
				}
			}
		}
	}
	return false
}

// product speaks of a master that factorises, beside a product that could be equal to it and was not compared with it.
func (q *inquiry) product() string {
	// The products that were not compared are listed once for each kind of master that asks.
	type kind struct{ loops, loopsOfSector int }
	uncompared := map[kind][]feynman.Master{}
	for _, master := range q.masters {
		for _, integral := range ownFactors(master) {
			place := placeOf(integral)
			k := kind{q.loops(master), place.List.Space.Loops}
			others, known := uncompared[k]
			if !known {
				others = q.mastersWhere(func(m feynman.Master) bool { return q.loops(m) == k.loops && q.isUncompared(m, place) })
				uncompared[k] = others
			}
			isOther := func(m feynman.Master) bool { return m != master }
			if i := slices.IndexFunc(others, isOther); i >= 0 && place.List.Factorises(place.Lines) {
				return fmt.Sprintf("%v is a product of integrals with fewer loops, and %v was not compared with %v; "+
					"write each product as one integral of a family with all its loops", integral, master, others[i])
			}
		}
	}
	return ""
}

// isUncompared reports whether a master is a product that may hold a sector's factors, although it has no synonym.
// A synonym is sought only for all of the user's factors together, and only if they have no numerators.
func (q *inquiry) isUncompared(master feynman.Master, sector shape.Place) bool {
	factors := ownFactors(master)
	if len(factors) > 0 && builtinFactors(master) > 0 {
		return true
	}
	hasNumerator := func(in catalog.Integral) bool { return slices.Min(in.Whole[:]) < 0 }
	return len(factors) > 1 && (q.loops(master) > sector.List.Space.Loops || slices.ContainsFunc(factors, hasNumerator))
}

func (q *inquiry) loops(master feynman.Master) (loops int) {
	for element, power := range master.Factors() {
		if integral, isOwn := catalog.IntegralOf(element); isOwn {
			loops += power * integral.Family.Loops()
		} else {
			loops += power * q.Families.RuleSet().Loops(element.Master())
		}
	}
	return loops
}

// preference speaks of a preferred master that holds in its own group only, beside what comes from elsewhere.
func (q *inquiry) preference() string {
	for _, integral := range q.own {
		if !slices.Contains(q.Families.Preferred(), integral) {
			continue
		}
		if synonym, ok := q.Families.NewSectorIndex(q.Form.Scale).Find(integral); ok {
			return fmt.Sprintf("the preferred master %v is a multiple of %v, whose family has preferred masters too", integral, synonym.Integral)
		}
		family := integral.Family.Custom()
		kin := family.Group()
		isElsewhere := func(in catalog.Integral) bool {
			own := in.Family.Custom()
			return own == nil || own.Loops() == family.Loops() && !slices.Contains(kin, own)
		}
		mayBeBuiltin := func(p *catalog.Product) bool {
			return !p.Master.IsOne() || len(p.Integrals) > 1 || slices.ContainsFunc(p.Integrals, isElsewhere)
		}
		isBuiltin := func(m feynman.Master) bool {
			return len(ownFactors(m)) == 0 && q.Families.RuleSet().Loops(m) == family.Loops()
		}
		if family.IsPlainSector(catalog.SectorOf(integral)) && slices.ContainsFunc(q.masters, isBuiltin) && q.hasTerm(mayBeBuiltin) {
			return fmt.Sprintf("the preferred master %v takes the place of the built-in basis only for the families that share its basis; "+
				"leave out --masters to compare them with other integrals", integral)
		}
	}
	return ""
}

// massless speaks of the user's massless propagator masters beside the built-in ones.
func (q *inquiry) massless() string {
	ruleSet := q.Families.RuleSet()
	builtin := q.mastersWhere(func(m feynman.Master) bool { return len(ownFactors(m)) == 0 && ruleSet.HasMassless(m) })
	for _, integral := range q.own {
		family := integral.Family.Custom()
		isAlike := func(m feynman.Master) bool { return ruleSet.Loops(m) == family.Loops() }
		if i := slices.IndexFunc(builtin, isAlike); i >= 0 && family.IsMasslessPropagator(catalog.SectorOf(integral)) {
			return fmt.Sprintf("%v is a massless propagator integral, and is not written in the built-in ones such as %v; expand and eval do compare them",
				integral, builtin[i])
		}
	}
	return ""
}

// linearLines speaks of masters that partial fractions may relate by way of sectors that no family has.
// With two linear lines there is no such way, and with one residual energy a sum of lines is in no diagram.
func (q *inquiry) linearLines() string {
	var suspects []catalog.Integral
	for _, integral := range q.own {
		place := placeOf(integral)
		if place.List.Linear(place.Lines).Count() > 2 && !integral.Family.Custom().HasOneEnergy(place.Lines) {
			suspects = append(suspects, integral)
		}
	}
	for _, other := range suspects {
		if originOf(other) != originOf(suspects[0]) && other.Family.Loops() == suspects[0].Family.Loops() {
			return fmt.Sprintf("%v and %v have three or more linear lines, which are not all of one residual energy, "+
				"and partial fractions that lead through sectors outside the families are not tried", suspects[0], other)
		}
	}
	return ""
}

// originOf names the family in which a master was found.
func originOf(master catalog.Integral) string {
	return cmp.Or(master.Family.Custom().Definition.Origin, master.Family.Name())
}
