// Package formulas states the closed formulas of Grozin's paper, with its misprints corrected,
// as relations modulo the Goldilocks prime.
//
// It is a second opinion on the recursion's boundary values. So it has its own Γ arithmetic,
// and its own copy of the Γ products in the basis.
package formulas

import (
	"iter"
	"strings"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A formula gives the values of the integrals in a box.
type formula struct {
	label, family string
	// box has a character for each line: 0 or 1 for that index, + for positive ones, - for the others, and * for both.
	box   string
	value func(e *evaluator, n indices) value
	// master is set, in place of value, by the definition of a basis integral that is no Γ product.
	master string
}

// indices holds the paper's n1, n2, … from position 1. A numerator's power counts as a negative index.
type indices [1 + lines.MaxLines]index

// A Batch is one formula on one box of indices. It depends on no other batch.
type Batch struct {
	Family *rules.Family
	// Label tells the batch from the others of its family. It starts with the paper's label, if any, and has no spaces.
	Label string

	ruleSet   *rules.RuleSet
	formula   formula
	size      relation.Size
	anchor    rules.Integral
	insertion string // the basis integral that goes with a non-integer index
}

// Batches lists the formulas, always in the same order. A formula for a family that has strategies
// for non-integer indices is repeated with each, wherever its box leaves that index free.
func Batches(ruleSet *rules.RuleSet, size relation.Size) []Batch {
	var batches []Batch
	for _, f := range catalogue() {
		batches = append(batches, f.batches(ruleSet, size)...)
	}
	return batches
}

func (f formula) batches(ruleSet *rules.RuleSet, size relation.Size) []Batch {
	family := ruleSet.Family(f.family)
	var batches []Batch
	for i := range family.Strategies {
		strategy := &family.Strategies[i]
		batch := Batch{family, f.label, ruleSet, f, size, family.Anchor(strategy), strategy.Insertion}
		if strategy.NonInteger != "" {
			batch.Label += "," + strategy.NonInteger
		}
		fits := true
		for line, span := range f.box {
			fits = fits && (batch.anchor.Halves[line] == 0 || strings.ContainsRune("+*", span))
		}
		if fits {
			batches = append(batches, batch)
		}
	}
	return batches
}

// Relations yields each integral of the box, and the relation that gives its value. The integral is the
// relation's only one. The value of d must be random: at a fraction with small terms a Γ function may have a pole.
func (b Batch) Relations(d goldilocks.Element) iter.Seq2[rules.Integral, relation.Relation] {
	return func(yield func(rules.Integral, relation.Relation) bool) {
		e := newEvaluator(d)
		b.visit(b.anchor, 0, func(integral rules.Integral) bool {
			return yield(integral, relation.Relation{
				Integrals: []relation.IntegralTerm{{Coefficient: goldilocks.One(), Integral: integral}},
				Masters:   b.negatedValue(e, integral),
			})
		})
	}
}

// visit runs through the box from the given line on, until yield returns false.
func (b Batch) visit(integral rules.Integral, line int, yield func(rules.Integral) bool) bool {
	if line == len(b.formula.box) {
		return yield(integral)
	}
	reach := 1 + int(b.size)
	var low, high int
	switch b.formula.box[line] {
	case '1':
		low, high = 1, 1
	case '+':
		low, high = 1, 1+reach
	case '-':
		low = -1 - reach
	case '*':
		low, high = -reach, 1+reach
	}
	for n := low; n <= high; n++ {
		integral.Whole[line] = int16(n)
		if !b.visit(integral, line+1, yield) {
			return false
		}
	}
	return true
}

func (b Batch) negatedValue(e *evaluator, integral rules.Integral) []relation.MasterTerm {
	name, coefficient := b.formula.master, goldilocks.One()
	if name == "" {
		var n indices
		for i := range integral.Family.Lines {
			n[1+i] = index{int(integral.Whole[i]), int(integral.Halves[i])}
		}
		v := b.formula.value(e, n)
		if v.rational.IsZero() {
			return nil
		}
		if b.insertion != "" {
			v = v.times(e.basisValue(b.insertion))
		}
		name, coefficient = e.inBasis(v)
	}
	return []relation.MasterTerm{{Coefficient: *coefficient.Neg(&coefficient), Master: b.ruleSet.Master(name)}}
}
