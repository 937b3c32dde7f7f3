package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

const usualKinematics = `kinematics:
  incoming_momenta: [v, u, p]
  outgoing_momenta: [v]
  momentum_conservation: []
  kinematic_invariants: [[w, 1], [m, 1], [eps, 0]]
  scalarproduct_rules: [[[v, v], 1], [[u, u], 1], [[p, v], w]]
  symbol_to_replace_by_one: w
`

// configOf returns a folder with Kira's files. Empty kinematics are left out.
func configOf(t *testing.T, families, kinematics string) string {
	t.Helper()
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "integralfamilies.yaml"), []byte(families), 0o600))
	if kinematics != "" {
		must(t, os.WriteFile(filepath.Join(folder, "kinematics.yaml"), []byte(kinematics), 0o600))
	}
	return folder
}

// familyEntry has its propagators from its fourth line on. One that is a bare expression gets the mass 0.
func familyEntry(name, loops string, propagators ...string) string {
	text := fmt.Sprintf("  - name: %s\n    loop_momenta: [%s]\n    propagators:\n", name, loops)
	for _, p := range propagators {
		if !strings.HasSuffix(p, "]") && !strings.HasSuffix(p, "}") {
			p = "[" + p + ", 0]"
		}
		text += "      - " + p + "\n"
	}
	return text
}

func familiesFile(entries ...string) string { return "integralfamilies:\n" + strings.Join(entries, "") }

func oneLoop(name string) string { return familyEntry(name, "l", "l*v + w", "l") }

// expectSame checks that the user's expression has the value of another in the built-in families, and is not 0.
func expectSame(t *testing.T, config, own, builtin string) {
	t.Helper()
	want := clitest.Output(t, "x = "+builtin, "reduce")
	if expectEqual(t, clitest.Output(t, "x = "+own, "reduce", "--families", config), want); want == "x = 0\n" {
		t.Errorf("%s is 0", builtin)
	}
}

// disguise returns a family with other momenta, order, signs and normalisations, and equal pairs of its integrals and the original's.
func disguise(random *rand.Rand, family *rules.Family, energy string) (entry, own, builtin string) {
	routing := lines.Routing{{1}}
	var loops []string
	for i, to := range random.Perm(family.Loops) {
		routing[i+1][to+1], loops = 1-2*random.IntN(2), append(loops, fmt.Sprint("k", i+1))
	}
	for range 6 {
		if i, j := 1+random.IntN(family.Loops), 1+random.IntN(family.Loops); i != j {
			routing[i] = routing[i].Plus(1-2*random.IntN(2), routing[j])
		}
	}
	count := len(family.Lines)
	order, propagators, factors := random.Perm(count), make([]string, count), make([]string, count)
	for i, l := range family.Lines {
		l = routing.Line(l)
		c, q := []string{"1", "-1", "2", "-1/2", "3/5"}[random.IntN(5)], l.Momentum.Format("v")
		forms := map[lines.Kind][]string{
			lines.KindLight:   {"-(%[1]s)*(%[2]s)^2", "{bilinear: [[(%[1]s)*(%[2]s), -(%[2]s)], 0]}"},
			lines.KindHeavy:   {"(%[1]s)*(%[3]s - 2*(%[2]s)*v)", "{bilinear: [[-2*(%[1]s)*(%[2]s), v], -(%[1]s)*(%[3]s)]}"},
			lines.KindProduct: {"2*(%[1]s)*(%[2]s)*(%[4]s)", "{bilinear: [[2*(%[1]s)*(%[2]s), %[4]s], 0]}"},
		}[l.Kind]
		propagators[order[i]], factors[i] = fmt.Sprintf(forms[random.IntN(2)], c, q, energy, l.Other.Format("v")), c
		if l.Kind == lines.KindLight && c == "-1" {
			propagators[order[i]] = q
		}
	}
	for sample := range 6 {
		mine, printed, factor, weight := make([]string, count), make([]string, count), "", 0
		for i := range count {
			n := []int{1, 1, 1, 1, 1, 2, 0, -1}[random.IntN(1+min(sample, 1)*7)]
			if family.Sign(i) < 0 {
				n = -random.IntN(2)
			}
			mine[order[i]], printed[i] = fmt.Sprint(n), fmt.Sprint(n*family.Sign(i))
			factor, weight = factor+fmt.Sprintf("(%s)^(%d)*", factors[i], -n), weight-n*family.Weight(i)
		}
		if energy != "-2*w" {
			factor, weight = factor+fmt.Sprintf("(%s)^(%d)*", energy, weight), 0
		}
		own += fmt.Sprintf("%sx%d = own%[1]s[%[3]s];\n", family.ID, sample, strings.Join(mine, ","))
		builtin += fmt.Sprintf("%sx%d = %s(%s)^(%d*d + %d)*%s[%s];\n", family.ID, sample, factor, energy, family.Loops, weight, family.Name, strings.Join(printed, ","))
	}
	return familyEntry("own"+family.ID, strings.Join(loops, ", "), propagators...), own, builtin
}

