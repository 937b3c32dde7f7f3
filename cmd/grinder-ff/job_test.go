package main

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// smallTable has enough integrals for five parts, and one that needs several primes.
func smallTable() string {
	text := manyPrimes + "\n"
	for i := range 81 {
		text += fmt.Sprintf("I(%d,%d,%d,%d,1)\n", 1+i%3, 1+i/3%3, 1+i/9%3, 1+i/27)
	}
	return text
}

func newFolder(t *testing.T) string { return filepath.Join(t.TempDir(), "work") }

// jobStep runs a step that must succeed.
func jobStep(t *testing.T, step, dir string, args ...string) string {
	t.Helper()
	return clitest.Output(t, "", append([]string{"job", step, "--workdir", dir}, args...)...)
}

func jobStatus(t *testing.T, dir string) (status workdir.Status) {
	t.Helper()
	must(t, json.Unmarshal([]byte(jobStep(t, "status", dir, "--format", "json")), &status))
	return status
}

// filesIn returns the content of each file below a folder.
func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[strings.TrimPrefix(path, dir)] = contentOf(t, path)
		}
		return err
	}))
	return files
}

func unitsIn(dir string) []string {
	paths, _ := filepath.Glob(filepath.Join(dir, "parts", "*", "*.unit"))
	return paths
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	copied := newFolder(t)
	must(t, os.CopyFS(copied, os.DirFS(dir)))
	return copied
}

func overwrite(t *testing.T, path, content string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o600))
}

// finishedJob returns a folder of smallTable in three parts, and the results.
func finishedJob(t *testing.T) (dir, want string) {
	t.Helper()
	dir = newFolder(t)
	jobStep(t, "plan", dir, "--shards", "3", smallTable())
	jobStep(t, "work", dir, "--shard", "1/1")
	return dir, clitest.Output(t, smallTable(), "reduce")
}

// The stored folders were written by the first release with work directories. They must never be written anew.
func TestStoredFoldersStillOpen(t *testing.T) {
	const stored = "testdata/workdir/"
	want := contentOf(t, stored+"results.txt")
	expectEqual(t, jobStep(t, "merge", copyOf(t, stored+"finished")), want)
	for _, name := range []string{"finished", "half-done"} {
		got := clitest.Run(t, "", "reduce", "--workdir", copyOf(t, stored+name), "--stats",
			"-i", stored+"input.txt", "--families", stored+"integralfamilies.yaml", "--variable", "eps", "--scale")
		expectEqual(t, got.Stdout, want)
		if strings.Contains(got.Stderr, "warning") || !strings.Contains(got.Stderr, fmt.Sprintf("units reused   %d\n", len(unitsIn(stored+name)))) {
			t.Errorf("%s: %s", name, got.Stderr)
		}
		expectEqual(t, jobStep(t, "merge", copyOf(t, stored+name), "--complete"), want)
	}
}

func TestAnyNumberOfShardsGivesTheSameBytes(t *testing.T) {
	for _, text := range []string{smallTable(), manyPrimes, "I(0,0)", ""} {
		want := clitest.Output(t, text, "reduce", "--variable", "eps", "--scale", "--format", "mathematica")
		for _, shards := range clitest.Sized([]int{2}, []int{2, 3, 7}) {
			dir := newFolder(t)
			clitest.Output(t, text, "job", "plan", "--workdir", dir, "--shards", "3", "--variable", "eps", "--scale")
			var waits []func() clitest.Outcome
			for i := range shards {
				command := clitest.Command(t, "job", "work", "--workdir", ".", "--shard", fmt.Sprint(i+1, "/", shards))
				command.Dir = dir
				waits = append(waits, clitest.Start(t, command))
			}
			for _, wait := range waits {
				if got := wait(); got != (clitest.Outcome{}) {
					t.Errorf("a shard of %d gave %+v", shards, got)
				}
			}
			if !jobStatus(t, dir).Complete {
				t.Errorf("%d shards leave work", shards)
			}
			expectEqual(t, jobStep(t, "merge", dir, "--format", "mathematica"), want)
		}
	}
}

