package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestValuesAndMastersStayWithAJob(t *testing.T) {
	config, folder := configOf(t, familiesFile(oneLoop("f")), ""), filepath.Join(t.TempDir(), "job")
	plan := []string{"job", "plan", "--workdir", folder, "--families", config, "--masters", fileWith(t, "f[2,1]")}
	clitest.Output(t, "x = w*f(1,1)", append(plan, "--set", "w=-2/4")...)
	clitest.Output(t, "x = w*f(1,1)", append(plan, "--set", "w=-1/2")...)
	expectEqual(t, clitest.Output(t, "", "job", "merge", "--complete", "--workdir", folder), "x =\n  + (-1/(4*(d - 3)))*f(2,1)\n")
	for _, other := range [][]string{{"--set", "w=-1"}, {"--set", "w=-1/2", "--masters", fileWith(t, "f[1,2]")}} {
		if got := clitest.Run(t, "x = w*f(1,1)", append(plan, other...)...); got.Code != exitBadInput {
			t.Errorf("%v is taken for the same job: %+v", other, got)
		}
	}
	expectFailure(t, clitest.Run(t, "f(1,1)", "reduce", "--families", config, "--set", "s=1"), exitBadInput, "s is no invariant")
	expectFailure(t, clitest.Run(t, "I(1,1)", "reduce", "--set", "s=1"), exitBadInput, "needs --families")
}

// f(2,1) is −∂f(1,1)/∂w, and g is f at −2w = 1.
func TestSavedResultsInOwnMasters(t *testing.T) {
	config := configOf(t, familiesFile(oneLoop("f"), familyEntry("g", "l", "l*v - 1/2", "l")), "")
	for terms, code := range map[string]int{
		`"f(2,1)","terms":[{"basis":"f(1,1)","factor":"w^-1","num":["3","-1"]`: 0,
		`"f(2,1)","terms":[{"basis":"f(1,1)","factor":"w^-2","num":["3","-1"]`: exitFailure,
		`"f(2,1)","terms":[{"basis":"f(1,1)","factor":"w^-1","num":["4","-1"]`: exitFailure,
		`"g(2,1)","terms":[{"basis":"g(1,1)","num":["-6","2"]`:                 0,
	} {
		got := clitest.Run(t, `{"version":1,"results":[{"name":`+terms+"}]}]}", "verify", "--families", config, "--result", "-")
		if got.Code != code {
			t.Errorf("%s: %+v", terms, got)
		}
	}
}

func TestFamiliesDescribesFoundRules(t *testing.T) {
	config := configOf(t, familiesFile(familyEntry("f", "l", "l", "l + p"), familyEntry("g", "l", "[l, 1]", "l - p")), "")
	got := strings.Join(strings.Fields(clitest.Output(t, "", "families", "--families", config)), " ")
	const want = "f, sector 3 (b11) reduced by rules that are found when they are first needed one basis for f, g " +
		"assumed family f: there is no kinematics.yaml, so p is taken to be an external vector with p*p = 1"
	if !strings.Contains(got, want) {
		t.Errorf("no %q in %s", want, got)
	}
}

// With T(n) = ∫ 1/(k² − m²)ⁿ, T(2) is ∂T(1)/∂m², and T(1) is a multiple of m^(d − 2).
func TestOwnMastersThroughEveryStep(t *testing.T) {
	own := []string{"--families", configOf(t, familiesFile(familyEntry("f", "l", "[l, m^2]")), "")}
	run := func(stdin string, args ...string) string { return clitest.Output(t, stdin, append(args, own...)...) }
	const want = "f(2) =\n  + ((d - 2)/2)*m^-2*f(1)\n"
	expectEqual(t, run("f(2)", "reduce", "--no-cache"), want)
	expectEqual(t, run(want, "reduce", "--no-cache"), want)
	preferring := []string{"reduce", "--no-cache", "--masters", fileWith(t, "f[2]"), "--workdir", filepath.Join(t.TempDir(), "job")}
	expectEqual(t, run("f(1)", preferring...), "f(1) =\n  + (2/(d - 2))*m^2*f(2)\n")
	// The tadpole is Γ(1 − d/2)·m^(d−2), up to the sign of its line, and Γ(−3/2) is 2.36.
	expectEqual(t, run("f(2)", "eval", "--no-cache", "--d", "5", "--digits", "2"), "f(2) =\n  + (-3.5)*m^-4*(m)^(5)\n")
	if got := run("f(2)", "eval", "--no-cache", "--keep-masters", "--d", "5", "--digits", "2"); !strings.HasSuffix(got, "(1.5)*m^-2*f(1)\n") {
		t.Errorf("eval gives %s", got)
	}
}
