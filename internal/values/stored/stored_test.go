package stored_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/internal/values/stored"
)

func elementOf(name string) feynman.Element {
	return feynman.Element{Rank: paper.RuleSet().Rank(name), Name: name}
}

func withoutFormula() []rules.BasisIntegral {
	return slices.DeleteFunc(slices.Clone(paper.RuleSet().FourLoopBasis()), func(b rules.BasisIntegral) bool {
		return basis.HasValue(paper.RuleSet(), elementOf(b.Name))
	})
}

func read(t *testing.T, families *catalog.Catalog, expressions ...string) []amplitude.Statement {
	t.Helper()
	var text strings.Builder
	for i, expression := range expressions {
		fmt.Fprintf(&text, "x%d = %s;\n", i, expression)
	}
	statements, err := input.NewReader(families).Read("test", strings.NewReader(text.String()))
	if err != nil {
		t.Fatal(err)
	}
	return statements
}

func reduced(t *testing.T, expressions ...string) []amplitude.Result {
	t.Helper()
	families := catalog.New(paper.RuleSet())
	results, _, err := engine.Reduce(t.Context(), families, read(t, families, expressions...), amplitude.Form{}, engine.Options{MaxMemory: 2 << 30})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// expanded has no calculator, so all that it gives comes from formulas and the table.
func expanded(t *testing.T, request series.Request, results []amplitude.Result) []series.Result {
	t.Helper()
	table, err := series.Compute(t.Context(), paper.RuleSet(), results, request, 2)
	if err != nil {
		t.Fatal(err)
	}
	return table.Results
}

// withChangedTerm returns results as they would be if (2ε)^power/1000 were added to the series of one master.
func withChangedTerm(results []amplitude.Result, name string, power int) (changed []amplitude.Result) {
	for _, result := range results {
		for _, term := range result.Terms {
			if term.Master != elementOf(name).Master() {
				continue
			}
			inD, _ := term.Coefficient.Apart()
			change := amplitude.InD(amplitude.TimesPower(inD, poly.New(4, -1), power)).Times(big.NewRat(1, 1000))
			result.Terms = append(slices.Clip(result.Terms), amplitude.ResultTerm{Factor: term.Factor, Coefficient: change})
		}
		changed = append(changed, result)
	}
	return changed
}

func weightOf(p zeta.Polynomial) int { return p[len(p)-1].Monomial.Weight() }

func TestEveryFourLoopMasterReachesWeightNine(t *testing.T) {
	var names []string
	for _, master := range paper.RuleSet().FourLoopBasis() {
		names = append(names, master.Name)
	}
	for i, result := range expanded(t, series.Request{Order: 8}, reduced(t, names...)) {
		if len(result.Symbolic) > 0 || weightOf(result.Terms[len(result.Terms)-1].Exact) < 9 {
			t.Errorf("%s ends at eps^%d", names[i], result.Order)
		}
	}
}

func TestExactTermsAgreeWithTheDecimals(t *testing.T) {
	r := ball.NewConstants(512).Ring(t.Context(), 1)
	for _, master := range withoutFormula() {
		exact, _ := zeta.Tabulated(master.Name)
		decimals := stored.DecimalsOf(master.Name)
		if decimals.Digits() < 30 || decimals.Low != exact.Low || decimals.End() <= exact.End() {
			t.Fatalf("%s has %d digits before eps^%d, and exact terms before eps^%d", master.Name, decimals.Digits(), decimals.End(), exact.End())
		}
		for i, difference := range decimals.Series().Coefficients[:len(exact.Terms)] {
			for _, term := range exact.Terms[i] {
				difference = difference.Sub(term.Monomial.Value(r).Mul(r.Rat(term.Coefficient)))
			}
			if !difference.MayBeZero() {
				t.Errorf("%s at eps^%d is off by %v", master.Name, exact.Low+i, difference)
			}
		}
	}
}

func TestUnitIndicesAreExactThroughTheFinitePart(t *testing.T) {
	var integrals []string
	for i, family := range paper.RuleSet().FourLoopFamilies() {
		if clitest.Thorough() || i%20 == 0 {
			integrals = append(integrals, family.Name+"(1,1,1,1,1,1,1,1,1,1,1)")
		}
	}
	for i, result := range expanded(t, series.Request{}, reduced(t, integrals...)) {
		if result.Order != 0 || len(result.Symbolic) > 0 || len(result.Terms) == 0 {
			t.Errorf("%s ends at eps^%d, with the symbols %v", integrals[i], result.Order, result.Symbolic)
		}
	}
}

func TestFaultyDecimalsAreRefused(t *testing.T) {
	for _, text := range []string{"M 0 1.5", "M 0 0.5e+00", "M 0 15.0e+00", "M 0 1.5x0e+00", "M x 1.5e+00", "M 0 1.5e+00\nM 2 1.5e+00"} {
		if parsed, err := stored.ParseDecimals(text); err == nil {
			t.Errorf("%q gives %v", text, parsed)
		}
	}
}
