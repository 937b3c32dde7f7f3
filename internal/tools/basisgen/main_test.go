package main

import (
	"os"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// The four-loop lines take some seconds, and are left to the check of all generated files in .ci/run.
func TestTableHasWhatThePapersRulesGive(t *testing.T) {
	table, err := os.ReadFile("../../engine/basis/tabulated/table.txt")
	if err != nil {
		t.Fatal(err)
	}
	lines, err := paperLines(t.Context(), paper.RuleSet())
	if err != nil || len(lines) < len(paper.RuleSet().Basis) {
		t.Fatalf("%d lines, %v", len(lines), err)
	}
	if !strings.Contains(string(table), strings.Join(lines, "")) {
		t.Error("the table is not current: run just generate")
	}
}
