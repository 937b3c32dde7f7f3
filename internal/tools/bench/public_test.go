package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestAPublicProblemIsTimedAndChecked(t *testing.T) {
	root := t.TempDir()
	folder := filepath.Join(root, "small")
	if err := os.CopyFS(folder, os.DirFS("testdata/families/sunrise")); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{problemIntegrals: "sunrise[2, 1, 0, 0, 0]\nsunrise[1,0,0,0,0]\n", problemMasters: "sunrise[2,2,0,0,0]\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"--binary", clitest.Command(t).Path, "--residues", "../../../recursion/testdata/residues.tsv", "--public", root}
	opts, err := parseOptions(args, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := run(t.Context(), opts, &report); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| small | CPU time of `expand`", "| small | Wall time on one thread", "| small | `verify --result`"} {
		if !strings.Contains(report.String(), want) {
			t.Errorf("the report lacks %q:\n%s", want, &report)
		}
	}
	if _, err := publicProblems(t.TempDir()); err == nil {
		t.Error("a folder without problems passes")
	}
}

func TestTheMeanTakesTheFastestPeer(t *testing.T) {
	seconds := func(n int) cost { return cost{CPU: time.Duration(n) * time.Second} }
	open := workload{family: xbox}
	var report strings.Builder
	printMeans(&report, []outcome{
		{workload: open, oneThread: new(seconds(1)), peers: []timing{{"a", seconds(90)}, {"b", seconds(10)}}},
		{workload: open, oneThread: new(seconds(4)), peers: []timing{{"a", seconds(360)}}},
		{oneThread: new(seconds(100))},
	})
	if !strings.Contains(report.String(), "seconds | 2 | 2.00 |") || !strings.Contains(report.String(), "ours | 2 | 30.0 |") {
		t.Errorf("want the means 2 and 30 in\n%s", &report)
	}
}
