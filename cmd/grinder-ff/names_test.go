package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// namedIntegrands has each integral in two routings and normalisations.
var namedIntegrands = []struct{ set, one, other string }{
	{"p.p=1", "den(1-k.k)^2*den(-l.l)*den(-(k+l+p).(k+l+p))", "4*den((k-l).(k-l))*den(2*(l-p).(l-p)-2)^2*den(k.k)"},
	{"p.p=-s", "den(s-k.k)^2*den(2*s-l.l)*den(-(k+l+p).(k+l+p))^2", "den(k.k)^2*den(2*s-(l+k).(l+k))*den(s-(l-p).(l-p))^2"},
	{"p.p=4", "den(3-k.k)^3*den(5-(k+p).(k+p))", "den(5-l.l)*den(3-(l-p).(l-p))^3"},
	{"p.p=1", "den(1-2*k.v)*den(3-k.k)^2", "-2*den(-2-4*l.v)*den(l.l-3)^2"},
	{"p.p=1", "den(k.v)*den(3-k.k)^2", "3*den(-3*l.v)*den(l.l-3)^2"},
	{"p.p=1", "GFAD[{{k.k-3,-1},2}]*GFAD[{{(k+p).(k+p)-1,-1},1}]", "-GFAD[{{3-(l+p).(l+p),1},2}]*GFAD[{{1-l.l,1},1}]"},
	{"p.p=9", "cut(k.k-1)^2*cut((p-k).(p-k)-2)", "-2*cut(2-l.l)*cut(2-2*(p-l).(p-l))^2*2"},
	{"p.p=1", "cut((p-k).(p-k)-3)^2*den(k.k)", "-cut(3-l.l)^2*den((p-l).(p-l))"},
	{"p.p=1", "cut(1-2*k.v)^2*den(3-k.k)", "-cut(2*l.v-1)^2*den(3-l.l)"},
}

func TestNamesByLinesDoNotDependOnTheInput(t *testing.T) {
	for _, c := range namedIntegrands {
		flags := []string{"reduce", "--loop-momenta", "k,l", "--set", c.set}
		named := slices.Concat(flags, []string{"--name-by-lines"})
		one := clitest.Output(t, "x = "+c.one, named...)
		if other := clitest.Output(t, "x = "+c.other, named...); one != other {
			t.Errorf("one integral has two results:\n%s\n%s", one, other)
		}
		beside := clitest.Output(t, "a = den(7-k.k)*den(7-l.l)*den(-(k-l).(k-l));\nx = "+c.other, named...)
		for line := range strings.Lines(one) {
			if !strings.Contains(beside, line) {
				t.Errorf("other input has changed the line %s", line)
			}
		}
		// The definitions are read back, and are reduced without the flag.
		if difference := clitest.Output(t, one+" - ("+c.one+")", flags...); strings.Join(strings.Fields(difference), " ") != "x = 0" {
			t.Errorf("%s differs from its result by\n%s", c.one, difference)
		}
	}
}

// Users keep tables under these names, so they must not change between releases.
func TestNamesByLinesAreFixed(t *testing.T) {
	got := clitest.Output(t, "", "basis", "--name-by-lines", "--loop-momenta", "k1,k2", "--set", "p.p=1",
		"den(k1.k1 + 2*k1.p)*den(1 + k2.k2 - 2*k2.p)*den((k1+k2+p).(k1+k2+p))", "den(-k2.k2 + 2*k2.p)*den(k2.k2)")
	for _, want := range []string{
		"Fam8bd9302165(1) = den(k1.k1 - 1)\n",
		"Famed1aa22e13(1,1,1) = den(k1.k1 - 1)*den(k2.k2)*den((k1-k2-p).(k1-k2-p))\n",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("the masters lack %s%s", want, got)
		}
	}
}

func TestMastersOfIntegrandsCanBePreferredAndDrawn(t *testing.T) {
	const sunrise = "den(1-k.k)*den(1-l.l)*den(1-(k+l+p).(k+l+p))"
	flags := []string{"--loop-momenta", "k,l", "--set", "p.p=-1"}
	folder := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	run := func(stdin string, words ...string) string {
		return clitest.Output(t, stdin, slices.Concat(words, flags)...)
	}
	job := write("job", "x = k.p^2*"+sunrise)
	for _, naming := range [][]string{nil, {"--name-by-lines"}} {
		flags = slices.Concat(flags, naming)
		usual, listed := run("", "reduce", "-i", job), run("", "basis", "-i", job)
		if _, definitions, _ := strings.Cut(listed, "3 masters\n"); definitions == "" || !strings.HasPrefix(usual, definitions) {
			t.Errorf("basis lists\n%s\nand reduce gives\n%s", listed, usual)
		}
		run("", "reduce", "-i", job, "--masters", write("listed", listed))

		preferred := run("", "reduce", "-i", job, "--masters", write("masters", "den(1-l.l)^3*den(1-k.k)\nk.l*"+sunrise))
		if !strings.Contains(preferred, ")^3") || !strings.Contains(preferred, "= k.l*den(") {
			t.Errorf("the preferred masters are not in\n%s", preferred)
		}
		if back := run(preferred+" - k.p^2*"+sunrise, "reduce"); strings.Join(strings.Fields(back), " ") != "x = 0" {
			t.Errorf("the result in preferred masters is wrong by\n%s", back)
		}

		name, _, _ := strings.Cut(strings.Split(listed, "\n")[2], " ")
		for _, words := range [][]string{{sunrise}, {"-i", job, name}, {"-i", write("results", usual), name}} {
			if picture := run("", append([]string{"draw"}, words...)...); strings.Count(picture, `stroke-width="4"`) != 3 {
				t.Errorf("draw %q does not show three massive lines:\n%s", words, picture)
			}
		}
	}
	refused := clitest.Run(t, "", slices.Concat([]string{"reduce", "-i", job, "--masters", write("sum", "(k.l + k.p)*"+sunrise)}, flags)...)
	if refused.Code != 2 || !strings.Contains(refused.Stderr, "sum:1:1: this is 0, or a sum of several integrals") {
		t.Errorf("a sum as a master gives %+v", refused)
	}
}
