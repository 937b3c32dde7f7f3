package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

const (
	decayKinematics = `kinematics:
  incoming_momenta: [q]
  kinematic_invariants: [[s, 2]]
  scalarproduct_rules: [[[q, q], s]]
`
	softKinematics = `kinematics:
  incoming_momenta: [q, a, b, v, u]
  kinematic_invariants: [[s, 2]]
  scalarproduct_rules: [[[q, q], s], [[a, a], 0], [[b, b], 0], [[a, b], 2], [[v, v], 1], [[u, u], 1], [[u, v], 3], [[a, v], 1]]
`
	twoBodies   = "cut(k.k)*cut((q-k).(q-k))"
	threeBodies = "cut(k.k)*cut(l.l)*cut((q-k-l).(q-k-l))"
)

func cutEntry(name, loops, cut string, propagators ...string) string {
	return familyEntry(name, loops, propagators...) + "    cut_propagators: [" + cut + "]\n"
}

func threeBodyFamily(name, third string) string {
	return cutEntry(name, "k, l", "1, 2, 3", "k", "l", third, "q-k", "q-l")
}

func cutIntegrandFlags(t *testing.T, loops string) []string {
	return []string{"reduce", "--loop-momenta", loops, "--kinematics", filepath.Join(configOf(t, "", softKinematics), "kinematics.yaml")}
}

// expectVanishing reduces expressions in one job, and checks for each whether it is 0.
func expectVanishing(t *testing.T, isZero map[string]bool, args ...string) {
	t.Helper()
	var input strings.Builder
	var expressions []string
	for expression := range isZero {
		fmt.Fprintf(&input, "x%d = %s;\n", len(expressions), expression)
		expressions = append(expressions, expression)
	}
	output := "\n" + clitest.Output(t, input.String(), args...)
	for i, expression := range expressions {
		if got := strings.Contains(output, fmt.Sprintf("\nx%d = 0\n", i)); got != isZero[expression] {
			t.Errorf("x%d = %s: being 0 is %t, in%s", i, expression, got, output)
		}
	}
}

// rising writes Γ(x + n)/Γ(x).
func rising(x string, n int) string {
	text := "1"
	for i := range n {
		text += fmt.Sprintf("*(%s + %d)", x, i)
	}
	for i := range -n {
		text += fmt.Sprintf("/(%s - %d)", x, i+1)
	}
	return text
}

// The massless three-body phase space is (s12·s13·s23)^(d/2 − 2) on s12 + s13 + s23 = s, a Dirichlet distribution.
// Lines 4 and 5 are s23 and s13.
func TestThreeBodyPhaseSpace(t *testing.T) {
	isZero := map[string]bool{"ps(1,1,1,0,0)": false, "ps(0,1,1,1,1)": true, "ps(1,1,-1,1,1)": true}
	for a := -2; a <= 2; a++ {
		for b := -2; b <= 2; b++ {
			mean := fmt.Sprintf("s^(%d)*%s*%s/(%s)", -a-b, rising("d/2-1", -a), rising("d/2-1", -b), rising("3*d/2-3", -a-b))
			isZero[fmt.Sprintf("ps(1,1,1,%d,%d) - %s*ps(1,1,1,0,0)", a, b, mean)] = true
		}
	}
	for _, third := range []string{"q-k-l", "k+l-q"} {
		expectVanishing(t, isZero, "reduce", "--families", configOf(t, familiesFile(threeBodyFamily("ps", third)), decayKinematics))
	}
}

