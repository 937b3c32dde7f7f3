package recursion_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/recursion"
)

func withLoops(set ...string) recursion.Settings {
	return recursion.Settings{LoopMomenta: []string{"k1,k2", "k3,k4"}, Set: set}
}

// randomRouting returns a change of loop momenta with Jacobian ±1.
func randomRouting(rng *rand.Rand, loops int) lines.Routing {
	routing := lines.Routing{{1}}
	for i, k := range rng.Perm(loops) {
		routing[i+1][k+1] = 1 - 2*rng.IntN(2)
	}
	for range 2 {
		if i, k := 1+rng.IntN(loops), 1+rng.IntN(loops); i != k {
			routing[i] = routing[i].Plus(1-2*rng.IntN(2), routing[k])
		}
	}
	return routing
}

func spellMomentum(q lines.Vector) string {
	text := fmt.Sprintf("(%d*v", q[0])
	for i, c := range q[1:] {
		if c != 0 {
			text += fmt.Sprintf("%+d*k%d", c, i+1)
		}
	}
	return text + ")"
}

// spellPower writes 1/line^n in one of the notations.
func spellPower(rng *rand.Rand, l lines.Line, n int) string {
	dot := []string{"%s.%s", "sp[%s,%s]", "SPD[%s,%s]", "Pair[Momentum[%s,D],Momentum[%s,D]]"}[rng.IntN(4)]
	q := spellMomentum(l.Momentum)
	text := "-" + fmt.Sprintf(dot, q, q)
	switch l.Kind {
	case lines.KindHeavy:
		text = "1 - 2*" + fmt.Sprintf(dot, q, "v")
	case lines.KindProduct:
		text = "2*" + fmt.Sprintf(dot, q, spellMomentum(l.Other))
	}
	return fmt.Sprintf([]string{"den(%s)^(%d)", "1/(%s)^(%d)", "(%s)^-(%d)"}[rng.IntN(3)], text, n)
}

// reroutedDifference returns an integral of a family less its integrand in other momenta.
func reroutedDifference(rng *rand.Rand, family *rules.Family) string {
	routing := randomRouting(rng, family.Loops)
	var indices, factors []string
	for i, l := range family.Lines {
		n := []int{1, 1, 1, 1, 2, -1}[rng.IntN(6)]
		if family.Sign(i) < 0 {
			n = -rng.IntN(2)
		}
		indices = append(indices, fmt.Sprint(family.Sign(i)*n))
		factors = append(factors, spellPower(rng, routing.Line(l), n))
	}
	rng.Shuffle(len(factors), func(i, k int) { factors[i], factors[k] = factors[k], factors[i] })
	return fmt.Sprintf("%s(%s) - %s;\n", family.Name, strings.Join(indices, ","), strings.Join(factors, "*"))
}

func TestReroutedIntegrandsAreTheBuiltInIntegrals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for _, family := range paper.RuleSet().Families {
		for i := 0; i < 4 && !family.Massless(); i++ {
			text.WriteString(reroutedDifference(rng, family))
		}
	}
	expectZeros(t, withLoops(), text.String())
}

func TestIntegrandsMeanWhatTheySay(t *testing.T) {
	const (
		heavy  = "den(1 - 2*k1.v)*den(-k1.k1)"
		bubble = "den(k1.k1)*den(k1.k1 + 2*k1.p + p.p)"
		sunset = heavy + "*den(1 - 2*k2.v)*den(-(k1 - k2).(k1 - k2))^2"
	)
	differences := []string{
		heavy + " - M1",
		"1/((1 - 2*k2.v)*(-k2.k2)^2) - I(1,2)",
		"((2*k1.v - 1)*k1.k1)^-1 - M1",
		"rat(1, 1 - 2*k1.v)*den(4*k1.v - 2)/k1.k1 - I(2,1)/2",
		"FAD[{k1, 0, 2}] SFAD[{{0, 2 k1.v}, 1}] + I(1,2)",
		"SFAD[{{I k1, 0}, {0, -1}}] GFAD[{{1 - 2 SPD[k1, v], -1}, 2}] - I(2,1)",
		"FeynAmpDenominator[PropagatorDenominator[Momentum[k1, D], 0], " +
			"StandardPropagatorDenominator[0, 2 Pair[Momentum[k1, D], Momentum[v, D]], -1, {1, 1}]] - M1",
		"v.v*(q.r - r.q + 1)*" + heavy + " - M1",
		"(CF*k1.v + q.r)*" + heavy + " - (CF/2 + q.r)*M1",
		"(1 + 2*k1.v)^5*" + heavy + " - 32*M1",
		"(k1.k2 + k2.v)^4*" + sunset + " - (k1.k2^2 + 2*k1.k2*k2.v + k2.v^2)^2*" + sunset,
		"den(k1.v)*den(-(k1 - w*v).(k1 - w*v)) - den(k1.v + w)*den(-k1.k1)",
		"k1.p*" + bubble + " - " + bubble + "/2",
		bubble + " - FAD[k1 - p, k1 - 2 p]",
		"den(k1.k1 - m^2)^2*m^2 - (d/2 - 1)*den(k1.k1 - m^2)",
		"k2.k2*" + heavy + " + k1.v*den(k1.k1)*den(k2.k2) + den(k1.k1)", // scaleless
		"M1*" + heavy + " - M1^2",
	}
	expectZeros(t, withLoops("p.p=-1"), strings.Join(differences, ";\n"))
}

