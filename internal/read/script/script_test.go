package script_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/read/script"
)

const (
	declared = "Declare[{k, v}, Vector, w, Number]; sp[v, v] = 1;\n"
	fire     = "Internal = {k}; External = {v}; Replacements = {v^2 -> 1};\n"
)

func topology(lines string) string {
	return "FCTopology[b, {" + lines + "}, {k}, {v}, {SPD[v] -> 1}, {}]"
}

func read(text string) ([]custom.Definition, error) {
	followed, err := script.Read(paper.RuleSet(), "s.m", text, nil)
	var families []momenta.Family
	for _, f := range followed.Families {
		families = append(families, f.Family)
	}
	return momenta.Definitions(paper.RuleSet(), families, input.IsFreeSymbol), err
}

// describe writes the lines of the last family, with its first external vector as v.
func describe(definitions []custom.Definition) string {
	d := definitions[len(definitions)-1]
	names := map[int]string{custom.External(0): "v"}
	for i, loop := range d.LoopMomenta {
		names[i+1] = loop
	}
	var list []string
	for _, l := range d.Lines {
		var terms []string
		for _, t := range l.Terms {
			terms = append(terms, t.Coefficient.RatString()+strings.Repeat(t.Symbol, max(t.Power, 0))+names[t.Left]+names[t.Right])
		}
		slices.Sort(terms)
		list = append(list, strings.Join(terms, " ")+l.Unusable+map[int]string{1: " +i0", -1: " -i0"}[l.Side])
	}
	return d.Name + ": " + strings.Join(list, ", ")
}

var readable = map[string]string{
	declared + "Propagators = {k}; NewDsBasis[b, Propagators, {k}]":                                         "b: 1kk",
	declared + "NewDsBasis[b, {1 - 2 sp[k, v], -sp[k]}, {k}];":                                              "b: -2vk 1, -1kk",
	declared + `Timing[NewBasis[b, {k\[CenterDot]v + w, k}, {k}, Directory -> "a]\"(*"]]`:                   "b: 1vk 1w, 1kk",
	declared + "x = 2;\nds = Join[{x sp[k, v]\n - 1}, -sp[#] & /@ {k}]\nx = 3\nNewDsSet[b, ds, {k}]":        "b: -1 2vk, -1kk",
	declared + "NewDsBasis[b, {sp[k, v], k - w v}, {k}]":                                                    "b: 1vk 1w, 1kk",
	declared + "NewDsBasis[b, {sp[k, v] + x, k} /. x -> w, {k}] // Timing":                                  "b: 1vk 1w, 1kk",
	declared + "Declare[l, Vector]; NewDsBasis[b, {sp[k + l, v] - 1, k, l}, {l, k}, Append -> True]":        "b: -1 1vk 1vl, 1kk, 1ll, 1lk, 1vk",
	declared + "f[x_] := Module[{w}, w = x; w^2]; f[2]\nDo[Print[i, 1.5], {i, 3}]\nNewDsBasis[b, {w}, {k}]": "b: 1w",
	"Get[\"FIRE6.m\"];\n" + fire + "Propagators = {1 - 2 k v, -k^2};":                                       "F: -2vk 1, -1kk",
	fire + "Propagators = -{2 k v + w, k^2}; PrepareIBP[]; SaveStart[\"out/soft\"]; Quit[]":                 "soft: -1w -2vk, -1kk",
	topology("SFAD[{{0, 2 k . v}, {1, 1}, 1}], SFAD[k]"):                                                    "b: -1 2vk +i0, 1kk +i0",
	topology("SFAD[{{I k, 0}, {-m^2, -1}}], SFAD[{k, m^2}, EtaSign -> -1], FAD[{k, m}]"):                    "b: -1kk 1mm -i0, -1mm 1kk -i0, -1mm 1kk +i0",
	topology("GFAD[{{-SPD[k, v] - w, -1}, 1}], GFAD[SPD[k]]"):                                               "b: -1vk -1w -i0, 1kk +i0",
	"ScalarProduct[v, v] = 1; t = {FCTopology[\"b\", {FeynAmpDenominator[StandardPropagatorDenominator[0, " +
		"Pair[Momentum[k, D], Momentum[v, D]], w, {1, 1}]], FeynAmpDenominator[PropagatorDenominator[Momentum[k, D], 0]]}, " +
		"{k}, {v}, {Hold[SPD][v, v] -> 1}, {}]}; u = t": "b: 1vk 1w +i0, 1kk +i0",
}

