package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestShardsShareTheBatchesOfMasters(t *testing.T) {
	for _, command := range [][]string{sunriseSeries, slices.Concat([]string{"eval", "--d", "3.1"}, sunriseSeries[1:])} {
		dir := newFolder(t)
		// run returns what a step prints, and how many entries it adds.
		run := func(flags ...string) (printed string, added int) {
			t.Helper()
			before := len(filesIn(t, dir))
			printed = clitest.Output(t, "", slices.Concat(command, []string{"--no-cache", "--workdir", dir}, flags)...)
			return printed, len(filesIn(t, dir)) - before
		}
		clitest.Output(t, "", slices.Concat(command, []string{"--no-cache", "--workdir", dir, "--prepare"})...)
		for shard := range 2 {
			if printed, added := run("--shard", fmt.Sprint(shard+1, "/2")); printed != "" || added == 0 {
				t.Errorf("%s: shard %d added %d entries, and printed %q", command[0], shard+1, added, printed)
			}
		}
		got, added := run()
		expectEqual(t, got, clitest.Output(t, "", append(slices.Clone(command), "--no-cache")...))
		if added > 0 {
			t.Errorf("%s: the shards left %d entries to the last run", command[0], added)
		}
	}
}

func TestMistakesInSharingValues(t *testing.T) {
	dir := newFolder(t)
	for line, message := range map[string]string{
		"eval --d 3.1 --shard 1/2 M1":                            "need --workdir",
		"expand --workdir DIR --shard 1/2 M1":                    "takes --digits",
		"eval --d 3.1 --workdir DIR --shard 1/2 --prepare M1":    "do not go together",
		"eval --d 3.1 --workdir DIR --shard 1/2 --slurm 2 M1":    "runs the shards itself",
		"eval --d 3.1 --workdir DIR --slurm 2 M1":                "needs -o FILE",
		"eval --d 3.1 --workdir DIR --slurm 2 -o DIR.txt --wait": "cannot come from standard input",
	} {
		arguments := strings.Fields(line)
		for i := range arguments {
			arguments[i] = strings.Replace(arguments[i], "DIR", dir, 1)
		}
		expectFailure(t, clitest.Run(t, "", arguments...), exitBadInput, message)
	}
}