func TestUnitsDoNotDependOnTheEngine(t *testing.T) {
	first, second := newFolder(t), newFolder(t)
	clitest.Output(t, smallTable(), "reduce", "--workdir", first, "--seed", "1", "-j1", "--kernel", "portable")
	clitest.Output(t, smallTable(), "reduce", "--workdir", second, "--seed", "2", "-j3")
	// The point of the check, which is stored with the results, comes from the seed.
	files := filesIn(t, second)
	maps.DeleteFunc(files, func(path, _ string) bool { return filepath.Base(path) == "results" })
	others := filesIn(t, first)
	maps.DeleteFunc(others, func(path, _ string) bool { return filepath.Base(path) == "results" })
	if !maps.Equal(files, others) {
		t.Error("the folders differ")
	}
}

func TestMergeNamesWhatIsMissing(t *testing.T) {
	dir, want := newFolder(t), clitest.Output(t, smallTable(), "reduce")
	jobStep(t, "plan", dir, "--shards", "3", smallTable())
	jobStep(t, "work", dir, "--shard", "2/3")
	if status := jobStatus(t, dir); status.Version != 1 || status.Complete || !slices.Equal(status.Missing, []int{1, 3}) {
		t.Errorf("the status is %+v", status)
	}
	if text := jobStep(t, "status", dir); !strings.HasSuffix(text, "missing shards: 1 3\n") {
		t.Errorf("the status is %s", text)
	}
	followAdvice := func(commands int, cause string, flags ...string) {
		t.Helper()
		before := len(unitsIn(dir))
		got := clitest.Run(t, "", append([]string{"job", "merge", "--workdir", dir}, flags...)...)
		advice := regexp.MustCompile(`(?m)^  grinder-ff (.*)`).FindAllStringSubmatch(got.Stderr, -1)
		if got.Code != exitIncomplete || got.Stdout != "" || len(advice) != commands || strings.Count(got.Stderr, cause) != commands || len(unitsIn(dir)) != before {
			t.Fatalf("got %+v", got)
		}
		for _, line := range advice {
			clitest.Output(t, "", strings.Fields(line[1])...)
		}
		expectEqual(t, jobStep(t, "merge", dir, flags...), want)
	}
	followAdvice(2, "has no units")
	deepest := slices.MaxFunc(jobStatus(t, dir).Parts, func(a, b workdir.PartStatus) int { return a.Units - b.Units })
	must(t, os.Remove(filepath.Join(dir, "parts", deepest.Name, "9223372036854775783.unit")))
	followAdvice(1, "needs the prime 9223372036854775783", "--shards", "8")
	followAdvice(3, "needs the prime", "--primes", "6")
}

func TestPrimeLimitsWithAFolder(t *testing.T) {
	dir := newFolder(t)
	expectFailure(t, clitest.Run(t, smallTable(), "reduce", "--workdir", dir, "--max-primes", "1"), exitFailure, "raise --max-primes 1")
	want := clitest.Output(t, smallTable(), "reduce")
	expectEqual(t, clitest.Output(t, smallTable(), "reduce", "--workdir", dir), want)
	expectFailure(t, clitest.Run(t, "", "job", "merge", "--workdir", dir, "--max-primes", "1"), exitFailure, "raise --max-primes 1")
	expectEqual(t, jobStep(t, "merge", dir, "--complete", "--primes", "5", "--max-primes", "5"), want)
}

func TestDamagedFilesAreRedone(t *testing.T) {
	finished, want := finishedJob(t)
	other := newFolder(t)
	clitest.Output(t, corner, "reduce", "--workdir", other)
	units := unitsIn(finished)
	last := strings.TrimPrefix(units[len(units)-1], finished)
	truncate := func(s string) string { return s[:len(s)/2] }
	flip := func(s string) string { return s[:len(s)-9] + string([]byte{s[len(s)-9] ^ 4}) + s[len(s)-8:] }
	for _, c := range []struct {
		file, warning string
		damage        func(string) string
	}{
		{last, "has a wrong checksum", truncate},
		{last, "has a wrong checksum", flip},
		{last, "has a wrong checksum", func(s string) string { return s[:10] + "\x07" + s[11:] }},
		{last, "is cut short", func(string) string { return "" }},
		{last, "belongs to another part", func(string) string { return contentOf(t, units[0]) }},
		{last, "belongs to another job", func(string) string { return contentOf(t, unitsIn(other)[0]) }},
		{filepath.Join(filepath.Dir(last), "done"), "has a wrong checksum", flip},
		{"manifest", "has a wrong checksum", truncate},
		{"input", "has a wrong checksum", flip},
	} {
		dir := copyOf(t, finished)
		path := filepath.Join(dir, c.file)
		overwrite(t, path, c.damage(contentOf(t, path)))
		if filepath.Dir(path) == dir {
			expectFailure(t, clitest.Run(t, "", "job", "merge", "--workdir", dir), exitBadInput, "with the job's input repairs it")
		} else if jobStatus(t, dir).Complete {
			t.Errorf("the status overlooks that %s %s", c.file, c.warning)
		}
		got := clitest.Run(t, smallTable(), "reduce", "--workdir", dir)
		if got.Stdout != want || !strings.Contains(got.Stderr, "warning: "+path+" "+c.warning) || strings.Count(got.Stderr, "\n") != 1 {
			t.Errorf("%s %s: exit %d, %s", c.file, c.warning, got.Code, got.Stderr)
		}
		if status := jobStatus(t, dir); !status.Complete || len(status.Parts) != 3 {
			t.Errorf("after the repair of %s, the status is %+v", c.file, status)
		}
	}

	// Here only the units prove whose the folder is.
	must(t, os.Remove(filepath.Join(finished, "input")))
	overwrite(t, filepath.Join(finished, "manifest"), "")
	expectFailure(t, clitest.Run(t, corner, "reduce", "--workdir", finished), exitBadInput, "belongs to another job")
	expectEqual(t, clitest.Output(t, smallTable(), "reduce", "--workdir", finished), want)
}

