package recursion_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// The two-loop vacuum diagram with three unit masses is Γ(1+ε)²·(−3/(2ε²) − 9/(2ε) − 21/2 + 27/2·S2 + …), as in
// Davydychev and Tausk. A dot multiplies it by (3 − d)/3.
const (
	tadpole       = "den(1-k.k)*den(1-l.l)*den(1-(k+l).(k+l))"
	dottedTadpole = "den(1-k.k)^2*den(1-l.l)*den(1-(k+l).(k+l))"
	tadpoleSeries = "(-3/2/eps^2 - 9/2/eps - 21/2 + 27/2*S2 + O(eps))"
	tadpoleWanted = "x = + (-3/2)*eps^-2 + (-9/2)*eps^-1 + (-21/2) + (27/2)*S2 + O(eps^1)"
)

// A valueCase is a job with a file of values. It is evaluated at d, if that is set, and otherwise expanded.
type valueCase struct {
	name, values, input, set, d string
	expansion                   recursion.Expansion
	scale                       bool
	// want is the output without its line breaks. Says is part of the error, the shortfall or the notes.
	want, says string
}

func (c valueCase) run(t *testing.T) (output, messages string) {
	note := func(text string) { messages += text + "\n" }
	in, err := recursion.NewInput(recursion.Settings{LoopMomenta: []string{"k", "l"}, Set: strings.Fields(c.set), Note: note})
	if err == nil {
		err = in.Read("input", strings.NewReader(c.input))
	}
	if err != nil {
		t.Fatal(err)
	}
	if err := in.ReadValues("values", strings.NewReader(c.values)); err != nil {
		return "", err.Error()
	}
	table, err := in.Reduce(t.Context(), recursion.Form{Scale: c.scale}, recursion.Options{Note: note})
	if err != nil {
		t.Fatal(err)
	}
	var values *recursion.Values
	if d, isAtOneD := new(big.Rat).SetString(c.d); isAtOneD {
		values, err = table.Evaluate(t.Context(), d, c.expansion.Digits)
	} else {
		values, err = table.Expand(t.Context(), c.expansion)
	}
	if err != nil {
		return "", err.Error()
	}
	if shortfall := values.Shortfall(); shortfall != "" && !strings.Contains(shortfall, c.says) || shortfall != "" && c.says == "" {
		t.Errorf("falls short: %s", shortfall)
	}
	return strings.Join(strings.Fields(values.String()), " "), messages + values.Shortfall()
}

func runValueCases(t *testing.T, cases []valueCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if got, messages := c.run(t); got != c.want || !strings.Contains(messages, c.says) {
				t.Errorf("got  %s\nwant %s\nwith the messages\n%s\nwhich should say %q", got, c.want, messages, c.says)
			}
		})
	}
}

var overGamma = recursion.Expansion{Normalization: recursion.GammaFunction}

func TestValuesInAnyNotation(t *testing.T) {
	var cases []valueCase
	for name, values := range map[string]string{
		"plain":      tadpole + " = Gamma(1+eps)^2*" + tadpoleSeries,
		"as the run": tadpole + " = " + tadpoleSeries,
		"stated":     "normalisation = gamma\n" + tadpole + " =\n  + " + tadpoleSeries,
		"rerouted":   "den(2*(k-l).(k-l)-2)*den(k.k-1)*den(3-3*l.l) = Gamma(3-d/2)^2/6*" + tadpoleSeries,
		"dotted":     dottedTadpole + " = Gamma(1+eps)^2*(1/2/eps^2 + 1/2/eps + 1/2 - 9/2*S2 + O(eps))",
		"defined":    "Fam7(1,1,1) = " + tadpole + "\nFam7(1,1,1) = " + tadpoleSeries,
		"header":     "# Series up to O(eps^1), with the factor exp(EulerGamma*eps) for each loop.\n" + tadpole + " = -pi^2/4 + " + tadpoleSeries,
		"named":      "y = " + tadpole + "\nz = M1\ny =\n  + " + tadpoleSeries,
		"form":       "* a comment\nSymbols S2;\nid " + tadpole + " = -3/2*ep^-2 - 9/2*ep^-1\n  - 21/2 + 27/2*S2 + O(ep);\n.sort\n",
		"rules":      "rules = {other[1, 2] -> {1, 2}, " + tadpole + " -> Gamma[1 + ep]^2 (-3/(2 ep^2) - 9/(2 ep) - 21/2 + 27 S2/2 + O[ep]^1)}",
		"series":     "{" + tadpole + " :> SeriesData[\\[Epsilon], 0, {-3/2, -9/2, -21/2 + (27*S2)/2}, -2, 1, 1]}",
		"longer":     tadpole + " = -3/2/eps^2 + O(1/eps)\n" + dottedTadpole + " = 1/2/eps^2 + 1/2/eps + 1/2 - 9/2*S2 + O(eps)",
		"exp":        "normalization = exp\n" + tadpole + " = E^(2 EulerGamma ep) Gamma[1 + ep]^2 " + tadpoleSeries,
	} {
		cases = append(cases, valueCase{name: name, values: values, input: "x = " + tadpole, expansion: overGamma, want: tadpoleWanted})
	}
	runValueCases(t, cases)
}