func TestDisguisedFamiliesGiveTheSameResults(t *testing.T) {
	for seed := range clitest.Sized[uint64](3, 12) {
		random, energy := rand.New(rand.NewPCG(seed, 6)), []string{"1", "-2*w", "2/3"}[seed%3]
		var entries, own, builtin string
		for _, family := range paper.RuleSet().Families {
			if !family.Massless() {
				a, b, c := disguise(random, family, energy)
				entries, own, builtin = entries+a, own+b, builtin+c
			}
		}
		config := configOf(t, familiesFile(entries), []string{"", usualKinematics}[seed%2])
		got := clitest.Output(t, own, "reduce", "--families", config)
		expectEqual(t, got, clitest.Output(t, builtin, "reduce"))
		expectEqual(t, clitest.Output(t, got, "reduce", "--families", config), got)
	}
}

func TestKinematics(t *testing.T) {
	const atW = "-(-2*w)^(d-3)*2*(-1)*I(1,1)"
	rules := func(list string) string {
		return "kinematics:\n  incoming_momenta: [v, p]\n  outgoing_momenta: [q]\n  momentum_conservation: [q, -p]\n  kinematic_invariants: [[w, 1]]\n  scalarproduct_rules: [" + list + "]\n"
	}
	for _, c := range []struct{ heavy, kinematics, want string }{
		{"l*v + w", "", atW},
		{"[l*n, -w]", "", atW},
		{"l*v/w + 1", "", "-(-2*w)^(d-2)*I(1,1)"},
		{"2*l*v - 1", "", "I(1,1)"},
		{"l*v - 1", "", "(2)^(d)/4*I(1,1)"},
		{"(l + p)*v", usualKinematics, atW},
		{"l*v/3 + w", rules("[[v, v], 9]"), atW},
		{"(l - q)*v", rules("[[v + p, v], 1 + w], [[v, v], 1], [[q, v], -w]"), atW},
	} {
		config := configOf(t, familiesFile(familyEntry("f", "l", c.heavy, "l")), c.kinematics)
		expectSame(t, config, "f(1,1)", c.want)
		expectSame(t, filepath.Join(config, "integralfamilies.yaml"), "f(1,1)", c.want)
	}
}

func TestOwnFamiliesInAmplitudes(t *testing.T) {
	config := configOf(t, familiesFile(oneLoop("f"), familyEntry("J", "l", "-l^2", "1 - 2*l*v")), "")
	expectSame(t, config, "J(1,2)", "I(2,1)")
	expectSame(t, config, "CF*f(1,1)^2*J(1,1)", "4*CF*(-2*w)^(2*d-6)*M3a")
	// f(2,1) is −∂f(1,1)/∂w.
	expectEqual(t, clitest.Output(t, "x = w*f(2,1) + (d-3)*f(1,1); y = f(2,1)/w + (d-3)*f(1,1)/w^2", "reduce", "--families", config), "x = 0\ny = 0\n")
	expectEqual(t, clitest.Output(t, "", "reduce", "--families", config, "--scale", "--variable", "eps", "J(1,1)", "f(1,1)"),
		"J(1,1) =\n  + (1)*(-2*w)^(-2*eps + 2)*M1\nf(1,1) =\n  + (2)*(-2*w)^(-2*eps + 1)*M1\n")

	const list = "f(2,1)\nJ(1,2)\nI(1,2)\nf(1,0)\nx = CF*f(1,1) + J(1,1)"
	for _, flag := range []string{"--scale", "--quiet", "--variable=eps"} {
		saved := clitest.Output(t, list, "reduce", "--families", config, "--format", "json", flag)
		check := []string{"verify", "--families", config, "--result", "-", "-i", fileWith(t, list)}
		if report := clitest.Output(t, saved, check...); !strings.Contains(report, "passed: 5 checks") {
			t.Errorf("%s: %s", flag, report)
		}
		if got := clitest.Run(t, strings.Replace(saved, `["2"]`, `["3"]`, 1), check...); got.Code != exitFailure {
			t.Errorf("%s: a wrong result gives %+v", flag, got)
		}
	}
}