func TestScriptsGiveTheirLines(t *testing.T) {
	for text, want := range readable {
		definitions, err := read(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := describe(definitions); got != want || !script.Claims("", text) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestWhatCannotBeFollowedIsRefused(t *testing.T) {
	const basis = "\nNewDsBasis[b, ds, {k}]"
	for text, cause := range map[string]string{
		declared + "ds = {k}; AppendTo[ds, sp[k, v]]" + basis:            "s.m:2:11: a family depends on AppendTo",
		declared + "ds = {k}; ds[[1]] = 2 k" + basis:                     "depends on ds[[1]] = 2 k",
		declared + "ds = {k, w}; If[x, w = 1]" + basis:                   "depends on If[x, w = 1]",
		declared + "f[x_] := AppendTo[ds, x]; ds = {k}; f[v]" + basis:    "depends on f[v]",
		declared + "ds = Table[k, {2}]" + basis:                          "cannot work that out from Table",
		declared + "ds = {sp[k, p]}" + basis:                             "p is not a vector",
		declared + "ds = {k + w}" + basis:                                "mixes vectors and scalars",
		declared + "ds = {0.5 sp[k]}" + basis:                            "floating-point",
		declared + "ds = {sp[k, v]^2/sp[k]}" + basis:                     "division by a vector",
		declared + "If[x, sp[v, v] = 4]":                                 "a rule for a scalar product cannot be followed",
		declared + "Do[NewDsBasis[b, {k}, {k}], {2}]":                    "the definition of a family cannot be followed",
		declared + "NewDsBasis @@ arguments":                             "the definition of a family cannot be followed",
		declared + "NewBasis[b, {k}, {k}]; NewBasis[b, {2 k}, {k}]":      "already defined",
		declared + "ds = {k};" + strings.Repeat("ds = {ds, ds};\n", 40):  "past the limit",
		strings.Repeat("{", 2000):                                        "nested past the limit",
		"SetOptions[SFAD, EtaSign -> -1]":                                "SetOptions is not followed",
		topology("SFAD[{k, 0, 2}]"):                                      "to the power 1",
		"Propagators = {k^2}":                                            "but not Internal",
		"x = {1,\n2":                                                     "s.m:1:5: this '{' has no closing",
		"x = 1":                                                          "defines no family",
		"#variables d\n#start\n":                                         "FIRE configuration",
		"Notebook[{Cell[BoxData[RowBox[{\"NewDsBasis\", \"[\"}]]]}]\n\n": "notebook",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.200s: got %v, want %s", text, err, cause)
		}
	}
}

func TestWhatIsLeftOutIsSaid(t *testing.T) {
	const basis = "NewDsBasis[b, {sp[k, v] + w, k}, {k}];\n"
	for text, want := range map[string]string{
		"<< LiteRed2`\n" + declared + basis:                                        "",
		"<< kinematics`\n" + declared + basis:                                      "s.m:1: << kinematics` is not read",
		declared + basis + "w = -1":                                                "w gets a value after",
		declared + basis + "sp[v, v] = 4":                                          "only for the families that are defined after it",
		declared + "NewDsBasis[b, {sp[k, v] + w}, {k}, Append -> True]":            "the numerators sp[k, k]",
		declared + "NewDsBasis[b, {k, w}, {k}, SectorsPattern -> {0, _} | {_, 0}]": "pattern of sectors is ignored",
		fire + "Propagators = {k^2 - 1, k v - 1}; RESTRICTIONS = {{1, 1}}":         "RESTRICTIONS is ignored",
		"t = " + topology("SFAD[k]") + "; t = FCLoopBasisFindCompletion[t]":        "this change of t is not followed",
	} {
		definitions, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(definitions[0].Notes, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestSectorsCutsAndProblemNumbers(t *testing.T) {
	definitions, err := read(declared + "NewDsBasis[b, {k, sp[k, v], w}, {k}, SectorsPattern -> {___, 0}, CutDs -> {0, 1, 0}]\n" +
		fire + `Propagators = {k^2}; SaveStart["a"]; LoadStart["a", 7]`)
	if err != nil {
		t.Fatal(err)
	}
	b := definitions[0]
	if got := fmt.Sprintf("%d %t %t %d", b.TopSectors, b.Lines[0].Cut, b.Lines[1].Cut, definitions[1].Problem); got != "[3] false true 7" {
		t.Error(got)
	}
}

func FuzzRead(f *testing.F) {
	for text := range readable {
		f.Add(text)
	}
	f.Add(declared + `SetDim[d]; f[x_] := Module[{y = x}, Clear["a*"]; x = 1]; f[a]; NewDsBasis[b, {k, w}, {k}]; AnalyzeSectors[b, {1, __}, CutDs -> {1}]`)
	f.Add(fire + `Propagators = {k^2, k v}; RESTRICTIONS = {{-1, 0}}; Prepare[]; If[x, SaveSBases["a"]]; ClearIBP[]; Get["a"]; b /: CutDs[b] ^= {}; Quit[]`)
	f.Fuzz(func(t *testing.T, text string) {
		definitions, err := read(text)
		if err != nil && !strings.HasPrefix(err.Error(), "s.m:") {
			t.Errorf("the error has no place: %v", err)
		}
		for _, d := range definitions {
			custom.New(paper.RuleSet(), d)
		}
	})
}
