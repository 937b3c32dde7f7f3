// These tests are an outside program, written for the second release (f92d6e6), where they pass too.
// Add to them, but never adapt them.

package release_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
	"github.com/grinder-ff/grinder-ff/topologies"
	"github.com/grinder-ff/grinder-ff/verify"
)

func TestTable(t *testing.T) {
	input := must(recursion.Parse("a = CF*I(2,1);"))
	equal(t, input.Read("more", strings.NewReader("I(1,1,1,1,1)")), nil)
	equal(t, input.Len(), int(2))
	table := must(input.Reduce(t.Context(), recursion.Form{Variable: recursion.Eps}, recursion.Options{}))
	entry := table.Entries()[0]
	equal(t, listOf(entry.Name, entry.Parts[0].Factor), listOf("a", "CF"))
	term := entry.Parts[0].Result.Terms[0]
	equal(t, term.Master.String(), "M1")
	value, _ := term.Coefficient.At(big.NewRat(5, 1))
	equal(t, value.RatString(), "9") // 3 − d, at d = 4 − 2·5

	var saved strings.Builder
	equal(t, table.Write(t.Context(), &saved, "json"), nil)
	report := must(verify.Results(t.Context(), "saved", strings.NewReader(saved.String()), verify.Options{}))
	equal(t, listOf(report.Checks, report.Failed), listOf(1, 0))
	equal(t, report.NotCheckable, listOf("a"))
}

// M1 is Γ(3 − d)·Γ(d/2 − 1).
func TestValues(t *testing.T) {
	table := must(must(recursion.Parse("I(1,1)")).Reduce(t.Context(), recursion.Form{}, recursion.Options{}))
	pole := must(table.Expand(t.Context(), recursion.Expansion{Order: 0, Normalization: recursion.ExpGamma})).Entries()[0].Terms[0]
	equal(t, pole.Power, int(-1))
	equal(t, pole.Exact, "-1/2")
	number := must(table.Evaluate(t.Context(), big.NewRat(5, 2), 6)).Entries()[0].Terms[0]
	equal(t, number.Decimal, "6.42623")
}

func TestFoundRulesForAnIntegrand(t *testing.T) {
	input := must(recursion.NewInput(recursion.Settings{LoopMomenta: listOf("k"), Set: listOf("m=1")}))
	equal(t, input.Read("tadpole", strings.NewReader("a = den(k.k - m^2)^2;")), nil)
	table := must(input.Reduce(t.Context(), recursion.Form{}, recursion.Options{Cache: t.TempDir()}))
	equal(t, table.Stats().Searches > 0, true)
	value, _ := table.Entries()[0].Parts[0].Result.Terms[0].Coefficient.At(big.NewRat(5, 1))
	equal(t, value.RatString(), "3/2") // d/2 − 1
}

func TestFourLoops(t *testing.T) {
	families := topologies.FourLoopFamilies()
	equal(t, listOf(len(families), families[0].Loops(), len(families[0].Lines())), listOf(82, 4, 11))
	equal(t, families[0].Name(), "H4b1")
	equal(t, topologies.FourLoopBasis()[0].Loops, int(4))
}