// The two-body phase space is a constant times λ^((d − 3)/2), with λ = (s − x − y)² − 4xy.
// A dot on q² − x is the derivative by x. At s = 9, x = 1 and y = 2, λ is 28, and its derivatives are −20, −16 and ∂x∂y λ = −2.
func TestTwoBodyPhaseSpace(t *testing.T) {
	config := configOf(t, familiesFile(
		cutEntry("f", "k", "1, 2", "[k, 1]", "[q-k, 2]"),
		cutEntry("g", "k", "1, 2", "3*(2-k^2)", "(k-q)^2-1"),
		familyEntry("uncut", "k", "[k, 1]", "[q-k, 2]"),
		cutEntry("half", "k", "1", "[k, 1]", "[q-k, 2]"),
	), decayKinematics)
	expectVanishing(t, map[string]bool{
		"f(2,1) + (d-3)/2*20/28*f(1,1)":                       true,
		"f(1,2) + (d-3)/2*16/28*f(1,1)":                       true,
		"f(2,2) - (d-3)/2*((d-5)/2*20*16/28^2 - 2/28)*f(1,1)": true,
		"g(1,1) - f(1,1)/3":                                   true,
		"g(2,1) + f(1,2)/9":                                   true,
		"f(1,0)":                                              true,
		"uncut(1,0)":                                          false,
		"uncut(1,1) - f(1,1)":                                 false,
		"half(1,1) - f(1,1)":                                  false,
		"half(1,0) - uncut(1,0)":                              false,
	}, "reduce", "--families", config, "--set", "s=9")
}

func TestCutsWithOpenInvariants(t *testing.T) {
	const phaseSpace = "cut(k.k-x)*cut((q-k).(q-k)-y)"
	flags := cutIntegrandFlags(t, "k")
	expectVanishing(t, map[string]bool{
		phaseSpace: false,
		"cut(k.k-x)*" + phaseSpace + " + (d-3)*(s-x+y)/((s-x-y)^2-4*x*y)*" + phaseSpace: true,
		"cut(y-k.k)*cut(x*(q-k).(q-k)-x^2) - " + phaseSpace + "/x":                      true,
	}, flags...)
	if got := clitest.Run(t, "f = cut(k.k-x)*cut((1-y)*k.v-1+y)", flags...); !strings.Contains(got.Stderr, "is taken to be") {
		t.Errorf("the sign of 1 - y goes unsaid: %v", got)
	}
}

func TestCutLinesAreShown(t *testing.T) {
	config := configOf(t, familiesFile(threeBodyFamily("ps", "q-k-l")), decayKinematics)
	for want, args := range map[string][]string{
		">3 cut<":               {"draw", "ps(1,1,1,1,1)"},
		"a cut line is missing": {"draw", "ps(0,1,1,1,1)"},
		"q-k-l, cut\n":          {"families"},
		"1 master":              {"basis"},
	} {
		if got := clitest.Run(t, "", append(args, "--families", config)...); !strings.Contains(got.Stdout+got.Stderr, want) {
			t.Errorf("%q lacks %q: %v", args, want, got)
		}
	}
}

func TestCutsInScripts(t *testing.T) {
	const kite = "Declare[{a, b, p}, Vector]; sp[p, p] = 1;\nNewBasis[f, {sp[a], sp[b], sp[a - p], sp[b - p], sp[a - b]}, {a, b}];\n"
	const fire = "Internal = {a, b}; External = {p}; Propagators = {a^2, b^2, (a - p)^2, (b - p)^2, (a - b)^2}; Replacements = {p^2 -> 1};\n"
	for _, script := range []string{
		kite + "AnalyzeSectors[f, {__}, CutDs -> {1, 0, 0, 1, 1}]",
		kite + "AnalyzeSectors[f, {1, _, _, 1, 1}]",
		fire + `RESTRICTIONS = {{-1, 0, 0, 0, 0}, {0, 0, 0, -1, 0}, {0, 0, 0, 0, -1}}; PrepareIBP[]; Prepare[]; SaveStart["f"]`,
	} {
		path := filepath.Join(t.TempDir(), "kite.m")
		must(t, os.WriteFile(path, []byte(script), 0o600))
		expectVanishing(t, map[string]bool{
			"f(1,1,1,1,0)": true, "f(0,1,1,0,1)": true, "f(1,0,0,1,1)": false,
			"f(1,1,1,1,1) - (3*d-8)*(3*d-10)/(d-4)^2*f(1,0,0,1,1)": true,
		}, "reduce", "--families", path)
	}
}

func TestCutsInIntegrands(t *testing.T) {
	expectVanishing(t, map[string]bool{
		threeBodies: false,
		"k.l*" + threeBodies + " - s/6*" + threeBodies:                      true,
		"k.k*" + threeBodies:                                                true,
		"k.k*cut(k.k)*" + threeBodies + " - " + threeBodies:                 true,
		"cut(k.k)^0*cut(l.l)*cut((q-k-l).(q-k-l))":                          true,
		"cut(-2*k.k)*cut(l.l)*cut((q-k-l).(q-k-l)) - " + threeBodies + "/2": true,
		"den(k.k)*den(l.l)*den((q-k-l).(q-k-l)) - " + threeBodies:           false,
	}, cutIntegrandFlags(t, "k,l")...)
}

