package recursion_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// openEnergies is M1·((−2w₁)^(d−3) − (−2w₂)^(d−3))/(2(w₁ − w₂)) by partial fractions.
const openEnergies = "x = den(-2*w1 - 2*k.v)*den(-2*w2 - 2*k.v)*den(-k.k)"

func TestOpenCoefficientsReachBothKindsOfEntries(t *testing.T) {
	in, err := recursion.NewInput(recursion.Settings{LoopMomenta: []string{"k"}})
	if err == nil {
		err = in.Read("test", strings.NewReader(openEnergies))
	}
	if err != nil {
		t.Fatal(err)
	}
	table, err := in.Reduce(t.Context(), recursion.Form{}, recursion.Options{})
	if err != nil {
		t.Fatal(err)
	}
	values, err := table.Expand(t.Context(), recursion.Expansion{Order: -1})
	if err != nil {
		t.Fatal(err)
	}
	term, part, pole := table.OpenTerms(0)[0], table.Entries()[0].Parts[0], values.Entries()[0].Terms[0]
	for got, want := range map[string]string{
		fmt.Sprintln(term.Coefficient.Text(table.Variables()...), term.Factor, term.Master): "-1/(16*w1^3*(w1 - w2)) (-2*w1)^(d) M1\n",
		fmt.Sprintln(part.Factor, part.Result):                                              "(-1/(16*w1^3*(w1 - w2)))*(-2*w1)^(d) (1)*M1\n",
		fmt.Sprintln(pole.Power, pole.Exact, pole.Factor):                                   "-1 1 (w1/(2*(w1 - w2)))*(-2*w1)^(-2*eps)\n",
	} {
		if got != want {
			t.Errorf("got %swant %s", got, want)
		}
	}
}
