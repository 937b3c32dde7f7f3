package output

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
)

// ownStatements reads a text, given three-loop sunsets as pairs of a name and a residual energy.
func ownStatements(t *testing.T, text string, families ...string) []amplitude.Statement {
	t.Helper()
	path, file := filepath.Join(t.TempDir(), "families.yaml"), "integralfamilies:\n"
	for i := 0; i < len(families); i += 2 {
		file += fmt.Sprintf("- {name: %s, loop_momenta: [a, b, c], propagators: [[(a + b + c)*v + %s, 0], [a, 0], [b, 0], [c, 0]]}\n", families[i], families[i+1])
	}
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	config := must(kira.Locate(path).Read(paper.RuleSet(), kira.ReadText))
	definitions := momenta.Definitions(paper.RuleSet(), config.Families, input.IsFreeSymbol)
	return must(input.NewReader(catalog.New(paper.RuleSet(), definitions...)).Read("text", strings.NewReader(text)))
}

// ownSample has a symbolic, a whole and a fractional energy. Its families have built-in names, which the drivers know.
func ownSample(t *testing.T) sample {
	t.Helper()
	const list = "Ib(2,1,1,1) Id(1,2,1,1) J(1,1,1,1) Ib(1,0,1,1)"
	text := strings.ReplaceAll(list, " ", "\n") + "\ndia1 = CF*w^2*Ib(2,1,1,1) + Ib(1,1,1,1)/w + w*Id(1,1,1,1)"
	return newSample(t, "own families", amplitude.Form{}, list+" dia1", ownStatements(t, text, "Ib", "w", "Id", "-1", "J", "-1/3")...)
}

func TestKiraFormats(t *testing.T) {
	s := newSample(t, "", amplitude.Form{}, "", ownStatements(t, "I(1,2)\nf(1,0,1,1)\nf(1,1,1,1)", "f", "w")...)
	for format, want := range map[string]string{
		"kira2math": "(* I is taken, and is written IHQ here. *)\n{\nIHQ[1,2] -> \n + M1*(2*(d - 3))\n,\nf[1,0,1,1] -> \n + 0\n,\nf[1,1,1,1] -> \n + M3c*((2)*(-2*w)^(3*d - 7))\n}\n",
		"kira2form": "id I(1,2) = \n + M1*(num(2*(d - 3)))\n;\nid f(1,0,1,1) = \n + 0\n;\nid f(1,1,1,1) = \n + M3c*((2)*pow(-2*w, 3*d - 7))\n;\n",
	} {
		if got := s.written(t, format); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

var kiraDrivers = []driver{
	{"FORM", "kira2form", func(t trial) string {
		t.save("main.frm", "#-\nOff statistics;\nSymbols x, y, dia1, "+strings.Join(t.symbols, ", ")+";\nCFunctions num, den, pow, Ib, Id, J;\n"+
			"Local F = "+t.expression(same)+";\n#include result.input\n"+t.point("Multiply replace_(%s, %v);\n", "", same)+
			"id num(x?) = x;\nid den(x?) = 1/x;\nid pow(x?,y?) = x^y;\n.sort\n#write \"@%E@\", F\n.end\n")
		return castest.Run(t, t.folder, "", castest.Find(t, "form"), "-q", "main.frm")
	}},
	{"SymPy's parser of Mathematica", "kira2math", func(t trial) string {
		return runPython(t, fmt.Sprintf(readMathematica, t.expression(strings.NewReplacer("(", "[", ")", "]").Replace)))
	}},
}

func TestSystemsLoadKiraFormats(t *testing.T) {
	for _, d := range kiraDrivers {
		t.Run(d.name, func(t *testing.T) { d.check(t, ownSample(t)) })
	}
}

func TestFamilyNamesAreKeptOrRefused(t *testing.T) {
	for _, c := range []struct{ format, family, energy, text, refused string }{
		{"mathematica", "I", "w", "I(1,1,1,1)", "I"},
		{"kira2math", "top_1", "w", "top_1(1,1,1,1)", "top_1"},
		{"kira2math", "f", "E", "f(1,1,1,1)", "E"},
		{"maxima", "box", "w", "box(1,1,1,1)", "box"},
		{"fricas", "sin", "w", "sin(1,1,1,1)", "sin"},
		{"ginac", "f_1", "w", "f_1(1,1,1,1)", "f_1"},
		{"form", "f", "w", "f(1,1,1,1); f = M1", "f"},
		{"form", "f", "w", "w = f(1,1,1,1)", "w"},
	} {
		err := formatNamed(t, c.format).Check(ownStatements(t, c.text, c.family, c.energy), amplitude.Form{})
		if refusal, ok := errors.AsType[*NameError](err); !ok || refusal.Name != c.refused {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	if formatNamed(t, "text").Check(ownStatements(t, "f(1,1,1,1) + M1*I(1,1)^2", "f", "2*w"), amplitude.Form{Scale: true}) == nil {
		t.Error("--scale gives w a second meaning")
	}
	kept := newSample(t, "", amplitude.Form{}, "", ownStatements(t, "pow(1,1,1,1)", "pow", "w")...).written(t, "form")
	if !strings.Contains(kept, "id pow(1,1,1,1)") || !strings.Contains(kept, "powHQ(-2*w") {
		t.Errorf("the family pow has not kept its name:\n%s", kept)
	}
}

func TestMaximaFunctionsAreComplete(t *testing.T) {
	const program = `:lisp (do-symbols (s :maxima) (when (and (eql 0 (position #\$ (symbol-name s))) ` +
		`(or (fboundp s) (get s 'mfexpr*) (get s 'autoload) (get s 'verb))) (format t "~%@~a~%" (subseq (print-invert-case s) 1))))`
	names := regexp.MustCompile(`(?m)^@(\w+)$`).FindAllStringSubmatch(castest.Run(t, t.TempDir(), program+"\n", castest.Find(t, "maxima"), "--very-quiet"), -1)
	if len(names) < 100 {
		t.Errorf("Maxima lists only %d functions", len(names))
	}
	for _, name := range names {
		if _, ok := formatNamed(t, "maxima").system.spell(name[1], familyRole); ok {
			t.Errorf("add %s to reserved/maxima-functions.txt", name[1])
		}
	}
}
