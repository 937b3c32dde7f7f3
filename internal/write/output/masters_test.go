package output

import (
	"encoding/json"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// mastersSample has results in the user's masters, made up so that those cancel in the sample's expression.
// One master is asked for itself, and the other is in a family that has no rule.
func mastersSample(t *testing.T) sample {
	t.Helper()
	read := ownStatements(t, "Ib(2,1,1,1)\nIb(1,1,1,1)\nId(1,1,1,-1)", "Ib", "w", "Id", "w")
	first, second := catalog.MasterOf(read[1].Name.Integral), catalog.MasterOf(read[2].Name.Integral)
	overW := &amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: "w", Power: -1}}}
	term := func(factor *amplitude.Factor, master feynman.Master, above, below poly.Poly) Term {
		return Term{Factor: factor, Master: master, Coefficient: amplitude.InD(must(reconstruct.NewFunction(above, below)))}
	}
	return sample{name: "masters", terms: []string{"Ib(2,1,1,1)", "Ib(1,1,1,1)", "dia1"}, results: []Result{
		{Name: read[0].Name, Terms: []Term{term(overW, second, poly.New(-3, 1), poly.New(-4, 1))}},
		{Name: read[1].Name, Terms: []Term{term(one, first, poly.New(1), poly.New(1))}},
		labelled("dia1", term(one, paper.RuleSet().Master("M1"), poly.New(0, 1), poly.New(1)),
			term(one, first, poly.New(-3), poly.New(4)), term(overW, second, poly.New(3, -1), poly.New(-8, 2))),
	}}
}

func TestSystemsLoadOwnMasters(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	for _, d := range slices.Concat(drivers, kiraDrivers[1:]) {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			d.check(t, mastersSample(t))
		})
	}
}

func TestAMasterHasNoRule(t *testing.T) {
	s := mastersSample(t)
	for format, rule := range map[string]string{"form-table": "Fill Ib(1,1,1,1)", "reduce": "Ib(1,1,1,1) =>", "kira2form": "id Ib(1,1,1,1)"} {
		if got := s.written(t, format); strings.Contains(got, rule) || !strings.Contains(got, "Id(1,1,1,-1)") {
			t.Errorf("%s:\n%s", format, got)
		}
	}
	if again := ownStatements(t, s.written(t, "text"), "Ib", "w", "Id", "w"); len(again) != len(s.results) {
		t.Errorf("the text is read back as %d statements", len(again))
	}
}

// (d − 3)/(d − 4) is −1/(2ε) + 1, and 2 at d = 5.
func TestMastersStaySymbols(t *testing.T) {
	written := func(request series.Request, format string) string {
		var text strings.Builder
		request.KeepMasters = true
		table := must(series.Compute(t.Context(), paper.RuleSet(), mastersSample(t).results[:1], request, 1))
		if err := formatNamed(t, format).WriteSeries(t.Context(), &text, table, 1); err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(text.String()), " ")
	}
	atFive := series.Request{D: big.NewRat(5, 1), Digits: 3}
	for _, c := range []struct {
		request      series.Request
		format, want string
	}{
		{series.Request{}, "text", "= + (-1/2)*w^-1*Id(1,1,1,-1)*eps^-1 + (1)*w^-1*Id(1,1,1,-1) + O(eps^1) + O(eps^1)*Id(1,1,1,-1)"},
		{series.Request{Order: -2}, "text", "= + O(eps^-1) + O(eps^-1)*Id(1,1,1,-1)"},
		{series.Request{Digits: 2}, "json", `"masters":["Id(1,1,1,-1)"],"series":[ {"power":-1,"factor":"w^-1","master":"Id(1,1,1,-1)","exact":"-1/2","value":"-0.50"}`},
		{series.Request{}, "form", "CFunctions Ib, Id; id Ib(2,1,1,1) = ( (-1/2)*w^(-1)*Id(1,1,1,-1)*eps^(-1)"},
		{atFive, "text", "= + (2.00)*w^-1*Id(1,1,1,-1)"},
		{atFive, "kira2math", "*w^(-1)*Id[1,1,1,-1]"},
	} {
		if got := written(c.request, c.format); !strings.Contains(got, c.want) || c.format == "json" && !json.Valid([]byte(got)) {
			t.Errorf("%s: no %s in %s", c.format, c.want, got)
		}
	}
	for _, format := range FormatNames() {
		if got := written(series.Request{}, format); !strings.Contains(got, "Only the coefficient is known up to O(eps^1)") {
			t.Errorf("%s does not say what the order means: %s", format, got)
		}
	}
}
