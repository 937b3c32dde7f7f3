package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestValuesFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "values.txt")
	if err := os.WriteFile(path, []byte("\uFEFF# one loop\r\nI(1,2) = -1/eps + O(eps)\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expectEqual(t, clitest.Output(t, "", "expand", "--values", path, "M1"), "M1 =\n  + (-1/2)*eps^-1\n  + (-1)\n  + O(eps^1)\n")
	short := clitest.Run(t, "", "expand", "-q", "--values", path, "--order", "2", "-o", path+".out", "M1")
	expectFailure(t, short, exitShortSeries, "the series of I(1,2) at "+path+":2:1 has O(eps^1), and is needed through eps^2")
	expectFailure(t, clitest.Run(t, "", "eval", "-q", "--values", path, "--d", "3", "M1"), exitBadInput, path+":2:1: I(1,2) is given as a series")
	expectFailure(t, clitest.Run(t, "M1 = 1/eps + O(1)", "expand", "-q", "--values", "-", "M1"), exitBadInput, "<stdin>:1:1: the value of M1")
	expectFailure(t, clitest.Run(t, "M1", "expand", "--values", "-"), exitBadInput, "standard input cannot give both")
}

// Times e^(γε) or 1/Γ(1 + ε), the tadpole Γ(1 − d/2) is Γ(−3/4)·(1 + (γ + ψ(−3/4))·ε) near d = 7/2.
func TestValuesFileAroundAFraction(t *testing.T) {
	const file = "normalization = gamma\nden(1 - k.k)^2 = 2/(4 - d)\n"
	for normalization, slope := range map[string]string{"exp": "11.200", "gamma": "11.200", "none": "13.991"} {
		got := clitest.Output(t, file, "expand", "--values", "-", "--around", "7/2", "--order", "1", "--digits", "5",
			"--normalization", normalization, "--loop-momenta", "k", "x = den(1 - k.k)")
		expectEqual(t, got, "# Series with d = 7/2 - 2*eps.\nx =\n  + (-4.8341)\n  + ("+slope+")*eps\n  + O(eps^2)\n")
	}
}
