package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// massiveBubble returns the flags for the family bub, which has the invariants m2 and s.
func massiveBubble(t *testing.T) []string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range map[string]string{
		"integralfamilies.yaml": "integralfamilies:\n  - {name: bub, loop_momenta: [k], propagators: [[k, m2], [k + p, 0]]}\n",
		"kinematics.yaml":       "kinematics:\n  incoming_momenta: [p]\n  kinematic_invariants: [[s, 2], [m2, 2]]\n  scalarproduct_rules: [[[p, p], s]]\n",
	} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return []string{"--families", folder}
}

func TestOpenResultsReadBack(t *testing.T) {
	for _, flags := range [][]string{nil, {"--variable", "eps"}, {"--epsilon", "ep", "--variable", "ep"}, {"--dimension", "n"}} {
		args := slices.Concat([]string{"reduce", "-i", "-"}, massiveBubble(t), flags)
		first := clitest.Output(t, "a = CF*bub(3,2)/(s + m2) - bub(2,-2);\nbub(4,1);", args...)
		expectEqual(t, clitest.Output(t, first, args...), first)
	}
}

func TestAMasterWithoutAValueKeepsAnExactOpenCoefficient(t *testing.T) {
	// bub(2,1) is −(d − 2)/(2·m2·(m2 − s))·bub(1,0) + (d − 3)/(m2 − s)·bub(1,1).
	for args, want := range map[string]string{
		"eval --d 17/5":               "+ (-7/(10*m2*(m2 - s)))*bub(1,0)\n  + (2/(5*(m2 - s)))*bub(1,1)\n",
		"expand --order 1 --digits 5": "+ (1/(m2*(m2 - s)))*bub(1,0)*eps\n  + (-2/(m2 - s))*bub(1,1)*eps\n  + O(eps^2)\n",
	} {
		got := clitest.Run(t, "", slices.Concat(strings.Fields(args), massiveBubble(t), []string{"--keep-masters", "bub(2,1)"})...)
		if !strings.Contains(got.Stdout, want) {
			t.Errorf("%s: got %+v", args, got)
		}
	}
}

func TestAnInvariantsNameIsCheckedBeforeTheWork(t *testing.T) {
	args := slices.Concat([]string{"reduce", "--format", "form"}, massiveBubble(t), []string{"s = bub(1,1)"})
	expectFailure(t, clitest.Run(t, "", args...), 2, "it names both a statement and a symbol")
}

func TestASymbolThatSharesADenominatorWithAnInvariantCancels(t *testing.T) {
	args := append([]string{"reduce", "-i", "-"}, massiveBubble(t)...)
	got := clitest.Output(t, "a = CF*(s/(s + t) + t/(t + s))*bub(1,1) + bub(1,0)/(CF + CA);", args...)
	expectEqual(t, got, "a =\n  + (1)*(CF + CA)^-1*bub(1,0)\n  + (1)*CF*bub(1,1)\n")
}

func TestPowersOfASumOfEnergiesCancel(t *testing.T) {
	const bubble = "den(-w1 - w2 - 2*k.v)*den(-k.k)"
	got := clitest.Output(t, "", "reduce", "-q", "--loop-momenta", "k",
		"a = "+bubble+" - (-w2 - w1)^(d - 3)*M1", "b = 2^(1 - 2*eps)*"+bubble+" - (-2*w1 - 2*w2)^(1 - 2*eps)*M1", "c = "+bubble+"*(-w1 - w2)^(3 - d)")
	expectEqual(t, got, "a = 0\nb = 0\nc =\n  + (1)*M1\n")
}