func TestSectorsOutsideTheClass(t *testing.T) {
	const heavy = "a*v + w"
	for message, propagators := range map[string][]string{
		"has the scalar product u*v, for which kinematics": {heavy, "b*u + w", "a", "b"},
		"is not linear in the scalar products":             {heavy, "a^2*b^2", "a", "b"},
		"has the scalar product u*v, for which":            {heavy, "(b + u)*v", "a", "b"},
		"depends on eps, a name that means something else": {heavy, "b*v + eps", "a", "b"},
		"is 0": {heavy, "a - a", "a", "b"},
	} {
		config := configOf(t, familiesFile(familyEntry("f", "a, b", propagators...)), usualKinematics)
		got := clitest.Run(t, "f(1,0,1,1)\n f(1,1,1,1)", "reduce", "--families", config)
		expectFailure(t, got, exitBadInput, "<stdin>:2:2: family f, line 2 (")
		expectFailure(t, got, exitBadInput, "integralfamilies.yaml:6) "+message)
	}
	config := configOf(t, familiesFile(oneLoop("f"), oneLoop("cut")+"    cut_propagators: [2]\n", familyEntry("six", "a, b, c, e, g, h", heavy),
		familyEntry("pinch", "a", "a*v", "-a*v", "[a, 1]"), familyEntry("long", "a", strings.Fields(strings.Repeat("a ", 25))...)), "")
	for text, message := range map[string]string{
		"six(1)":        "it has 6 loops",
		"pinch(1,1,1)":  "makes a pinch: lines 1, 2 add up to 0",
		"f(1)":          "f takes 2, not 1",
		"f(1,101)":      "1:5: the index is past the limit",
		"f(1,eps)":      "non-integer index",
		"f(1;1)":        "takes no ';'",
		"g(1,1)":        "and your own: f, cut",
		"{{6,{1,1}}}":   "1:3: the problem number 6 is not from 1 to 5",
		"{{1,{1,1},2}}": "expected '}' after the indices",
		"long(" + strings.Repeat("1,", 24) + "1)": "it has 25 lines",
	} {
		expectFailure(t, clitest.Run(t, text, "reduce", "--families", config), exitBadInput, message)
	}
}

func TestMistakesInKirasFiles(t *testing.T) {
	good := familiesFile(oneLoop("f"))
	for _, c := range [][3]string{
		{"[l, 0]", "[l, 0]]", "yaml:6:15: this is not valid YAML"},
		{"[l, 0]", "[l]", "yaml:6:9: expected a propagator"},
		{"[l, 0]", "[k, 0]", `yaml:6:10: in "k": k is not declared`},
		{"[l, 0]", "[l + w, 0]", "yaml:6:9: family f, line 2 (l + w) mixes vectors and scalars"},
		{"[l, 0]", "[l, 0.5]", "floating-point"},
		{"[l, 0]", "[l, 1/0]", "division by zero"},
		{"[l, 0]", "[2 l, 0]", "expected an operator"},
		{"[l, 0]", "[((l + v + w)^60)^60, 0]", "too large"},
		{"[l, 0]", "{linear: [[l, v], 0]}", `yaml:6:10: unknown key "linear"`},
		{"[l]", "[l, l]", "yaml:3:23: l is declared twice"},
		{"[l]", "[l]\n    name: g", "yaml:4:5: a family has the key name twice"},
		{"[l]", "[l]\n    top_level_sectors: [b001]", "yaml:4:25: the sector b001 has line 3"},
		{"[l]", "[l]\n    top_level_sectors: [-1]", "expected a sector"},
		{"[l]", "[l]\n    cut_propagators: [0]", "from 1 to 2"},
		{"[l]", "[]", "has no loop_momenta"},
		{"name: f", "name: M3a", "yaml:2:11: a family cannot be named M3a"},
		{"name: f", "name: d", "cannot be named d"},
		{"name: f", "name: f-1", "cannot name a family"},
		{"families:\n", "families:\n" + oneLoop("f"), "yaml:7:5: the family f is already defined in line 2"},
		{good, good + "---\n" + good, "a second YAML document"},
		{good, "# nothing", "'integralfamilies:'"},
		{"[[u, u], 1]", "[[v, v], 4]", "kinematics.yaml:6:38: this rule contradicts"},
		{"[m, 1]", "[v, 1]", "kinematics.yaml:5:35: v is declared twice"},
		{"one: w", "one: x", "kinematics.yaml:7:29: expected one of the kinematic_invariants"},
	} {
		config := configOf(t, strings.Replace(good, c[0], c[1], 1), strings.Replace(usualKinematics, c[0], c[1], 1))
		expectFailure(t, clitest.Run(t, "I(1,1)", "reduce", "--families", config), exitBadInput, c[2])
	}
	ambiguous := configOf(t, familiesFile(familyEntry("f", "l", "l*v*x + 1", "l")), "")
	expectFailure(t, clitest.Run(t, "", "families", "--families", ambiguous), exitBadInput, "could be v, or x")
	expectFailure(t, clitest.Run(t, "", "families", "--families", t.TempDir()), exitFailure, "cannot read")
	expectFailure(t, clitest.Run(t, "", "reduce", "--families", ambiguous, "-o", filepath.Join(ambiguous, "integralfamilies.yaml")), exitBadInput, "also an input")
}

