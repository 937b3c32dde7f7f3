package recursion_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// expectNonzero requires each sum of a text to differ from 0.
func expectNonzero(t *testing.T, settings recursion.Settings, text string) {
	t.Helper()
	for _, entry := range reduceText(t, settings, recursion.Options{}, text).Entries() {
		if len(entry.Parts) == 0 {
			t.Errorf("%s is 0 in\n%s", entry.Name, text)
		}
	}
}

// inTopologies returns the settings for one-loop topologies f, g, …, with the velocity v and p² = −1.
func inTopologies(t *testing.T, lines ...string) recursion.Settings {
	t.Helper()
	var script string
	for i, list := range lines {
		script += "FCTopology[" + string(rune('f'+i)) + ", {" + list + "}, {k}, {v, p}, {SPD[v] -> 1, SPD[p] -> -1, SPD[p, v] -> 0}, {}];\n"
	}
	return recursion.Settings{Families: writeFile(t, filepath.Join(t.TempDir(), "topologies.m"), script)}
}

const (
	advanced = "SFAD[{{0, k1.v}, {0, -1}}]"
	retarded = "SFAD[{{0, k1.v}, {0, 1}}]"
)

func TestALineWithMinusI0IsMinusTheOppositeLineWithPlusI0(t *testing.T) {
	expectZerosAloneAndTogether(t, withLoops("p.p=-1", "p.v=1/3"),
		"FAD[{k1, 1}]*("+retarded+" + "+advanced+")", // the principal value, which is odd in k1
		"FAD[{k1, 1}]*("+retarded+" - "+advanced+" - 2*den(k1.v))",
		"FAD[{k1, 1}, k1 + p]*("+advanced+" + SFAD[{{0, -k1.v}}])",
		"FAD[{k1, 1}, k1 + p]*("+advanced+"^2 - den(-k1.v)^2)",
		"FAD[{k1, 1}, {k2, 2}]*(GFAD[{{k1.k2, -1}}] + den(-k1.k2))",
	)
	expectNonzero(t, withLoops("p.p=-1", "p.v=1/3"),
		"FAD[{k1, 1}]*("+retarded+" - "+advanced+");\nFAD[{k1, 1}, k1 + p]*("+retarded+" - "+advanced+");")
}

func TestTopologiesThatDifferInAnI0ShareNoMaster(t *testing.T) {
	settings := inTopologies(t, "SFAD[{k, 1}], SFAD[{{0, k.v}, {0, 1}}]", "SFAD[{k, 1}], SFAD[{{0, k.v}, {0, -1}}]",
		"SFAD[{k, {1, -1}}]", "SFAD[{{I k, 0}, {-1, -1}}]", "SFAD[{I k, -1}]")
	expectZerosAloneAndTogether(t, settings, "f(1,1) + g(1,1)", "f(2,2) - g(2,2)", "f(1,0) + i(1)", "h(2) - j(2)", "j(2) + (d - 2)/2*j(1)")
	expectNonzero(t, settings, "f(1,1) - g(1,1);\nf(1,0) - h(1);\nf(1,0) + h(1);")
}

func TestConjugateLinesKeepTheirCoefficientsButNotTheBuiltInBasis(t *testing.T) {
	settings := inTopologies(t, "SFAD[{{0, -2 k.v}, -1}], SFAD[I k]")
	expectZeros(t, settings, "f(1,2) - 2*(d - 3)*f(1,1);")
	expectNonzero(t, settings, "f(1,1) - M1;\nf(1,1) + M1;")
}

func TestAnI0AtOddsWithTheFeynmanPropagatorsIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"FAD[{k1, 1}]*" + retarded + "*" + advanced: "pinch",
		"FAD[{k1, 1}]*den(k1.v)*" + advanced:        "pinch",
		"FAD[{k1, 1}]*SFAD[{k1 + p, {2, -1}}]":      "opposite sign of i0",
		"den(k1.k1 - 1)*SFAD[{k1 + p, {2, -1}}]":    "opposite sign of i0",
		"FAD[k1]*SFAD[{{0, 2 k1.v}, -1}]":           "above its threshold",
	} {
		expectError(t, withLoops("p.p=-1"), text, cause)
	}
}

