package main

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// oneLoopFamilies are I and, with a mass, a family that has masters of its own.
const oneLoopFamilies = `integralfamilies:
  - name: top1
    loop_momenta: [k]
    propagators: [["1 - 2*k*v", 0], ["-k^2", 0]]
  - name: top2
    loop_momenta: [k]
    propagators: [["1 - 2*k*v", 0], ["1 - k^2", 0]]
`

func TestAnswersInTheUsersNotation(t *testing.T) {
	own := "|--families|" + fileWith(t, oneLoopFamilies)
	first, _, _ := strings.Cut(oneLoopFamilies, "  - name: top2")
	lone := "|--families|" + fileWith(t, first)
	for _, c := range []struct{ command, input, output, note string }{
		{"expand --dimension n --epsilon e", "a = (n-4)*I(1,1)", "a =\n  + (1)\n  + O(e^1)", ""},
		{"expand", "a = (D-4)*I(1,1)", "D*eps^-1", "give --dimension D"},
		{"expand", "a = I(1,1)/epsilon", "epsilon^-1", "give --epsilon epsilon"},
		{"reduce --dimension D --energy om --scale", "I(1,2)", "(2*(D - 3))*(-2*om)^(D - 4)*M1", ""},
		{"reduce --variable ep --format form", "I(1,2)", "Symbols M1;\nOff warnings;\nIndex [grinder-ff]=ep;", ""},
		{"reduce --dimension n --format sympy", "I(1,2)", `n = sympy.Symbol("n")`, ""},
		{"reduce --format form", "J(1,1,1,1,2)", "id J(1,1,1,1,2) =", ""},
		{"reduce --format form", "J(1,1,1,1,2)", "id J(1,1,1,1,2,0) =", ""},
		{"reduce --format ginac", "J(1,1,1,1,2)", "J_1_1_1_1_2 ==", ""},
		{"reduce --format mathematica" + own, `GLI["top1", {1, 2}]`, "GLI[\"top1\",{1,2}] -> (\n    (2*(D - 3))*M1)", "D is the dimension"},
		{"reduce" + own, "a = GLI[top1, {1, 2}]/(D - 4 + 2 Epsilon + 1)", "a =\n  + (2*(D - 3))*M1", "Epsilon is"},
		{"reduce --format mathematica" + own, "j[top1, 1, 2]\ntop2[1,2]", "*j[top2,1,1]", ""},
		{"reduce --format mathematica" + own, "F[1, {1, 2}]", "F[1,{1,2}] ->", ""},
		{"reduce --format kira2math" + own, "a = G[1, {1, 2}] + G[2, {1, 2}]", "G[2,{1,1}]*", ""},
		{"reduce --format mathematica" + own, `INT["top1", 2, 3, 3, 0, {1, 2}]`, `INT["top1",2,3,3,0,{1,2}] ->`, ""},
		{"reduce --format form" + own, "INT(top1,2,3,3,0,[],1,2)", "[], top1;\nCFunctions num, den, INT;\nid INT(top1,2,3,3,0,[],1,2) =", ""},
		{"reduce --format form-table" + own, "j(top1,1,2)", "Fill top1(1,2)", "cannot keep the notation with j"},
		{"expand --format mathematica", "a = Momentum[p, D - 4] I[1,2]", "(-1)*Momentum[p,D - 4]*Epsilon^(-1))", ""},
		{"reduce --variable eps --format mathematica", `a = DiracGamma[LorentzIndex[mu, D], D] SMP["g_s"] M1`,
			`(1)*DiracGamma[LorentzIndex[mu,D],D]*SMP["g_s"]*M1`, ""},
		{"expand", "a = E^(I Pi eps) M1", "+ (-1)\n  + (-1/2)*I*pi\n", ""},
		{"reduce", "Times[Complex[0, Rational[1, 2]], I[1,1]]", "expr1 =\n  + (1/2)*I*M1", ""},
		{"reduce --format form", "Fill a(1) = f(N1_?,N1_?)*M1;\nalso b = 0;", "(1)*f(N1_?,N1_?)*M1", ""},
		{"reduce", "\x1b[01;31m\x1b[KI(1,2)\x1b[m\x1b[K", "I(1,2) =\n  + (2*(d - 3))*M1", ""},
		{"reduce --format form" + own, "B(1, 1, 2)", "id B(1,1,2) =", ""},
		{"reduce --format form" + own, "j(top1, 1, 2)", "Symbols d, M1, top1;\nCFunctions num, den, j;", ""},
		{"reduce" + own, "top1 2 3 3 0  1 2\ntop1 1 1 1 1 1 -1", "top1(1,2) =\n  + (2*(d - 3))*M1\ntop1(1,-1) = 0", ""},
		{"reduce" + own, "- top1[1,2] # 3\r\n\r\n- top1[1,1]", "(2*(d - 3))*M1\ntop1(1,1) =\n  + (1)*M1", "Kira's list"},
		{"reduce" + own, "[top1,1,2]\n[\"top1\", 1, -1]", "top1(1,2) =\n  + (2*(d - 3))*M1\ntop1(1,-1) = 0", ""},
		{"reduce" + own, "  - [top1,1,2]\n  - [top1, 1, 1] # corner", "(2*(d - 3))*M1\ntop1(1,1) =\n  + (1)*M1", "Kira's list"},
		{"reduce --format kira2math" + own, "[[top1,1,2], [top1,1,1]]", "top1[1,1] -> \n + M1*(1)", ""},
		{"reduce" + own, "[top1,1,2] - 2*d*[top1,1,1]", "expr1 =\n  + (-6)*M1", ""},
		{"reduce" + own, "[top1,1] = [xi,2]*M1", "[top1,1] =\n  + (1)*[xi,2]*M1", ""},
		{"reduce" + own, "- top1[1,1]\n- top1[1,1];", "(-2)*M1", ""},
		{"reduce" + own, "top1[1,2]*(1)\ntop1[1,1]*(6)\n\ntop1[1,1]\n", "expr1 =\n  + (2*d)*M1\ntop1(1,1) =", "linear combinations"},
		{"reduce" + own, "- top1[1,2],\n- top1[1,1],\n", "(2*(d - 3))*M1\ntop1(1,1) =\n  + (1)*M1", "Kira's list"},
		{"reduce" + own, "- top1[1,2];\n- top1[1,1];\n", "(-1)*M1", "read as a sign"},
		{"reduce" + own, "-top1(1,1)*2\n-top1(1,1)\n", "(-3)*M1", "read as a sign"},
		{"reduce" + own, "top1[1,1]*2,\ntop1[1,1]*3,\n", "(3)*M1", "separate expressions"},
		{"reduce" + own, "top1[1,1]*2\ntop1[1,1]*3 # five\n# next\ntop1[1,1]*7\n", "(5)*M1", "linear combinations"},
		{"reduce", "\nTime =       0.00 sec    Generated terms =          1\n\n   a =\n      M1;\n\n   a =\n      2*M1;\n", "(2)*M1", "1 earlier print"},
		{"reduce", "a = CF(1 - xi)*M1", "CF(1 - xi)*M1", "read as a function"},
		{"reduce --format form", "a = pi*M1", "*pi_*M1", "--plain-symbols"},
		{"reduce --format form --plain-symbols", "a = pi*M1", "Index [grinder-ff]=pi;", ""},
		{"expand", "a = mu^(2*eps)*M1", "log(mu)", "--plain-symbols"},
		{"expand --digits 2 --plain-symbols", "a = Pi*EulerGamma*mu^(2*eps)*M1", "(-1.0)*EulerGamma*Pi*(mu)^(2*eps)", ""},
		{"reduce" + own, "top1[1,1] (d)\ntop1[1,1] (3)\n", "(3)*M1", "separate expressions"},
		{"reduce" + lone, "a = G[7, {1, 1}] + G[8, {1, 1}]", "(2)*M1", "7 and 8 are both read as top1"},
		{"reduce", "I(1,1)\tI(1,2)", "M2a", "are multiplied"},
	} {
		got := clitest.Run(t, c.input, commandWords(c.command)...)
		if got.Code != 0 || !strings.Contains(got.Stdout, c.output) || !strings.Contains(got.Stderr, c.note) {
			t.Errorf("%s on %q: got %+v, want %q and the note %q", c.command, c.input, got, c.output, c.note)
		}
	}
}

