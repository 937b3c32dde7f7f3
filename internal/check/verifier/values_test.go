package verifier

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	reading "github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

func valueInput(t *testing.T, text string, settings reading.Settings) *reading.Input {
	t.Helper()
	in, err := reading.Open(paper.RuleSet(), settings)
	if err == nil {
		err = in.Read("text", strings.NewReader(text))
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func failedSuites(report *Report) (suites []string) {
	for _, failure := range report.Failures {
		suites = append(suites, failure.Suite)
	}
	slices.Sort(suites)
	return slices.Compact(suites)
}

func TestAWrongValueFails(t *testing.T) {
	const sunrise = "x = den(k.k - 1)*den(l.l - 1)*den((k + l + p).(k + l + p) - 1);"
	onShell := reading.Settings{LoopMomenta: []string{"k,l"}, Set: []string{"p.p=1"}}
	for _, c := range []struct {
		name, text string
		settings   reading.Settings
		isWrong    func(merging.Order, computed.Request) bool
		want       []string
	}{
		{"nothing", sunrise, onShell, func(merging.Order, computed.Request) bool { return false }, nil},
		{"one order", sunrise, onShell, func(order merging.Order, _ computed.Request) bool { return order == 1 }, []string{mergingSuite}},
		{"one master in both orders", sunrise, onShell,
			func(_ merging.Order, r computed.Request) bool { return strings.Count(r.Element.Name, "1") == 4 }, []string{recurrenceSuite}},
		{"every value alike", "M2b", reading.Settings{},
			func(_ merging.Order, r computed.Request) bool { return r.Center.Cmp(big.NewRat(4, 1)) < 0 }, []string{formulaSuite}},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := valueInput(t, c.text, c.settings)
			right := calculators(in.Families(), Options{})
			altered := func(ctx context.Context, order merging.Order, requests []computed.Request) ([]computed.Series, []error, error) {
				series, causes, err := right(ctx, order, requests)
				r := ball.NewConstants(200).Ring(ctx, 1)
				for i := range series {
					if c.isWrong(order, requests[i]) {
						series[i].Re = series[i].Re.Scale(r.Int(1).Add(r.Int(1).Shift(-45)))
					}
				}
				return series, causes, err
			}
			report, err := checkValues(t.Context(), in, Options{Seed: 1}, altered)
			if err != nil {
				t.Fatal(err)
			}
			if got := failedSuites(report); !slices.Equal(got, c.want) || report.Passed != (c.want == nil) {
				t.Errorf("got the failures %+v, want some in the suites %v", report.Failures, c.want)
			}
		})
	}
}

func TestValuesWithScalesAndPhases(t *testing.T) {
	for text, set := range map[string][]string{
		"x = den(k.k - m^2)*den((k + p).(k + p) - m^2);":                               {"p.p=9*m^2"},
		"x = den(k.k - m^2)*den(l.l)*den((l + p).(l + p));":                            {"p.p=s"},
		"x = den(k.k - 2)*den(l.l - 3)*den((k + l + p).(k + l + p));":                  {"p.p=-1"},
		"x = den(k.k)*den(l.l)*den((k + l + p).(k + l + p));":                          {"p.p=s"},
		"x = den(k.k)*den((k + p).(k + p))*den(l.l - m^2)*den((l + q).(l + q) - m^2);": {"p.p=s,q.q=m^2,p.q=t"},
		"x = den(k.v + w)*den(k.k)*den(l.l - M);":                                      {"v.v=1"},
	} {
		in := valueInput(t, text, reading.Settings{LoopMomenta: []string{"k,l"}, Set: set})
		report, err := Values(t.Context(), in, Options{Seed: 2})
		if err != nil || !report.Passed {
			t.Errorf("%s: got %+v, %v", text, report, err)
		}
	}
}

func TestAMasterWithoutAValueDoesNotPass(t *testing.T) {
	in := valueInput(t, "x = den(k.k - m^2)*den((k + p).(k + p));", reading.Settings{LoopMomenta: []string{"k"}, Set: []string{"p.p=s"}})
	report, err := Values(t.Context(), in, Options{})
	if err != nil || !slices.Equal(failedSuites(report), []string{computationSuite}) || !strings.Contains(report.Failures[0].Cause, "--set") {
		t.Errorf("got %+v, %v", report, err)
	}
}
