package recursion_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// Each zero is reduced alone too, as the families that are made up for it depend on the rest of the input.
func expectZerosAloneAndTogether(t *testing.T, settings recursion.Settings, zeros ...string) {
	t.Helper()
	for _, zero := range zeros {
		expectZeros(t, settings, zero+";")
	}
	expectZeros(t, settings, strings.Join(zeros, ";\n")+";")
}

func TestAnIntegralHasOneMasterWithAnyEnergiesAndMasses(t *testing.T) {
	expectZerosAloneAndTogether(t, withLoops(),
		"den(-k1.k1)*(den(1-2*k1.v)*den(2-2*k1.v) - den(1-2*k1.v) + den(2-2*k1.v))",
		"den(-k1.k1)*(den(3-2*k1.v)*den(2-2*k1.v) - den(2-2*k1.v) + den(3-2*k1.v))",
		"den(1-k1.k1)*den(2-2*k1.v)*(2 - 2*k1.v + k1.k1) - den(1-(k1+v).(k1+v)) - den(1-k1.k1)*den(2-2*k1.v)",
		"den(1-k1.k1)*den(3-2*k1.v) - den(1-(k1+v).(k1+v))*den(1-2*k1.v)",
		"den(1-k1.k1)*den(2-k1.k1) - den(1-(k1+v).(k1+v)) + den(2-(k1-v).(k1-v))",
		"den(-k1.k1)*den(-k2.k2)*(den(1-2*k1.v)*den(4-2*k2.v) - den(2-2*k1.v)*den(2-2*k2.v))",
	)
	expectZerosAloneAndTogether(t, withLoops(),
		"den(-k1.k1)^3*(w*den(3*w+k1.v)*den(2*w+k1.v) - den(2*w+k1.v) + den(3*w+k1.v))",
		"den(w^2-k1.k1)^2*den(w+k1.v)*(k1.v + w*x) + w*(1-x)*den(w^2-k1.k1)^2*den(w+k1.v) - 3*den(3*w^2-3*k1.k1)*den(w^2-k1.k1)",
	)
	expectZeros(t, withLoops("u.u=1", "u.v=5/3"),
		"den(-k1.k1)*(den(1-2*k1.v)*den(3-2*k1.u)*(k1.u*(-2)) + 3*den(1-2*k1.v)*den(3-2*k1.u)) - M1;"+
			"den(-k1.k1)*(den(1-2*k1.v)*den(3-2*k1.u)*(k1.v*(-2)) + den(1-2*k1.v)*den(3-2*k1.u) - den(3-2*k1.v));")
}

// No term has all three linear lines.
func TestSumsOfLinearLinesRelateSectors(t *testing.T) {
	expectZerosAloneAndTogether(t, withLoops(),
		"den(-k1.k1)*den(-k2.k2)*(den(1-2*k1.v)*den(2-2*k2.v) - den(3-2*k1.v-2*k2.v)*(den(1-2*k1.v) + den(2-2*k2.v)))",
		"den(-k1.k1)*den(-k2.k2)*(den(2-2*k1.v)*den(2-2*k2.v) - 2*den(4-2*k1.v-2*k2.v)*den(2-2*k1.v))",
		"den(1-k1.k1)*den(1-k2.k2)*(den(-2*k1.v)*den(-2*k2.v) - 2*den(-2*k1.v-2*k2.v)*den(-2*k1.v))",
		"2*den(-k1.k1)*den(-k2.k2)*den(2-2*k1.v-2*k2.v)*den(1-2*k1.v) - I(1,1)^2",
	)
}

func TestPartialFractionsGiveZero(t *testing.T) {
	rests := []string{
		"den(-k1.k1)^%d",
		"den(2-k1.k1)^%d",
		"den(-k1.k1)*den(-k2.k2)^%d*den(-(k1-k2).(k1-k2))*den(2-2*k2.v)",
		"den(-k2.k2)*den(-(k1-k2).(k1-k2))^%d*den(3-2*k2.v)",
		"den(1-k2.k2)^%d*den(1-(k1-k2).(k1-k2))",
	}
	for seed := range clitest.Sized(10, 200) {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		line := []string{"den(%d-2*k1.v)", "den(%d-k1.k1)"}[rng.IntN(3)/2]
		constants := rng.Perm(4)
		a, b := fmt.Sprintf(line, constants[0]+1), fmt.Sprintf(line, constants[1]+1)
		rest := fmt.Sprintf(rests[seed%len(rests)], 1+rng.IntN(2))
		// The difference is in other momenta, and so in other families.
		turned := strings.NewReplacer("k1", "(k1-k2)", "k2", "(-k2)")
		if !strings.Contains(rest, "k2") {
			turned = strings.NewReplacer()
		}
		difference := turned.Replace(fmt.Sprintf("%s*(%s - %s)", rest, a, b))
		expectZeros(t, withLoops(), fmt.Sprintf("(%d)*%s*%s*%s - %s;", constants[1]-constants[0], rest, a, b, difference))
	}
}

// twoEnergies has families f to j, with −2ω = 1 and 2, and the mass 1.
func twoEnergies(t *testing.T) recursion.Settings {
	return define(t,
		sample{"k", "p", onShell, "1-2*k*p 2-2*k*p -k^2", 7},
		sample{"k1,k2", "p", onShell, "1-2*k1*p 2-2*k2*p -k1^2 -k2^2 -(k1-k2)^2", 31},
		sample{"k", "p", onShell, "3-2*k*p 1-k^2", 3},
		sample{"k", "p", onShell, "k^2-1", 1},
		sample{"k1,k2", "p", onShell, "1-k1^2 1-k2^2 -(k1-k2)^2", 7},
	)
}