func TestListsWithoutHeadsAreAnsweredAsTheirProgramsDo(t *testing.T) {
	const start = "Internal = {k}; External = {v}; Replacements = {v^2 -> 1};\n"
	const lone = start + `Propagators = {1 - 2 k v, -k^2}; SaveStart["x"];`
	const numbered = start + `Propagators = {1 - 2 k v, 1 - k^2}; SaveStart["x3"]; Propagators = {1 - k^2, 1 - 2 k v}; SaveStart["y"];
		LoadStart["x3", 7]; LoadStart["y", 12];`
	for _, c := range []struct{ families, list, rules string }{
		{lone, "{{5,{1,2}}}", "G[5,{1,2}] -> + M1*(2*(d - 3))"},
		{lone, "x 2 3 3 0 1 2", `INT["x",2,3,3,0,{1,2}] -> + M1*(2*(d - 3))`},
		{numbered, "{{12,{1,1}}}", "G[12,{1,1}] -> + G[7,{1,1}]*(1)"},
		{oneLoopFamilies, "{{1,{1,1}}}", "G[1,{1,1}] -> + M1*(1) , top1[1,1] -> + M1*(1)"},
	} {
		got := clitest.Output(t, c.list, "reduce", "-q", "--format", "kira2math", "--families", fileWith(t, c.families))
		expectEqual(t, strings.Join(strings.Fields(got), " "), "{ "+c.rules+" }")
	}
}

