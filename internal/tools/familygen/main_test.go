package main

import (
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestLowerLoopsGiveThePapersFamilies(t *testing.T) {
	for loops, want := range map[int][]string{
		1: {"I1"},
		2: {"I2", "J"},
		3: {"Ia", "Ib", "Ic", "Id", "Ie", "If", "Ig", "Ih", "Ii", "Ij"},
	} {
		var got []string
		for _, f := range familiesOf(loops) {
			i := slices.IndexFunc(paper.RuleSet().Families, func(other *rules.Family) bool {
				return other.Loops == loops && holds(other.Set, f.Set) && holds(f.Set, other.Set)
			})
			if i < 0 {
				t.Fatalf("%s is not in the paper: %s", f.name, spell(f.Lines))
			}
			got = append(got, paper.RuleSet().Families[i].ID)
			if products := loops * (loops + 3) / 2; rank(f.Lines) != products {
				t.Errorf("%s spans %d scalar products, not %d", f.name, rank(f.Lines), products)
			}
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Errorf("%d loops: got %v, want %v", loops, got, want)
		}
	}
}
