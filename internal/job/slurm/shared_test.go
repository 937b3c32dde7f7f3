package slurm_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

const openInput = "x = den(k.k - a)^3*den((k + p).(k + p) - b)^3*den((k + q).(k + q))\n"

var (
	openFlags = []string{"--loop-momenta", "k", "--set", "p.p=s,q.q=0,p.q=1"}
	sunrise   = []string{"--digits", "12", "--no-cache", "--loop-momenta", "k,l", "--set", "p.p=-1", "-i", "sunrise.txt"}
)

func (j *job) expectOpenResult() {
	j.Helper()
	if got, want := j.read("out.m"), clitest.Output(j, openInput, slices.Concat([]string{"reduce", "--format", "mathematica"}, openFlags)...); got != want {
		j.Errorf("the result differs from a plain run's: %d bytes, not %d", len(got), len(want))
	}
}

func TestAnOpenJobIsWalkedByAJobOfItsOwn(t *testing.T) {
	j := newMockedJob(t, awkwardName)
	j.input = openInput
	flags := append([]string{"--stats"}, openFlags...)
	j.expect(j.reduce(flags...), 0, "preparing job 1\narray job 2: shards 1-3 of 3\nmerge job 3\n")
	j.expectIn(j.read("2.options"), "--dependency=afterany:1\n")
	j.runScript(1, 0)
	j.runScript(2, 3)
	j.expectIn(j.read("work/slurm/shard-3-2.log"), "nodes          0\n")

	j.expect(j.reduce(flags...), 0, "array job 4: shards 1-2 of 3\nmerge job 5\n")
	j.runScript(4, 1)
	j.runScript(4, 2)
	j.runScript(5, 0)
	j.expectIn(j.read("work/slurm/merge-5.log"), "points         0\n")
	j.expectOpenResult()
}

func (j *job) expandSunrise(flags ...string) clitest.Outcome {
	j.Helper()
	j.write("sunrise.txt", "x = den(k.k - 2)*den(l.l - 3)*den((k + l + p).(k + l + p))\n")
	return clitest.Start(j, j.command(slices.Concat([]string{"expand"}, flags, sunrise)...))()
}

func TestValuesAreSubmittedAsTheUsersOwnCommand(t *testing.T) {
	j := newMockedJob(t, awkwardName)
	j.expect(j.expandSunrise("--slurm", "2", "--sbatch=-p long", "--workdir", "work", "-o", "out.txt"), 0, "preparing job 1\narray job 2: shards 1-2 of 2\n")
	if script := j.read("3.sh"); strings.Contains(script, "--slurm") || strings.Contains(script, "long") {
		t.Errorf("the merge would submit again:\n%s", script)
	}
	j.runScript(1, 0)
	j.runScript(2, 2)
	j.expectNo("out.txt")
	j.runScript(3, 0) // It makes up for the first shard.
	j.expect(j.expandSunrise(), 0, j.read("out.txt"))
}

func TestOnClusterOpenJobWithAKilledTask(t *testing.T) {
	j := newClusterJob(t, "plain", openInput)
	array, wait := j.startWithStalledTask(openFlags...)
	j.slurm("scancel", "--signal=KILL", array+"_2")
	j.expect(wait(), 1, "shard 2 (job "+array+"_2) did not finish")
	j.until("the merge job to leave the queue", func() bool { return j.slurm("squeue", "--noheader") == "" })
	j.expect(j.status(), 0, "missing shards: 2\n")

	got := j.reduce(append([]string{"--wait", "--stats"}, openFlags...)...)
	j.expect(got, 0, "shards 2 of 3")
	j.expectIn(j.read(fmt.Sprintf("work/slurm/merge-%d.log", j.numberAfter("merge job ", got.Stdout))), "nodes          0\n", "points         0\n")
	j.expectOpenResult()
}

func TestOnClusterValues(t *testing.T) {
	j := newClusterJob(t, "plain", "")
	j.expect(j.expandSunrise("--slurm", "2", "--wait", "--workdir", "work", "-o", "out.txt"), 0)
	j.expect(j.expandSunrise(), 0, j.read("out.txt"))
}
