package verifier

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// foundTask holds the paper's rules against found ones, at integrals that are too deep for an elimination.
// The two share no rule, no symmetry and no boundary value but those of the masters.
func foundTask(families *catalog.Catalog, family *rules.Family, l level) task {
	domain := sync.OnceValue(func() *domain { return newDomain(rules.Integral{Family: family}) })
	state := func(s *session, _ int) error {
		s.subject = domain().random(s.random(), excessAt(l.foundExcess, family.Loops))
		e := s.evaluators[0]
		terms, err := e.Visit(nil, []relation.IntegralTerm{{Coefficient: integer(-1), Integral: s.subject}})
		if err != nil {
			return err
		}
		if err := e.CatchUp(); err != nil {
			return err
		}
		integral := families.Builtin(s.subject)
		c := postponedCheck{suite: "found", subject: integral, terms: []integralTerm{{integer(1), s.postponed.position(integral)}}}
		for _, t := range terms {
			c.known.add(t.Coefficient, e.Value(t.Node))
		}
		s.postpone("paper", c)
		return nil
	}
	size := func() int { return l.foundIntegrals }
	return task{id: "found:" + family.ID, family: family, postpones: true, size: size, state: state}
}