func TestIntegrandsAreAnsweredInTheirNotation(t *testing.T) {
	const lines = " FAD[k] SFAD[{{0, 2 k.v}, 1}]"
	for _, c := range []struct{ numerator, factor, note string }{
		{"k.q", "q.v", ""},
		{"sp[k, q]/(1 - sp[v, q])", "(1 - sp[q,v])^-1*sp[q,v]", ""},
		{"SPD[k, q] A.B", "A.B*SPD[q,v]", ""},
		{"SP[k, q]", "SP[q,v]", "is read as SPD"},
		{"Pair[Momentum[k, D], Momentum[q, D]]", "SPD[q,v]", ""},
		{"Pair[Momentum[k], Momentum[Polarization[p, I]]]", "SP[Polarization[p,I],v]", "without D"},
		{"SPD[k, Polarization[p, -I, Transversality -> True]]", "SPD[Polarization[p,-I,Transversality->True],v]", ""},
		{"k.Polarization[p, I]", "Polarization[p,I].v", ""},
		{"(sp[k, p[1] - 2 p[2]] + 2 sp[p[2], k])", "sp[p[1],v]", ""},
	} {
		got := clitest.Run(t, "a = 2 "+c.numerator+lines, "reduce", "--loop-momenta", "k")
		if want := "a =\n  + (1)*" + c.factor + "*M1\n"; got.Stdout != want || !strings.Contains(got.Stderr, c.note) {
			t.Errorf("%s: got %+v, want %q and the note %q", c.numerator, got, want, c.note)
		}
		expectEqual(t, clitest.Output(t, got.Stdout, "reduce", "-q", "--loop-momenta", "k"), got.Stdout)
	}
}

func TestMergeTellsHowTheInputWasRead(t *testing.T) {
	const input = "a = pi*D*top2[1,2];\nI(1,1) I(1,2)"
	flags := []string{"--families", fileWith(t, oneLoopFamilies)}
	plain := clitest.Run(t, input, append([]string{"reduce"}, flags...)...)
	dir := filepath.Join(t.TempDir(), "work")
	clitest.Output(t, input, append([]string{"job", "plan", "-q", "--workdir", dir}, flags...)...)
	merged := clitest.Run(t, "", "job", "merge", "--complete", "--workdir", dir)
	expectEqual(t, merged.Stdout, plain.Stdout)
	_, notes, _ := strings.Cut(merged.Stderr, "in a new folder\n")
	expectEqual(t, notes, strings.ReplaceAll(plain.Stderr, "<stdin>", "<source 1>"))
	if !strings.Contains(notes, "--plain-symbols") {
		t.Errorf("there is no note about pi in %q", notes)
	}
	expectEqual(t, clitest.Run(t, "", "job", "merge", "-q", "--workdir", dir).Stderr, "")
}

