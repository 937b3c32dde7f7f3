package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// Each folder here is a job with found rules, and what the second release (f92d6e6) wrote for it: a finished work
// directory, the results, and the report of verify on them. None of it must ever be written anew.
const secondRelease = "testdata/second-release"

// eachStoredJob runs a test for each stored job. The command line of the job refers to files in its folder.
func eachStoredJob(t *testing.T, test func(t *testing.T, folder string, job []string)) {
	t.Helper()
	lists, err := filepath.Glob(filepath.Join(secondRelease, "*", "flags"))
	if err != nil || len(lists) == 0 {
		t.Fatalf("no stored jobs: %v", err)
	}
	for _, list := range lists {
		folder := filepath.Dir(list)
		job := append(strings.Fields(contentOf(t, list)), "-i", "input.txt")
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			test(t, folder, job)
		})
	}
}

// expectStored runs a command in a folder, and compares its output with a file there. It returns the standard error.
func expectStored(t *testing.T, folder, file string, args ...string) string {
	t.Helper()
	command := clitest.Command(t, args...)
	command.Dir = folder
	got := clitest.Start(t, command)()
	if got.Code != 0 || strings.Contains(got.Stderr, "warning") {
		t.Errorf("%q: exit %d: %s", args, got.Code, got.Stderr)
	}
	expectEqual(t, got.Stdout, contentOf(t, filepath.Join(folder, file)))
	return got.Stderr
}

// partsWithout returns a copy of a work directory, less the files of its parts that match some patterns.
func partsWithout(t *testing.T, dir string, patterns ...string) string {
	t.Helper()
	dir = copyOf(t, dir)
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join(dir, "parts", "*", pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no file matches %s: %v", pattern, err)
		}
		for _, path := range paths {
			must(t, os.Remove(path))
		}
	}
	return dir
}

func TestFoldersOfTheSecondReleaseReuseTheirUnits(t *testing.T) {
	const firstUnit, secondUnit = "*783.unit", "*643.unit"
	eachStoredJob(t, func(t *testing.T, folder string, job []string) {
		merge, resume := []string{"job", "merge"}, append([]string{"reduce"}, job...)
		for _, state := range []struct {
			name    string
			missing []string
			command []string
		}{
			{"finished", nil, merge},
			{"checked afresh", nil, append(merge, "--recheck")},
			{"without results", []string{"results"}, merge},
			{"stopped after a prime", []string{"results", "done", secondUnit}, resume},
			{"without its first prime", []string{"results", "done", firstUnit}, append(merge, "--complete")},
		} {
			t.Run(state.name, func(t *testing.T) {
				dir := partsWithout(t, filepath.Join(folder, "finished"), state.missing...)
				reused := fmt.Sprintf("units reused   %d\n", len(unitsIn(dir)))
				stats := expectStored(t, folder, "results.txt", slices.Concat(state.command, []string{"--workdir", dir, "--stats"})...)
				if !strings.Contains(stats, reused) {
					t.Errorf("want %sgot\n%s", reused, stats)
				}
			})
		}
	})
}

func TestResultsOfTheSecondReleaseKeepTheirBytes(t *testing.T) {
	eachStoredJob(t, func(t *testing.T, folder string, job []string) {
		expectStored(t, folder, "results.json", append([]string{"reduce", "--format", "json"}, job...)...)
	})
}

func TestResultsOfTheSecondReleaseStillVerify(t *testing.T) {
	eachStoredJob(t, func(t *testing.T, folder string, job []string) {
		// The results themselves tell verify their variable and scale.
		job = slices.DeleteFunc(job, func(flag string) bool { return flag == "--variable=eps" || flag == "--scale" })
		expectStored(t, folder, "report.json", append([]string{"verify", "--result", "results.json", "--seed", "1", "--format", "json"}, job...)...)
	})
}
