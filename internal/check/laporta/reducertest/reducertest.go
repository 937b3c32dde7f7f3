// Package reducertest lets tests hold relations against the recursion.
package reducertest

import (
	"crypto/sha256"
	"iter"
	"math/rand/v2"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/check/evaluator"
	"github.com/grinder-ff/grinder-ff/internal/check/relation"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// D is a value of d that is no small fraction.
var D = goldilocks.NewElement(0x243f6a8885a308d3)

// Violated returns the integrals whose relations, stated at D, the rule set's rules contradict.
func Violated(t *testing.T, ruleSet *rules.RuleSet, relations iter.Seq2[rules.Integral, relation.Relation]) []rules.Integral {
	t.Helper()
	type check struct {
		about   rules.Integral
		terms   []evaluator.NodeMultiple
		masters []relation.MasterTerm
	}
	e := evaluator.New(ruleSet, walk.New(t.Context(), ruleSet, walk.Options{MaxMemory: 1 << 28}), standIn, nil)
	e.MoveTo(D)
	var checks []check
	for about, r := range relations {
		terms, err := e.Visit(nil, r.Integrals)
		if err != nil {
			t.Fatal(err)
		}
		checks = append(checks, check{about, terms, r.Masters})
	}
	if err := e.CatchUp(); err != nil {
		t.Fatal(err)
	}

	var violated []rules.Integral
	for _, c := range checks {
		var sum, product goldilocks.Element
		for _, term := range c.terms {
			value := e.Value(term.Node)
			sum.Add(&sum, product.Mul(&term.Coefficient, &value))
		}
		for _, term := range c.masters {
			value := standIn(term.Master.String())
			sum.Add(&sum, product.Mul(&term.Coefficient, &value))
		}
		if !sum.IsZero() {
			violated = append(violated, c.about)
		}
	}
	return violated
}

// standIn gives each master its own random value.
func standIn(name string) goldilocks.Element {
	seed := sha256.Sum256([]byte(name))
	return goldilocks.NewElement(rand.NewChaCha8(seed).Uint64())
}
