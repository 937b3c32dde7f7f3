package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

var sunriseSeries = []string{"expand", "--digits", "12", "--loop-momenta", "k,l", "--set", "p.p=-1", "x = den(k.k - 2)*den(l.l - 3)*den((k + l + p).(k + l + p))"}

func TestComputedMastersResume(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "work")
	want := clitest.Output(t, "", append(slices.Clone(sunriseSeries), "--no-cache")...)
	// resume returns how many entries a run had to write. It tells them by a date that it sets beforehand.
	resume := func() (written int) {
		t.Helper()
		before, _ := filepath.Glob(filepath.Join(dir, "values", "*.rules"))
		long := time.Unix(1e9, 0)
		for _, path := range before {
			if err := os.Chtimes(path, long, long); err != nil {
				t.Fatal(err)
			}
		}
		if got := clitest.Output(t, "", append(slices.Clone(sunriseSeries), "--no-cache", "--workdir", dir)...); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		after, _ := filepath.Glob(filepath.Join(dir, "values", "*.rules"))
		for _, path := range after {
			if info, err := os.Stat(path); err != nil || !info.ModTime().Equal(long) {
				written++
			}
		}
		return written
	}
	if resume() == 0 {
		t.Fatal("the first run kept nothing")
	}
	if written := resume(); written != 0 {
		t.Errorf("a finished run wrote %d entries again", written)
	}
	entries, _ := filepath.Glob(filepath.Join(dir, "values", "*.rules"))
	batch := slices.IndexFunc(entries, func(path string) bool {
		content, _ := os.ReadFile(path)
		return strings.Contains(string(content), `"values"`)
	})
	if err := os.Truncate(entries[batch], 60); err != nil {
		t.Fatal(err)
	}
	if written := resume(); written != 1 {
		t.Errorf("one damaged batch made the run write %d entries", written)
	}
	clitest.Output(t, "", "reduce", "--workdir", dir, "I(1,1)")
	if written := resume(); written != 0 {
		t.Errorf("beside a reduction, the run wrote %d entries again", written)
	}
}

func TestTheFolderOfValuesIsChecked(t *testing.T) {
	for _, file := range []string{"notes.txt", "values/mine.txt"} {
		dir := t.TempDir()
		if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, file), nil, 0o600); err != nil {
			t.Fatal(err)
		}
		expectFailure(t, clitest.Run(t, "", "eval", "--d", "3.1", "--workdir", dir, "M1"), exitBadInput, "is not a work directory")
	}
	dir := t.TempDir()
	expectFailure(t, clitest.Run(t, "", "eval", "--d", "3.1", "--workdir", dir, "-o", filepath.Join(dir, "values"), "M1"), exitBadInput, "belongs to the work directory")
}

func TestVerifyValues(t *testing.T) {
	if text := clitest.Output(t, "", "verify", "--values", "I(1,1,1,1,1)"); !strings.Contains(text, "passed: 6 checks") {
		t.Errorf("got %s", text)
	}
	for line, message := range map[string]string{
		"--shard 1/2":      "does not go with --values",
		"--level slow":     "no level",
		"--family Ib":      "chooses one of --families",
		"--loop-momenta k": "needs integrands",
	} {
		expectFailure(t, clitest.Run(t, "", strings.Fields("verify --values "+line)...), exitBadInput, message)
	}
}
