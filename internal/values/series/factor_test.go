package series

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// P1·exp(γε) is 1/ε + 2 + (4 − π²/12)·ε + …, from which each of these follows by hand.
func TestFactorsAreExpanded(t *testing.T) {
	for _, c := range []struct {
		input string
		order int
		want  string
	}{
		{"M3h/pi^2", -1, "-2: -1/18; -1: -4/9; -1pi^-2: 1/3*zeta(3)"},
		{"P1*pi_^3/Pi^2", -1, "-1pi: 1"},
		{"P1*(Zeta[2] - Pi^2/6)", 2, ""},
		{"P1*Zeta[3]*I", -1, "-1I: zeta(3)"},
		{"P1*Gamma[1 + eps]", 0, "-1: 1; 0: 2 - EulerGamma"},
		{"P1*Gamma(2 - d/2)*Exp[eps*EulerGamma]", 0, "-2: 1; -1: 2; 0: 4"},
		{"P1*Gamma[1/2 + eps]", 0, "-1sqrt(pi): 1; 0log(2)*sqrt(pi): -2; 0sqrt(pi): 2 - EulerGamma"},
		{"P1*Gamma[1/2 + eps]*Gamma[-1/2 - eps]", 0, "-1pi: -2"},
		{"P1*mu^(2*eps)", 1, "-1: 1; 0: 2; 0log(mu): 2; 1: 4 - 1/12*pi^2; 1log(mu): 4; 1log(mu)^2: 2"},
		{"P1*(4*Pi)^(-d/2)", 0, "-1pi^-2: 1/16; 0log(4*Pi)*pi^-2: 1/16; 0pi^-2: 1/8"},
		{"P1*exp(I*Pi*eps)", 1, "-1: 1; 0: 2; 0I*pi: 1; 1: 4 - 7/12*pi^2; 1I*pi: 2"},
		{"P1/(d - xi)", 0, "-1(4 - xi)^-1: 1; 0(4 - xi)^-2: 2; 0(4 - xi)^-1: 2"},
		{"P1*log(1 + x*eps)", 1, "0x: 1; 1x: 2; 1x^2: -1/2"},
	} {
		if got := tableOf(t, Request{Order: c.order}, reduced(t, "a = "+c.input))[0]; brief(got) != c.want || got.Order != c.order {
			t.Errorf("%s: got %q through %d, want %q", c.input, brief(got), got.Order, c.want)
		}
	}
}

func TestFactorsJoinDecimals(t *testing.T) {
	for _, c := range []struct {
		input   string
		request Request
		want    string
	}{
		// 2 + ln 4π − γ, and at ε = 1/2, where P1 = π^(3/2), the value 2·π^(3/2)·π·exp(γ/2)/π².
		{"P1*(4*Pi)^eps*E^(-eps*EulerGamma)", Request{Digits: 8}, "[1.0000000 3.9538086]"},
		{"P1*(4*Pi)^eps*Gamma[eps]*Exp[eps*EulerGamma]/Pi^2", Request{Digits: 5, D: big.NewRat(3, 1)}, "[4.7309]"},
		// Γ(1)·Γ(2) is 1, which leaves π^(3/2).
		{"P1*Gamma[1/2 + eps]*Gamma[5/2 - eps]", Request{Digits: 5, D: big.NewRat(3, 1)}, "[5.5683]"},
	} {
		var values []string
		for _, term := range tableOf(t, c.request, reduced(t, "a = "+c.input))[0].Terms {
			values = append(values, term.Value+term.Factor.Symbols.String())
		}
		if got := fmt.Sprint(values); got != c.want {
			t.Errorf("%s: got %s, want %s", c.input, got, c.want)
		}
	}
}

func TestFactorsWithoutSeriesAreNamed(t *testing.T) {
	for _, factor := range []string{"f[d]", "Gamma[1/3 + eps]", "[d-4]", "log(eps)", "Zeta[1 + eps]"} {
		for _, request := range []Request{{}, {D: big.NewRat(3, 1), Digits: 3}} {
			results := reduced(t, "a = M1*"+factor)
			_, late := Compute(t.Context(), paper.RuleSet(), results, request, 1)
			early := request.Check([]amplitude.Statement{{Name: results[0].Name, Sums: []amplitude.Sum{{Factor: *results[0].Terms[0].Factor}}}})
			if late == nil || !strings.Contains(late.Error(), "the factor "+factor) || fmt.Sprint(early) != late.Error() {
				t.Errorf("%s: got %v before the work, and %v after it", factor, early, late)
			}
		}
	}
}