func TestValuesAndTheirOrders(t *testing.T) {
	const (
		sunrise = "den(1-k.k)*den(1-l.l)*den(1-(k+l+p).(k+l+p))"
		bubble  = "den(m^2-k.k)*den(M^2-(k+p).(k+p))"
	)
	file := tadpole + " = " + tadpoleSeries
	runValueCases(t, []valueCase{
		{name: "normalization", values: tadpole + " = Gamma(1+eps)^2*" + tadpoleSeries, input: "x = " + tadpole,
			want: "x = + (-3/2)*eps^-2 + (-9/2)*eps^-1 + (-21/2 - 1/4*pi^2) + (27/2)*S2 + O(eps^1)", says: "values:1:1: a formula, a number, or a series with Gamma"},
		{name: "pole", values: file, input: "x = " + tadpole + "/eps^2", expansion: overGamma,
			want: "x = + (-3/2)*eps^-4 + (-9/2)*eps^-3 + (-21/2)*eps^-2 + (27/2)*S2*eps^-2 + O(eps^-1)", says: "values:1:1 has O(eps^1), and is needed through eps^2"},
		{name: "pole on the left", values: "eps*" + tadpole + " = -3/2/eps - 9/2 + O(eps)", input: "x = " + tadpole, expansion: overGamma,
			want: "x = + (-3/2)*eps^-2 + (-9/2)*eps^-1 + O(eps^0)", says: "is needed through eps^1"},
		{name: "remainders cancel", values: file, input: "x = (3*" + dottedTadpole + " + " + tadpole + ")/eps", expansion: overGamma,
			want: "x = + (-3)*eps^-2 + (-9)*eps^-1 + (-21) + (27)*S2 + O(eps^1)"},
		{name: "two masters", set: "p.p=-3", input: "x = " + sunrise + "*(2 + den(1-k.k))",
			values: sunrise + "*(1 + den(1-k.k)) = a + O(eps)\n" + sunrise + "*(1 - den(1-l.l)) = b + O(eps)", want: "x = + (3/2)*a + (1/2)*b + O(eps^1)"},
		{name: "open", set: "p.p=s", input: "x = s*" + bubble, values: "den(k.k-M^2)*den((k-p).(k-p)-m^2) = 1/eps + B0 + O(eps)",
			want: "x = + (s)*eps^-1 + (s)*B0 + O(eps^1)"},
		{name: "complex", values: tadpole + " = I*pi + O(eps)", input: "x = I*" + tadpole, want: "x = + (-1)*pi + O(eps^1)"},
		{name: "before the program's", values: "M1 = -1/2/eps + O(1)", input: "M1", want: "M1 = + (-1/2)*eps^-1 + O(eps^0)", says: "the series of M1 at values:1:1"},
		{name: "scale restored", values: "I(1,1) = Gamma(3-d)*Gamma(d/2-1)", input: "I(1,2)", scale: true, want: "I(1,2) = + (-1)*(-2*w)^(-2*eps)*eps^-1 + O(eps^1)"},
		{name: "scale given", values: "I(1,2) = (-2*w)^(-2*eps)*(-1/eps + O(eps))", input: "M1", want: "M1 = + (-1/2)*eps^-1 + (-1) + O(eps^1)"},
		{name: "formula", values: "den(m^2-k.k)^2 = (m^2)^(d/2-2)*Gamma(2-d/2)", input: "x = den(k.k-m^2)^3", set: "m=2", d: "2",
			expansion: recursion.Expansion{Digits: 4}, want: "x = -0.03125", says: "taken as exact"},
		{name: "series at 4", values: file, input: "x = eps^2*" + dottedTadpole, d: "4", expansion: recursion.Expansion{Digits: 3}, want: "x = + (0.500) + (0)*S2"},
		{name: "around 2", values: "M1 = Gamma(3-d)*Gamma(d/2-1)", input: "M1", expansion: recursion.Expansion{Order: 1, Around: big.NewRat(2, 1)},
			want: "# Series with d = 2 - 2*eps. M1 = + (-1)*eps^-1 + (-5/12*pi^2)*eps + O(eps^2)"},
		{name: "unused", values: file + "\nbox(1,1) = 1\nc = 2", input: "M1", want: "M1 = + (-1/2)*eps^-1 + (-1) + O(eps^1)", says: "is not used, since no result has its master"},
	})
}