func TestFourLoopIntegrandsReachTheBuiltInBasis(t *testing.T) {
	expectZeros(t, withLoops(), "den(1 - 2*k1.v)*den(1 - 2*k2.v)*den(1 - 2*k3.v)*den(1 - 2*k3.v - 2*k4.v)/(k1.k1*k2.k2*k3.k3*k4.k4) - M1^2*I(1,1,1,0,1)")
}

// No routing is a part of another here, so each term has a family of its own.
func TestSubdiagramsShareTheirMastersInAnyRouting(t *testing.T) {
	expectZeros(t, withLoops("p.p=-1,q.q=-3,p.q=1"), `
		den(k1.k1 - 1) - den((k1 + p).(k1 + p) - 1);
		FAD[k1, k1 + p] - FAD[k1 + q, k1 + p + q];`)
}

func TestKinematicsComeFromAFile(t *testing.T) {
	settings := withLoops()
	settings.Kinematics = writeFile(t, filepath.Join(t.TempDir(), "k.yaml"),
		"kinematics:\n  incoming_momenta: [v, p, q]\n  momentum_conservation: [q, -p]\n  scalarproduct_rules: [[[v, v], 4], [[p, v], -1]]\n")
	expectZeros(t, settings, "v.v*den(q.v - k1.v)*den(-k1.k1) - 4*M1")
}

const masslessTerms = `CF*k1.p*FAD[k1, k2, k1 - k2, k1 + p, k2 + p]
+ den(k1.k1)^2*den(k2.k2)*den((k1 + k2 + p).(k1 + k2 + p))
+ xi*k1.k2*den(k1.k1)*den(k2.k2)*den((k1 - p).(k1 - p))*den((k2 - p).(k2 - p))
+ den(k1.k1 - s)*den(k2.k2 - s)^2`

func TestMastersDoNotDependOnTheOrderOfTerms(t *testing.T) {
	terms := strings.Split(masslessTerms, "\n+ ")
	want := reduceText(t, withLoops("p.p=-s"), recursion.Options{}, "x = "+masslessTerms).String()
	slices.Reverse(terms)
	if got := reduceText(t, withLoops("p.p=-s"), recursion.Options{}, "x = "+strings.Join(terms, " + ")).String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestResultsOfIntegrandsReadBack(t *testing.T) {
	result := reduceText(t, withLoops("p.p=-s"), recursion.Options{}, "x = "+masslessTerms).String()
	if !strings.HasPrefix(result, "Fam") {
		t.Fatalf("no master is defined in\n%s", result)
	}
	expectZeros(t, withLoops("p.p=-s"), result+" - ("+masslessTerms+")")
}

func TestEveryFormatDefinesTheMastersOfIntegrands(t *testing.T) {
	const master = "den(-1 + k1.k1)"
	table := reduceText(t, withLoops(), recursion.Options{}, "x = den(k1.k1 - 1)^3")
	values, err := table.With(recursion.Valuation{KeepMasters: true}).Expand(t.Context(), recursion.Expansion{})
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range recursion.Formats() {
		var exact, series strings.Builder
		if err := table.Write(t.Context(), &exact, format); err != nil {
			t.Fatal(err)
		}
		if err := values.Write(t.Context(), &series, format); err != nil {
			t.Fatal(err)
		}
		for _, text := range []string{exact.String(), series.String()} {
			if !strings.Contains(text, master) || format == "json" && !json.Valid([]byte(text)) {
				t.Errorf("%s does not define its master as %s:\n%s", format, master, text)
			}
		}
	}
}

func TestIntegrandsAreRefusedWithPlaceAndCause(t *testing.T) {
	for term, cause := range map[string]string{
		"den(k1.k1)*den(k1.k1 + 2*sp[k1, p[1]])": "has no rule",
		"den(k1^2)*den(1 - k1.v)":                "write its square as k1.k1",
		"k1^eps*den(1 - k1.v)":                   "outside a scalar product",
		"k1(mu)*den(k1.k1 - 1)":                  "contract all indices",
		"Log[k1.v]*den(k1.k1 - 1)":               "is a function of a loop momentum",
		"den(k1.k1*k1.v + 1)":                    "not linear",
		"den(k1.k1 - d)":                         "not linear",
		"(k1.k1)^eps*den(k1.v - 1)":              "no integer",
		"den(k1.v)*den(-k1.v)*den(k1.k1 - 1)":    "pinch",
		"den(k2.k2 - 1)":                         "it lacks k1",
		"den(k1.k1 - 1)^101":                     "past the limit",
		"SFAD[{{0, 2 k1.v}, {1, -1}}]*FAD[k1]":   "above its threshold",
		"CF":                                     "no integral",
		"sp[k1 k2, v]*den(k1.k1 - 1)":            "no sum of vectors",
		"SFAD[{{0, k1.v k1.v}, 1}]*den(k1.k1-1)": "not real and linear",
	} {
		text := "x = den(k1.k1 - 1)*den(k2.k2 - 1)\n  + " + term
		if cause != "it lacks k1" {
			text = strings.Replace(text, "*den(k2.k2 - 1)", "", 1)
		}
		expectError(t, withLoops(), text, cause)
		expectError(t, withLoops(), text, "<test>:2:")
	}
	for cause, settings := range map[string]recursion.Settings{
		"need --loop-momenta": {Set: []string{"p.p=1"}},
		"twice":               {LoopMomenta: []string{"k,k"}},
		"another meaning":     {LoopMomenta: []string{"d"}},
		"an external vector":  withLoops("k1.k1=1"),
		"contradicts":         withLoops("p.q=1", "q.p=2"),
		"only rational":       withLoops("p.p=d"),
	} {
		expectError(t, settings, "M1", cause)
	}
}
