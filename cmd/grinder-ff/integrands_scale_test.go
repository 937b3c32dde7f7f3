package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// Each integrand at −2ω = 1 is compared with one that has its ω written out, and needs no flag.
func TestScaleGivesEachLoopMomentumInANumeratorItsDimension(t *testing.T) {
	inSymbols := strings.NewReplacer("H(k)", "(-2*w)*den(-2*w - 2*k.v)", "H(l)", "(-2*w)*den(-2*w - 2*l.v)", "ONE", "(-2*w)", "PER", "/(-2*w)")
	inNumbers := strings.NewReplacer("H(k)", "den(1 - 2*k.v)", "H(l)", "den(1 - 2*l.v)", "ONE", "1", "PER", "")
	const sunset = "*H(k)*H(l)*den(-k.k)*den(-l.l)^2*den(-(k - l).(k - l))"
	for _, integrand := range []string{
		"k.v*H(k)*den(-k.k)", "k.q^2*H(k)*den(-k.k)^2", "k.q*k.r*k.v*H(k)*H(k)*den(-k.k)", "(CF*k.v + q.r)*H(k)*den(-k.k)",
		"(ONE + 2*k.v)^2 PER PER*H(k)*den(-k.k)", "(ONE + 2*k.v)^4 PER PER PER PER*H(k)*den(-k.k)", "(k.k + 3*ONE*k.v)*H(k)*den(-k.k)^2",
		"(k.v + l.v)^2" + sunset, "(k.v + l.v)^4" + sunset, "k.q*l.q*k.l" + sunset, "(k + l).q^2" + sunset,
	} {
		flags := []string{"reduce", "-q", "--loop-momenta", "k,l"}
		want := clitest.Run(t, "x = "+inSymbols.Replace(integrand), flags...)
		got := clitest.Run(t, "x = "+inNumbers.Replace(integrand), append(flags, "--scale")...)
		if got.Stdout != want.Stdout || !strings.Contains(want.Stdout, "(-2*w)^(") {
			t.Errorf("%s: got %+v, want %+v", integrand, got, want)
		}
	}
}

func TestScaleSaysWhereAnIntegrandKeepsItsNumbers(t *testing.T) {
	for integrand, note := range map[string]string{
		"den(-k.k)*den(-(k + p).(k + p))":      "--scale is not applied",
		"den(1 - k.k)^2":                       "--scale is not applied",
		"den(1 - 2*k.v)*den(-k.k - 2*k.p + 2)": "takes every external vector to be without dimension",
	} {
		got := clitest.Run(t, "x = "+integrand, "reduce", "--scale", "--loop-momenta", "k", "--set", "p.p=-1,p.v=0")
		if got.Code != 0 || !strings.Contains(got.Stderr, note) {
			t.Errorf("%s: got %+v", integrand, got)
		}
	}
}

func TestAFolderKeepsTheNumberOfLoops(t *testing.T) {
	const input = "x = den(1 - 2*k.v)*den(-k.k)*(1 + den(1 - 2*l.v)*den(-l.l));"
	dir := newFolder(t)
	want := clitest.Output(t, input, "reduce", "--loop-momenta", "k,l", "--loops", "2", "--workdir", dir)
	expectEqual(t, want, "x =\n  + (1)*M2a\n")
	expectEqual(t, jobStep(t, "merge", dir), want)
}
