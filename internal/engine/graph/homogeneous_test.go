package graph

import (
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

func TestMassDimensionsFollowFromTheSums(t *testing.T) {
	m, s, x := rational.Symbol("m", false), rational.Symbol("s", false), rational.Symbol("x", false)
	for name, c := range map[string]struct {
		// The root is a·M1 + b·M2a + c·(M1 + M2a/s).
		a, b, c rational.Number
		want    []int
	}{
		"a mass, its square and a ratio": {m.Pow(2).Add(s), x.Add(rational.Int(1)), s.Mul(x), []int{1, 2, 0}},
		"fixed only through two masters": {m.Pow(2), rational.Int(1), s.Mul(x.Add(rational.Int(1))), []int{1, 2, 0}},
		"a mass beside a number":         {m.Add(rational.Int(1)), s.Add(x), x.Add(m), nil},
	} {
		g := New(NewTable())
		first, second := g.Leaf(paper.RuleSet().Master("M1")), g.Leaf(paper.RuleSet().Master("M2a"))
		inner := g.Plus(first, g.Scaled(g.Table.Number(s.Inv()), second))
		root := g.Multiples(rational.Vector{c.a, c.b, c.c}, []Node{first, second, inner})
		var outputs Outputs
		outputs.Add(Entry{Root: root, Leaf: first})
		if got := g.MassDimensions(&outputs); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
