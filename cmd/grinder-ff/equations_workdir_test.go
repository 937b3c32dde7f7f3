package main

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestEquationsGoOnInAWorkDirectory(t *testing.T) {
	cusp := kiraFamily(t, "k", "u.u=1 v.v=1 u.v=c", 3, "1-2*k*u", "x-2*k*v", "-k^2")
	for name, c := range map[string]struct {
		flags  []string
		rounds int
	}{
		"scales":         {[]string{"--families", cusp, "--positive", "x", "--by", "x"}, 2},
		"power of a sum": {[]string{"--loop-momenta", "k", "--by", "w1", "den(-w1-w2-2*k.v)*den(-k.k)"}, 2},
		"no invariants":  {[]string{"--loop-momenta", "k", "--set", "p.p=3", "--shift", "2", "den(1-k.k)*den(2-(k+p).(k+p))"}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			dir, command := t.TempDir(), slices.Concat([]string{"equations", "-q"}, c.flags)
			want := clitest.Output(t, "", command...)
			resume := func(reused, computed int) {
				t.Helper()
				got := clitest.Run(t, "", append(command, "--workdir", dir, "--stats")...)
				expectEqual(t, got.Stdout, want)
				expectStatistics(t, got, "units reused "+strconv.Itoa(reused), "units computed "+strconv.Itoa(computed))
			}
			resume(0, c.rounds)
			resume(c.rounds, 0)
			must(t, os.RemoveAll(filepath.Join(dir, "rounds")))
			resume(1, c.rounds-1)
		})
	}
}

func TestAFolderOfEquationsServesNoOtherJob(t *testing.T) {
	flags := []string{"--families", kiraFamily(t, "k", "p.p=s", 2, "m-k^2", "m-(k+p)^2"), "--workdir", t.TempDir()}
	clitest.Output(t, "", append([]string{"equations", "--by", "s"}, flags...)...)
	for _, other := range [][]string{{"equations", "--shift", "2"}, {"equations", "--by", "s", "--variable", "eps"}, {"reduce", "f(2,1)"}} {
		expectFailure(t, clitest.Run(t, "", append(other, flags...)...), exitBadInput, "belongs to another job")
	}
	expectFailure(t, clitest.Run(t, "", "job", "merge", "--workdir", flags[3]), exitFailure, "'grinder-ff equations'")
}

func TestStatisticsOfEquations(t *testing.T) {
	got := clitest.Run(t, "", "equations", "--stats", "--families", kiraFamily(t, "k", "", 1, "m-k^2"), "--by", "m")
	expectStatistics(t, got, "integrals 1", "variables d m", "degrees 1 0", "primes 1")
}

func TestStoredResultsKeepAPowerOfASum(t *testing.T) {
	command := []string{"reduce", "-q", "--loop-momenta", "k", "--format", "mathematica", "x = den(-w1-w2-2*k.v)*den(-k.k)"}
	want, dir := clitest.Output(t, "", command...), t.TempDir()
	for range 2 {
		expectEqual(t, clitest.Output(t, "", append(command, "--workdir", dir)...), want)
	}
}
