package verifier

import (
	"iter"

	"github.com/grinder-ff/grinder-ff/internal/check/formulas"
	"github.com/grinder-ff/grinder-ff/internal/check/laporta"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A batch is relations that a package with its own mathematics states together.
type batch struct {
	label     string
	relations func(d element) iter.Seq2[rules.Integral, relation.Relation]
}

// A batchSource is a suite whose cases are batches.
type batchSource struct {
	suite   string
	batches map[*rules.Family][]batch
}

func formulaSource(ruleSet *rules.RuleSet, l level) batchSource {
	batches := map[*rules.Family][]batch{}
	for _, b := range formulas.Batches(ruleSet, l.sources) {
		batches[b.Family] = append(batches[b.Family], batch{b.Label, b.Relations})
	}
	return batchSource{"formulas", batches}
}

func laportaSource(ruleSet *rules.RuleSet, l level) batchSource {
	batches := map[*rules.Family][]batch{}
	for _, b := range laporta.Batches(ruleSet, l.sources) {
		batches[b.Family] = append(batches[b.Family], batch{b.Label, b.Relations})
	}
	return batchSource{"laporta", batches}
}

func (src batchSource) task(family *rules.Family) task {
	batches := src.batches[family]
	state := func(s *session, number int) error {
		b, count := batches[number], 0
		for subject, r := range b.relations(s.d) {
			count++
			if err := s.add(&check{suite: src.suite, label: numbered(b.label, count), subject: subject, Relation: r}); err != nil {
				return err
			}
		}
		return nil
	}
	return task{id: src.suite + ":" + family.ID, family: family, size: func() int { return len(batches) }, state: state}
}
