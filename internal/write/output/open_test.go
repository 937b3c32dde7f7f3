package output

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/internal/tools/opentest"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

var invariants = []string{"m2", "s", "t"}

func open(above string, below ...string) amplitude.Coefficient {
	return opentest.Coefficient(invariants, above, below...)
}

func onM1(c amplitude.Coefficient) Term {
	return Term{Factor: one, Master: paper.RuleSet().Master("M1"), Coefficient: c}
}

const longInteger = "100000000000000000000"

var openForms = []struct {
	coefficient amplitude.Coefficient
	text        string
}{
	{open("s"), "s"},
	{open("-s*t^2"), "-s*t^2"},
	{open("-1", "s"), "-1/s"},
	{open("3", "2", "s", "s"), "3/(2*s^2)"},
	{open("-s + t"), "-s + t"},
	{open("-s + t", "3"), "-(s - t)/3"},
	{open("s + 1", "m2 - s", "m2 - s"), "(s + 1)/(m2 - s)^2"},
	{open("-6*d*s^2 + 4*s*t", "d - 4", "d*m2 - 3*t"), "-2*s*(3*d*s - 2*t)/((d - 4)*(d*m2 - 3*t))"},
	{open("d - 2", "2", "m2", "m2 - s"), "(d - 2)/(2*m2*(m2 - s))"},
	{open("-d*s + 3*s"), "-s*(d - 3)"},
	{open("4*d^3*s - 20*d^2*s + 25*d*s - 4*d^3*t + 20*d^2*t - 25*d*t"), "d*(2*d - 5)^2*(s - t)"},
	{open("d^2*s - 9*s + d*t - 3*t"), "(d - 3)*(d*s + 3*s + t)"},
	{open("d*s - 3*s + d*t - 4*t"), "d*s + d*t - 3*s - 4*t"},
	{open("-"+longInteger+"*s^2 + 2*s*t", "m2"), "-s*(" + longInteger + "*s - 2*t)/m2"},
	{open("-"+longInteger+"*s", longInteger+"1"), "-" + longInteger + "*s/" + longInteger + "1"},
	{open("2*d - 6", "d - 4"), "2*(d - 3)/(d - 4)"},
}

func TestOpenCoefficientsHaveOneText(t *testing.T) {
	for _, c := range openForms {
		if got := CoefficientText(c.coefficient, dim.D); got != c.text {
			t.Errorf("got %s, want %s", got, c.text)
		}
	}
}

// densePolynomial has all terms of a degree in m2, s and t, times the powers of d below another.
func densePolynomial(degree, powersOfD int, digits string) string {
	var text strings.Builder
	for n := range powersOfD {
		for i := range degree + 1 {
			for j := range degree - i + 1 {
				fmt.Fprintf(&text, "%c %d%s*d^%d*m2^%d*s^%d*t^%d", "+-"[(i+j*n)%2], 2+2*(i*j+n), digits, n, i, j+1, degree-i-j)
			}
		}
	}
	return text.String()
}

// openSample has each form of a coefficient, alone and in a long sum, and with size 1 or more a long numerator.
func openSample(variable dim.Variable, size int) sample {
	s := sample{name: "open", variable: variable, terms: []string{"dia1"}}
	var sum []Term
	for i := range 20 {
		term := onM1(openForms[i%len(openForms)].coefficient)
		term.Factor = &amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: "xi", Power: i + 1}}}
		sum = append(sum, term)
	}
	s.results = []Result{labelled("dia1", sum...)}
	add := func(c amplitude.Coefficient) {
		s.terms = append(s.terms, fmt.Sprint("dia", len(s.terms)+1))
		term := onM1(c) // Its own factor keeps FORM from adding it to the others, which would need more room.
		term.Factor = &amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: "CF", Power: len(s.terms)}}}
		s.results = append(s.results, labelled(s.terms[len(s.terms)-1], term))
	}
	for _, c := range openForms {
		add(c.coefficient)
	}
	if size > 0 {
		below := slices.Repeat([]string{"d - 4", "m2 - s", "s + t", "d*m2 - 3*t", "4*m2*s - t^2"}, size)
		add(open(densePolynomial(4*size, 3*size, ""), below...))
		add(open(densePolynomial(3*size, 2, longInteger), "7"))
	}
	return s
}

func TestSystemsGetTheValueOfOpenCoefficients(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	for _, d := range drivers {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			isQuick := strings.HasPrefix(d.name, "FORM") || d.name == "GiNaC"
			d.check(t, openSample(dim.Eps, 1))
			isLimited := d.format == "mathematica" || d.format == "reduce" // Their readers here have limits of their own.
			if isQuick || clitest.Thorough() && !isLimited {
				d.check(t, openSample(dim.D, 3))
			}
		})
	}
}

