package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
)

const statistics = "\nTime =       0.00 sec    Generated terms =       1234 (  1 K  )\n" +
	"             amp         Terms in output =          1 ( <1 K  )\n" +
	"                         Bytes used      =         64 ( <1 KiB)\n"

var habits = map[string]string{
	"*--#[ d1:\nd1 = CF*I(1,2);\n*--#] d1:\n":                        "d1 = CF*I(1,2)",
	"** it's (* old\nSymbols CF,\n x;\nLocal d1 = CF*I(1,2);\n.sort": "d1 = CF*I(1,2)",
	"id d1 = M1; G d2 = 2*M1; l d3 =\n 3*M1;":                        "d1 = M1; d2 = 2*M1; d3 = 3*M1",
	"id I(1,2) = 2*M1;":           "I(1,2) = 2*M1",
	"a = CF\n*I(1,2);":            "a = CF*I(1,2)",
	"CF M1; L I(1,2); CF I[1,2];": "CF*M1; L*I(1,2); CF*I(1,2)",
	"a = Times[Rational[-1, 2], Plus[1, d, x], Power[Plus[d, 1], -2], I[1,1]]": "a = -(1+d+x)/2/(d+1)^2*I(1,1)",
	"I(1,1),\nI(1,2),\n":                    "I(1,1); I(1,2)",
	"ints = {I[1,1], I[1,2]};":              "I(1,1); I(1,2)",
	"ints = [I(1,1),\n I(1,2),];\n[I(1,3)]": "I(1,1); I(1,2); I(1,3)",
	"a := CF*I(1,1):\nb := M1$\n":           "a = CF*I(1,1); b = M1",
	statistics + "\n   amp =\n      1./3.*pow(I(1,1),2)*pow(x,\n      -2);\n": "amp = I(1,1)^2/3/x^2",
}

func TestHabitsAreReadAsMeant(t *testing.T) {
	for text, plain := range habits {
		if got, want := meaning(t, text), meaning(t, plain); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestNamesWithBrackets(t *testing.T) {
	statements, err := read(strings.NewReader("dia[1] = M1\ndia( 2 ) = M1;\nLocal [d1,a] = M1;"))
	var names []string
	for _, s := range statements {
		names = append(names, s.Name.String())
	}
	if got := strings.Join(names, " "); err != nil || got != "dia[1] dia(2) [d1,a]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestACommentIsNeverAFactor(t *testing.T) {
	expectFault(t, strings.NewReader("Local a = M1\n* old\n + M1;"), "2:1", "a comment to FORM")
	expectFault(t, strings.NewReader("* head\na = M1\n*--#] a:\n"), "3:1", "a comment to FORM")
}

func TestWhatALogLosesIsTold(t *testing.T) {
	reader := NewReader(builtin)
	log := statistics + "\n   amp =\n      M1;\n\n=== diagram 1 ===\n\n   amp =\n      2*M1;\n\n   amp =\n      3*M1;\n\n   colour =\n      CF*rat(1,4);\n"
	statements, err := reader.Read("log", strings.NewReader(log))
	if err != nil || len(statements) != 1 {
		t.Fatal(statements, err)
	}
	notes := strings.Join(reader.Notes(), "\n")
	for _, want := range []string{"log:6:1: only the last", "2 earlier prints were passed over (amp)", "=== diagram 1 ===", "no integral (colour)"} {
		if !strings.Contains(notes, want) {
			t.Errorf("%q is not in:\n%s", want, notes)
		}
	}
	if _, err := read(strings.NewReader(log + "\n   typo =\n      Jz(1,1,1,1,1);\n")); err == nil {
		t.Error("a mistyped family is passed over")
	}
}

func TestAllPrintsAreKeptAndNumbered(t *testing.T) {
	log := statistics
	for _, name := range []string{"amp", "d1", "amp", "once", "d1"} {
		log += "\n   " + name + " =\n      M1;\n"
	}
	reader := NewReader(builtin)
	reader.AllPrints = true
	statements, err := reader.Read("log", strings.NewReader(log))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, s := range statements {
		names = append(names, s.Name.String())
	}
	if got, want := strings.Join(names, " "), "amp1 d1n1 amp2 once d1n2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLongExpressionsForCompilers(t *testing.T) {
	form := castest.Find(t, "form")
	const long = "(d/3-7*x+1/y)^12*I(1,2)*10^80/7^90"
	for _, format := range []string{"C", "Fortran", "DoubleFortran", "QuadrupleFortran", "Fortran90"} {
		folder := t.TempDir()
		program := "S d,x,y; CF I;\nL a = " + long + ";\nL z = 0;\nFormat " + format + ";\nPrint;\n.end\n"
		if err := os.WriteFile(filepath.Join(folder, "a.frm"), []byte(program), 0o600); err != nil {
			t.Fatal(err)
		}
		if meaning(t, castest.Run(t, folder, "", form, "a.frm")) != meaning(t, "a = "+long+"; z = 0") {
			t.Errorf("Format %s is misread", format)
		}
	}
}

// Whatever is read must not depend on the line ends, and a fault must have a place.
func FuzzFormFiles(f *testing.F) {
	for text := range habits {
		f.Add(text)
	}
	f.Add(statistics + "\n Symbols\n   x\n\ndone\n\n      [a] =\n     & 1.D0*M1\n      [a] = [a] + x**2*\n     & M1\n\n      z = 0\n\n")
	f.Fuzz(func(t *testing.T, text string) {
		statements, err := read(strings.NewReader(text))
		if err != nil && !strings.HasPrefix(err.Error(), "list:") {
			t.Fatalf("a fault with no place: %v", err)
		}
		if strings.ContainsAny(text, "\r\x00\x1f") || !utf8.ValidString(text) {
			return
		}
		again, otherErr := read(strings.NewReader(strings.ReplaceAll(text, "\n", "\r\n")))
		if len(again) != len(statements) || (err == nil) != (otherErr == nil) {
			t.Fatalf("with LF: %d statements, %v; with CRLF: %d, %v", len(statements), err, len(again), otherErr)
		}
	})
}

func TestOrdinaryInputGetsNoNote(t *testing.T) {
	for _, text := range []string{"I[1,1]*2 +\nI[1,2]*3", "I[1,1],\nI[1,2]", "I[1,1]*2\n- I[1,2]", "a = Gamma(d)*T(a,b)*f[x]*M1"} {
		reader := NewReader(builtin)
		reader.Note = func(note string) { t.Errorf("%q: %s", text, note) }
		if _, err := reader.Read("list", strings.NewReader(text)); err != nil {
			t.Error(err)
		}
	}
}
