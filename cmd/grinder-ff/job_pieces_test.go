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

func sharedJob() []string { return append(openJobFlags(), openTable()) }

// workedOn returns a folder that is planned for four shards, of which some have run.
func workedOn(t *testing.T, shards ...int) string {
	t.Helper()
	dir := newFolder(t)
	jobStep(t, "plan", dir, append(sharedJob(), "--shards", "4", "--seed", "1")...)
	for _, shard := range shards {
		jobStep(t, "work", dir, "--shard", fmt.Sprint(shard, "/4"))
	}
	return dir
}

func filesLike(t *testing.T, dir, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, "parts", "*", pattern))
	if len(paths) == 0 {
		t.Fatalf("no file is like %s", pattern)
	}
	return paths
}

func expectMissing(t *testing.T, dir string, want ...int) {
	t.Helper()
	if status := jobStatus(t, dir); !slices.Equal(status.Missing, want) || status.Complete != (len(want) == 0) {
		t.Errorf("got %+v, want the shards %v missing", status, want)
	}
}

func TestShardsOfAnOpenJobShareOneWalk(t *testing.T) {
	dir := workedOn(t)
	expectGap(t, dir, "part 1 has no units")
	left := []int{1, 2, 3, 4}
	for _, shard := range []int{3, 1, 4, 2} {
		expectMissing(t, dir, left...)
		expectStatistics(t, clitest.Run(t, "", "job", "work", "--stats", "--workdir", dir, "--shard", fmt.Sprint(shard, "/4")), "nodes 0")
		left = slices.DeleteFunc(left, func(other int) bool { return other == shard })
	}
	expectMissing(t, dir)
	for _, format := range []string{"json", "mathematica"} {
		got := clitest.Run(t, "", "job", "merge", "--stats", "--workdir", dir, "--format", format)
		expectEqual(t, got.Stdout, clitest.Output(t, "", slices.Concat([]string{"reduce", "--format", format}, sharedJob())...))
		expectStatistics(t, got, "nodes 0", "points 0", "lifting 0.000 ms")
	}
	expectStatistics(t, clitest.Run(t, "", "job", "merge", "--recheck", "--stats", "--workdir", dir), "nodes [1-9][0-9]*", "points 0")
}

func TestShardsOfAnOpenJobNeedNotSeeEachOther(t *testing.T) {
	const shards = 3
	planned := workedOn(t)
	together := copyOf(t, planned)
	for shard := range shards {
		own := copyOf(t, planned)
		jobStep(t, "work", own, "--shard", fmt.Sprint(shard+1, "/", shards))
		for name, content := range filesIn(t, own) {
			path := filepath.Join(together, strings.TrimPrefix(name, own))
			must(t, os.MkdirAll(filepath.Dir(path), 0o777))
			overwrite(t, path, content)
		}
	}
	got := clitest.Run(t, "", "job", "merge", "--stats", "--workdir", together)
	expectEqual(t, got.Stdout, clitest.Output(t, "", append([]string{"reduce"}, sharedJob()...)...))
	expectStatistics(t, got, "nodes 0", "points 0")
}

func TestLostAndWrongPiecesChangeNoResult(t *testing.T) {
	want := clitest.Output(t, "", append([]string{"reduce"}, sharedJob()...)...)
	begun, sampled := workedOn(t, 1), workedOn(t, 1, 2, 3, 4)

	dir := copyOf(t, begun)
	must(t, os.Remove(filesLike(t, dir, "pieces/*-*-*-*")[0]))
	expectMissing(t, dir, 1, 2, 3, 4)
	jobStep(t, "work", dir, "--shard", "1/4")
	expectMissing(t, dir, 2, 3, 4)
	expectGap(t, dir, "--shard 2/4")

	for name, c := range map[string]struct {
		from, pattern string
		isResealed    bool
		warning       string
	}{
		"a damaged piece":   {begun, "pieces/*-*-*-*", false, "has a wrong checksum: it is removed"},
		"a wrong piece":     {begun, "pieces/*-*-*-*", true, ""},
		"a damaged program": {begun, "program", false, "walking the part again"},
		"a damaged bundle":  {sampled, "pieces/*-0", false, "has a wrong checksum: it is removed"},
		"a wrong bundle":    {sampled, "pieces/*-0", true, "holds wrong values"},
		"a damaged unit":    {sampled, "*.unit", false, "it is set aside"},
	} {
		dir := copyOf(t, c.from)
		path := filesLike(t, dir, c.pattern)[0]
		spoil(t, path, c.isResealed)
		if damaged := jobStatus(t, dir).Parts[0].Damaged; slices.Contains(damaged, path) == c.isResealed {
			t.Errorf("%s: the status finds %v damaged", name, damaged)
		}
		if got := clitest.Run(t, "", "job", "merge", "--complete", "--workdir", dir); got.Stdout != want || !strings.Contains(got.Stderr, c.warning) {
			t.Errorf("%s: exit %d, %s", name, got.Code, got.Stderr)
		}
	}
}

// The folder "shared" was planned for four shards by the first release with programs, and the first two have run.
// It must never be written anew. A release that cannot use its program must still finish it.
func TestAStoredProgramStillOpens(t *testing.T) {
	dir := copyOf(t, openJob+"shared")
	for _, shard := range jobStatus(t, dir).Missing {
		jobStep(t, "work", dir, "--shard", fmt.Sprint(shard, "/4"))
	}
	if got := clitest.Run(t, "", "job", "merge", "--workdir", dir); got.Stdout != contentOf(t, openJob+"results.txt") || strings.Contains(got.Stderr, "warning") {
		t.Errorf("got %+v", got)
	}
}
