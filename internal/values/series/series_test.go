package series

import (
	"fmt"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/topologies"
)

func statementsOf(t testing.TB, lines ...string) []amplitude.Statement {
	t.Helper()
	statements, err := input.NewReader(catalog.New(paper.RuleSet())).Read("test", strings.NewReader(strings.Join(lines, ";\n")+";"))
	if err != nil {
		t.Fatal(err)
	}
	return statements
}

func reduced(t testing.TB, lines ...string) []amplitude.Result {
	t.Helper()
	results, _, err := engine.Reduce(t.Context(), catalog.New(paper.RuleSet()), statementsOf(t, lines...), amplitude.Form{}, engine.Options{MaxMemory: 1 << 30})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func tableOf(t testing.TB, request Request, results []amplitude.Result) []Result {
	t.Helper()
	table, err := Compute(t.Context(), paper.RuleSet(), results, request, 2)
	if err != nil {
		t.Fatal(err)
	}
	return table.Results
}

// brief writes each term as "power factor: exact".
func brief(r Result) string {
	var terms []string
	for _, t := range r.Terms {
		terms = append(terms, fmt.Sprintf("%d%v: %v", t.Power, t.Factor.Symbols, t.Exact))
	}
	return strings.Join(terms, "; ")
}

func TestExactTerms(t *testing.T) {
	for _, c := range []struct {
		input   string
		request Request
		want    string
	}{
		{"Ib(1,1,1,1,1,1,1,1;0)", Request{}, "0: 1/9*pi^4"},
		{"Ic(1,1,1,1,1,1,1,1;0)", Request{}, "0: 2*pi^2*zeta(3) - 5*zeta(5)"},
		{"Ic(1,1,1,1,1,1,1,1;0)", Request{Order: -1}, ""},
		{"(d-4)*G(1,1,1,1,1)", Request{Order: 1}, "1: -12*zeta(3)"},
		{"M3h", Request{Order: -1}, "-2: -1/18*pi^2; -1: -4/9*pi^2 + 1/3*zeta(3)"},
		{"P1", Request{Order: 1}, "-1: 1; 0: 2; 1: 4 - 1/12*pi^2"},
		{"P1", Request{Order: 1, Normalization: numeric.GammaFunction}, "-1: 1; 0: 2; 1: 4 - 1/6*pi^2"},
		{"P1", Request{Normalization: numeric.None}, "-1: 1; 0: 2 - EulerGamma"},
		{"x*P1 + y*M1/(d-4)", Request{Order: -1}, "-2y: 1/4; -1x: 1; -1y: 1/2"},
		{"I(1,0)", Request{Order: 3}, ""},
	} {
		if got := tableOf(t, c.request, reduced(t, c.input))[0]; brief(got) != c.want || got.Order != c.request.Order {
			t.Errorf("%s: got %q through %d, want %q", c.input, brief(got), got.Order, c.want)
		}
	}
}

func TestIdIsFinite(t *testing.T) {
	got := tableOf(t, Request{Digits: 7}, reduced(t, "Id(1,1,1,1,1,1,1,1;0)"))[0].Terms
	if len(got) != 1 || got[0].Power != 0 || got[0].Exact == nil || got[0].Value != "8.438254" {
		t.Errorf("got %v", got)
	}
}

func TestReferenceCoefficients(t *testing.T) {
	text, err := os.ReadFile("testdata/basis-values.tsv")
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(text)) {
		var name, want string
		var power int
		if _, err := fmt.Sscanf(line, "%s eps^%d %s", &name, &power, &want); err != nil {
			continue // a value at one d
		}
		terms := tableOf(t, Request{Order: power, Digits: 30}, reduced(t, name))[0].Terms
		if got := terms[len(terms)-1]; got.Power != power || got.Exact == nil || strings.TrimRight(got.Value, "0") != want {
			t.Errorf("%s at eps^%d: got %v, want %s", name, power, got, want)
		}
		checked++
	}
	if checked != 42 {
		t.Errorf("checked %d coefficients", checked)
	}
}

// corners lists each three-loop family with unit indices.
func corners() (list []string) {
	for _, f := range topologies.Families() {
		if f.Loops() == 3 {
			list = append(list, f.Name()+"(1"+strings.Repeat(",1", len(f.Lines())-1)+")")
		}
	}
	return list
}

func TestCornersAreExactThroughSecondOrder(t *testing.T) {
	results := tableOf(t, Request{Order: 2}, reduced(t, corners()...))
	for _, r := range results {
		if r.Order != 2 || len(r.Terms) < 3 {
			t.Errorf("%v has %d terms, through eps^%d", r.Name, len(r.Terms), r.Order)
		}
	}
	if len(results) != 10 {
		t.Errorf("%d families", len(results))
	}
}

