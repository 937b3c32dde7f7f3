// Package laporta reduces integrals by Laporta's elimination, modulo the Goldilocks prime.
//
// It is a second opinion on the recursion, and takes nothing from a family but its lines and the places
// of its non-integer indices. It derives its own identities and finds its own scaleless sectors.
// It uses no symmetry and no Γ function, so it leaves more integrals than the basis has.
package laporta

import (
	"fmt"
	"iter"
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A Batch is one elimination. It depends on no other batch.
type Batch struct {
	Family *rules.Family
	// Label tells the batch from the others of its family. It has no spaces.
	Label string

	anchor rules.Integral
	seeds  reach
}

// A reach bounds the distance from a sector's corner: the sum of the extra powers of its lines,
// and the sum of the powers of the other lines in the numerator.
type reach struct{ dots, negatives int }

// manyLines is the number of lines from which a family's systems grow too fast for long reaches.
const manyLines = 7

func reaches(family *rules.Family, size relation.Size) []reach {
	if len(family.Lines) < manyLines {
		return [][]reach{relation.Quick: {{1, 1}}, relation.Default: {{3, 3}}, relation.Deep: {{6, 3}, {3, 6}}}[size]
	}
	return [][]reach{relation.Quick: {{0, 1}, {1, 0}}, relation.Default: {{2, 1}, {1, 2}, {0, 3}}, relation.Deep: {{3, 1}, {2, 2}, {1, 3}, {0, 4}}}[size]
}

// Batches lists the eliminations for every family and strategy of the rule set, always in the same order.
func Batches(ruleSet *rules.RuleSet, size relation.Size) []Batch {
	var batches []Batch
	for _, family := range ruleSet.Families {
		for i := range family.Strategies {
			strategy := &family.Strategies[i]
			for _, seeds := range reaches(family, size) {
				label := fmt.Sprintf("laporta,dots=%d,negatives=%d", seeds.dots, seeds.negatives)
				if strategy.NonInteger != "" {
					label += "," + strategy.NonInteger
				}
				batches = append(batches, Batch{family, label, family.Anchor(strategy), seeds})
			}
		}
	}
	return batches
}

// Relations eliminates at d, which should be random. It yields each target, and the relation that writes it
// in simpler integrals. The target is the first term, and the only one if it is 0.
func (b Batch) Relations(d goldilocks.Element) iter.Seq2[rules.Integral, relation.Relation] {
	return func(yield func(rules.Integral, relation.Relation) bool) {
		s := newSystem(b.anchor, d)
		// Identities raise an index, so they speak of integrals with one more dot than their seeds.
		targets := s.within(reach{b.seeds.dots + 1, b.seeds.negatives})
		for _, u := range targets {
			s.impose(s.algebra.linear, u)
			if b.seeds.holds(u) {
				s.impose(s.algebra.byParts, u)
			}
		}
		beyond := func(t term) bool { return !b.seeds.holds(t.unknown) }
		for _, u := range targets {
			if !u.solved {
				continue
			}
			s.refresh(u)
			if !b.seeds.holds(u) && slices.ContainsFunc(u.value, beyond) {
				continue // the seeds were too few to reduce it
			}
			if !yield(s.integral(u), s.relation(u)) {
				return
			}
		}
	}
}

func (r reach) holds(u *unknown) bool { return u.dots <= r.dots && u.negatives <= r.negatives }
