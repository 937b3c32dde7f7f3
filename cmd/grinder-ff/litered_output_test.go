package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// LiteRed would load j[t,1]^2 as j[t,2].
func TestNoProductOfOneLiteRedBasisIsWritten(t *testing.T) {
	const bases = `Declare[{k, l}, Vector];
NewDsBasis[t, {1 - sp[k], 2 - sp[k]}, {k}];
NewDsBasis[u, {1 - sp[l]}, {l}];
`
	path := filepath.Join(t.TempDir(), "bases.m")
	if err := os.WriteFile(path, []byte(bases), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, format := range []string{"mathematica", "kira2math"} {
		got := clitest.Output(t, "x = j[t,1,0]*j[u,1];\ny = j[t,0,1]*j[u,1];\nz = j[u,1];", "reduce", "--families", path, "--format", format)
		_, results, _ := strings.Cut(got, "LiteRed")
		if !strings.Contains(results, "t[1,0]^2") || !strings.Contains(results, "t[0,1]*t[1,0]") || strings.Count(results, "j[") != 1 {
			t.Errorf("%s:\n%s", format, got)
		}
	}
}
