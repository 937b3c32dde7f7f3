package output

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// withFactor writes the result of "res = factor*M1", unless the format refuses it before the work.
func withFactor(t *testing.T, name, factor string) (string, error) {
	t.Helper()
	families, format := catalog.New(paper.RuleSet()), must(ParseFormat(name))
	statements := must(input.NewReader(families).Read("test", strings.NewReader("res = "+factor+"*M1")))
	format = format.In(families.Notation())
	if err := format.Check(statements, amplitude.Form{}); err != nil {
		return "", err
	}
	results, _, err := engine.Reduce(t.Context(), families, statements, amplitude.Form{}, engine.Options{MaxMemory: 1 << 30})
	var text strings.Builder
	if err != nil || format.Write(t.Context(), &text, results, dim.D, 1) != nil {
		t.Fatalf("%s is accepted, but not written: %v", factor, err)
	}
	return text.String(), nil
}

func TestFactorsInEachSpelling(t *testing.T) {
	for _, c := range [][3]string{
		{"mathematica", "i_/pi_^2", "*I*Pi^(-2)*"},
		{"mathematica", "ξ*Subscript[C,F]*p.v", `*Subscript[C,F]*(p . v)*\[Xi]*`},
		{"mathematica", "SPD[p,v]*Pair[Momentum[p,D],x]", "*Pair[Momentum[p,D],x]*SPD[p,v]*"},
		{"mathematica", "Run[Quit]", "*Global`Run[Global`Quit]*"},
		{"form", "I/Pi/(1 - xi)", "*den(1 - xi)*i_*pi_^(-1)*"},
		{"maxima", "I*Pi*Gamma[d]", "*gamma(d)*%i*%pi*"},
		{"sympy", "I*x^(1/2)", "*sympy.I*x**(sympy.Integer(1)/sympy.Integer(2))*"},
		{"latex", `\[Xi]*p.v`, `{\xi}\,(p\cdot v)`},
		{"reduce", "p.q^2", "operator sp$\nres := (\n    (1)*(sp(p,q))^2*M1"},
		{"reduce", "sp*(p + q).v", "*spHQ((p + q),v)*sp*M1"},
		{"fricas", "p.q", "*sp('p,'q)*"},
		{"ginac", "sp_p_q/(1 - p.q)", "*(1 - sp_p_qHQ)^(-1)*sp_p_q*"},
		{"json", `\[Xi]`, `"factor":"\u005c[Xi]"`},
	} {
		if got, err := withFactor(t, c[0], c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%s, %s: got %s, %v; want %s", c[0], c[1], got, err, c[2])
		}
	}
}

func TestFactorsThatASystemCannotHold(t *testing.T) {
	for _, c := range [][3]string{
		{"mathematica", "T(b)*T(a)", "may not commute"},
		{"sympy", "tr(T(b)*T(a))", "may not commute"},
		{"sympy", "import(x)", "reserved"},
		{"maxima", "system(x)", "reserved"},
		{"maxima", "GA[a].GA[b]", "no such product"},
		{"ginac", "(p + q).v", "multiply it out"},
		{"ginac", "a_b.c", "multiply it out"},
		{"maxima", "[a+b]", "no such name"},
		{"ginac", "f(x)", "cannot declare"},
		{"form", "sum_(j,1,9,x)", "reserved"},
		{"form", "GA[a].GA[b]", "no such product"},
		{"form", "CF*CF(1 - xi)", "both a function and a symbol"},
		{"form", "p*p.v", "both a vector and a symbol"},
	} {
		if _, err := withFactor(t, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s, %s: got %v, want %s", c[0], c[1], err, c[2])
		}
	}
}

func TestFactorsThatASeriesMakesAreWritten(t *testing.T) {
	families := catalog.New(paper.RuleSet())
	statements := must(input.NewReader(families).Read("test", strings.NewReader("res = P1*mu^eps/(d - xi)/Pi")))
	results, _, err := engine.Reduce(t.Context(), families, statements, amplitude.Form{}, engine.Options{MaxMemory: 1 << 30})
	if err != nil {
		t.Fatal(err)
	}
	table := must(series.Compute(t.Context(), paper.RuleSet(), results, series.Request{}, 1))
	for name, want := range map[string]string{
		"form":        "(1)*den(4 - xi)*log(mu)*pi_^(-1)",
		"mathematica": "(1)*(4 - xi)^(-1)*Log[mu]*Pi^(-1)",
	} {
		var text strings.Builder
		if err := must(ParseFormat(name)).WriteSeries(t.Context(), &text, table, 1); err != nil || !strings.Contains(text.String(), want) {
			t.Errorf("%s: got %s, %v; want %s", name, &text, err, want)
		}
	}
}

func TestFormLoadsFactors(t *testing.T) {
	const factor = "i_*T(b)*T(a)*g_(1,mu)*g_(1,p)*p.v^2*p(nu)*[a+b]*f(x,d)/pi_"
	text, err := withFactor(t, "form", factor+"/(1 - xi)^2*x^(1/2)")
	if err != nil {
		t.Fatal(err)
	}
	for _, declarations := range []string{"", "Indices mu, nu, a, b;\nVectors p, v;\nCFunctions f;\nFunctions T;\n"} {
		folder := t.TempDir()
		program := declarations + text + "Local zero = res - " + factor + "*den(1 - xi)^2*pow(x,1/2)*M1;\n" +
			"Local swapped = T(b)*T(a) - T(a)*T(b);\nPrint;\n.end\n"
		if err := os.WriteFile(filepath.Join(folder, "main.frm"), []byte(program), 0o600); err != nil {
			t.Fatal(err)
		}
		got := castest.Run(t, folder, "", castest.Find(t, "form"), "-q", "main.frm")
		if !strings.Contains(got, "zero = 0;") || strings.Contains(got, "swapped = 0;") || strings.Contains(got, "res = 0;") {
			t.Errorf("FORM gives %s for\n%s", got, program)
		}
	}
}

func TestSystemsLoadScalarProducts(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	for format, run := range map[string]func(t *testing.T, file string) string{
		"maxima": func(t *testing.T, file string) string {
			program := file + `?princ(sconcat("@", subst([sp(p,q) = 3, sp(q,v) = 5, M1 = 1], res), "@"))$` + "\n"
			return castest.Run(t, t.TempDir(), program, castest.Find(t, "maxima"), "--very-quiet")
		},
		"sympy": func(t *testing.T, file string) string {
			program := file + `print("@%s@" % res.subs({sp(p,q): 3, sp(q,v): 5, M1: 1}))`
			return castest.Run(t, t.TempDir(), program, castest.Python(t), "-B", "-")
		},
		"ginac": func(t *testing.T, file string) string {
			program := file + "subs(res, {sp_p_q == 3, sp_q_v == 5, M1 == 1});\n"
			return "@" + strings.TrimSpace(castest.Run(t, t.TempDir(), program, castest.Find(t, "ginsh"))) + "@"
		},
	} {
		t.Run(format, func(t *testing.T) {
			t.Parallel()
			file := must(withFactor(t, format, "p.q^2/(1 - q.v)"))
			if got := run(t, file); !strings.Contains(got, "@-9/4@") {
				t.Errorf("got %s for\n%s", got, file)
			}
		})
	}
}