func TestValuesWithDecimals(t *testing.T) {
	file, digits := tadpole+" = -3/2/eps^2 - 4.500000/eps - 6.98414 + O(eps)", recursion.Expansion{Digits: 6, Normalization: recursion.GammaFunction}
	runValueCases(t, []valueCase{
		{name: "as given", values: file, input: "x = " + tadpole, expansion: digits, want: "x = + (-1.50000)*eps^-2 + (-4.50000)*eps^-1 + (-6.98414) + O(eps^1)"},
		{name: "digits lost", values: file, input: "x = " + dottedTadpole, expansion: digits,
			want: "x = + (0.500000)*eps^-2 + (0.500000)*eps^-1 + (-0.6720) + O(eps^1)", says: "determine only 4 of the 6 digits of the coefficient of eps^0 in x"},
		{name: "cancelled", values: file, input: "x = eps*(1 - 3*eps)*" + tadpole, expansion: digits, want: "x = + (-1.50000)*eps^-1 + (0.0e-5) + O(eps^1)"},
		{name: "no digit", values: file, input: "x = 10^7*eps*(1 - 3*eps)*" + tadpole, expansion: digits, want: "x = + (-1.50000e+07)*eps^-1 + O(eps^0)", says: "determine no digit"},
		{name: "exact", values: file, input: "x = " + tadpole, expansion: overGamma, want: "x = + (-3/2)*eps^-2 + O(eps^-1)", says: "has decimals"},
		{name: "spellings", values: tadpole + " = 15.`20*^-1/eps^2 + .25000\\\n  00d1/eps + 1234567e-6 + O(eps)", input: "x = " + tadpole, expansion: digits,
			want: "x = + (1.50000)*eps^-2 + (2.50000)*eps^-1 + (1.23457) + O(eps^1)"},
		{name: "at one d", values: tadpole + " = 1.2000003", input: "x = " + dottedTadpole, d: "6/5", expansion: digits, want: "x = 0.720000", says: "that at d = 6/5"},
	})
}

