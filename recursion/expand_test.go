package recursion

import (
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	orderFamilies = `integralfamilies:
  - name: box
    loop_momenta: [l]
    top_level_sectors: [15]
    propagators: [["l", m2], ["l + p1", 0], ["l + p1 + p2", 0], ["l - p3", 0]]
  - name: sun
    loop_momenta: [k, l]
    top_level_sectors: [7]
    propagators: [["k", m2], ["l", 0], ["k + l + p1 + p2", 0], ["k + p1 + p2", 0], ["l + p1 + p2", 0], ["k + p1", 0], ["l + p1", 0], ["k + p3", 0], ["l + p3", 0]]
`
	orderKinematics = `kinematics:
  incoming_momenta: [p1, p2, p3]
  kinematic_invariants: [[m2, 2], [s, 2], [t, 2]]
  scalarproduct_rules:
    - [[p1, p1], 0]
    - [[p2, p2], 0]
    - [[p3, p3], 0]
    - [[p1, p2], "s/2"]
    - [[p1, p3], "-s/2 - t/2"]
    - [[p2, p3], "t/2"]
`
	orderTable = "box(1,1,1,1) box(2,1,1,1) box(1,2,1,-1) box(3,0,0,0) box(0,2,0,2) box(1,1,2,2) box(0,1,0,0) box(-2,1,1,1)"
)

func orderInput(t *testing.T, text, masters string) *Input {
	t.Helper()
	folder := t.TempDir()
	for name, content := range map[string]string{"integralfamilies.yaml": orderFamilies, "kinematics.yaml": orderKinematics, "masters.txt": masters} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	settings := Settings{Families: folder}
	if masters != "" {
		settings.Masters = filepath.Join(folder, "masters.txt")
	}
	if strings.Contains(text, "den(") {
		settings = Settings{LoopMomenta: []string{"k"}}
	}
	in, err := NewInput(settings)
	if err == nil {
		err = in.Read("test", strings.NewReader(text))
	}
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func allFormats(t *testing.T, values *Values) (lines []string) {
	t.Helper()
	var text strings.Builder
	for _, format := range []string{"text", "json", "form", "mathematica"} {
		if err := values.Write(t.Context(), &text, format); err != nil {
			text.WriteString(err.Error())
		}
	}
	return slices.Concat(strings.Split(text.String(), "\n"), values.Causes(), []string{"the end"})
}

func TestSeriesByOrdersAreThoseOfTheWholeCoefficients(t *testing.T) {
	options := Options{Cache: t.TempDir()}
	table := strings.ReplaceAll(orderTable, " ", "\n")
	for name, c := range map[string]struct {
		text, masters string
		expansion     Expansion
		valuation     Valuation
		form          Form
		isWhole       bool
	}{
		"a table":             {text: table},
		"higher orders":       {text: table, expansion: Expansion{Order: 3, Normalization: NoFactor}},
		"no order at all":     {text: table, expansion: Expansion{Order: -9}},
		"kept masters":        {text: table, valuation: Valuation{KeepMasters: true}},
		"scales":              {text: table, form: Form{Scale: true}, expansion: Expansion{Powers: MergedPowers}},
		"logarithms":          {text: table, expansion: Expansion{Order: 1, Powers: Logarithms}},
		"around 3":            {text: table, expansion: Expansion{Around: big.NewRat(3, 1)}},
		"around 0":            {text: table, expansion: Expansion{Order: 1, Around: new(big.Rat)}},
		"around a fraction":   {text: "x = (box(2,0,1,0) + box(3,0,2,0))/(3*d - 10)^2", expansion: Expansion{Order: 1, Around: big.NewRat(10, 3)}, valuation: Valuation{KeepMasters: true}},
		"preferred masters":   {text: table, masters: "box(2,0,0,0)\nbox(0,2,0,1)\nbox(2,0,1,0)\nbox(1,1,1,2)"},
		"symbols that cancel": {text: "box(1,0,0,0)\nbox(0,1,0,1)\nx = box(1,0,1,0)*CF + box(1,1,1,1)", masters: "box(2,0,1,0)\nbox(1,0,2,0)\nbox(1,1,1,2)"},
		"no form is used":     {text: "box(2,1,1,1)", masters: "box(1,1,1,2)"},
		"two loops":           {text: "sun(2,1,1,0,0,0,0,0,0)\nsun(1,2,2,-1,0,0,0,0,0)\nsun(3,1,1,0,-2,0,0,0,0)"},
		"one sum":             {text: "x = box(2,1,1,1) + s*box(1,1,2,2)/(d - 4) + box(1,2,1,-1)/s^4", expansion: Expansion{Order: 1}},
		"poles that cancel":   {text: "x = (box(1,0,1,0)*(s + (d - 4)^7*t)/(t + d - 4) - box(1,0,1,0)*s/(t + d - 4))/(d - 4)^8 + box(1,1,1,1)*(d - 4)^3"},
		"a hidden divisor":    {text: "x = box(1,1,1,1)/((d - 3)*s - s) + box(2,0,1,0)*CF/(d*s - t)"},
		"a sum that is 0":     {text: "x = (d - 2)*box(1,0,0,0) - 2*m2*box(2,0,0,0)\ny = box(2,1,1,1)"},
		"factors with poles":  {text: "x = Gamma(eps)*box(2,1,1,1)*mu^(2*eps) + Pi^-2*box(2,1,0,1) + Log(d - 3)^2*box(1,1,1,1)/eps^2\ny = Log(d - 3)^2*box(1,1,1,1)"},
		"integrands":          {text: "x = den(-2*w1 - 2*k.v)^2*den(-2*w2 - 2*k.v)*den(-k.k)", expansion: Expansion{Order: 2}},
		"free of invariants":  {text: "x = box(1,1,1,1)*(d - 3)", isWhole: true},
		"an early end":        {text: table, expansion: Expansion{Around: big.NewRat(7, 2)}, isWhole: true},
		"a rule":              {text: "box(1,0,1,0) = s*box(1,0,1,0)", isWhole: true},
		"only zeros":          {text: "box(0,1,0,0)", isWhole: true},
		"a very late start":   {text: "x = box(1,0,1,0)*((s + eps^200)/s - 1)/eps^200 + box(2,1,1,1)/eps^80", valuation: Valuation{KeepMasters: true}, expansion: Expansion{Order: -50}, isWhole: true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			in := orderInput(t, c.text, c.masters)
			whole, err := in.Reduce(t.Context(), c.form, options)
			if err != nil {
				t.Fatal(err)
			}
			want, err := whole.With(c.valuation).Expand(t.Context(), c.expansion)
			if err != nil {
				t.Fatal(err)
			}
			table, got, err := in.reduceFor(t.Context(), c.form, c.expansion, c.valuation, options)
			if err != nil || (got == nil) != c.isWhole {
				t.Fatalf("whole coefficients: %v, want %v; error: %v", got == nil, c.isWhole, err)
			}
			if got == nil {
				if got, err = table.With(c.valuation).Expand(t.Context(), c.expansion); err != nil {
					t.Fatal(err)
				}
			}
			gotLines, wantLines := allFormats(t, got), allFormats(t, want)
			for i := range min(len(gotLines), len(wantLines)) {
				if gotLines[i] != wantLines[i] {
					t.Fatalf("line %d is\n%s\nbut should be\n%s", i+1, gotLines[i], wantLines[i])
				}
			}
		})
	}
}