func TestKirasFormatsHoldOpenCoefficients(t *testing.T) {
	results := []Result{labelled("a", onM1(open("-d*s + 3*s", "2", "m2 - t", "m2 - t")))}
	for format, want := range map[string]string{
		"kira2math": "{\na -> \n + M1*(-s*(d - 3)/(2*(m2 - t)^2))\n}\n",
		"kira2form": "id a = \n + M1*(num(-s*(d - 3))/2*den(m2 - t)^2)\n;\n",
	} {
		if got := written(t, formatNamed(t, format), results, 1); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOnlyOpenJSONHasVersion2(t *testing.T) {
	results := []Result{labelled("a", onM1(open("d - 3"))), labelled("b", onM1(open("-d*s + 3*t^100", "2", "m2 - s", "m2 - s")))}
	const want = `{"version":2,"invariants":["m2","s","t"],"results":[{"name":"a","terms":[
  {"basis":"M1","num":["-3","1"],"den":[]}]},
{"name":"b","terms":[
  {"basis":"M1","num":[["-1",1,0,1,0],["3",0,0,0,100]],"den":[{"poly":[["2",0,0,0,0]],"power":1},{"poly":[["1",0,1,0,0],["-1",0,0,1,0]],"power":2}]}]}]}
`
	if got := written(t, &jsonFormat, results, 1); got != want {
		t.Errorf("got %s", got)
	}
	if got := written(t, &jsonFormat, results[:1], 1); !strings.HasPrefix(got, `{"version":1,"results"`) {
		t.Errorf("got %s", got)
	}
	file := must(os.Create(filepath.Join(t.TempDir(), "spool")))
	defer func() { _ = file.Close() }()
	var spooled strings.Builder
	spool := jsonFormat.NewSpool(file, 2, dim.D)
	if err := errors.Join(spool.Add([]int{0, 1}, results), spool.Write(t.Context(), &spooled)); err != nil || spooled.String() != want {
		t.Errorf("the spool gave %s, and the error %v", spooled.String(), err)
	}
}

func TestInvariantsAreNamedLikeOtherSymbols(t *testing.T) {
	for _, c := range []struct{ format, invariant, want string }{
		{"form", "m_1", "num([m_1] + 1)*den([m_1])"},
		{"form", "num", "numHQ(num + 1)*den(num)"},
		{"sympy", "lambda", "(lambdaHQ + 1)/lambdaHQ"},
		{"fricas", "m_1", "('m__1 + 1)/'m__1"},
		{"latex", "m2", `\frac{\mathrm{m2} + 1}{\mathrm{m2}}`},
		{"mathematica", "μ", `(\[Mu] + 1)/\[Mu]`},
		{"maxima", "μ", "(mu + 1)/mu"},
		{"mathematica", "m_1", ""},
		{"reduce", "e", ""},
		{"form", "dia1", ""},
	} {
		format, names := formatNamed(t, c.format), []string{c.invariant}
		var file strings.Builder
		results := []Result{labelled("dia1", onM1(opentest.Coefficient(names, c.invariant+" + 1", c.invariant)))}
		late := format.Write(t.Context(), &file, results, dim.D, 1)
		early := format.Check([]amplitude.Statement{named("dia1")}, amplitude.Form{}, names...)
		if (early != nil) != (c.want == "") || (late != nil) != (c.want == "") || !strings.Contains(file.String(), c.want) {
			t.Errorf("%v: got the errors %v and %v, and\n%s", c, early, late, file.String())
		}
	}
}

func BenchmarkWriteOpen(b *testing.B) {
	below := []string{"4", "d - 4", "d - 3", "m2 - s", "s + t", "d*m2 - 3*t", "4*m2*s - t^2"}
	for name, above := range map[string]string{"short": "2*d^2*s - 18*s + 2*d*t - 6*t", "long": densePolynomial(12, 8, "123456")} {
		results := numbered(1024, onM1(open(above, below...)))
		for _, format := range formats {
			b.Run(format.name+"/"+name, func(b *testing.B) {
				b.SetBytes(int64(len(written(b, format, results, 1))))
				for b.Loop() {
					if err := format.Write(b.Context(), io.Discard, results, dim.D, 1); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestSystemsReadOpenSeries(t *testing.T) {
	if testing.Short() {
		t.Skip("runs other programs")
	}
	// The series of s·d/(m2 − s) + t/(3·(d − 4)) ends, and so has the value of the sum itself.
	terms := []Term{{Factor: one, Coefficient: open("d*s", "m2 - s")}, {Factor: one, Coefficient: open("t", "3", "d - 4")}}
	table := must(series.Compute(t.Context(), paper.RuleSet(), []Result{labelled("dia1", terms...)}, series.Request{Order: 1}, 1))
	inEps := sample{name: "series", variable: dim.Eps, terms: []string{"dia1"}, results: []Result{labelled("dia1",
		Term{Factor: one, Coefficient: open("4*s - 2*d*s", "m2 - s")}, Term{Factor: one, Coefficient: open("-t", "6", "d")})}}
	for _, d := range drivers {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			if strings.HasPrefix(d.name, "FORM") || d.name == "GiNaC" || clitest.Thorough() {
				d.checkFile(t, inEps, writtenSeries(t, table, d.format))
			}
		})
	}
}