func TestValuesThatAreRefused(t *testing.T) {
	var cases []valueCase
	for values, says := range map[string]string{
		"":                    "values:1:1: there are no values",
		"\nM1 = -1/2/eps - 1": "values:2:6: the series of M1 has no O() term",
		"# Series with d = 3 - 2*eps.\nM1 = O(1)": "values:1:15: these series are about d = 3",
		"M1 = 2.5":                         "values:1:1: the value of M1 has neither d nor an O() term",
		"M1 = gamma(1+eps)":                "values:1:6: unknown function gamma",
		"M1 = c(1-x) + O(eps)":             "values:1:6: unknown function c",
		"M1 = Sin[Pi*eps]":                 "values:1:6: Sin cannot be expanded",
		"M1 = Gamma(d/4)":                  "values:1:1: cannot expand Gamma(d/4)",
		"M1 = 1/(1 + O(eps))":              "stands in a denominator",
		"M1 = exp(1 + O(eps))":             "an O() term cannot stand inside a function",
		"M1 = log(1.5) + O(eps)":           "values:1:10: a decimal cannot stand inside a function",
		"M1 = 1/e + O(e)":                  "give it with --epsilon",
		"M1 = SeriesData[ep,0,{1},0,1,2]":  "in whole powers of eps",
		"M1*2.0 = O(1)":                    "values:1:4: a decimal can stand only in a value",
		"normalization = MSbar":            "expected the normalization exp, gamma or none",
		"M1 = -1/2/eps - 1.001 + O(eps)":   "values:1:1: the value of M1, read with the factor exp(EulerGamma*eps) for each loop, contradicts the value that the program knows: they differ at eps^0",
		"M1 = Gamma(3-d)*Gamma(d/2)":       "they differ at eps^0",
		"den(k.k) = 1/eps + O(1)":          "they differ at eps^-1",
		"den(m^2-k.k) = -1/eps + O(1)":     "its value has no m",
		"den(k.k)*den(2*k.v-3) = 1 + O(d)": "a series ends with a whole power of eps",
		tadpole + " = 2^eps*(1/eps + O(eps))\n" + tadpole + " = 1/eps + log(3) + O(eps)": "values:2:1: the value of " + tadpole + ", read with the factor exp(EulerGamma*eps) for each loop, contradicts that of " + tadpole + " at values:1:1",
	} {
		cases = append(cases, valueCase{name: says, values: values, input: "x = " + tadpole, says: says})
	}
	digits := recursion.Expansion{Digits: 5}
	runValueCases(t, append(cases,
		valueCase{name: "another d", values: tadpole + " = " + tadpoleSeries, input: tadpole, d: "3", expansion: digits, says: "tells nothing of its value at d = 3"},
		valueCase{name: "short at 4", values: tadpole + " = 1 + O(eps)", input: "x = (" + tadpole + " + 3*" + dottedTadpole + ")/eps^2", d: "4", expansion: digits, says: "needs more terms"},
		valueCase{name: "pole at d", values: dottedTadpole + " = 0.00", input: tadpole, d: "3", expansion: digits, says: "needs more terms"},
		valueCase{name: "stated d", values: "(* Values at d = 17/5. *)\n" + tadpole + " = 1.5", input: tadpole, d: "3", expansion: digits, says: "at d = 17/5, and not at d = 3"},
		valueCase{name: "wrong number", values: "M3h = 23.7966", input: "M3h", d: "18/5", expansion: digits, says: "they differ at d = 18/5"},
	))
}

func TestOtherSpellingIsNoContradiction(t *testing.T) {
	runValueCases(t, []valueCase{{
		values: tadpole + " = 2^eps*(1/eps + O(eps^2))\n" + tadpole + " = 1/eps + log(4)/2 + O(eps)\n" + tadpole + " = 1/eps + 0.693 + O(eps)\n" + tadpole + " = 1/eps + ln2 + O(eps)",
		input:  "x = " + tadpole, expansion: recursion.Expansion{Digits: 4}, want: "x = + (1.000)*eps^-1 + (0.6931) + O(eps^1)", says: "is not used, since it follows from other entries (that holds for 3 entries)",
	}})
}

func TestSeriesAreReadBack(t *testing.T) {
	const input = "M3h\nM3f\nI(1,2)\n"
	for _, expansion := range []recursion.Expansion{{Order: 4}, {Order: 1, Digits: 12, Normalization: recursion.GammaFunction}} {
		in, err := recursion.Parse(input)
		if err != nil {
			t.Fatal(err)
		}
		table, err := in.Reduce(t.Context(), recursion.Form{}, recursion.Options{})
		if err != nil {
			t.Fatal(err)
		}
		series, err := table.Expand(t.Context(), expansion)
		if err != nil {
			t.Fatal(err)
		}
		want := strings.Join(strings.Fields(series.String()), " ")
		expansion.Order++ // Only the file can make the series end where it did.
		if got, messages := (valueCase{values: series.String(), input: input, expansion: expansion, says: "is needed through"}).run(t); got != want {
			t.Errorf("got\n%s\nwant\n%s\n%s", got, want, messages)
		}
	}
}

// Any two of these sums give the third, but the first two give it to fewer orders than the file has.
func TestRedundantValuesGiveEveryOrder(t *testing.T) {
	const input = "a = M2a + M2b\nb = M2a + (1 + eps^2)*M2b\nc = eps^3*M2a + eps*M2b\n"
	const values = "M2a + M2b = 1/4/eps^2 + O(1/eps)\nM2a + (1 + eps^2)*M2b = 1/4/eps^2 + O(1/eps)\neps^3*M2a + eps*M2b = -1/24 + O(eps)\n"
	runValueCases(t, []valueCase{{values: values, input: input, expansion: recursion.Expansion{Order: 0}, says: "is needed through",
		want: "a = + (1/4)*eps^-2 + O(eps^-1) b = + (1/4)*eps^-2 + O(eps^-1) c = + (-1/24) + O(eps^1)"}})
}
