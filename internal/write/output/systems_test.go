package output

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// A trial is one run of a real system, in a folder whose file "result.input" holds a sample. FriCAS needs that extension.
type trial struct {
	*testing.T
	sample
	folder, file string
	symbols      []string
}

// list returns the name of the list of rules, or none if there is no such list.
func (t trial) list(none string) string {
	switch {
	case slices.Contains(t.symbols, "reductions"):
		return "reductionsHQ"
	case len(t.results) > 0 && !slices.ContainsFunc(t.results, func(r Result) bool { return r.Name.Label == "" }):
		return none
	}
	return "reductions"
}

// point formats each symbol with its value.
func (t trial) point(format, separator string, spell func(string) string) string {
	var parts []string
	for _, symbol := range t.symbols {
		parts = append(parts, fmt.Sprintf(format, spell(symbol), valueOf(symbol)))
	}
	return strings.Join(parts, separator)
}

func (t trial) save(name, text string) {
	if err := os.WriteFile(filepath.Join(t.folder, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func same(name string) string { return name }

// A driver makes a system apply the file to the sample's expression, and print the value between two @.
type driver struct {
	name, format string
	run          func(t trial) string
}

var drivers = []driver{
	{"FORM", "form", func(t trial) string { return runForm(t, same, false) }},
	{"FORM with PolyRatFun", "form", func(t trial) string { return runForm(t, same, true) }},
	{"FORM tables", "form-table", func(t trial) string {
		return runForm(t, strings.NewReplacer("I(1,1,1", "I2(1,1,1", "G(1,1,1", "G2(1,1,1", "I(", "I1(", "G(", "G1(").Replace, false)
	}},
	{"Maxima", "maxima", func(t trial) string {
		return castest.Run(t, t.folder, fmt.Sprintf("batchload(\"result.input\")$\n?princ(sconcat(\"@\", expand(subst([%s], subst(%s, %s))), \"@\"))$\n",
			t.point("%s = %v", ",", same), t.list("[]"), t.expression(same)), castest.Find(t, "maxima"), "--very-quiet")
	}},
	{"FriCAS", "fricas", func(t trial) string {
		escape := strings.NewReplacer("_", "__", "If(1,1,1,1,1,1,1,1,0,0)", "If([1,1,1,1,1,1,1,1,0,0])").Replace
		applied := "(" + t.expression(escape) + ")::EXPR(INT)"
		if list := t.list(""); list != "" {
			applied = "eval(" + applied + ", " + list + ")"
		}
		t.save("main.input", fmt.Sprintf(")read result.input )quiet\nanswer := eval(%s, [%s])::FRAC(INT);\n"+
			"PRINC(concat([\"@\", unparse(answer::InputForm), \"@\"]))$Lisp;\n",
			applied, t.point("('%s)::EXPR(INT) = %v", ",", escape)))
		return castest.Run(t, t.folder, ")read main.input )quiet\n)quit\n", castest.Find(t, "fricas"), "-nosman")
	}},
	{"SymPy", "sympy", func(t trial) string {
		t.save("result.py", t.file)
		return runPython(t, fmt.Sprintf("from result import *\nanswer = _s.S(%s).xreplace(%s)", t.expression(strings.NewReplacer("I(", "IHQ(").Replace), t.list("{}")))
	}},
	{"GiNaC", "ginac", func(t trial) string {
		spell := strings.NewReplacer("3-d", "mdp3", "2*eps-1", "2epsm1", "(", "_", ",", "_", ")", "", "-", "m").Replace
		t.save("main", fmt.Sprintf("subs(subs(%s, %s), {%s});\n", t.expression(spell), t.list("{}"), t.point("%s == %v", ",", same)))
		return "@" + castest.Run(t, t.folder, "", castest.Find(t, "ginsh"), "result.input", "main") + "@"
	}},
	{"SymPy's parser of Mathematica", "mathematica", func(t trial) string {
		spell := strings.NewReplacer("I(", "IHQ[", "If(", "IfHQ[", "(", "[", ")", "]").Replace
		return runPython(t, fmt.Sprintf(readMathematica, t.expression(spell)))
	}},
	{"REDUCE's grammar, evaluated by SymPy", "reduce", func(t trial) string {
		spell := strings.NewReplacer("I(", "IHQ(", "If(", "IfHQ(", "G(", "GHQ(").Replace
		return runPython(t, fmt.Sprintf(readReduce, t.expression(spell)))
	}},
}

// The parser gives trees of strings. It has no contexts, and would take some names for SymPy's own.
const readMathematica = `
import math, re
from sympy.parsing.mathematica import MathematicaParser
def parse(text):
    p = MathematicaParser()
    return p._from_tokens_to_fullformlist(p._from_mathematica_to_tokens(text))
names, rules = {}, {}
def place(part):
    assert "0" not in part
    return int(part[2]) - 1, int(part[3]) - 1
def run(tree):
    if isinstance(tree, str):
        return _s.Integer(tree) if re.fullmatch(r"-?\d+", tree) else names.get(tree, _s.Symbol(tree))
    if tree[0] == "ConstantArray" and tree[1] == "0" and tree[2][0] == "List": return _s.zeros(*map(int, tree[2][1:]))
    if tree[0] == "Part": return names[tree[1]][place(tree)]
    if tree[0] == "Set" and tree[1][0] == "Part":
        names[tree[1][1]][place(tree[1])] = run(tree[2])
        return
    head, args = tree[0], [run(x) for x in tree[1:]]
    if head == "Set": names[tree[1]] = args[1]
    elif head == "Rule": rules[args[0]] = args[1]
    elif head not in ("List", "CompoundExpression"):
        return {"Plus": _s.Add, "Times": _s.Mul, "Power": _s.Pow}.get(head, _s.Function(head))(*args)
text = re.sub(r"(?m)^\(\* ((?!\(\*|\*\)).)* \*\)\n", "", open("result.input").read())
run(parse(text.replace("Global` + "`" + `", "").replace("\n", " ").replace("{ }", "{0}").strip()))
answer = run(parse(%q)).xreplace(rules)`

// Each statement must have one of the forms that we use, and each operator and matrix must be declared.
const readReduce = `
import re
first, *statements, last = re.sub(r"%%.*", "", open("result.input").read()).replace("\n", " ").split("$")
assert (first.strip(), last.strip()) == ("off lower,raise", "end;")
names, rules, matrices = {}, {}, {}
def value(text):
    assert re.fullmatch(r"[-+*/^(),\w ]+", text) and "**" not in text and not re.search(r"[-+*/^] *[-+*/^]", text), text
    for name in re.findall(r"\b[A-Za-z]\w*\b(?!\()", text): names.setdefault(name, _s.Symbol(name))
    text = re.sub(r"\b[A-Za-z]\w*", lambda m: "n[%%r]" %% m[0], re.sub(r"\b\d+", r"(_s.Integer(\g<0>))", text).replace("_s.Integer", "_i"))
    return eval(text.replace("^", "**").strip(), {"n": names, "_i": _s.Integer})
for statement in map(str.strip, statements):
    if m := re.fullmatch(r"operator (\w+(, \w+)*)", statement):
        names.update({name: _s.Function(name) for name in m[1].split(", ")})
    elif m := re.fullmatch(r"matrix (\w+)\((\d+),(\d+)\)", statement):
        matrices[m[1]] = _s.zeros(int(m[2]), int(m[3]))
        names[m[1]] = lambda i, j, matrix=matrices[m[1]]: matrix[i - 1, j - 1]
    elif m := re.fullmatch(r"(\w+)\(([1-9]\d*),([1-9]\d*)\) := (.*)", statement):
        matrices[m[1]][int(m[2]) - 1, int(m[3]) - 1] = value(m[4])
    elif m := re.fullmatch(r"\w+ := \{(.*)\}", statement):
        for rule in filter(str.strip, m[1].split("), ")):
            left, right = rule.split(" => ")
            rules[value(left)] = value(right + ")" * (right.count("(") - right.count(")")))
    else:
        name, right = statement.split(" := ")
        names[name] = value(right)
answer = value(%q).xreplace(rules)`

func runPython(t trial, program string) string {
	return castest.Run(t, t.folder, fmt.Sprintf("import sys as _sys, sympy as _s\n%s\nanswer = answer.xreplace({%s})\n"+
		"getattr(_sys, 'set_int_max_str_digits', id)(0)\nprint('@', answer, '@')\n",
		program, t.point("_s.Symbol(%q): _s.Rational('%v')", ",", same)), castest.Python(t), "-B", "-")
}

func runForm(t trial, spell func(string) string, polyRatFun bool) string {
	bracket := func(name string) string {
		if strings.Contains(name, "_") {
			return "[" + name + "]"
		}
		return name
	}
	// Integrals stand in F before id statements are read, and after tables are. Assignments are added last.
	var integrals, assignments string
	for i, term := range t.terms {
		if strings.Contains(term, "(") {
			integrals += fmt.Sprintf(" + %d*%s", i+2, spell(term))
		} else {
			assignments += fmt.Sprintf(" + %d*%s", i+2, bracket(term))
		}
	}
	num := regexp.MustCompile(`(\w+)\(x\) is x`).FindStringSubmatch(t.file)[1]
	program := "#: MaxTermSize " + regexp.MustCompile(`MaxTermSize (\d+)`).FindStringSubmatch(t.file)[1] +
		"\n#-\nOff statistics;\nSymbols x, y;\nCFunction rat;\n"
	if strings.Contains(t.file, "\nCTable") {
		program += "#include result.input\nLocal F = 1" + integrals + ";\n"
		if strings.Contains(t.file, "#procedure") {
			program += "#call noninteger\n"
		}
	} else {
		program += "Symbols d, eps;\nCFunctions G, I, J, Ib, Id, If;\nLocal F = 1" + integrals + ";\n#include result.input\n"
	}
	program += ".sort\nDrop;\nNdrop F;\nLocal F = F" + assignments + ";\n.sort\n"
	at := fmt.Sprintf("replace_(%s, %v)", t.variable, valueOf(t.variable.String()))
	if polyRatFun {
		program += "PolyRatFun rat;\nid " + num + "(x?) = rat(x,1);\nid den(x?) = rat(1,x);\n.sort\nPolyRatFun;\n.sort\n"
	}
	program += "Multiply " + at + ";\nid rat(x?,y?) = x/y;\nid " + num + "(x?) = x;\nid den(x?) = 1/x;\n"
	if pow := regexp.MustCompile(`(\w+)\(x,y\) is`).FindStringSubmatch(t.file); pow != nil {
		program += "id " + pow[1] + "(x?,y?) = x^y;\n"
	}
	program += t.point("Multiply replace_(%s, %v);\n", "", bracket) + ".sort\n#write \"@%E@\", F\n.end\n"
	t.save("main.frm", program)
	return castest.Run(t, t.folder, "", castest.Find(t, "form"), "-q", "main.frm")
}

func (d driver) check(t *testing.T, s sample) {
	t.Helper()
	d.checkFile(t, s, s.written(t, d.format))
}

// checkFile holds a file against the value of a sample.
func (d driver) checkFile(t *testing.T, s sample, file string) {
	t.Helper()
	want, symbols := s.value()
	run := trial{t, s, t.TempDir(), file, symbols}
	run.save("result.input", run.file)
	printed := d.run(run)
	found := regexp.MustCompile(`@(.*)@`).FindStringSubmatch(strings.Join(strings.Fields(strings.ReplaceAll(printed, `\`, "")), ""))
	if found == nil {
		t.Fatalf("%s: no value in\n%.3000s", s.name, printed)
	}
	if got, ok := new(big.Rat).SetString(strings.NewReplacer("(", "", ")", "").Replace(found[1])); !ok || got.Cmp(want) != 0 {
		t.Errorf("%s: got %.1000s\nwant %.200s", s.name, found[1], want)
	}
}

// specialNames mean something in some system.
var specialNames = strings.Fields("C D E N O Pi PI Gamma Sigma Set gamma beta lambda in do e i t pi x_1 sin num numer nil T time if")

// accepted returns a sample with each special name that the format takes in that role.
func accepted(t *testing.T, format *Format, as role) sample {
	t.Helper()
	var statements []amplitude.Statement
	var kept []string
	for _, name := range specialNames {
		if as == symbolRole && amplitude.IsPi(name) {
			continue // It is a number, and takes no other value.
		}
		statement := named(name)
		if as == symbolRole {
			statement = named("dia1", name)
		}
		if format.Check([]amplitude.Statement{statement}, amplitude.Form{}) == nil {
			statements, kept = append(statements, statement), append(kept, name)
		}
	}
	if len(kept) < len(specialNames)/2 {
		t.Fatalf("only %v are accepted", kept)
	}
	if as == symbolRole {
		return newSample(t, "symbols", amplitude.Form{}, "dia1", named("dia1", kept...))
	}
	for i := range statements {
		statements[i].Sums = entryOf("I", i+1, 1).Sums
	}
	return newSample(t, "targets", amplitude.Form{}, strings.Join(kept, " "), statements...)
}

func TestSystemsGetTheRightValue(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	common := samples(t)
	for _, d := range drivers {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			format := formatNamed(t, d.format)
			all := append(slices.Clone(common), accepted(t, format, symbolRole), accepted(t, format, targetRole))
			if d.format != "mathematica" && d.format != "reduce" { // Their readers here have limits of their own.
				all = append(all, longSample(300, 5000, 70))
			}
			if !clitest.Thorough() && !strings.HasPrefix(d.name, "FORM") && d.name != "GiNaC" {
				all = all[:1] // The other systems are slow to start, and the first sample has most in it.
			}
			for _, s := range all {
				d.check(t, s)
			}
		})
	}
}

func TestPythonCompilesVeryLongSums(t *testing.T) {
	file := longSample(20000, 5, 5000).written(t, "sympy")
	castest.Run(t, t.TempDir(), file, castest.Python(t), "-c", "import sys; compile(sys.stdin.read(), 'result.py', 'exec')")
}

func TestFriCASTakesAnAmplitude(t *testing.T) {
	if !clitest.Thorough() {
		t.Skip("needs GRINDER_FF_THOROUGH=1")
	}
	amp := amplitude.Statement{Name: amplitude.Name{Label: "amp"}}
	for i := range 16 {
		sum := entryOf("Id", 2, 2, 2, 1+i%2, 2, 1+i/2%2, 1+i/4%2, 1+i/8, 2).Sums[0]
		sum.Factor.Symbols = amplitude.Monomial{{Symbol: "CF", Power: 1 + i%4}, {Symbol: "xi", Power: 1 + i/4}}
		amp.Sums = append(amp.Sums, sum)
	}
	fricas := drivers[slices.IndexFunc(drivers, func(d driver) bool { return d.format == "fricas" })]
	fricas.check(t, newSample(t, "amplitude", amplitude.Form{}, "amp", amp))
	amp.Sums = amp.Sums[12:]
	fricas.check(t, newSample(t, "scaled amplitude", amplitude.Form{Scale: true}, "amp", amp))
}

func TestFormTakesAWholeTable(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	castest.Find(t, "form")
	var statements []amplitude.Statement
	var terms []string
	indices := []int{1, 1, 1, 1, 1, 1, 1, 1, 0}
	var spread func(dots, first int)
	spread = func(dots, first int) {
		for indices[8] = 0; indices[8] < 3; indices[8]++ {
			statement := entryOf("Id", indices...)
			statements, terms = append(statements, statement), append(terms, strings.Replace(statement.Name.String(), ";", ",", 1))
		}
		for line := first; line < 8 && dots > 0; line++ {
			indices[line]++
			spread(dots-1, line)
			indices[line]--
		}
	}
	spread(clitest.Sized(2, 4), 0)
	table := newSample(t, "table-Id", amplitude.Form{}, strings.Join(terms, " "), statements...)
	for _, d := range []driver{drivers[0], drivers[2]} {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			d.check(t, table)
		})
	}
}

func TestReservedListsAreComplete(t *testing.T) {
	const maxima = `:lisp (do-symbols (s :maxima) (when (and (eql 0 (position #\$ (symbol-name s))) ` +
		`(or (boundp s) (get s 'nud) (get s 'led) (get s 'alias))) (format t "~%@~a~%" (subseq (print-invert-case s) 1))))`
	const fricas = `)lisp (dolist (c (|allConstructors|)) (format t "~%@~a~%@~a~%" c (getdatabase c 'abbreviation)))`
	for _, c := range [][3]string{{"maxima", "--very-quiet", maxima}, {"fricas", "-nosman", fricas}} {
		t.Run(c[0], func(t *testing.T) {
			printed := castest.Run(t, t.TempDir(), c[2]+"\n", castest.Find(t, c[0]), c[1])
			names, kept := regexp.MustCompile(`(?m)^@(\w+)$`).FindAllStringSubmatch(printed, -1), []string{}
			for _, name := range names {
				if _, ok := formatNamed(t, c[0]).system.spell(name[1], targetRole); ok {
					kept = append(kept, name[1])
				}
			}
			if len(names) < 100 || len(kept) > 0 {
				t.Errorf("of %d reserved names, add these to reserved/%s.txt: %v", len(names), c[0], kept)
			}
		})
	}
}