func TestKirasFilesAsTheyAreSaved(t *testing.T) {
	const plain = "# caf\xe9\nintegralfamilies:\n\t- name: f\n\t  magic_relations: true\n\t  loop_momenta:\t[l]\n\t  propagators: [[\"-l^2\", 0], [1 - 2*l*v, \"0\"]]\n"
	windows, wide := strings.ReplaceAll(plain, "\n", "\r\n"), "\xff\xfe"
	for _, unit := range utf16.Encode([]rune(windows)) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	for _, text := range []string{plain, "\uFEFF" + windows, wide, strings.ReplaceAll(plain, "\t  ", "\t\t")} {
		expectSame(t, configOf(t, text, ""), "f(1,2)", "I(2,1)")
	}
}

func TestFireLists(t *testing.T) {
	for names, want := range map[string]string{"f g": "g(1,0) = 0\n", "f2 f1": "f2(1,0) = 0\n", "f2 g": "g(1,0) = 0\n"} {
		first, second, _ := strings.Cut(names, " ")
		config := configOf(t, familiesFile(oneLoop(first), oneLoop(second)), "")
		expectEqual(t, clitest.Output(t, "{{2,{1,0}},\n{2, {1,\n0}}}", "reduce", "--families", config), want+want)
	}
	expectFailure(t, clitest.Run(t, "{{1,{1,1}}}", "reduce"), exitBadInput, "needs --families")
	numbered := configOf(t, familiesFile(oneLoop("f2"), oneLoop("f3")), "")
	expectFailure(t, clitest.Run(t, "{{1,{1,1}}}", "reduce", "--families", numbered), exitBadInput, "no family's name ends in")
}

func TestFamiliesShowsTheMappings(t *testing.T) {
	config := configOf(t, familiesFile(
		familyEntry("f", "l", "w - l*v", "l", "[l, m^2]")+"    top_level_sectors: [3, b1, b101]\n",
		familyEntry("g", "a, b", "1 - 2*a*v", "1 - 2*b*v", "1 - 2*(a + b)*v", "-a^2", "b", "a*b"),
		familyEntry("h", "a, b, c", "a", "b", "c", "a*v + w", "b*v + w", "c*v + w", "(a + b)*v + w", "(a + c)*v + w", "(a + b + c)*v + w"),
	), "")
	got := strings.Join(strings.Fields(clitest.Output(t, "", "families", "--families", config)), " ")
	for _, want := range []string{
		"f, sector 3 (b110) maps to I, loops: 1 momenta l = (-2*w)*(-k1) line 1 -1/2*(-2*w)*n1 line 2 -(-2*w)^2*n2",
		"f, sector 1 (b100) scaleless", "f, sector 5 (b101) reduced by rules that are found", "g, sector 31 (b111110) maps to",
		"h, sector 511 (b111111111) maps to", "; partial fraction 2 of",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %s", want, got)
		}
	}
}
