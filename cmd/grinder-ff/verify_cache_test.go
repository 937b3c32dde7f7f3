package main

import (
	"os"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// A run that used the cache would leave its rules there.
func TestVerifyUsesNoCache(t *testing.T) {
	folder := t.TempDir()
	families := fileWith(t, "Declare[{k, l}, Vector]; NewDsSet[f, {1 - sp[k], 1 - sp[l], 2 - sp[k-l]}, {k, l}];")
	stored := func() int {
		entries, err := os.ReadDir(folder)
		must(t, err)
		return len(entries)
	}
	text := clitest.Output(t, "", "verify", "--families", families, "--cache", folder)
	if !strings.Contains(text, "masters on the cut") {
		t.Errorf("no counts of masters in %s", text)
	}
	result := clitest.Output(t, "f(2,2,1)", "reduce", "--families", families, "--no-cache", "--format", "json")
	clitest.Output(t, result, "verify", "--families", families, "--cache", folder, "--result", "-")
	if stored() != 0 {
		t.Error("verify has used the cache")
	}
	clitest.Output(t, "f(2,2,1)", "reduce", "--families", families, "--cache", folder)
	if stored() == 0 {
		t.Error("reduce stores nothing either, so this test shows nothing")
	}
}