// ∫ δ₊(k² − x)·δ(k·v − w) is a constant times (w² − x)^((d − 3)/2), and ∫ δ₊(k²)·δ(k·a − x)·δ(k·b − y) one times (x·y)^(d/2 − 2).
func TestCutLinearLines(t *testing.T) {
	const soft, massive = "cut(k.k)*cut(k.v-1)", "cut(k.k-1)*cut(k.a-1)*den(k.b)"
	expectVanishing(t, map[string]bool{
		soft: false,
		"cut(k.k)^2*cut(k.v-1)^2 + (d-3)*(d-5)/2*" + soft:                                        true,
		"cut(k.k)*cut(1-k.v)^2 + (d-3)*" + soft:                                                  true,
		"cut(k.k)*cut(k.a-1)^2*cut(k.b-1) - (d/2-2)*cut(k.k)*cut(k.a-1)*cut(k.b-1)":              true,
		"cut(k.k)*cut(k.a-1)*den(k.b)":                                                           true, // It is scaleless.
		massive + "*den(k.b) - (2-d/2)*" + massive:                                               true, // Uncut, it has a rapidity divergence.
		soft + "*den(k.a)*den(k.k-2*k.a) + " + soft + "*den(k.a)^2/2":                            true, // k·a has one sign.
		"cut(k.v)*den(k.k-1)*den(k.u)":                                                           false,
		"cut(k.v)*den(k.k-1)*den(k.u) - cut(k.v)*den(k.k-1)*den(-k.u)":                           true,
		"cut(k.v)^2*den(k.k-1)*den(1+k.u)*den(k.a) + cut(k.v)^2*den(k.k-1)*den(1-k.u)*den(-k.a)": true,
	}, append(cutIntegrandFlags(t, "k"), "--set", "a.u=2")...)
}

func TestEnergyFlowsAsWritten(t *testing.T) {
	expectVanishing(t, map[string]bool{
		"cut(k.k)*den(1-2*k.v) - cut(k.k)*den(1+2*k.v)":                           false,
		"cut(k.k)*den(1-2*k.v) - cut((-k).(-k))*den(1+2*k.v)":                     true,
		"cut(k.k)*den(1-2*k.v) - cut(k.k, -k)*den(1+2*k.v)":                       true,
		"cut(k.k)*den(1-2*k.v) - cut(k.k)*den(1-2*k.u)":                           false,
		"cut(k.k)*cut(1-k.a)*cut(2-k.b) - cut(k.k)*cut(2-k.a)*cut(1-k.b)":         true,
		"cut((v-k).(v-k))*den(k.k-2) - cut(k.k)*den((k-v).(k-v)-2)":               true,
		"cut((k-v).(k-v))*den(k.k-2) - cut(k.k)*den((k-v).(k-v)-2)":               false,
		"cut((k-v).(k-v))*den(k.k-2) - cut(k.k)*den((k+v).(k+v)-2)":               true,
		"cut(k.k)*cut(1-k.a)*cut(2-k.v) - cut(k.k)*cut(1+k.a)*cut(2+k.v)":         false,
		"cut(k.k)*cut(1-k.a)*cut(2-k.v) - cut((-k).(-k))*cut(-1-k.a)*cut(-2-k.v)": true,
	}, cutIntegrandFlags(t, "k")...)
	config := configOf(t, familiesFile(
		cutEntry("f", "k", "1", "k", "[k-q, 2]"), cutEntry("g", "k", "1", "q-k", "[k, 2]"),
		cutEntry("h", "k", "1", "(q-k)^2", "[k, 2]"), cutEntry("other", "k", "1", "(k-q)^2", "[k, 2]"),
	), decayKinematics)
	expectVanishing(t, map[string]bool{"f(1,1) - g(1,1)": true, "f(1,1) - h(1,1)": true, "f(1,1) - other(1,1)": false},
		"reduce", "--families", config, "--set", "s=1")
}

