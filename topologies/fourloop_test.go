package topologies

import (
	"fmt"
	"hash/fnv"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	geometry "github.com/grinder-ff/grinder-ff/internal/geometry/diagram"
)

var elevenOnes = slices.Repeat([]int{1}, 11)

// People's files hold these names and the order of the lines, so a change to the generator must keep them.
func TestFourLoopFamiliesStayAsReleased(t *testing.T) {
	sum := fnv.New64a()
	for _, f := range FourLoopFamilies() {
		_, _ = fmt.Fprintln(sum, f.Name(), f.Lines(), f.Numerators())
	}
	if got := sum.Sum64(); got != 0x6b5d534696cdf955 {
		t.Errorf("the families have the checksum %#x", got)
	}
}

func TestFourLoopIntegral(t *testing.T) {
	integral, err := NewIntegral("H4d1", append(slices.Clone(elevenOnes), 2)...)
	if err != nil || integral.String() != "H4d1(1,1,1,1,1,1,1,1,1,1,1;2,0,0)" || integral.Family().Loops() != 4 {
		t.Errorf("got %v, %v", integral, err)
	}
}

func TestFourLoopFamiliesAreOneGroupOfDiagrams(t *testing.T) {
	families := catalog.New(ruleSet())
	integral, err := families.Integral("H4g17", elevenOnes, nil)
	if err != nil || integral.Family.Covered(&integral.Whole, &integral.Halves) || catalog.IsOwn(integral.Family) {
		t.Fatalf("got %v, %v", integral, err)
	}
	group, err := families.Group(integral.Family)
	if err != nil || len(group.Members) != 82 {
		t.Fatalf("got %v, %v", group, err)
	}
	independent := 0
	for i, s := range group.Shapes {
		g := geometry.Of(s.List, s.Tops[0])
		if g == nil || g.Vertices != 8 || len(g.WilsonLines) != 1 || s.List.Scaleless(s.Tops[0]) {
			t.Errorf("%s has the diagram %+v", group.Members[i].Name(), g)
		}
		if s.List.Relation(s.Tops[0]) == nil {
			independent++
		}
	}
	if independent != 19 {
		t.Errorf("%d families have independent lines, want 19", independent)
	}
}

func TestFourLoopNamesYieldToTheUsers(t *testing.T) {
	if catalog.New(ruleSet()).IsFamily("H4b1") {
		t.Error("H4b1 is not free to be a symbol")
	}
	own := custom.Definition{Name: "H4b1", Lines: make([]custom.Line, 2)}
	_, err := catalog.New(ruleSet(), own).Integral("H4b1", elevenOnes, nil)
	if err == nil || err.Error() != "wrong number of indices: H4b1 takes 2, not 11" {
		t.Errorf("got %v", err)
	}
}
