package engine_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A found rule drops the terms whose weights add up to 0 at the point of its search.
func TestTheFinalCheckSeesADroppedTermThatDoesNotCancel(t *testing.T) {
	reduceDropping := func(slope int64, divisor *big.Int) error {
		record := func(w *walk.Walker) ([]walk.Node, error) {
			f := walk.NewFragment()
			weight := f.Sum(walk.One, found.Multiple{A: 3, B: 1, X: walk.One})
			f.MustVanish(f.Sum(walk.One, found.Multiple{A: -1, X: weight}, found.Multiple{A: 3, B: slope, X: walk.One}))
			node := f.Node(weight, found.Multiple{A: 2, X: walk.Import(0)})
			graft := w.Graft(f, []walk.Node{w.Leaf(paper.RuleSet().Master("M1"))})
			if divisor == nil {
				return []walk.Node{walk.Zero}, nil
			}
			return []walk.Node{w.Fractions([]walk.Fraction{{Numerator: poly.New(1), Denominator: poly.FromInts(divisor), Node: graft.Node(node)}})}, nil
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
