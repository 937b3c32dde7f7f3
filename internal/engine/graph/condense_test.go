package graph

import (
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// twoWays returns a graph whose outputs are (2 + 2d)·leaf, the same with an offset added to the 2, and their difference.
func twoWays(offset *big.Int) (*Graph, *Outputs) {
	g := New(NewTable())
	leaf := g.Leaf(feynman.Element{Rank: 1}.Master())
	first := g.Scaled(g.Table.Sum(One, ff.Term{A: 2, B: 2, X: One}), leaf)
	second := g.Scaled(g.Table.Polynomial(poly.Poly{new(big.Int).Add(offset, big.NewInt(2)), big.NewInt(2)}), leaf)
	outputs := new(Outputs)
	for _, root := range []Node{first, second, g.Sum(One, ff.Term{A: 1, X: first}, ff.Term{A: -1, X: second})} {
		outputs.Add(Entry{root, leaf, One})
	}
	return g, outputs
}

func TestCondensingMergesTwinsAndDropsZeros(t *testing.T) {
	g, outputs := twoWays(new(big.Int))
	small, condensed, err := g.Condensed(outputs, 1)
	if err != nil {
		t.Fatal(err)
	}
	if first, second := condensed.Entries(0)[0], condensed.Entries(1)[0]; first != second {
		t.Errorf("equal outputs have the entries %v and %v", first, second)
	}
	if difference := condensed.Entries(2)[0]; len(small.Terms(difference.Root)) > 0 || difference.Root == difference.Leaf {
		t.Errorf("their difference is %v, with the terms %v", difference, small.Terms(difference.Root))
	}
	if count := small.Table.Scalars().Len(); count != 2 {
		t.Errorf("%d scalars are left, want 2", count)
	}
}

func TestCondensingSeesThroughFalseTwins(t *testing.T) {
	probes := new(big.Int).SetUint64(ProbeField.Modulus())
	both := new(big.Int).Mul(probes, new(big.Int).SetUint64(ff.Prime(32).Modulus()))
	for _, offset := range []*big.Int{probes, both} {
		g, outputs := twoWays(offset)
		if kept, same, err := g.Condensed(outputs, 1); kept != g || same != outputs || err != nil {
			t.Errorf("functions that differ by %v were merged, or failed with %v", offset, err)
		}
	}
}
