package slurm_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/grinder-ff/grinder-ff/internal/job/slurm"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// optIn must repeat SLURM_CONF, so that no test submits to a user's own cluster by accident.
const optIn = "GRINDER_FF_TEST_SLURM"

func newClusterJob(t *testing.T, name, input string) *job {
	t.Helper()
	switch os.Getenv(optIn) {
	case "":
		t.Skip("this test needs a Slurm cluster of its own; '.ci/run slurm' starts one")
	case os.Getenv("SLURM_CONF"):
	default:
		t.Fatalf("%s and SLURM_CONF name different files", optIn)
	}
	return newJob(t, name, input)
}

func (j *job) slurm(program string, args ...string) string {
	j.Helper()
	return castest.Run(j, "", "", program, args...)
}

// until waits for something that must happen. Its patience only turns a hang into a failure.
func (j *job) until(what string, happened func() bool) {
	j.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			j.Fatalf("still waiting for %s:\n%s", what, j.slurm("squeue", "--states=all"))
		}
	}
}

// startWithStalledTask starts a run with --wait, in which shard 2 stalls the first
// time that it starts. It returns when that has happened, with the id of the array.
func (j *job) startWithStalledTask(flags ...string) (array string, wait func() clitest.Outcome) {
	j.Helper()
	sbatch, err := exec.LookPath("sbatch")
	j.must(err)
	mark := filepath.Join(j.programs, "stalled")
	j.write("stall", fmt.Sprintf(`if [ "${SLURM_ARRAY_TASK_ID-}" = 2 ] && [ ! -e %[1]s ]; then echo $SLURM_ARRAY_JOB_ID >%[1]s; sleep 300; exit 1; fi`+"\n", slurm.Quote(mark)))
	j.provide("sbatch", "sed '1r stall' | "+slurm.Quote(sbatch)+` "$@"`)
	wait = clitest.Start(j, j.reduceCommand(append(flags, "--wait")...))
	j.until("the task to start", func() bool {
		content, _ := os.ReadFile(mark)
		array = strings.TrimSpace(string(content))
		return array != ""
	})
	return array, wait
}

func TestOnClusterTable(t *testing.T) {
	for _, name := range []string{awkwardName, backslashName} {
		j := newClusterJob(t, name, table())
		got := j.reduce("--wait", "--stats", "--sbatch", "-p test --time 5", "--sbatch=--cpus-per-task=1")
		j.expect(got, 0, "shards 1-3 of 3")
		j.expectPlainResult()
		j.expectIn(j.read(fmt.Sprintf("work/slurm/shard-3-%d.log", j.numberAfter("array job ", got.Stdout))), "jobs           1\n")
	}
}

func (j *job) numberAfter(label, text string) (number int) {
	j.Helper()
	_, rest, _ := strings.Cut(text, label)
	_, err := fmt.Sscanf(rest, "%d", &number)
	j.must(err)
	return number
}

func TestOnClusterDeepJob(t *testing.T) {
	j := newClusterJob(t, "plain", "Id(5,5,5,5,5,5,5,5;2)\n")
	got := j.reduce("--wait", "--stats", "--primes", "3")
	j.expect(got, 0)
	if primes := j.numberAfter("\nprimes ", j.read(fmt.Sprintf("work/slurm/merge-%d.log", j.numberAfter("merge job ", got.Stdout)))); primes <= 3 {
		t.Errorf("the job should need more than a prime for each task, but took %d", primes)
	}
	j.expectPlainResult()
}

func TestOnClusterCancelledTask(t *testing.T) {
	j := newClusterJob(t, awkwardName, table())
	array, wait := j.startWithStalledTask()
	j.expect(j.reduce(), 0, "still in the queue", "array job "+array+":")
	j.slurm("scancel", array+"_2")
	failure := "shard 2 (job " + array + "_2) did not finish: CANCELLED; its log"
	j.expect(wait(), 1, failure)
	j.expect(j.status(), 0, failure)
	j.until("the merge job to leave the queue", func() bool { return j.slurm("squeue", "--noheader") == "" })
	j.expectNo("out.m")

	j.expect(j.reduce("--wait"), 0, "shards 2 of 3")
	j.expectPlainResult()
}

func TestOnClusterRequeuedTask(t *testing.T) {
	j := newClusterJob(t, "plain", table())
	array, wait := j.startWithStalledTask()
	j.slurm("scontrol", "requeue", array+"_2")
	j.expect(wait(), 0)
	j.expectIn(j.read("work/slurm/shard-2-"+array+".log"), "REQUEUE")
	j.expectPlainResult()
}

func TestOnClusterLimits(t *testing.T) {
	j := newClusterJob(t, "plain", table())
	j.expect(j.reduce("--slurm", "11"), 1, "at most 10 shards")
	j.expect(j.reduce("--sbatch=--partition=none"), 1, "invalid partition")
	j.expect(j.reduce("--wait", "--sbatch=--mem=1M"), 1, "did not finish: FAILED", "out of memory")
	j.expect(j.reduce("--wait", "--sbatch=--mem=1G"), 0)
	j.expectPlainResult()
}
