package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// The phase space of two bodies is a multiple of λ^((d−3)/2), and that of a quantum with the energy w is one of w^(d−3).
func TestOperatorsOnCutLinesOfEitherSign(t *testing.T) {
	for _, line := range []string{"k.k-x", "x-k.k", "3*x-3*k.k"} {
		expand := strings.NewReplacer("B", "cut("+line+")*cut((q-k).(q-k)-y)", "L", "((s-x-y)^2-4*x*y)").Replace
		expectToVanish(t, []string{"--loop-momenta", "k", "--set", "q.q=s"},
			expand("diff(B,x) + (d-3)*(s-x+y)/L*B"),
			expand("shift(B,2) - L/(2*(d-1)*s)*B"),
			expand("shift(B,-2) - 2*(d-3)*s/L*B"))
	}
	for _, line := range []string{"k.v-w", "w-k.v"} {
		expand := strings.NewReplacer("B", "cut(k.k)*cut("+line+")").Replace
		expectToVanish(t, []string{"--loop-momenta", "k"},
			expand("diff(B,w) - (d-3)/w*B"), expand("diff(B*den(k.v+x),w) - ((d-3)/w - 1/(w+x))/(w+x)*B"))
	}
}

// The tadpole is a multiple of a^(d/2−1), and is minus the master that is named by its lines.
func TestProductsOfMastersReadBack(t *testing.T) {
	const tadpoles = "Fam1(1) = den(a-k.k);\nFam2(1) = den(b-k.k);\nFam3(1,1) = den(a-k.k)*den(b-l.l);\n"
	flags := []string{"reduce", "--loop-momenta", "k,l"}
	expectEqual(t, clitest.Output(t, tadpoles+`x = Fam1(1)*Fam2(1) - Fam3(1,1);
		y = (Fam1(1) + Fam2(1))^2 - Fam1(1)^2 - Fam2(1)^2 - 2*Fam3(1,1);
		z = diff(Fam1(1)^2, a) - (d-2)/a*Fam1(1)^2;
		u = Fam1(1)*diff(Fam2(1), b) - (d/2-1)/b*Fam3(1,1);`, flags...), "x = 0\ny = 0\nz = 0\nu = 0\n")
	if outcome := clitest.Run(t, tadpoles+"x = Fam2(1)/Fam1(1);", flags...); !strings.Contains(outcome.Stderr, "a master stands in a denominator") {
		t.Errorf("a quotient of masters gives %+v", outcome)
	}

	const input = "x = diff(den(a-k.k),a)*shift(den(b-k.k)*den(-(k+p).(k+p)),2);\n" +
		"y = diff(den(a-k.k),a) + diff(den(a-k.k)*den(a-l.l)*den(b-(k-l).(k-l)),a);\n"
	job := []string{"--loop-momenta", "k,l", "--set", "p.p=s"}
	reduce := slices.Concat([]string{"reduce"}, job)
	result := clitest.Output(t, input, reduce...)
	expectEqual(t, clitest.Output(t, result, reduce...), result)

	given, saved := filepath.Join(t.TempDir(), "input.txt"), filepath.Join(t.TempDir(), "result.json")
	must(t, os.WriteFile(given, []byte(input), 0o600))
	clitest.Output(t, input, append(reduce, "--format", "json", "-o", saved)...)
	clitest.Output(t, "", slices.Concat([]string{"verify", "-i", given, "--result", saved}, job)...)
}

func TestVerifyChecksPowersOfSums(t *testing.T) {
	const input = "a = den(-w1-w2-2*k.v)*den(-k.k);\nb = den(w1-w2-2*k.v)^2*den(-k.k);\n" +
		"c = den(-w1-w2-2*k.v)*den(-w1-w2-2*l.v)*den(-k.k)*den(-l.l)*den(-(k-l).(k-l));\n"
	given := filepath.Join(t.TempDir(), "input.txt")
	must(t, os.WriteFile(given, []byte(input), 0o600))
	file := clitest.Output(t, input, "reduce", "--loop-momenta", "k,l", "--format", "json")
	verify := func(file, seed string) int {
		return clitest.Run(t, file, "verify", "--loop-momenta", "k,l", "-i", given, "--result", "-", "--seed", seed).Code
	}
	for _, seed := range []string{"1", "2", "3", "4"} { // The sign of w1 − w2 differs between them.
		if code := verify(file, seed); code != 0 {
			t.Errorf("the true results give the exit code %d with the seed %s", code, seed)
		}
	}
	for _, fault := range [][2]string{{`"(-w1 - w2)^d`, `"(w1 + w2)^d`}, {`"(w1 - w2)^d`, `"(w2 - w1)^d`}, {`^d)^2`, `^d)^3`}} {
		if code := verify(strings.Replace(file, fault[0], fault[1], 1), "1"); code != exitFailure {
			t.Errorf("%s in place of %s gives the exit code %d", fault[1], fault[0], code)
		}
	}
}

func TestIntegrandsGetNoFalseNotes(t *testing.T) {
	list := filepath.Join(t.TempDir(), "masters.txt")
	must(t, os.WriteFile(list, []byte("cut(k.k-a)^2\n"), 0o600))
	got := clitest.Run(t, "x = diff(k.n^2*cut(k.k-a), a)", "reduce", "--loop-momenta", "k", "--set", "n.n=1", "--masters", list)
	if got.Code != 0 || got.Stderr != "" || !strings.Contains(got.Stdout, "(1/(d - 2))*a*Fam1(2)") {
		t.Errorf("got %+v", got)
	}
}