func TestExactAndNumericSeriesAgree(t *testing.T) {
	const order, digits = 9, 25
	results := reduced(t, "M3d", "M3e", "M3f", "M3g", "M3h", "M1*P1", "M3f/P1", "M1 + P2b/(d-4)^2", "J(1,1,3-d,1,1)", "Id(2,1,1,2,1,1,1,1;1)")
	numbers := numeric.NewEvaluator(paper.RuleSet())
	for _, normalization := range []numeric.Normalization{numeric.ExpGamma, numeric.GammaFunction, numeric.None} {
		for i, r := range tableOf(t, Request{Order: order, Normalization: normalization}, results) {
			want, err := numbers.Expand(t.Context(), groupsOf(t, results[i].Terms)[0].terms, r.Order, digits, normalization)
			if err != nil || len(want) != len(r.Terms) || len(want) < 3 {
				t.Fatalf("%v: %d exact terms and %d numeric ones, %v", r.Name, len(r.Terms), len(want), err)
			}
			for k, term := range r.Terms {
				if got, err := numbers.Value(t.Context(), term.Exact, digits); err != nil || term.Power != want[k].Power || got != want[k].Value {
					t.Errorf("%v, normalization %d: eps^%d has %s, %v, want %v", r.Name, normalization, term.Power, got, err, want[k])
				}
			}
		}
	}
}

func TestOrderIsTracked(t *testing.T) {
	table, _ := zeta.Tabulated("M3h")
	last := table.End() - 1
	for text, want := range map[string]int{
		"M3h": last, "M3h/(d-4)^3": last - 3, "(d-4)^2*M3h": last + 2, "M3h/(d-3)": last, "x*M3h/(d-4) + M3a": last - 1,
		"M3h/(d-4)^20": last - 20, "M3e/(d-4)^3": 14, "M1/(d-4)^30": maxDepth - 32,
	} {
		got := tableOf(t, Request{Order: 14}, reduced(t, text))[0]
		if got.Order != want || got.Terms[len(got.Terms)-1].Power != want {
			t.Errorf("%s is known through eps^%d, want %d", text, got.Order, want)
		}
	}
	got := tableOf(t, Request{Order: last + 2, Digits: 10}, reduced(t, "M3h"))[0]
	for _, term := range got.Terms {
		if (term.Exact != nil) != (term.Power <= last) || term.Value == "" {
			t.Errorf("got %v, and the table ends at %d", term, last)
		}
	}
	if got.Order != last+2 || len(got.Terms) != len(table.Terms)+2 {
		t.Errorf("got %d terms through eps^%d", len(got.Terms), got.Order)
	}
}

func TestNumericScalesGoIntoDecimalsOnly(t *testing.T) {
	results := reduced(t, "P1")
	four := feynman.ScalePower{Base: feynman.Base{Numerator: 4, Denominator: 1}, Exponent: dim.Exponent{Whole: -1, Halves: 1}}
	results[0].Terms[0].Factor = &amplitude.Factor{Scale: feynman.Scale{four}}
	if got := tableOf(t, Request{}, results)[0]; brief(got) != "-1: 1; 0: 2" || len(got.Terms[0].Factor.Scale) != 1 {
		t.Errorf("got %v", got)
	}
	// 4^(1−ε)·(1/ε + 2) = 4/ε + 8 − 4·ln 4.
	if got := tableOf(t, Request{Digits: 6}, results)[0].Terms[1]; got.Value != "2.45482" || got.Exact != nil || got.Factor.Scale != nil {
		t.Errorf("got %v", got)
	}
	// G(1,1) is π^(3/2) at d = 3.
	if got := tableOf(t, Request{D: big.NewRat(3, 1), Digits: 6}, results)[0].Terms[0]; got.Value != "11.1367" || got.Factor.Scale != nil {
		t.Errorf("got %v", got)
	}
}

// BenchmarkExpand measures what an exact expansion adds to a reduction. Each run starts without any series of the basis.
func BenchmarkExpand(b *testing.B) {
	var table []string
	for n := range 1 << 10 {
		table = append(table, fmt.Sprintf("Id(%d,%d,%d,%d,%d,%d,%d,%d;%d)", 1+n&1, 1+n>>1&1, 1+n>>2&1, 1+n>>3&1, 1+n>>4&1, 1+n>>5&1, 1+n>>6&1, 1+n>>7&1, n>>8))
	}
	for _, c := range []struct {
		name  string
		input []string
	}{{"one", []string{"Id(2,2,2,2,2,2,2,2;2)"}}, {"corners", corners()}, {"table", table}} {
		b.Run(c.name, func(b *testing.B) {
			results := reduced(b, c.input...)
			for b.Loop() {
				tableOf(b, Request{Order: 2}, results)
			}
		})
	}
}

func groupsOf(t *testing.T, terms []amplitude.ResultTerm) []group {
	t.Helper()
	c, err := newCalculator(paper.RuleSet(), nil, Request{Digits: 1})
	if err != nil {
		t.Fatal(err)
	}
	p, err := c.newPass(&task{reduced: &amplitude.Result{Terms: terms}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p.groups
}
