package recursion_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// savedResult returns the JSON of a job, and a function that tells whether such a file passes the check.
func savedResult(t *testing.T, settings recursion.Settings, form recursion.Form, text string) (saved string, passes func(string) bool) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatalf("%.300s: %v", text, err)
		}
	}
	in, err := recursion.NewInput(settings)
	must(err)
	must(in.Read("<test>", strings.NewReader(text)))
	table, err := in.Reduce(t.Context(), form, recursion.Options{})
	must(err)
	var file strings.Builder
	must(table.Write(t.Context(), &file, "json"))
	return file.String(), func(file string) bool {
		report, err := verifier.Results(t.Context(), (*source.Input)(in), "<test>", strings.NewReader(file), verifier.Options{Seed: 1})
		must(err)
		return report.Passed
	}
}

// The check must find for itself that the masters of the walk are those of the file, and by what factor.
func TestRenamedMastersPassTheCheckOnlyWithTheirFactors(t *testing.T) {
	const products = `[[v,v],1],[[p,p],"w^2"],[[p,v],0]`
	lengths := define(t,
		sample{"k", "v,p", products, "w^2-k^2 -2*k*v k*p", 3},
		sample{"k", "v,p", products, "w^2-k^2 -2*k*p k*v", 3},
		sample{"k", "v,p", products, "-k^2 k*v+w k*p", 3},
	)
	normalised := define(t, sample{"k", "p", onShell, "3-2*k*p 5-5*k^2", 3}, sample{"k", "p", onShell, "7*k^2-7", 1})
	// The reader scales w out of these lines.
	heavyMomentum := define(t, sample{"k", "p", `[[p,p],"w^2"]`, "-k^2 w^2-2*k*p 3*w^2-2*k*p", 7})
	for _, c := range []struct {
		settings recursion.Settings
		text     string
	}{
		{normalised, "g(2)"},
		{heavyMomentum, "f(1,2,1)"},
		{withLoops(), "x = den(-k1.k1)*den(-k2.k2)*den(-k3.k3)*den(-k4.k4)*den(1-2*k1.v)*den(2-2*k2.v)*den(3-2*k3.v-2*k4.v);"},
		{lengths, "x = g(1,1,0) + 3*f(2,1,0)/w;"},
		{twoEnergies(t), "x = f(1,1,1) + a*i(1)*i(2);"},
		{twoEnergies(t), "x = g(1,2,1,1,0) + f(1,1,1)*i(2);"},
		{preferring(t, twoEnergies(t), "f(0,1,2)", "i(2)"), "x = f(1,1,1) + h(0,1);"},
		{withLoops(), "x = den(-k1.k1)*den(-k2.k2)*(den(1-2*k1.v)*den(4-2*k2.v) + den(2-2*k1.v)*den(2-2*k2.v)^2);"},
		{withLoops(), "x = den(-(k1+v).(k1+v))*den(1-2*k1.v)*den(-k2.k2)*den(5-2*k2.v);"},
		{withLoops(), "x = den(-k1.k1)*den(-k2.k2)*den(3*w+k1.v)*den(w+k2.v)*w;"},
	} {
		for _, form := range []recursion.Form{{}, {Scale: true, Variable: recursion.Eps}} {
			saved, passes := savedResult(t, c.settings, form, c.text)
			if !passes(saved) {
				t.Errorf("%s fails with\n%s", c.text, saved)
			}
			// One more digit changes the first number of a coefficient, or a base with d in its exponent.
			places := regexp.MustCompile(`"num": ?\["-?|"scale": ?"\(-?`).FindAllStringIndex(saved, -1)
			if len(places) == 0 {
				t.Fatalf("there is no term in %s", saved)
			}
			for _, place := range places {
				if wrong := saved[:place[1]] + "7" + saved[place[1]:]; passes(wrong) {
					t.Errorf("%s passes with\n%s", c.text, wrong)
				}
			}
		}
	}
}

func TestFactorsAreComparedByTheirValues(t *testing.T) {
	saved, passes := savedResult(t, withLoops(), recursion.Form{}, "x = den(-k1.k1)*den(4-2*k1.v);")
	if !strings.Contains(saved, "(4)^(d)") {
		t.Fatalf("got %s", saved)
	}
	for scale, want := range map[string]bool{
		"(2)^(2*d)": true, "(16)^(d/2)": true, "(2/3)^(d + 1)*(6)^(d - 1)*(9)^(1)": true,
		"(2)^(2*d - 1)": false, "(-4)^(d)": false, "(2)^(194*d)": false, "(4)^(eps)": false, "(0)^(d)": false,
	} {
		if got := passes(strings.Replace(saved, "(4)^(d)", scale, 1)); got != want {
			t.Errorf("%s in place of (4)^(d) passes: %v", scale, got)
		}
	}
}
