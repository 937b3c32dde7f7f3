package catalog_test

import (
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// twoEnergies has the lines k², k·v − 1 and k·v − 3.
func twoEnergies(name string) custom.Definition {
	constant := func(n int64) custom.Monomial { return custom.Monomial{Coefficient: big.NewRat(n, 1)} }
	square := custom.Monomial{Coefficient: big.NewRat(1, 1), Left: 1, Right: 1}
	linear := custom.Monomial{Coefficient: big.NewRat(1, 1), Left: custom.External(0), Right: 1}
	line := func(terms ...custom.Monomial) custom.Line { return custom.Line{Terms: terms} }
	return custom.Definition{
		Name: name, LoopMomenta: []string{"k"}, Externals: []string{"v"}, Velocity: "v", Gram: [][]custom.Line{{line(constant(1))}},
		Lines: []custom.Line{line(square), line(linear, constant(-1)), line(linear, constant(-3))},
	}
}

func TestPreferredMastersMakeANewCatalog(t *testing.T) {
	integral := func(c *catalog.Catalog, name string, n ...int) catalog.Integral {
		in, err := c.Integral(name, n, nil)
		if err != nil {
			t.Fatal(err)
		}
		return in
	}
	plain := catalog.New(paper.RuleSet(), twoEnergies("a7"), twoEnergies("b9"))
	plain.AddName(plain.Own()[0], "alias")
	derived := plain.WithPreferred([]catalog.Integral{integral(plain, "a7", 2, 1, 0)})

	other := integral(derived, "b9", 1, 0, 1)
	group, err := derived.Group(other.Family)
	if err != nil || len(group.Preferred) != 1 || group.Preferred[0] != integral(derived, "alias", 2, 1, 0) {
		t.Errorf("got the group %v, %v", group, err)
	}
	if family, err := derived.Problem("9"); family != other.Family {
		t.Errorf("problem 9 is %v, %v", family, err)
	}
	if other.Family.Covered(&other.Whole, &other.Halves) {
		t.Error("the paper's rules take an integral in other units than those of the preferred master")
	}
	if before := integral(plain, "b9", 1, 0, 1); len(plain.Preferred()) > 0 || !before.Family.Covered(&before.Whole, &before.Halves) {
		t.Error("the first catalog has changed")
	}
}
