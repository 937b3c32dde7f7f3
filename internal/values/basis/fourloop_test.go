package basis

import (
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/bubble"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func read(t *testing.T, families *catalog.Catalog, text string) []amplitude.Statement {
	statements, err := input.NewReader(families).Read("test", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return statements
}

// reduced returns the result of each integral in a list.
func reduced(t *testing.T, list string) []engine.Result {
	families := catalog.New(paper.RuleSet())
	var sums []*amplitude.Sum
	for _, statement := range read(t, families, list) {
		sums = append(sums, &statement.Sums[0])
	}
	recorder := engine.NewRecorder(families, engine.Options{})
	record := func(w *walk.Walker) ([]graph.Node, error) { return recorder.Record(w, sums) }
	results, _, err := engine.ReduceRecorded(t.Context(), paper.RuleSet(), record, dim.D.Dimension(), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func valueOf(t *testing.T, p point, result engine.Result) ball.Series {
	var sum partialSum
	for _, term := range result.Terms {
		value, err := p.values.Series(p.Ring, term.Master)
		if err != nil {
			t.Fatal(err)
		}
		above, below := univariate.Function(term.Coefficient).Expanded()
		sum.add(p.Quo(p.Mul(value, p.Polynomial(above, p.d)), p.Polynomial(below, p.d)))
	}
	return sum.total
}

func formulaValue(p point, integral rules.BasisIntegral) ball.Series {
	if !integral.Irreducible {
		return p.gammas(integral.Gammas)
	}
	return p.Mul(p.gammas(integral.Gammas), formulaOf(integral.Core)(p))
}

// A master with one more dot has a formula too, if the dot is on the right line. Its reduction knows nothing of
// the formulas, and relates that value to those of the master and of others in lower sectors.
func TestFourLoopValuesAgreeWithReductions(t *testing.T) {
	ruleSet := paper.RuleSet()
	families := catalog.New(ruleSet)
	var dotted []rules.BasisIntegral
	var list strings.Builder
	valued := 0
	for _, basis := range ruleSet.FourLoopBasis() {
		if !HasValue(ruleSet, feynman.Element{Rank: ruleSet.Rank(basis.Name), Name: basis.Name}) {
			continue
		}
		valued++
		corner, _ := catalog.WithLines(read(t, families, basis.Diagram)[0].Name.Integral)
		changesCore := false
		for line, n := range corner.Whole {
			integral := corner
			integral.Whole[line]++
			if n == 0 {
				continue
			}
			if more := ruleSet.NewBasisIntegral("dotted", integral); !more.Irreducible || formulaOf(more.Core) != nil {
				dotted = append(dotted, more)
				list.WriteString(more.Diagram + "\n")
				changesCore = changesCore || more.Core != basis.Core
			}
		}
		isShared := basis.Irreducible && ruleSet.FirstWithCore(&basis).Name != basis.Name
		if basis.Irreducible && !isShared && !changesCore {
			t.Errorf("no dot tests the formula for the core of %s", basis.Name)
		}
	}
	if valued != 27 {
		t.Errorf("%d four-loop masters have values", valued)
	}
	p := at(t, "37/11", 1)
	for i, result := range reduced(t, list.String()) {
		t.Run(dotted[i].Formula, func(t *testing.T) { checkEqual(t, p, formulaValue(p, dotted[i]), valueOf(t, p, result)) })
	}
}

// A recurrence leaves a periodic factor open. At integer indices, the paper's rules fix it.
func TestTwoLoopFormulasAtIntegerIndices(t *testing.T) {
	one, two := bubble.One, dim.Exponent{Whole: 2}
	for _, core := range []bubble.TwoLoop{
		bubble.WithMiddle("G", one), bubble.WithMiddle("G", two), bubble.WithMiddle("I", two),
		{Family: "J", Indices: [5]dim.Exponent{one, two, two, one, two}},
		{Family: "J", Indices: [5]dim.Exponent{two, two, one, two, one}},
	} {
		p := at(t, "37/11", 2)
		t.Run(core.String(), func(t *testing.T) {
			checkEqual(t, p, twoLoopFormula(core)(p), valueOf(t, p, reduced(t, core.String())[0]))
		})
	}
}

func TestNoTwoFourLoopMastersAreProportional(t *testing.T) {
	basis := paper.RuleSet().FourLoopBasis()
	for i, a := range basis {
		if slices.ContainsFunc(basis[:i], func(b rules.BasisIntegral) bool { return a.Core == b.Core && a.Gammas.Class() == b.Gammas.Class() }) {
			t.Errorf("%s is a rational function times an earlier master", a.Name)
		}
	}
}
