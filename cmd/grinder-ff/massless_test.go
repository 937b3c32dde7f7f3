package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// masslessConfig has massless propagator families, with the lines q² but for those of odd.
func masslessConfig(t *testing.T, square string) string {
	t.Helper()
	families := familiesFile(
		familyEntry("no", "a, b, c", "a", "b", "c", "c-p", "a-b+c-p", "a-p", "b-a", "c-b")+"    top_level_sectors: [255]\n",
		familyEntry("la", "a, b, c", "a", "b", "c", "c-p", "b-p", "a-p", "b-a", "c-b"),
		familyEntry("insertion", "a, b, c", "a", "b", "b-p", "a-p", "a-b", "c", "a-b+c"),
		familyEntry("kite", "a, b", "a", "b", "b-p", "a-p", "a-b"),
		familyEntry("odd", "a", "-3*a^2", "2*a+4*p"),
	)
	return configOf(t, families, "kinematics:\n  incoming_momenta: [p]\n  kinematic_invariants: [[s, 2]]\n  scalarproduct_rules: [[[p, p], "+square+"]]\n")
}

const (
	nonPlanar = "no(1,1,1,1,1,1,1,1)"
	// gScheme divides three loops by εG(1,1) each.
	gScheme = "(Gamma(2-2*eps)/Gamma(1-eps)^2/Gamma(1+eps))^3"
)

func TestMasslessMastersHaveValues(t *testing.T) {
	for _, c := range []struct{ name, square, args, want string }{
		{"finite at two loops", "-1", "expand x=-kite(1,1,1,1,1)", "x = + (6*zeta(3)) + O(eps^1)"},
		{"finite at three loops", "-1", "expand x=la(1,1,1,1,1,1,1,1) y=" + nonPlanar, "x = + (20*zeta(5)) + O(eps^1) y = + (20*zeta(5)) + O(eps^1)"},
		{"symbolic square", "s", "expand x=kite(1,1,1,1,1)", "x = + (6*zeta(3))*s^-5*(-s)^(-2*eps + 4) + O(eps^1)"},
		{"numeric square", "-4", "eval --d 4 --digits 6 x=-kite(1,1,1,1,1)", "x = 1.80309"},
		// The factors give −1/12, and G(1,1) is π^(3/2)/2 where 2p flows through it.
		{"factors of lines", "-1", "eval --d 3 --digits 6 x=odd(1,1)", "x = -0.232014"},
		{"Mincer's expansion", "-1", "expand --normalization none x=" + gScheme + "*no(1,2,1,2,1,1,1,1)",
			"x = + (-1)*eps^-3 + (3)*eps^-2 + (16)*eps^-1 + (-227/3 + 74*zeta(3) - 80*zeta(5)) + O(eps^1)"},
		{"Forcer's t105", "-1", "expand --order 2 --normalization none x=-eps*" + gScheme + "*insertion(1,1,1,1,1,1,1)",
			"x = + (6*zeta(3)) + (-12*zeta(3) + 1/10*pi^4)*eps + (-1/5*pi^4 + 102*zeta(5))*eps^2 + O(eps^3)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			words := strings.Fields(c.args)
			args := append([]string{words[0], "--families", masslessConfig(t, c.square)}, words[1:]...)
			expectEqual(t, strings.Join(strings.Fields(clitest.Output(t, "", args...)), " "), c.want)
		})
	}
}

func TestMasslessMastersWithoutValues(t *testing.T) {
	spacelike := masslessConfig(t, "-1")
	for _, flags := range [][]string{{"--order", "5"}, {"--order", "5", "--digits", "5"}} {
		args := append([]string{"expand", "--keep-masters", "--families", spacelike, nonPlanar}, flags...)
		got := clitest.Run(t, "", args...)
		if got.Code != exitShortSeries || !strings.Contains(got.Stderr, "end at eps^4") || !strings.HasSuffix(got.Stdout, "O(eps^5)\n") {
			t.Errorf("%v: got %+v", flags, got)
		}
	}
	for _, args := range [][]string{
		{"eval", "--keep-masters", "--d", "3.5", "--families", spacelike, nonPlanar},
		{"expand", "--keep-masters", "--families", masslessConfig(t, "1"), "odd(1,1)"},
	} {
		if got := clitest.Output(t, "", args...); !strings.Contains(got, "stays a symbol") {
			t.Errorf("%v: got %s", args, got)
		}
	}
}
