package source_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

const (
	// tadpole is followed by statements, and then by its line. They decide whether its mass is 3, 5 or open.
	tadpole = "Internal = {k}; External = {}; m2 = 3;\n"
	itsLine = "\nPropagators = {k^2 - m2}; PrepareIBP[]; Prepare[]; SaveStart[\"F\"];\n"

	vectors    = "Declare[{k, p}, Vector]; sp[p, p] = -1;\n"
	bubble     = "NewDsBasis[c, {1 - sp[k], 1 - sp[k + p]}, {k}"
	heavy      = "Declare[{k, v}, Vector]; sp[v, v] = 1; NewDsBasis[b, {1 - 2 sp[k, v], -sp[k]}, {k}];\n"
	fireHeavy  = "Internal = {k}; External = {v}; Replacements = {v^2 -> 1}; Propagators = {1 - 2 k v, -k^2};\n"
	fireBubble = "Internal = {k}; External = {p}; Replacements = {p^2 -> -1}; Propagators = {1 - k^2, 1 - (k + p)^2};\n"
)

// readJob reads a text with a script, and returns its notes too.
func readJob(t *testing.T, settings source.Settings, script, text string) (*source.Input, string, error) {
	t.Helper()
	var notes strings.Builder
	settings.Note = func(note string) { notes.WriteString(note + "\n") }
	if script != "" {
		settings.Families = filepath.Join(t.TempDir(), "s.m")
		if err := os.WriteFile(settings.Families, []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	in, err := source.Open(paper.RuleSet(), settings)
	if err == nil {
		in.KeepSources()
		err = in.Read("text", strings.NewReader(text))
	}
	return in, notes.String(), err
}

func TestStatementsGiveTheMassOrStopTheRun(t *testing.T) {
	for statements, want := range map[string]string{
		`Print["m2 = 5"]; SetDirectory[NotebookDirectory[]]; Get[path <> "/FIRE6.m"]; << LiteRed2` + "`": "3",
		"heavy[] := m2 = 5":                      "3",
		"heavy[] := (m2 = 5); other = (m2 = 5)&": "3",
		"f[x_] := Module[{m2}, m2 = x]; f[5]":    "3",
		"Do[Print[m2], {m2, 2}]; m2::usage = 1":  "3",
		`Clear["Other` + "`" + `*", "M*", "m"]`:  "3",
		`If[$FrontEnd === Null, Quit[]]`:         "3",
		`n = ToExpression[$CommandLine[[2]]]`:    "3",
		"x = m2 = 5":                             "5",
		"m2 := 5":                                "5",
		"m\\\n2 = 5":                             "5",
		"Clear[x, m2]":                           "m2",
		`Clear["m2"]`:                            "m2",
		`ClearAll["m*"]`:                         "m2",
		`Remove["Global` + "`" + `@2"]`:          "m2",
		`Clear[{"x", "m2"}]`:                     "m2",
		"m2 =.":                                  "m2",

		"heavy[] := m2 = 5; heavy[]":                   "heavy[]",
		"f[] := g[]; g[] := (m2 = 5); m2 = 3; x = f[]": "depends on f[]",
		"g = f; f[] := (m2 = 5); g[]":                  "g[]",
		"f = (m2 = #)&; Scan[f, {5}]":                  "Scan[f, {5}]",
		"x := (m2 = 5); m2 = 3; Print[x]":              "depends on x",
		"set[x_] := x = 5; set[m2]":                    "set[m2]",
		"With[{x = m2}, x = 5]":                        "With[",
		"Module[{x = (m2 = 5)}, x]":                    "Module[",
		"Check[1, m2 = 5]":                             "Check[",
		"x = Check[1, m2 = 5]":                         "Check[",
		"Propagators = {k^2 - 1}; Prepare[]; Burn[]":   "already defined",
		"m2 //= f":                        "m2 //= f",
		"Set @@@ rules":                   "Set @@@ rules",
		"rules /. Rule -> Set":            "Rule -> Set",
		"Clear @@ Names[\"m*\"]":          "Clear @@",
		"Clear[Evaluate[name]]":           "Clear[Evaluate",
		`If[x, Clear[y, "m2"]]`:           "If[x",
		`ToExpression["m2 = 5"]`:          "ToExpression",
		"Evaluate[Symbol[name]] = 5":      "Evaluate[",
		"k /: k^2 = 5":                    "k^2 = 5",
		"Protect[m2]; m2 = 5":             "m2 = 5",
		`Get["kinematics.m"]`:             "kinematics.m",
		"<< fire_masses.m":                "fire_masses.m",
		"SetMasses[5]":                    "SetMasses[5]",
		"<< Mine`\nKinematics[5]":         "Kinematics[5]",
		"m2 = 1\\\n  2":                   "join the lines",
		"d = 3 - 2 ep":                    "another dimension",
		"RegLine = 1":                     "RegLine",
		"SHIFT = {1}":                     "SHIFT",
		"RESTRICTIONS = Table[{-1}, {1}]": "RESTRICTIONS",
	} {
		in, _, err := readJob(t, source.Settings{}, tadpole+statements+itsLine, "F[2]")
		got := fmt.Sprint(err)
		if err == nil {
			for _, term := range in.Families().Own()[0].Definition.Lines[0].Terms {
				if term.Right == 0 {
					got = strings.TrimPrefix(strings.TrimPrefix(term.Coefficient.RatString(), "-")+term.Symbol, "1")
				}
			}
		}
		if isMass := slices.Contains([]string{"3", "5", "m2"}, want); isMass && got != want || !isMass && (err == nil || !strings.Contains(got, want)) {
			t.Errorf("%s: got %s, want %s", statements, got, want)
		}
	}
}

func TestCutsAndTopSectorsInEverySpelling(t *testing.T) {
	const plain = vectors + bubble + "];\n"
	for script, want := range map[string]string{
		plain + "GenerateIBP[c]; AnalyzeSectors[c, {__}]; SolvejSector /@ UniqueSectors[c]; DiskSave[c]; Quit[]": "[] [false false]",
		vectors + bubble + ", CutDs -> Automatic]":                                                               "[] [false false]",
		vectors + bubble + ", CutDs -> {1}]":                                                                     "[] [true false]",
		vectors + bubble + ", CutDs -> {2}]":                                                                     "[] [false true]",
		vectors + bubble + ", SectorsPattern -> {_, 1}]":                                                         "[3] [false true]",
		vectors + bubble + ", SectorsPattern -> {_, 1}, CutDs -> None]":                                          "[3] [false false]",
		vectors + bubble + ", AnalyzeSectors -> {1, 0}]":                                                         "[1] [true false]",
		plain + "AnalyzeSectors[c, {_, 0}]":                                                                      "[1] [false false]",
		plain + "cuts = {0, 1}; Timing[AnalyzeSectors[c, {__}, CutDs -> cuts]]":                                  "[] [false true]",
		plain + "x = AnalyzeSectors[c, {1, __}]":                                                                 "[3] [true false]",
		plain + "CutDs[c] ^= {1, 1}":                                                                             "[] [true true]",
		plain + "c /: CutDs[c] := {0, 1}":                                                                        "[] [false true]",
		plain + "SectorsPattern[c] ^= {0, _}":                                                                    "[2] [false false]",
		fireBubble + "RESTRICTIONS = {{-1, 0}}":                                                                  "[] [true false]",
		fireBubble + "RESTRICTIONS = {{1, -1}, {-1, -1}}":                                                        "[] [false true]",
		fireBubble + "RESTRICTIONS = {{-1, -1}}":                                                                 "[] [false false]",
		fireHeavy + "RESTRICTIONS = {{-1, 0}, {0, -1}}":                                                          "[] [false false]",
		fireBubble + "CreateNewBasis[c]; AnalyzeSectors[c, {_, _}, CutDs -> {1, 0}]":                             "[] [true false]",
		fireBubble + "Prepare[]; RESTRICTIONS = {{-1, 0}}; Get[\"x\"]; SaveStart[\"c\"]":                         "[] [false false]",
	} {
		in, _, err := readJob(t, source.Settings{}, script, "")
		if err != nil {
			t.Fatalf("%s: %v", script, err)
		}
		d := in.Families().Own()[0].Definition
		if got := fmt.Sprintf("%d %t", d.TopSectors, []bool{d.Lines[0].Cut, d.Lines[1].Cut}); got != want {
			t.Errorf("%s: got %s, want %s", script, got, want)
		}
	}
}

func TestOnlyAFamilyThatIsUsedStopsTheRun(t *testing.T) {
	const both = heavy + vectors + bubble + "];\n"
	for script, cause := range map[string]string{
		heavy + vectors + bubble + ", PowerShifts -> {0, ep}]":      "PowerShifts",
		heavy + vectors + bubble + ", Prescription -> 1]":           "unknown option",
		heavy + vectors + bubble + ", CutDs -> Table[1, {2}]]":      "may cut",
		heavy + "Get[\"more.m\"];\n" + vectors + bubble + "]":       "more.m",
		both + "PowerShifts[c] ^= {0, ep}":                          "PowerShifts",
		both + "If[x, CutDs[c] ^= {1, 0}]":                          "CutDs",
		both + "cut[] := AnalyzeSectors[c, CutDs -> {1, 0}]; cut[]": "may cut",
		both + "Ds[c] ^= {sp[k], sp[k + p]}":                        "Ds",
		both + "j[c, 0, _] = 0":                                     "j[c, 0, _]",
	} {
		if _, _, err := readJob(t, source.Settings{}, script, "j[b,1,1]"); err != nil {
			t.Errorf("%s: %v", script, err)
		}
		if _, _, err := readJob(t, source.Settings{}, script, "j[c,0,0]"); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %s", script, err, cause)
		}
	}
}

func TestAChangedTopologyIsNotUsed(t *testing.T) {
	const topology = "t = FCTopology[c, {SFAD[{k, m^2}]}, {k}, {}, {}, {}];"
	for change, isUsable := range map[string]bool{
		"u = t /. m^2 -> 2": false, "t[[2]] = {SFAD[k]}": false, "t /. FCTopology[name_, ___] :> name": true, "u = FCLoopBasisIncompleteQ[t]": true,
	} {
		if _, _, err := readJob(t, source.Settings{}, topology+change, "c[2]"); (err == nil) != isUsable {
			t.Errorf("%s: got %v", change, err)
		}
	}
}

func TestTheDimensionMustBeOurs(t *testing.T) {
	for script, isOurs := range map[string]bool{
		"SetDim[d];" + heavy: true, "SetDim[4 - 2 eps];" + heavy: true, "SetDim[n];" + heavy: true, "d = 2 (2 - ep); SetDim[d];" + heavy: true,
		"SetDim[3]; SetDim[d];" + heavy: true, "SetDim[3 - 2 eps];" + heavy: false, "SetDim[d - 1];" + heavy: false, "SetDim[4 - ep];" + heavy: false,
		"SetDim[4];" + heavy: false, heavy + "SetDim[d + 2]": false, "If[x, SetDim[3]];" + heavy: false, "SetDim[n]; n = 3;" + heavy: false,
	} {
		if _, _, err := readJob(t, source.Settings{}, script, "j[b,1,1]"); (err == nil) != isOurs || err != nil && !strings.Contains(err.Error(), "SetDim") {
			t.Errorf("%s: got %v", script, err)
		}
	}
}

// terms writes the first statement of a job.
func terms(in *source.Input) string {
	var list []string
	for _, sum := range in.Statements()[0].Sums {
		for _, term := range sum.Terms {
			list = append(list, fmt.Sprint(term.Numerator, term.Denominator, sum.Factor.Symbols, term.Product.Integrals))
		}
	}
	slices.Sort(list)
	return strings.Join(list, " + ")
}

func TestInputMeansTheSameAs(t *testing.T) {
	const (
		second  = "ClearIBP[]; Internal = {k}; External = {v}; Propagators = {-k^2, 1 - 2 k v};"
		shifted = "Declare[{k, v}, Vector]; sp[v, v] = 1; NewDsBasis[h, {sp[k, v], sp[k - w v]}, {k}];"
		scaled  = "Declare[{k, v}, Vector]; sp[v, v] = 1; NewDsBasis[h, {sp[k, v]/w + 1, sp[k]}, {k}];"
		others  = "FCTopology[t, {SFAD[k], SFAD[k + p]}, {k}, {p}, {SPD[q] -> 0, Hold[SPD][p, p] -> s, SPD[p, q] -> u}, {}]"
	)
	for _, c := range []struct{ script, text, want, loops string }{
		{heavy, "j[b,1,1]*j[b,1,0]", "b(2,1)", ""},
		{heavy, "j[b,1,1]^2", "b(2,2)", ""},
		{heavy, "(j[b,1,1] + x j[b,0,1]) j[b,1,0]^2", "b(3,1) + x*b(2,1)", ""},
		{heavy, "j[b,1,1]*b(1,2)*j[b,1,0]", "b(2,1)*b(1,2)", ""},
		{heavy, "sp[k,v]*j[b,1,1]", "b(1,1)/2 - b(0,1)/2", ""},
		{heavy, "sp[k,v]*j[b,1,1]", "b(1,1)/2 - b(0,1)/2", "k"},
		{heavy, "k.v*j[b,1,1]", "b(1,1)/2 - b(0,1)/2", "q"},
		{heavy, "sp[k,v]^2*j[b,3,1]", "b(3,1)/4 - b(2,1)/2 + b(1,1)/4", ""},
		{heavy, "CF*sp[k + v]*j[b,1,1]", "2*CF*b(1,1) - CF*b(0,1) - CF*b(1,0)", ""},
		{heavy, "j[b,1,1]/sp[k]/(1 - 2 sp[k,v])^2", "-b(3,2)", ""},
		{shifted, "sp[k]*j[h,1,1]", "h(1,0) + 2*w*h(0,1) - w^2*h(1,1)", ""},
		{scaled, "sp[k,v]*j[h,1,1]", "w*h(0,1) - w*h(1,1)", ""},
		{fireHeavy + `TransformRules["a", "b", 4]; SaveSBases["one"];` + second + `TransformRules["c", "d", 1]; SaveSBases["two"]`, "G[4,{2,1}]", "one(2,1)", ""},
		{fireHeavy + `SaveSBases["one"]`, "G[1,{2,1}]", "F(2,1)", ""},
		{fireHeavy + `CreateNewBasis[c]; SaveStart["one"]; SaveSBases["two"]`, "G[7,{2,1}]", "one(2,1)", ""},
		{fireHeavy + `SaveSBases["one"]`, "GLI[one,List[2,1]]", "one(2,1)", ""},
		{others, "GLI[t,{2,1}]", "t(2,1)", ""},
	} {
		var settings source.Settings
		if c.loops != "" {
			settings.LoopMomenta = []string{c.loops}
		}
		got, _, err := readJob(t, settings, c.script, "y = "+c.text)
		want, _, wantErr := readJob(t, source.Settings{}, c.script, "y = "+c.want)
		if err != nil || wantErr != nil {
			t.Errorf("%s: %v, %v", c.text, err, wantErr)
		} else if terms(got) != terms(want) {
			t.Errorf("%s: got %s, want %s", c.text, terms(got), terms(want))
		}
	}
}

func TestALoopMomentumIsNoSilentConstant(t *testing.T) {
	for _, c := range []struct{ text, loops, fault, note string }{
		{"sp[k,v]*b(1,1)", "", "cannot stand beside", ""},
		{"SPD[k,v] GLI[b,{1,1}]", "", "cannot stand beside", ""},
		{"k.v*b(1,1)", "k", "cannot stand beside", ""},
		{"k v F[{1,1}]", "", "cannot stand beside", ""},
		{"FVD[k,mu] j[b,1,1]", "", "no scalar product", ""},
		{"sp[k,q] j[b,1,1]", "", "q is no vector", ""},
		{"j[b,1,1]/sp[k,v]", "", "only a line", ""},
		{"k*b(1,1)", "", "", "k is read as a constant"},
		{"b(1,1)*den(1 - k.k)", "k", "", "integrated on its own"},
		{"G[1,1]", "", "", "G is the built-in"},
	} {
		var settings source.Settings
		if c.loops != "" {
			settings.LoopMomenta = []string{c.loops}
		}
		_, notes, err := readJob(t, settings, heavy, "y = "+c.text)
		if (err == nil) != (c.fault == "") || !strings.Contains(fmt.Sprint(err), c.fault) || !strings.Contains(notes, c.note) {
			t.Errorf("%s: got %v and %q", c.text, err, notes)
		}
	}
}

func TestFilesOfOtherProgramsAreNamed(t *testing.T) {
	for _, c := range []struct{ script, text, program string }{
		{"NewBasis[F, {k^2}, {k}, {p}, {}, {p^2 -> s}]", "", "Blade"},
		{"LoopMomenta = {k}; ExternalMomenta = {}; Propagators = {k^2 - 1}", "", "NeatIBP"},
		{"F /: Ds[F] := {sp[k, k]}\nF /: LMs[F] := {k}", "", "LiteRed has saved"},
		{heavy, "name = amp\n  b 2 3 3 0  2 1\n   s\n;\n", "a sum of Reduze's"},
	} {
		if _, _, err := readJob(t, source.Settings{}, c.script, c.text); err == nil || !strings.Contains(err.Error(), c.program) {
			t.Errorf("%s: got %v", c.program, err)
		}
	}
}

func TestAStoredJobOpensUnlessItsResultsAreWrong(t *testing.T) {
	for _, c := range []struct {
		script, text     string
		opens, isRevised bool
	}{
		{heavy, "j[b,1,1]", true, false},
		{"Get[\"mine.m\"];" + heavy, "j[b,1,1]", true, false},
		{fireHeavy + `SaveSBases["one"]`, "F[1,1]", true, false},
		{heavy, "x = j[b,1,1]^2", true, true},
		{heavy, "x = sp[k,v] j[b,1,1]", true, true},
		{tadpole + `Clear["m2"]` + itsLine, "F[2]", true, true},
		{tadpole + "f[] := m2 = 5" + itsLine, "F[2]", true, true},
		{tadpole + "m2 = 1\\\n2" + itsLine, "F[2]", true, true},
		{fireHeavy + `SaveSBases["a"]; Propagators = {k^2, k v - 1}; SaveSBases["b"]`, "{{1,{1,1}}}", true, true},
		{"SetDim[3];" + heavy, "j[b,1,1]", false, false},
	} {
		in, err := source.Reopen(paper.RuleSet(), source.Texts{Families: c.script, Sources: []string{c.text}}, nil)
		if (err == nil) != c.opens || err == nil && in.IsRevised() != c.isRevised {
			t.Errorf("%s with %s: got %v", c.script, c.text, err)
		}
	}
}

func TestKirasUnitIsSetOnlyIfItCannotStayOpen(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"integralfamilies.yaml": "integralfamilies: [{name: bub, loop_momenta: [k], propagators: [[k, m2], [k + p, 0]]}]",
		"kinematics.yaml": "kinematics: {incoming_momenta: [p], kinematic_invariants: [[s, 2], [m2, 2]], " +
			"scalarproduct_rules: [[[p, p], s]], symbol_to_replace_by_one: m2}",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct{ set, later, want string }{
		{"s=3", "bub[2,1]", "m2=1,s=3"}, {"s=0", "bub[2,1]", "s=0"}, {"s=3,m2=2", "bub[2,1]", "m2=2,s=3"},
	} {
		in, _, err := readJob(t, source.Settings{Families: folder, Set: []string{c.set}}, "", "bub[2,0]")
		if err == nil {
			err = in.Read("later", strings.NewReader(c.later))
		}
		if err != nil {
			t.Fatal(err)
		}
		if got := in.Texts(); got.Set != c.want || len(got.Sources) != 2 || len(in.Statements()) != 2 {
			t.Errorf("%v: got %+v", c, got)
		}
	}
}

func TestFormatCHasScalarProducts(t *testing.T) {
	const head = "\nTime =       0.00 sec    Generated terms =          1\n               F         Terms in output =          1\n" +
		"                         Bytes used      =        112\n\n   F =\n      "
	settings := source.Settings{LoopMomenta: []string{"k"}}
	got, _, err := readJob(t, settings, "", head+"den(1 - 2*k_v)*pow(k_k,-1);\n")
	want, _, wantErr := readJob(t, settings, "", head+"den(1 - 2*k.v)*k.k^-1;\n")
	if err != nil || wantErr != nil || terms(got) != terms(want) {
		t.Errorf("%v, %v", err, wantErr)
	}
}
