package main

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// The folder "finished" and the results here were written by the first release with open invariants.
// They must never be written anew.
const openJob = "testdata/open-job/"

func openFamilies() []string {
	return []string{"--families", openJob + "families", "--loop-momenta", "k", "--positive", "x"}
}

func openJobFlags() []string {
	return append(openFamilies(), "--variable", "eps", "-i", openJob+"input.txt")
}

func openTable() string {
	var text strings.Builder
	for i := range 36 {
		fmt.Fprintf(&text, "box(%d,%d,%d,%d)\n", 1+i%2, i/2%3-1, i/6%3, i/18)
	}
	return text.String()
}

func expectStatistics(t *testing.T, got clitest.Outcome, rows ...string) {
	t.Helper()
	for _, row := range rows {
		if !regexp.MustCompile(`(?m)^` + strings.ReplaceAll(row, " ", " +") + `$`).MatchString(got.Stderr) {
			t.Errorf("the statistics lack %q:\n%s", row, got.Stderr)
		}
	}
}

func expectGap(t *testing.T, dir, gap string) {
	t.Helper()
	if got := clitest.Run(t, "", "job", "merge", "--workdir", dir); got.Code != exitIncomplete || !strings.Contains(got.Stderr, gap) {
		t.Errorf("got %+v, want the gap %q", got, gap)
	}
}

func TestAStoredOpenJobStillOpens(t *testing.T) {
	want, stored := contentOf(t, openJob+"results.txt"), openJob+"finished"
	units := fmt.Sprint("units reused ", len(unitsIn(stored)))
	for name, state := range map[string]struct {
		dir        string
		command    []string
		statistics []string
	}{
		"finished":        {copyOf(t, stored), []string{"job", "merge"}, []string{units, "nodes 0", "variables eps m s t x"}},
		"checked again":   {copyOf(t, stored), []string{"job", "merge", "--recheck"}, []string{units, "points 0"}},
		"without results": {partsWithout(t, stored, "results"), []string{"job", "merge"}, []string{units, "points 0"}},
		"without receipt": {partsWithout(t, stored, "results", "done"), append([]string{"reduce"}, openJobFlags()...), []string{units, "units computed 0"}},
	} {
		got := clitest.Run(t, "", append(state.command, "--stats", "--workdir", state.dir)...)
		if got.Stdout != want || strings.Contains(got.Stderr, "warning") {
			t.Errorf("%s: %+v", name, got)
		}
		expectStatistics(t, got, state.statistics...)
	}
}

func TestOnlyOpenJobsHaveTheSecondFormat(t *testing.T) {
	for set, want := range map[string]byte{"m=1": 2, "m=1,s=2,t=3,x=1": 1} {
		dir := newFolder(t)
		clitest.Output(t, "", "reduce", "--workdir", dir, "--families", openJob+"families", "--set", set, "box(2,1,1,1)")
		for name, content := range filesIn(t, dir) {
			if version := content[len("grinder-ff")]; version != want {
				t.Errorf("with %s, %s has version %d", set, name, version)
			}
		}
	}
}

// Without a program, a part goes on from whatever units it has.
func TestAnOpenJobGoesOnFromAnyOfItsUnits(t *testing.T) {
	want := contentOf(t, openJob+"results.txt")
	for lost := range unitsIn(openJob + "finished") {
		dir := partsWithout(t, openJob+"finished", "done", "results")
		units := unitsIn(dir)
		must(t, os.Remove(units[lost]))
		expectGap(t, dir, "part 1 is not finished")
		got := clitest.Run(t, "", "job", "work", "--shard", "2/3", "--primes", "2", "--stats", "--workdir", dir)
		expectStatistics(t, got, fmt.Sprint("units reused ", len(units)-1), "units computed 1")
		expectEqual(t, jobStep(t, "merge", dir), want)
	}
}

// spoil changes the last word of a file, which in those with values is one of them. It may mend the checksum.
func spoil(t *testing.T, path string, isResealed bool) {
	t.Helper()
	data := []byte(contentOf(t, path))
	body := data[:len(data)-crc32.Size]
	body[len(body)-8] ^= 2
	if isResealed {
		binary.LittleEndian.PutUint32(data[len(body):], crc32.Checksum(body, crc32.MakeTable(crc32.Castagnoli)))
	}
	overwrite(t, path, string(data))
}

func TestWrongFilesOfAnOpenJobChangeNoResult(t *testing.T) {
	want := contentOf(t, openJob+"results.txt")
	for name, c := range map[string]struct {
		isResults, isResealed bool
		warning               string
	}{
		"a damaged unit":  {warning: "has a wrong checksum: it is set aside"},
		"a wrong unit":    {isResealed: true},
		"damaged results": {isResults: true, warning: "has a wrong checksum"},
		"wrong results":   {isResults: true, isResealed: true, warning: "holds wrong values"},
	} {
		dir := copyOf(t, openJob+"finished")
		path := unitsIn(dir)[0]
		if c.isResults {
			path = regexp.MustCompile(`\d+\.unit$`).ReplaceAllString(path, "results")
		}
		spoil(t, path, c.isResealed)
		if got := clitest.Run(t, "", "job", "merge", "--complete", "--primes", "2", "--workdir", dir); got.Stdout != want || !strings.Contains(got.Stderr, c.warning) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestStatisticsGiveTheDegreesOfAnOpenJob(t *testing.T) {
	got := clitest.Run(t, "", "reduce", "--stats", "--families", openJob+"families", "y = (d*s^2 + d^3*t + m^5)*box(1,1,1,1)")
	expectStatistics(t, got, "variables d m s t x", "degrees 3 5 2 1 0")
}

func TestAnOpenJobThatCannotFitSuggestsAValue(t *testing.T) {
	got := clitest.Run(t, "", "reduce", "--quiet", "--max-memory", "100M", "--families", openJob+"families",
		"y = box(1,1,1,1)*(1/(1 + s)^60 + 1/(1 + t)^90 + 1/(1 + m)^50 + d^30/(1 + x)^40)")
	expectFailure(t, got, exitFailure, "30 in the dimension, 50 in m, 60 in s, 90 in t, 40 in x")
	expectFailure(t, got, exitFailure, "giving t a value with --set")
}

// A value for b alone would save nothing here, as one scale is 1 inside anyway.
func TestAHomogeneousJobThatMayNotFitIsWarnedOfAtOnce(t *testing.T) {
	got := clitest.Run(t, "", "reduce", "--max-memory", "100M", "--loop-momenta", "k",
		"y = den(a - k.k)*den(b - k.k)*(d^30*a^70/(a + b)^70 + b^40/(b + c)^40 + c^50/(c + e)^50 + e^60/(e + f)^60)")
	for _, want := range []string{"may not fit", "giving b and f a value"} {
		if !strings.Contains(got.Stderr, want) {
			t.Errorf("got %q, want %q in it", got.Stderr, want)
		}
	}
}