func TestFamiliesWithOtherUnitsShareTheirMasters(t *testing.T) {
	settings := twoEnergies(t)
	expectZeros(t, settings, "f(1,1,1) - f(1,0,1) + f(0,1,1); h(0,3) + i(3); f(0,1,1) - 2^d/8*M1;")
	if got := countMasters(t, settings, "f"); got != 1 {
		t.Errorf("f has %d masters, want M1 alone", got)
	}
}

func TestProductsAreTheFactorisedMasters(t *testing.T) {
	expectZeros(t, twoEnergies(t), "i(1)*i(2) + j(1,2,0); h(0,1)*i(2) - j(2,1,0); f(1,0,1)*f(0,2,1) - g(1,2,1,1,0); f(1,1,1)^2 - (f(1,0,1) - f(0,1,1))^2;")
}

func preferring(t *testing.T, settings recursion.Settings, masters ...string) recursion.Settings {
	settings.Masters = writeFile(t, filepath.Join(t.TempDir(), "masters"), strings.Join(masters, "\n"))
	return settings
}

func TestPreferredMastersHoldForEveryEnergyAndFamily(t *testing.T) {
	for integral, master := range map[string]string{"f(0,1,1)": "f(0,1,2)", "h(0,1)": "i(2)"} {
		settings := preferring(t, twoEnergies(t), master)
		expectZeros(t, settings, "f(1,1,1) - f(1,0,1) + f(0,1,1); h(0,3) + i(3);")
		if got := reduceText(t, settings, recursion.Options{}, integral).String(); !strings.Contains(got, "*"+master) {
			t.Errorf("got %s, want a term with %s", got, master)
		}
	}
}

func TestPreferredMastersKeepTheirValues(t *testing.T) {
	massless := define(t, sample{"k1,k2", "p", "[[p,p],-1]", "-k1^2 -k2^2 -(k1+p)^2 -(k2+p)^2 -(k1-k2)^2", 31})
	for _, c := range []struct {
		plain     recursion.Settings
		masters   []string
		integrals string
	}{
		{twoEnergies(t), []string{"f(2,0,1)", "f(0,1,2)", "g(2,0,0,1,1)"}, "f(1,1,1)\ng(1,0,1,2,1)\nx = f(1,0,1)^2;"},
		{massless, []string{"f(1,1,1,1,1)", "f(2,1,1,1,0)"}, "f(1,2,1,1,1)"},
	} {
		var texts [2]string
		for i, settings := range []recursion.Settings{c.plain, preferring(t, c.plain, c.masters...)} {
			table := reduceText(t, settings, recursion.Options{}, c.integrals)
			series, err := table.Expand(t.Context(), recursion.Expansion{Order: 1})
			if err != nil {
				t.Fatal(err)
			}
			numbers, err := table.Evaluate(t.Context(), big.NewRat(17, 5), 20)
			if err != nil {
				t.Fatal(err)
			}
			texts[i] = series.String() + numbers.String() + series.Note()
		}
		if texts[0] != texts[1] || strings.Contains(texts[1], "symbol") {
			t.Errorf("with %v:\n%s\nwithout:\n%s", c.masters, texts[1], texts[0])
		}
	}
}

func TestMastersThatMayBeDependentAreNamed(t *testing.T) {
	const threeLines = "den(-k1.k1)*den(-k2.k2)*den(-k3.k3)*den(1-2*k1.v)*den(3-2*k1.v-2*k2.v-2*k3.v)*"
	for _, c := range []struct {
		settings   recursion.Settings
		text, want string
	}{
		{twoEnergies(t), "f(1,1,1) + i(1)*i(1) + j(1,1,1) + h(1,1);", ""},
		{twoEnergies(t), "f(1,0,1)*i(1) + j(1,1,0);", "j(1,1,0) was not compared with M1*h(0,1)"},
		{preferring(t, twoEnergies(t), "f(2,0,1)"), "f(1,0,1) - I(1,1);", "the preferred master f(2,0,1) takes the place"},
		{preferring(t, twoEnergies(t), "h(0,2)", "i(1)"), "h(0,1) + i(1);", "the preferred master i(1) is a multiple of h(0,1)"},
		{withLoops("p.p=-1"), "den(-k1.k1)*den(-(k1+p).(k1+p)) - G(1,1);", "such as P1"},
		{withLoops(), threeLines + "(den(2-2*k1.v-2*k2.v) + den(5-2*k1.v-2*k2.v));", "three or more linear lines"},
	} {
		var notes string
		reduceText(t, c.settings, recursion.Options{Note: func(note string) { notes += note }}, c.text)
		if !strings.Contains(notes, c.want) || (notes == "") != (c.want == "") {
			t.Errorf("%s: got the notes %q, want %q", c.text, notes, c.want)
		}
	}
}

// In g the square of the vector is w², so its linear line is |w| times that of f.
func TestTheSignOfASymbolIsHeeded(t *testing.T) {
	const products = `[[v,v],1],[[p,p],"w^2"],[[p,v],0]`
	f, g := sample{"k", "v,p", products, "w^2-k^2 -2*k*v k*p", 3}, sample{"k", "v,p", products, "w^2-k^2 -2*k*p k*v", 3}
	expectZeros(t, define(t, f, g), "w*g(1,1,0) - f(1,1,0);")

	negative := sample{"k", "v,p", products, "-k^2 k*v+w k*p", 3}
	expectZeros(t, define(t, f, g, negative), "w*g(1,1,0) + f(1,1,0);")
}