func TestRealignedFinalStateIsNoted(t *testing.T) {
	for third, isNoted := range map[string]bool{"q-k-l": false, "k+l-q": true} {
		config := configOf(t, familiesFile(threeBodyFamily("ps", third)), decayKinematics)
		if got := clitest.Run(t, "ps(1,1,1,1,1)", "reduce", "--families", config); strings.Contains(got.Stderr, "one final state") != isNoted {
			t.Errorf("with the line %s: %q", third, got.Stderr)
		}
	}
}

func TestCutsWithoutMeaning(t *testing.T) {
	for integrand, message := range map[string]string{
		twoBodies + "*den(k.k)":                     "is 0 on the cut",
		twoBodies + "*den(2*k.q-s)":                 "is 0 on the cut",
		twoBodies + "*cut(2*k.k)":                   "have no product",
		"den(k.k-1)*cut(k.v)*den(k.u)*den(k.v-k.u)": "close in on the path",
		"cut(k.k-1)*den(1-k.a)*cut(k.b)":            "rapidity",
		"cut(k.k^2)":                                "cannot be cut",
		"cut(k.k, q-k)":                             "is no multiple of the square",
		"den(1+cut(k.k))":                           "not linear",
	} {
		expectFailure(t, clitest.Run(t, "x = "+integrand, cutIntegrandFlags(t, "k")...), exitBadInput, message)
	}
}

func TestCutMastersReadBack(t *testing.T) {
	const integrand = "cut(2-(v-k).(v-k))^2*den(k.k-3) + cut(-k.k, -k)*cut(2*k.v+2)^2"
	for _, flags := range [][]string{cutIntegrandFlags(t, "k"), append(cutIntegrandFlags(t, "k"), "--name-by-lines")} {
		result := clitest.Output(t, "x = "+integrand, flags...)
		if got := clitest.Output(t, result+"  - ("+integrand+")\n", flags...); got != "x = 0\n" || !strings.Contains(result, " = cut(") && !strings.Contains(result, "*cut(") {
			t.Errorf("%sless the integrand is %s", result, got)
		}
	}
}

func TestVerifyChecksCutFamilies(t *testing.T) {
	for _, config := range []string{
		configOf(t, familiesFile(threeBodyFamily("f", "k+l-q"), cutEntry("g", "k, l", "1, 2, 3", "-k^2", "q-k-l", "l", "k+l", "q-l")), decayKinematics),
		configOf(t, familiesFile(
			cutEntry("f", "k, l", "1, 2, 3", "k", "l", "1-k*v-l*v", "k+l", "k*v"),
			cutEntry("g", "k, l", "1, 2, 3", "-k", "l", "l*v-k*v-1", "k-l", "l*v"),
			cutEntry("h", "k, l", "1, 2, 3", "k", "l", "1+k*v-l*v", "k-l", "l*v"),
		), softKinematics),
		configOf(t, familiesFile(cutEntry("f", "k", "1", "k*v", "[k, 1]", "k*u"), cutEntry("g", "k", "1", "2*k*v", "[k, 1]", "-k*u")), softKinematics),
	} {
		if got := clitest.Output(t, "", "verify", "--families", config); !strings.Contains(got, " 0 failed") || !strings.Contains(got, "symmetries") {
			t.Errorf("got %s", got)
		}
	}
}

func TestAnotherCutIsAnotherJob(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "job")
	run := func(cut, first string) clitest.Outcome {
		config := configOf(t, familiesFile(cutEntry("f", "k", cut, "["+first+", 1]", "[q-k, 2]")), decayKinematics)
		return clitest.Run(t, "f(2,1)", "reduce", "--families", config, "--set", "s=9", "--workdir", folder)
	}
	if first, again := run("1", "k"), run("1", "1*k"); first.Code != 0 || again.Stdout != first.Stdout {
		t.Fatalf("got %v, and then %v", first, again)
	}
	for _, other := range [][2]string{{"", "k"}, {"1, 2", "k"}, {"1", "-k"}} {
		if got := run(other[0], other[1]); got.Code != exitBadInput {
			t.Errorf("with the cut %q and the line %s: %v", other[0], other[1], got)
		}
	}
}
