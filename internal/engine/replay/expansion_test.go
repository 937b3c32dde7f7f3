package replay

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// remainderOfGeometricSeries expands what is left of 1/(1 − s·u) without its first n terms, over uⁿ⁺¹, with u = 3d − 10.
// That is sⁿ/(u·(1 − s·u)), which the graph reaches through n poles that cancel.
func remainderOfGeometricSeries(t *testing.T, n int) *Expansion {
	t.Helper()
	g := graph.New(graph.NewTable())
	leaf, s := g.Leaf(feynman.Master{}), g.Table.Number(rational.Symbol("s", false))
	overU := g.Table.Reciprocal(poly.New(-10, 3))
	node := g.Scaled(g.Table.Define(graph.One, graph.Inverted, ff.Term{A: 1, X: graph.One}, ff.Term{A: 10, B: -3, X: s}), leaf)
	for power := range n {
		first := g.Scaled(g.Table.Power(rational.Symbol("s", false), power), leaf)
		node = g.Sum(overU, ff.Term{A: 1, X: node}, ff.Term{A: -1, X: first})
	}
	var outputs graph.Outputs
	outputs.Add(graph.Entry{Root: node, Leaf: leaf, Weight: overU})
	r, err := New(g, &outputs, Options{Options: univariate.Options{Jobs: 1}, Dimension: dim.D.Dimension(), Progress: func(Work) {}})
	if err != nil {
		t.Fatal(err)
	}
	e, err := r.Expand(t.Context(), big.NewRat(10, 3))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func ordersOf(t *testing.T, e *Expansion, powers ...laurent.Power) (texts []string, err error) {
	t.Helper()
	var sums []laurent.Sum
	for _, power := range powers {
		sums = append(sums, laurent.Sum{{Power: power, Weight: &laurent.Weight{Number: big.NewRat(1, 1)}}})
	}
	functions, err := e.Functions(t.Context(), sums, func(*multivariate.Box, float64) {})
	if err != nil {
		return nil, err
	}
	for _, f := range functions {
		value, _ := f.Eval([]*big.Rat{big.NewRat(99, 1), big.NewRat(2, 1)})
		texts = append(texts, value.RatString())
	}
	return texts, nil
}

func TestOrdersAreExactAfterPolesThatCancel(t *testing.T) {
	e := remainderOfGeometricSeries(t, 10)
	got, err := ordersOf(t, e, -1, 0, 1)
	// With u = −6ε and s = 2, the series is 1024·(−1/(6ε) + 2 − 24ε).
	if want := []string{"-512/3", "2048", "-24576"}; err != nil || e.Lows[0] != -1 || !slices.Equal(got, want) {
		t.Errorf("got %v from eps^%d, want %v from eps^-1; error: %v", got, e.Lows[0], want, err)
	}
}

func TestWitnessRefusesAWrongLeadingPower(t *testing.T) {
	for _, powers := range [][]laurent.Power{nil, {0}} {
		e := remainderOfGeometricSeries(t, 2)
		e.Lows[0]++
		if got, err := ordersOf(t, e, powers...); !errors.Is(err, laurent.ErrUnsuited) {
			t.Errorf("a series that lacks its pole passes as %v; error: %v", got, err)
		}
	}
}
