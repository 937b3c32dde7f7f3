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
