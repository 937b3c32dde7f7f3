package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// The phase space of two bodies with the squared masses x and y is a constant times λ^((d−3)/2)·s^(1−d/2)/Γ((d−1)/2),
// with Källén's λ(s, x, y).
func TestOperatorsOnTheTwoBodyPhaseSpace(t *testing.T) {
	const phaseSpace = "cut(k.k-x)*cut((q-k).(q-k)-y)"
	spell := strings.NewReplacer("B", phaseSpace, "L", "((s-x-y)^2-4*x*y)").Replace
	flags := []string{"-q", "--loop-momenta", "k", "--set", "q.q=s"}
	expectToVanish(t, flags, spell("diff(B,x) + (d-3)*(s-x+y)/L*B"), spell("diff(B,s) - ((d-3)*(s-x-y)/L + (1-d/2)/s)*B"),
		spell("shift(B,2) - L/2/(d-1)/s*B"), spell("shift(B,-2) - 2*(d-3)*s/L*B"))

	got := clitest.Output(t, "", append([]string{"equations", phaseSpace, "--by", "x", "--shift", "2"}, flags...)...)
	const triangle = "s^2 - 2*s*x - 2*s*y + x^2 - 2*x*y + y^2"
	for _, line := range []string{
		"diffx(1,1) = -(d - 3)*(s - x + y)/(" + triangle + ")",
		"shift2(1,1) = (" + triangle + ")/(2*(d - 1)*s)",
	} {
		if !strings.Contains(got, line+"\n") {
			t.Errorf("%s is missing in\n%s", line, got)
		}
	}
}

// A cut line keeps its value when its sign is turned, and a numerator does not. So each count of cuts with each sign is a case.
func TestOperatorsTakeCutLinesOfEitherSign(t *testing.T) {
	for name, c := range map[string]struct {
		family string
		zeros  []string
	}{
		"one cut": {kiraFamily(t, "k", "p.p=s", 2, "cut k^2-m", "z-(k-p)^2"), []string{
			"diff(f(1,1),m) - f(2,1)", "diff(f(1,1),z) + f(1,2)", "shift(f(1,0),2) + 2*m/d*f(1,0)", "shift(shift(f(1,1),2),-2) - f(1,1)",
		}},
		"two cuts with two signs": {kiraFamily(t, "k", "p.p=s", 2, "cut -k^2", "cut (p-k)^2-z"), []string{
			"diff(f(1,1),z) + (d-3)/(s-z)*f(1,1)", "shift(f(1,1),2) - (s-z)^2/2/(d-1)/s*f(1,1)", "shift(f(1,1),-2) - 2*(d-3)*s/(s-z)^2*f(1,1)",
		}},
		"three cuts": {kiraFamily(t, "k,l", "p.p=s", 3, "cut k^2", "cut l^2", "cut (p-k-l)^2"), []string{
			"diff(f(1,1,1),s) - (d-3)/s*f(1,1,1)", "shift(f(1,1,1),2) - s^2*(d-2)/3/(d-1)/(3*d-4)/(3*d-2)*f(1,1,1)",
		}},
		"three cuts with a mass": {kiraFamily(t, "k,l", "p.p=7", 4, "cut k^2", "cut l^2-m", "cut (p-k-l)^2", "3-(k-p)^2"), []string{
			"diff(f(1,1,1,1),m) - f(1,2,1,1)", "shift(shift(f(1,1,1,1),2),-2) - f(1,1,1,1)",
		}},
	} {
		t.Run(name, func(t *testing.T) { expectToVanish(t, []string{"-q", "--families", c.family}, c.zeros...) })
	}
}
