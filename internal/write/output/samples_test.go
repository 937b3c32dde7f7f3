package output

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

var builtin = catalog.New(paper.RuleSet())

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func entryOf(family string, indices ...int) amplitude.Statement {
	return amplitude.Listed(must(builtin.Integral(family, indices, nil)))
}

// nonInteger is J(1,1,3-d,1,1;0).
func nonInteger() amplitude.Statement {
	return amplitude.Listed(must(builtin.Integral("J", []int{1, 1, 3, 1, 1}, []int{0, 0, -2})))
}

// named returns label = symbols·I(1,1)·J(2,1,1,1,1) + Ib(1,1,1,1,1,1,1,1), where each symbol has the power 2 or −1.
func named(label string, symbols ...string) amplitude.Statement {
	var monomial amplitude.Monomial
	for i, symbol := range symbols {
		monomial = append(monomial, amplitude.SymbolPower{Symbol: symbol, Power: 2 - 3*(i%2)})
	}
	product := catalog.Product{Integrals: []catalog.Integral{entryOf("I", 1, 1).Name.Integral, entryOf("J", 2, 1, 1, 1, 1).Name.Integral}}
	sum := amplitude.Sum{Factor: amplitude.Factor{Symbols: monomial}, Terms: []amplitude.Term{{Product: product}}}
	return amplitude.Statement{Name: amplitude.Name{Label: label}, Sums: append(entryOf("Ib", 1, 1, 1, 1, 1, 1, 1, 1).Sums, sum)}
}

// A sample is some results, and an expression in their names, as a user of FORM would type it.
type sample struct {
	name     string
	variable dim.Variable
	results  []Result
	terms    []string // stand for the first results, in order
}

func newSample(t *testing.T, name string, form amplitude.Form, terms string, statements ...amplitude.Statement) sample {
	t.Helper()
	results, _, err := engine.Reduce(t.Context(), catalog.New(paper.RuleSet()), statements, form, engine.Options{MaxMemory: 1 << 30})
	if err != nil {
		t.Fatal(err)
	}
	return sample{name, form.Variable, results, strings.Fields(terms)}
}

func samples(t *testing.T) []sample {
	t.Helper()
	product := named("G(1,1)*I(1,1) /* (* *) */\n- I(2,1)")
	product.Sums[1].Terms[0].Product.Integrals[1] = entryOf("G", 1, 1).Name.Integral
	return []sample{
		newSample(t, "mixed", amplitude.Form{},
			"Ib(1,1,1,1,1,1,2,1,1) dia1 I(2,1) I(1,1,1,1,1) G(2,1) G(1,1,1,1,1) I(1,0) If(1,1,1,1,1,1,1,1,0,0) J(1,-1,2,1,1,0) J(1,1,3-d,1,1,0) expr1HQ Ib(1,1,1,1,1,1,2,1,1)",
			entryOf("Ib", 1, 1, 1, 1, 1, 1, 2, 1, 1), named("dia1", "CF", "cf", "expr1", "reductions", "sympy"), entryOf("I", 2, 1), entryOf("I", 1, 1, 1, 1, 1),
			entryOf("G", 2, 1), entryOf("G", 1, 1, 1, 1, 1), entryOf("I", 1, 0), entryOf("If", 1, 1, 1, 1, 1, 1, 1, 1),
			entryOf("J", 1, -1, 2, 1, 1), nonInteger(), product, entryOf("Ib", 1, 1, 1, 1, 1, 1, 2, 1, 1)),
		newSample(t, "scaled", amplitude.Form{Variable: dim.Eps, Scale: true}, "dia1 Ib(1,1,1,1,1,1,2,1,0)",
			named("dia1", "CF", "pow"), entryOf("Ib", 1, 1, 1, 1, 1, 1, 2, 1)),
		newSample(t, "eps", amplitude.Form{Variable: dim.Eps}, "J(1,1,2*eps-1,1,1,0)", nonInteger()),
		ownSample(t),
		{name: "empty"},
	}
}

// longSample has what strains parsers: a long polynomial, a long integer, a long sum, and a quotient of two integers.
func longSample(degree, digits, terms int) sample {
	master := paper.RuleSet().Master("M1")
	term := func(factor *amplitude.Factor, den poly.Poly, num ...*big.Int) Term {
		return Term{Factor: factor, Master: master, Coefficient: amplitude.InD(must(reconstruct.NewFunction(num, den)))}
	}
	var long []*big.Int
	for i := range degree + 1 {
		long = append(long, big.NewInt(int64(i%7-3)))
	}
	huge := new(big.Int).Exp(big.NewInt(-10), big.NewInt(int64(digits|1)), nil)
	sum := []Term{term(one, poly.New(3), huge, big.NewInt(1), huge)}
	for i := range terms {
		sum = append(sum, term(&amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: "xi", Power: i + 1}}}, poly.New(7).Mul(poly.New(int64(i%2), 1).Pow(i%3)), big.NewInt(int64(i+1))))
	}
	return sample{name: "long", results: []Result{labelled("dia1", term(one, poly.New(1), long...)), labelled("dia2", sum...)}, terms: []string{"dia1", "dia2"}}
}

// valueOf gives each symbol a number. 3·d is an integer, so that the scale of three loops is rational.
func valueOf(symbol string) *big.Rat {
	if value, fixed := map[string]*big.Rat{"d": big.NewRat(101, 3), "eps": big.NewRat(-89, 6), "w": big.NewRat(-3, 2)}[symbol]; fixed {
		return value
	}
	n := int64(0)
	for _, r := range symbol {
		n = (31*n + int64(r)) % 997
	}
	return big.NewRat(n+2, 1009)
}

func power(x *big.Rat, n int) *big.Rat {
	if n < 0 {
		return power(new(big.Rat).Inv(x), -n)
	}
	exponent := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
}

// expression returns the sum of the terms, each with its own weight, in the spelling of a system.
func (s sample) expression(spell func(string) string) string {
	text := "1"
	for i, term := range s.terms {
		text += fmt.Sprintf(" + %d*%s", i+2, spell(term))
	}
	return text
}

// value evaluates the expression without writing anything, and lists the symbols that it met.
func (s sample) value() (*big.Rat, []string) {
	total, met := big.NewRat(1, 1), wordSet{}
	at := func(symbol string) *big.Rat { met[symbol] = true; return valueOf(symbol) }
	variable := at(s.variable.String())
	for i := range s.terms {
		for _, term := range s.results[i].Terms {
			x, _ := term.Coefficient.At(variable, at)
			for _, p := range term.Factor.Symbols {
				x.Mul(x, power(at(p.Symbol), p.Power))
			}
			for _, p := range term.Factor.Scale {
				base := big.NewRat(p.Base.Numerator, p.Base.Denominator)
				if p.Base.Symbol != "" {
					base.Mul(base, power(at(p.Base.Symbol), p.Base.Power))
				}
				x.Mul(x, power(base, p.Exponent.Whole+p.Exponent.Halves*101/6))
			}
			for basis, n := range term.Master.Factors() {
				if _, isIntegral := basis.Integral(); !isIntegral { // The user's masters cancel in a sample.
					x.Mul(x, power(at(basis.Name), n))
				}
			}
			total.Add(total, x.Mul(x, big.NewRat(int64(i+2), 1)))
		}
	}
	return total, met.sorted()
}

func (s sample) written(t *testing.T, format string) string {
	t.Helper()
	var text strings.Builder
	if err := formatNamed(t, format).Write(t.Context(), &text, s.results, s.variable, 2); err != nil {
		t.Fatal(err)
	}
	return text.String()
}
