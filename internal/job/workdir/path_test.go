package workdir

import (
	"errors"
	"os"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

// linkedTree makes a current folder in which link/.. is far.
func linkedTree(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.MkdirAll("far/away", 0o777), os.Mkdir("work", 0o777), os.WriteFile("work/notes", nil, 0o600)))
	if err := os.Symlink("far/away", "link"); err != nil {
		t.Skip(err)
	}
}

func TestDotsAfterALinkLeaveOtherFoldersAlone(t *testing.T) {
	linkedTree(t)
	_, err := Plan(t.Context(), "link/../work", &Input{}, Content{Families: catalog.New(paper.RuleSet())}, 1, Options{})
	must(t, err)
	_, err = Open("far/work")
	must(t, err)
	if entries, _ := os.ReadDir("work"); len(entries) != 1 {
		t.Errorf("another folder now holds %v", entries)
	}
}

func TestReserves(t *testing.T) {
	linkedTree(t)
	for path, want := range map[string]bool{
		"far/work": true, "far/work/input": true, "link/../work/manifest": true, "far/work/parts/a/done": true,
		"far/work/slurm/jobs.json": true, "far/work/out.m": false, "work/input": false, "far/work.m": false,
	} {
		if got := Reserves("link/../work/", path); got != want {
			t.Errorf("%s: got %t", path, got)
		}
	}
}