func TestLinesWithOneI0MakeNoPinch(t *testing.T) {
	expectZerosAloneAndTogether(t, withLoops(),
		"FAD[{k1, 1}]*("+retarded+"*SFAD[{{0, -k1.v}, {0, -1}}] + den(k1.v)^2)",
		"den(k1.k1 - 1)*den(k2.k2 - 1)*den(k1.k1 + k2.k2 - 2)*(k1.k1 - 1) - den(k2.k2 - 1)*den(k1.k1 + k2.k2 - 2)",
	)
	// Each of the three lines changes its sign, and so do the masters with an odd number of lines.
	got := reduceText(t, withLoops(), recursion.Options{}, "x = den(k1.k1 - 1)*den(k2.k2 - 2)*den(k1.k1/2 + k2.k2/2 - 3/2)").String()
	for _, term := range []string{"((d - 1)/2)*Fam1(0,0,1)", "(-(d - 2)/4)*Fam1(1,0,1)", "(d - 2)*Fam1(1,1,0)"} {
		if !strings.Contains(got, term) {
			t.Errorf("%s is not in\n%s", term, got)
		}
	}
}

func TestALightLikeLineHasNoThreshold(t *testing.T) {
	const bubble, line = "FAD[k1, k1 + p]", "SFAD[{{0, k1.n}, -2}]"
	expectZeros(t, withLoops("n.n=0", "n.p=1", "p.p=-1"), "k1.n*"+line+"*"+bubble+" - "+bubble+" + 2*"+line+"*"+bubble)
}

func TestMastersReadBackWithTheirI0(t *testing.T) {
	for _, integrand := range []string{"FAD[{k1, 1, 2}]*" + advanced, "SFAD[{I k1, -1, 3}]"} {
		result := reduceText(t, withLoops(), recursion.Options{}, "x = "+integrand).String()
		expectZeros(t, withLoops(), result+" - "+integrand)
	}
}

func TestASymbolHasOneSignInAllFamilies(t *testing.T) {
	// The i0 of the first term makes Delta positive in the second.
	expectZeros(t, withLoops(), "FAD[k1]*SFAD[{{0, k1.v}, Delta}] - den(k1.k1)*den(-k1.v - Delta)")

	table := reduceText(t, withLoops("p.p=-w^2"), recursion.Options{}, "x = den(k1.v + w)*den(k1.k1);\ny = den(k1.k1)*den((k1 + p).(k1 + p));")
	values, err := table.Expand(t.Context(), recursion.Expansion{})
	var text strings.Builder
	if err == nil {
		err = values.Write(t.Context(), &text, "text")
	}
	if err != nil || !strings.Contains(text.String(), "(-w)^(") || strings.Contains(text.String(), "(w)^(") {
		t.Errorf("w is not negative in\n%s%v", &text, err)
	}
}

func TestContradictingSignsOfASymbolAreNamed(t *testing.T) {
	var notes string
	settings := inTopologies(t, "SFAD[k], SFAD[{{0, k.v}, x}]", "SFAD[k], SFAD[{{0, k.v}, -x}]")
	settings.Note = func(note string) { notes += note }
	reduceText(t, settings, recursion.Options{}, "f(1,1)\ng(1,1)")
	if want := "x is taken to be positive in family f, but negative in family g"; !strings.Contains(notes, want) {
		t.Errorf("got the notes %q, want %q", notes, want)
	}
}

// 1/(AB) = 1/(A(A + B)) + 1/(B(A + B)) holds only if the sum has the i0 of its terms.
func TestPartialFractionsBetweenFamiliesHeedTheI0OfASum(t *testing.T) {
	for _, c := range []struct{ squares, first, second, sum string }{
		{"FAD[{k1, 1}, {k2, 2}]", "k1.v", "k2.v", "k1.v + k2.v"},
		{"SFAD[{k1, {1, -1}}, {k2, {2, -1}}]", "k1.v + 2", "k2.v + 2", "k1.v + k2.v + 4"},
	} {
		difference := func(side int) string {
			return fmt.Sprintf("%s*(GFAD[%s, %s] - (GFAD[%[2]s] + GFAD[%[3]s])*GFAD[{{%s, %d}}])", c.squares, c.first, c.second, c.sum, side)
		}
		expectZeros(t, withLoops(), difference(1))
		expectNonzero(t, withLoops(), difference(-1))
	}
}