func TestRefusedFoldersStayUntouched(t *testing.T) {
	finished, _ := finishedJob(t)
	expectRefusal := func(dir, message string, args ...string) {
		t.Helper()
		before := filesIn(t, dir)
		expectFailure(t, clitest.Run(t, smallTable(), append(args, "--workdir", dir)...), exitBadInput, message)
		if !maps.Equal(filesIn(t, dir), before) {
			t.Errorf("%q changed the folder", args)
		}
	}
	expectRefusal(finished, "belongs to another job", "reduce", corner)
	expectRefusal(finished, "belongs to another job", "job", "plan", "--scale")
	expectRefusal(finished, "belongs to the work directory", "job", "merge", "-o", filepath.Join(finished, "manifest"))
	expectRefusal(finished, "needs --shard", "job", "work")
	expectRefusal(filepath.Dir(fileWith(t, "notes")), "is not a work directory", "reduce")
	expectRefusal(fileWith(t, "notes"), "is not a folder", "reduce")
	expectRefusal(t.TempDir(), "is not a work directory", "job", "status")

	for _, file := range []string{"input", "manifest", strings.TrimPrefix(unitsIn(finished)[0], finished)} {
		dir := copyOf(t, finished)
		must(t, os.Remove(unitsIn(dir)[1]))
		data := []byte(contentOf(t, filepath.Join(dir, file)))
		data = data[:len(data)-crc32.Size]
		data[len("grinder-ff")] = 3
		overwrite(t, filepath.Join(dir, file), string(binary.LittleEndian.AppendUint32(data, crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)))))
		expectRefusal(dir, "has format version 3", "reduce")
		expectRefusal(dir, "has format version 3", "job", "work", "--shard", "1/1")
	}
}

func TestTwoProcessesOnOneFolder(t *testing.T) {
	want := clitest.Output(t, smallTable(), "reduce")
	for range 5 {
		dir, out := newFolder(t), filepath.Join(t.TempDir(), "out")
		start := func(text string) func() clitest.Outcome {
			return clitest.Start(t, clitest.Command(t, "reduce", "--workdir", dir, "--primes", "6", "-o", out, text))
		}
		first, second := start(smallTable()), start(smallTable())
		if a, b := first(), second(); a != b || a != (clitest.Outcome{}) {
			t.Errorf("got %+v and %+v", a, b)
		}
		expectEqual(t, contentOf(t, out), want)
		expectEqual(t, jobStep(t, "merge", dir), want)

		dir = newFolder(t)
		first, second = start(corner), start("I(2,2)")
		if a, b := first(), second(); a.Code+b.Code != exitBadInput {
			t.Errorf("two jobs gave %+v and %+v", a, b)
		}
	}
}

func TestALongTableIsDonePartByPart(t *testing.T) {
	table := strings.Repeat(smallTable(), 60)
	for _, format := range []string{"text", "json"} {
		dir := newFolder(t)
		if clitest.Output(t, table, "reduce", "--format", format, "--workdir", dir, "--max-memory", "100M") != clitest.Output(t, table, "reduce", "--format", format) {
			t.Errorf("the %s differs", format)
		}
		if parts := len(jobStatus(t, dir).Parts); parts < 2 {
			t.Errorf("there are %d parts", parts)
		}
	}
}
