package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestScaleHeedsTheValueAndTheNameOfTheEnergy(t *testing.T) {
	for _, c := range []struct{ flags, input, output, note string }{
		{"--set w=-1", "I(1,1)", "(1)*(2)^(d - 2)*M1", ""},
		{"--set w=-1/2", "I(1,1)", "(1)*M1", ""},
		{"--set w=-3", "x = I(1,2) - den(1 + k.v/w)*den(-k.k)^2;", "x = 0", "leaves your families at the residual energies"},
		{"--set w=-1/2", "x = den(1 + k.v/w)*den(-k.k);", "(1)*M1", "leaves your families at the residual energies"},
		{"--energy om", "x = I(1,1) - den(1 - 2*k.v)*den(-k.k);", "x = 0", ""},
		{"--set w=1", "I(1,1)", "(-2*w)^(d - 2)", "keeps the symbol w"},
		{"--set p.p=-2", "G(1,1)", "(-p^2)^(d/2 - 2)", "does not put in what --set says of p"},
		{"", "x = den(2 - 2*k.v)*den(-k.k);", "(1/8)*(2)^(d)*M1", "has another number for it"},
	} {
		got := clitest.Run(t, c.input, append([]string{"reduce", "--scale", "--loop-momenta", "k"}, strings.Fields(c.flags)...)...)
		if !strings.Contains(got.Stdout, c.output) || !strings.Contains(got.Stderr, c.note) || (got.Stderr == "") != (c.note == "") {
			t.Errorf("%s %s: got %+v", c.flags, c.input, got)
		}
	}
}

func TestRenamedMastersAreTheSameInAFolderAndPassTheCheck(t *testing.T) {
	config := configOf(t, familiesFile(
		familyEntry("f", "l", "l*v + w", "l*v + 2*w", "l"),
		familyEntry("h", "l", "l*v + 3*w", "l^2 - w^2"),
		familyEntry("t", "l", "l^2 - w^2"),
	), "")
	job := []string{"--families", config, "-i", fileWith(t, "f(1,2,1)\nx = t(2) + w*h(1,1)*w^-2;\n")}
	for _, form := range [][]string{{}, {"--variable", "eps"}, {"--scale"}} {
		reduce := slices.Concat([]string{"reduce", "--format", "json"}, job, form)
		want := clitest.Output(t, "", reduce...)
		dir := newFolder(t)
		expectEqual(t, clitest.Output(t, "", append(reduce, "--workdir", dir)...), want)
		expectEqual(t, jobStep(t, "merge", dir, "--format", "json"), want)

		verify := append([]string{"verify", "--result", "-"}, job...)
		clitest.Output(t, want, verify...)
		if got := clitest.Run(t, strings.Replace(want, "-4*w", "-6*w", 1), verify...); got.Code != exitFailure {
			t.Errorf("a wrong scale gives %+v", got)
		}
	}
}

// The one-loop bubble with masses 0 and m, at p² = 7: (d − 2)/(2m(7 − m)) and −(d − 3)/(7 − m), for a long m.
func TestLongNumbersAreReduced(t *testing.T) {
	config := configOf(t, familiesFile(familyEntry("f", "l", "l^2 - m", "(l + p)^2")),
		"kinematics:\n  incoming_momenta: [p]\n  kinematic_invariants: [[m, 2]]\n  scalarproduct_rules: [[[p, p], 7]]\n")
	got := clitest.Output(t, "", "reduce", "-q", "--families", config, "--set", "m=100000000000000000000000000000007", "f(2,1)")
	expectEqual(t, got, `f(2,1) =
  + (-(d - 2)/20000000000000000000000000000001400000000000000000000000000000000)*f(1,0)
  + ((d - 3)/100000000000000000000000000000000)*f(1,1)
`)
}
