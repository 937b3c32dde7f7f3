package series

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/opentest"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

var invariants = []string{"s", "t"}

func valueOfInvariant(name string) *big.Rat {
	return map[string]*big.Rat{"s": big.NewRat(7, 1), "t": big.NewRat(-3, 1)}[name]
}

// An openTerm is above/Π below times a factor and a master.
type openTerm struct {
	product, above string
	below          []string
}

// openResult builds the sum of some terms, and reduces the same sum with numbers for the invariants.
func openResult(t *testing.T, terms ...openTerm) (open, fixed []amplitude.Result) {
	t.Helper()
	open = make([]amplitude.Result, 1)
	text := "a = 0"
	for _, term := range terms {
		own := reduced(t, "a = "+term.product)[0].Terms[0]
		own.Coefficient = opentest.Coefficient(invariants, term.above, term.below...)
		open[0].Terms = append(open[0].Terms, own)
		fraction := "(" + strings.Join(slices.Concat([]string{term.above}, term.below), ")/(") + ")"
		text += " + " + term.product + "*" + strings.NewReplacer("s", "(7)", "t", "(-3)").Replace(fraction)
	}
	return open, reduced(t, text)
}

// withoutMasters builds a sum of coefficients times factors.
func withoutMasters(t *testing.T, terms ...openTerm) []amplitude.Result {
	t.Helper()
	for i := range terms {
		terms[i].product += "*M1"
	}
	open, _ := openResult(t, terms...)
	for i := range terms {
		open[0].Terms[i].Master = feynman.Master{}
	}
	return open
}

// sums adds up the decimals of each power and factor, with numbers for the invariants.
func sums(r Result) map[string]*big.Rat {
	all := map[string]*big.Rat{}
	for _, term := range r.Terms {
		value, _ := new(big.Rat).SetString(term.Value)
		if !term.Rational.IsZero() {
			function, _ := term.Rational.At(new(big.Rat), valueOfInvariant)
			value.Mul(value, function)
		}
		key := fmt.Sprint(term.Power, term.Factor.Format(dim.D), term.Master)
		all[key] = value.Add(value, cmp.Or(all[key], new(big.Rat)))
	}
	return all
}

func TestOpenSeriesAndValuesAgreeWithThoseAtNumbers(t *testing.T) {
	mixed := []string{"6", "d - 4", "2*d - 7", "s", "s + t", "d*s - 4*t", "d*s - 4*t", "d*s^2 - 3*s^2 - t^2"}
	for name, terms := range map[string][]openTerm{
		"apart":     {{"M3h", "d^3*s - t^2 + 5*d", []string{"d - 4", "d - 4", "3*d - 10", "s - t"}}, {"M3a", "d - 1", nil}},
		"mixed":     {{"M3h", "d^2*s - t", mixed}, {"M3a", "d*t + s^3", mixed[3:]}},
		"zero at 4": {{"M1*mu^(2*eps)", "d^2*s - 8*d*s + 16*s", []string{"d*t + s"}}},
		"factors": {
			{"M2b*CF*(4*pi)^eps*Gamma(eps)/pi^3", "s + d", []string{"d - 4", "d*t - 1"}},
			{"M2a*CF*2^d", "t", []string{"d + s"}},
			{"CF*M1", "1", []string{"d - 4", "t"}}, {"CF*M1*zeta(3)", "d", []string{"s"}},
		},
	} {
		open, fixed := openResult(t, terms...)
		for _, request := range []Request{{Order: 1}, {Order: 7, Normalization: numeric.None}, {Order: -2}, {D: big.NewRat(17, 5)}} {
			if request.Digits = 40; request.Order == 7 && name != "apart" || request.D != nil && name == "factors" {
				continue
			}
			got, want := sums(tableOf(t, request, open)[0]), sums(tableOf(t, request, fixed)[0])
			if len(got) != len(want) {
				t.Errorf("%s, %v: got %v, want %v", name, request, got, want)
			}
			for key, value := range want {
				ratio := new(big.Rat).Quo(cmp.Or(got[key], new(big.Rat)), value)
				if off, _ := ratio.Sub(ratio, big.NewRat(1, 1)).Float64(); math.Abs(off) > 1e-30 {
					t.Errorf("%s, %v: %s is off by %g", name, request, key, off)
				}
			}
		}
	}
}

func TestOpenTermsAreInTheNormalForm(t *testing.T) {
	open := withoutMasters(t, openTerm{"CF", "s + t", []string{"d*s^2 - 2*s^2 - 2*t^2"}})
	want := []amplitude.Coefficient{
		opentest.Coefficient(invariants, "1", "2", "s - t"),
		opentest.Coefficient(invariants, "s^2", "2", "s - t", "s - t", "s + t"),
	}
	got := tableOf(t, Request{Order: 1}, open)[0]
	same := func(term Term, c amplitude.Coefficient) bool {
		return !term.HasNumber() && term.Rational.Open().Equal(c.Open().Function)
	}
	if !slices.EqualFunc(got.Terms, want, same) {
		t.Errorf("got %v", got)
	}
}

func TestPolesCancelBetweenOpenTerms(t *testing.T) {
	// The sum is (Γ(1 + ε)·s − s + ε·t)/(ε·(s + t)), which is (t − γ·s)/(s + t) at ε = 0.
	below := []string{"d - 4", "s + t"}
	open := withoutMasters(t, openTerm{"Gamma(1 + eps)", "-2*s", below}, openTerm{"1", "2*s + d*t - 4*t", below})
	for _, request := range []Request{{Digits: 20}, {Digits: 20, D: big.NewRat(4, 1)}} {
		result := tableOf(t, request, open)[0]
		all := slices.Collect(maps.Values(sums(result)))
		if len(all) != 1 || all[0].FloatString(12) != "-1.760127413578" {
			t.Errorf("%v: got %v", request, result)
		}
	}
	open[0].Terms = open[0].Terms[1:]
	_, err := Compute(t.Context(), paper.RuleSet(), open, Request{Digits: 5, D: big.NewRat(4, 1)}, 1)
	if err == nil || !strings.Contains(err.Error(), "a pole of order 1 at d = 4") {
		t.Errorf("got the error %v", err)
	}
}

func TestIntegerPowersOfInvariantsJoinTheCoefficient(t *testing.T) {
	// The terms are s·(−2s)^(d − 3)/t and (−2s)^(d − 2)/(2t), which cancel, and (−2s)^(d − 3).
	open := withoutMasters(t, openTerm{"s*(-2*s)^(d-3)", "1", []string{"t"}}, openTerm{"(-2*s)^(d-2)", "1", []string{"2", "t"}}, openTerm{"(-2*s)^(d-3)", "1", nil})
	terms := tableOf(t, Request{Order: 2}, open)[0].Terms
	if len(terms) != 1 || terms[0].Factor.Format(dim.Eps) != "(-2*s)^(-2*eps)" || !terms[0].Rational.Open().Equal(opentest.Coefficient(invariants, "-2*s").Open().Function) {
		t.Errorf("got %v", terms)
	}
}
