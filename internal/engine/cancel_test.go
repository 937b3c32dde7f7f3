package engine_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// A found rule drops the terms whose weights add up to 0 at the point of its search.
func TestTheFinalCheckSeesADroppedTermThatDoesNotCancel(t *testing.T) {
	reduceDropping := func(slope int32, divisor *big.Int) error {
		record := func(w *walk.Walker) ([]graph.Node, error) {
			weight := w.Table.Sum(graph.One, ff.Term{A: 3, B: 1, X: graph.One})
			w.Table.Define(graph.One, graph.Vanishes, ff.Term{A: -1, X: weight}, ff.Term{A: 3, B: slope, X: graph.One})
			node := w.Scaled(weight, w.Leaf(paper.RuleSet().Master("M1")))
			if divisor == nil {
				return []graph.Node{graph.Zero}, nil
			}
			return []graph.Node{w.Fractions([]graph.Fraction{{Numerator: poly.New(1), Denominator: poly.FromInts(divisor), Node: node}})}, nil
		}
		_, _, err := engine.ReduceRecorded(t.Context(), paper.RuleSet(), record, dim.D.Dimension(), engine.Options{})
		return err
	}
	// The witness has nothing to say of a result without terms, or of one that it cannot divide out.
	for _, divisor := range []*big.Int{big.NewInt(1), goldilocks.Modulus(), nil} {
		if err := reduceDropping(1, divisor); err != nil {
			t.Errorf("terms that cancel, over %v: %v", divisor, err)
		}
		if err := reduceDropping(2, divisor); err == nil || !strings.Contains(err.Error(), "do not cancel") {
			t.Errorf("terms that do not cancel, over %v: got %v", divisor, err)
		}
	}
}

func TestTheFinalCheckSeesARelationThatDoesNotHold(t *testing.T) {
	record := func(w *walk.Walker) ([]graph.Node, error) {
		leaf := w.Leaf(paper.RuleSet().Master("M1"))
		w.MustVanish(w.Sum(graph.One, ff.Term{A: 1, X: leaf}, ff.Term{B: -1, X: leaf}))
		return []graph.Node{leaf}, nil
	}
	_, _, err := engine.ReduceRecorded(t.Context(), paper.RuleSet(), record, dim.D.Dimension(), engine.Options{})
	if err == nil || !strings.Contains(err.Error(), "does not hold") {
		t.Errorf("got %v", err)
	}
}
