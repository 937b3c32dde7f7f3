package output

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

func seriesTable(t *testing.T, request series.Request, form amplitude.Form, text string) *series.Table {
	t.Helper()
	statements := must(input.NewReader(builtin).Read("test", strings.NewReader(text)))
	return must(series.Compute(t.Context(), paper.RuleSet(), newSample(t, "", form, "", statements...).results, request, 1))
}

func writtenSeries(t *testing.T, table *series.Table, format string) string {
	t.Helper()
	var file strings.Builder
	if err := formatNamed(t, format).WriteSeries(t.Context(), &file, table, 2); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func parseRat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

// constantsAs formats the name and the value, as a fraction, of each constant that is listed.
func constantsAs(t trial, format string, names ...string) (text string) {
	numbers := numeric.NewEvaluator(paper.RuleSet())
	for _, name := range names {
		value := "3.141592653589793238462643383279502884197169399375105820974944"
		if !strings.Contains(name, "pi") {
			number := regexp.MustCompile(`.*[zZ]eta\(?(\d)(\D.*|$)`).ReplaceAllString(strings.TrimPrefix(name, "'"), "zeta($1)")
			value = must(numbers.Value(t.Context(), must(zeta.Parse(number)), 60))
		}
		text += fmt.Sprintf(format, name, parseRat(value))
	}
	return text
}

// Each driver prints amp plus the rule for I(1,1), at eps = 1/3, w = −1/2 and zeta3 = 2, which is a symbol of the user's.
var seriesDrivers = []driver{
	{"FORM", "form", func(t trial) string {
		t.save("main.frm", "#-\nOff statistics;\nSymbols x, y, eps, zeta3HQ, zeta5, zeta7, zeta53, EulerGamma;\nCFunction I;\nLocal F = I(1,1);\n#include result.input\n"+
			"Drop;\nNdrop F;\nLocal F = F + amp;\nid pow(x?,y?) = 1;\nMultiply replace_(eps, 1/3, zeta3, 2);\n"+
			constantsAs(t, "id %s = %v;\n", "pi_", "zeta3HQ", "zeta5", "zeta7", "zeta53", "EulerGamma")+".sort\n#write \"@%E@\", F\n.end\n")
		return castest.Run(t, t.folder, "", castest.Find(t, "form"), "-q", "main.frm")
	}},
	{"Maxima", "maxima", func(t trial) string {
		return castest.Run(t, t.folder, "batchload(\"result.input\")$\nfpprec: 60$\n?princ(sconcat(\"@\", bfloat(subst([eps = 1/3, w = -1/2, zeta3 = 2"+
			constantsAs(t, ", %s = %v", "zeta53")+"], amp + subst(reductions, I(1,1)))), \"@\"))$\n", castest.Find(t, "maxima"), "--very-quiet")
	}},
	{"FriCAS", "fricas", func(t trial) string {
		t.save("main.input", ")read result.input )quiet\nanswer := eval(amp + eval(I(1,1), reductions), [('eps)::EXPR(INT) = 1/3, ('w)::EXPR(INT) = -1/2, ('zeta3)::EXPR(INT) = 2"+
			constantsAs(t, ", (%s)::EXPR(INT) = %v", "%pi", "riemannZeta(3::EXPR(INT))", "riemannZeta(5::EXPR(INT))", "riemannZeta(7::EXPR(INT))", "'zeta53", "'EulerGamma")+
			"])::FRAC(INT);\nPRINC(concat([\"@\", unparse(answer::InputForm), \"@\"]))$Lisp;\n")
		return castest.Run(t, t.folder, ")read main.input )quiet\n)quit\n", castest.Find(t, "fricas"), "-nosman")
	}},
	{"SymPy", "sympy", func(t trial) string {
		t.save("result.py", t.file)
		return castest.Run(t, t.folder, "from result import *\nvalues = {'eps': '1/3', 'w': '-1/2', 'zeta3': 2"+constantsAs(t, ", %q: '%v'", "zeta53")+
			"}\nprint('@', (amp + reductions[IHQ(1,1)]).subs(values).n(60), '@')\n", castest.Python(t), "-B", "-")
	}},
	{"GiNaC", "ginac", func(t trial) string {
		t.save("main", "Digits = 60:\nevalf(subs(amp + subs(I_1_1, reductions), {eps == 1/3, w == -1/2, zeta3 == 2}));\n")
		return "@" + castest.Run(t, t.folder, "", castest.Find(t, "ginsh"), "result.input", "main") + "@"
	}},
}

// sumOf adds up a table's decimals at the drivers' point.
func sumOf(table *series.Table) *big.Rat {
	sum := new(big.Rat)
	for _, result := range table.Results {
		for _, term := range result.Terms {
			value := parseRat(term.Value)
			value.Mul(value, big.NewRat(int64(1+len(term.Factor.Symbols)), 1))
			for range term.Power {
				value.Quo(value, big.NewRat(3, 1))
			}
			for range -term.Power {
				value.Mul(value, big.NewRat(3, 1))
			}
			sum.Add(sum, value)
		}
	}
	return sum
}

func TestSystemsReadSeriesAndValues(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	const text = "amp = zeta3*(d-4)^2*M3h + M1/10^9; I(1,1);"
	table := func(request series.Request) *series.Table {
		return seriesTable(t, request, amplitude.Form{Scale: true}, text)
	}
	exact, decimals := table(series.Request{Order: 6, Normalization: numeric.None}), table(series.Request{Order: 6, Normalization: numeric.None, Digits: 50})
	values := table(series.Request{D: big.NewRat(17, 5), Digits: 50})
	if file := writtenSeries(t, exact, "text"); !strings.Contains(file, "zeta53") {
		t.Fatalf("the sample lacks zeta(5,3):\n%s", file)
	}
	for _, d := range seriesDrivers {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			for written, want := range map[*series.Table]*big.Rat{exact: sumOf(decimals), decimals: sumOf(decimals), values: sumOf(values)} {
				run := trial{T: t, folder: t.TempDir(), file: writtenSeries(t, written, d.format)}
				run.save("result.input", run.file)
				printed := d.run(run)
				_, number, _ := strings.Cut(strings.Join(strings.Fields(printed), ""), "@")
				number, _, _ = strings.Cut(strings.NewReplacer(`\`, "", "(", "", ")", "", "b", "e").Replace(number), "@")
				got := parseRat(number)
				if got == nil || got.Abs(got.Sub(got.Quo(got, want), big.NewRat(1, 1))).Cmp(parseRat("1e-45")) > 0 {
					t.Errorf("got %.2000s\nwant %s from\n%.2000s", printed, want.FloatString(50), run.file)
				}
			}
		})
	}
}

func TestSeriesInSystemsThatAreNotRun(t *testing.T) {
	exact := seriesTable(t, series.Request{Order: -1, Normalization: numeric.None}, amplitude.Form{}, "a = M3h;")
	short := seriesTable(t, series.Request{Order: 0}, amplitude.Form{}, "a = M3h/(d-4)^9;")
	value := seriesTable(t, series.Request{D: big.NewRat(3, 1), Digits: 4}, amplitude.Form{}, "a = -P1/10^7;")
	for _, c := range []struct {
		table        *series.Table
		format, want string
	}{
		{exact, "mathematica", "(-4/9*Pi^2 + 1/6*EulerGamma*Pi^2 + 1/3*Zeta[3])*eps^(-1));"},
		{exact, "kira2math", "(* Series up to O(eps^0), with the factor 1 for each loop. *)\n{\na -> \n + (-1/18*Pi^2)*eps^(-2)\n"},
		{exact, "kira2form", "id a = \n + (-1/18*pi_^2)*eps^(-2)\n"},
		{exact, "reduce", "(-4/9*pi^2 + 1/6*euler_gamma*pi^2 + 1/3*zeta(3))*eps^(-1))$"},
		{exact, "latex", `\frac{1}{3}\,\zeta_{3})\,\varepsilon^{-1} \\ &` + "\n" + `  + O(\varepsilon^{0})`},
		{short, "form-table", "* a is known only up to O(eps^-"},
		{value, "mathematica", "(-5.568`4*^-7)"},
		{value, "reduce", "(-5568/10^10)"},
		{value, "latex", `(-5.568\times10^{-7})`},
	} {
		if got := writtenSeries(t, c.table, c.format); !strings.Contains(got, c.want) {
			t.Errorf("%s: got\n%s\nwant %s", c.format, got, c.want)
		}
	}
}