func TestMistakesInNotationAreNamed(t *testing.T) {
	own := "|--families|" + fileWith(t, oneLoopFamilies)
	for _, c := range []struct{ command, input, message string }{
		{"reduce" + own, "a = j[topp, 1, 2]*top1[1,1]", "unknown family"},
		{"reduce" + own, "[top1,1.0,2]", "floating-point"},
		{"reduce" + own, `a = Int["top1", 1, 2]*M1`, "unknown family"},
		{"reduce", `a = SMP["x]; Run[y"]*M1`, "a string can hold only"},
		{"reduce --format form", `a = SMP["g_s"]*M1`, "has no strings"},
		{"reduce", "a = FeynCalc`CA*M1", "contexts"},
		{"reduce", "a = x$12*M1", "temporary names"},
		{"reduce", "I(1 2)", "expected ','"},
		{"reduce", "Off statistics;\nLocal a = M1;", "a FORM program"},
		{"reduce", "```\nM1\n```", "Markdown"},
		{"reduce", "\nTime =       0.00 sec    Generated terms =  1 done\n\n   a = M1;\n", "statistics is damaged"},
		{"families|--families|" + fileWith(t, "Internal = {k}; ✅\nPropagators = {k^2 - 1};"), "", "1:17: unexpected character"},
		{"verify --result -", `{"version":"1"}`, `"version" cannot hold the string`},
		{"reduce" + own, "[topp,1,2]", "unknown family"},
		{"reduce" + own, "- [top1,wanted]", "give that file with -i"},
		{"reduce", "GLI[top1, {1, 2}]", "--families"},
		{"reduce" + own, "G[3, {1, 2}]", "problem number 3"},
		{"reduce" + own, "top1 2 3 4 0 1 2", "are [2 3 3 0] for these indices"},
		{"reduce --dimension x --epsilon x", "M1", "--dimension has that name"},
		{"reduce --dimension M1", "M1", "another meaning"},
		{"reduce --variable eps --epsilon e --format reduce", "M1", "reserved"},
		{"reduce", oneLoopFamilies, "give it with --families"},
		{"reduce", "#include diagrams.h\n", "a FORM program"},
	} {
		got := clitest.Run(t, c.input, commandWords(c.command)...)
		if got.Code != exitBadInput || !strings.Contains(got.Stderr, c.message) {
			t.Errorf("%s on %q: got %+v, want %q", c.command, c.input, got, c.message)
		}
	}
}

func TestWorkDirectoryKeepsTheNames(t *testing.T) {
	const input = "a = pi*(n-4)*I(1,2);\nJ(1,1,1,1,2)"
	flags := []string{"reduce", "--dimension", "n", "--energy", "om", "--scale", "--format", "form", "--plain-symbols"}
	want := clitest.Output(t, input, flags...)
	flags = append(flags, "--workdir", filepath.Join(t.TempDir(), "work"))
	for range 2 {
		if got := clitest.Output(t, input, flags...); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestWorkDirectoryAndVerifyTakeIntegrands(t *testing.T) {
	const input = "a = k.p*den(k.k)^2*den((k + p).(k + p));\nb = den(lam - 2*k.v)/k.k^2"
	flags := []string{"--loop-momenta", "k", "--set", "p.p=-s", "--positive", "lam", "-i", "-"}
	want := clitest.Output(t, input, append([]string{"reduce", "-q", "--format", "json"}, flags...)...)
	dir := filepath.Join(t.TempDir(), "work")
	clitest.Output(t, input, append([]string{"reduce", "-q", "--workdir", dir}, flags...)...)
	saved := filepath.Join(t.TempDir(), "result.json")
	jobStep(t, "merge", dir, "-o", saved) // It has only what the folder has kept.
	expectEqual(t, contentOf(t, saved), want)
	if got := clitest.Run(t, input, append([]string{"verify", "--result", saved}, flags...)...); got.Code != 0 || !strings.Contains(got.Stdout, "passed: 2 checks") {
		t.Errorf("got %+v", got)
	}
}

func TestVerifyReadsEveryEncodingWithTheNames(t *testing.T) {
	saved := clitest.Output(t, "(n-4)*I(1,2)", "reduce", "--format", "json", "--dimension", "n", "--energy", "om", "--scale")
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved)
	if err != nil {
		t.Fatal(err)
	}
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	if _, err := zipper.Write([]byte(wide)); err != nil || zipper.Close() != nil {
		t.Fatal("cannot compress")
	}
	for _, text := range []string{"\uFEFF" + saved, wide, zipped.String()} {
		if got := clitest.Output(t, text, "verify", "--result", "-", "--dimension", "n", "--energy", "om"); !strings.Contains(got, "passed: 1 check") {
			t.Errorf("got %s", got)
		}
	}
}

// commandWords splits a command at its blanks, but from the first '|' on only at those.
func commandWords(command string) []string {
	parts := strings.Split(command, "|")
	return append(strings.Fields(parts[0]), parts[1:]...)
}
