package numeric

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

var (
	ruleSet   = paper.RuleSet()
	evaluator = NewEvaluator(ruleSet)
	threeLoop = []string{"M3a", "M3b", "M3c", "M3d", "M3e", "M3f", "M3g", "M3h"}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func rat(text string) *big.Rat {
	q, ok := new(big.Rat).SetString(text)
	if !ok {
		panic(text + " is no number")
	}
	return q
}

// times returns a number times a product of basis integrals.
func times(number string, names ...string) Term {
	q := rat(number)
	term := Term{Coefficient: must(reconstruct.NewFunction([]*big.Int{q.Num()}, []*big.Int{q.Denom()}))}
	for _, name := range names {
		term.Master = term.Master.Times(ruleSet.Master(name), 1)
	}
	return term
}

func single(name string) []Term { return []Term{times("1", name)} }

// reduced returns the sum of a family's integrals with these indices.
func reduced(t *testing.T, family string, indices ...[]int) (terms []Term) {
	var statements []amplitude.Statement
	for _, n := range indices {
		statements = append(statements, amplitude.Listed(must(catalog.New(ruleSet).Integral(family, n, nil))))
	}
	results, _, err := engine.Reduce(t.Context(), catalog.New(ruleSet), statements, amplitude.Form{}, engine.Options{MaxMemory: 1 << 28})
	if err != nil {
		t.Fatal(err)
	}
	for _, result := range results {
		for _, term := range result.Terms {
			inD, _ := term.Coefficient.InD()
			terms = append(terms, Term{Master: term.Master, Coefficient: inD})
		}
	}
	return terms
}

// outcome returns a sum's value, or its error.
func outcome(t *testing.T, terms []Term, d string, digits int) string {
	value, err := evaluator.Eval(t.Context(), terms, rat(d), digits)
	if err != nil {
		return err.Error()
	}
	return value
}

func TestReferenceValues(t *testing.T) {
	var group sync.WaitGroup
	for line := range strings.Lines(string(must(os.ReadFile("testdata/basis-values.tsv")))) {
		group.Go(func() {
			fields := strings.Fields(line)
			var got string
			var power int
			if d, ok := strings.CutPrefix(fields[1], "d="); ok {
				got = outcome(t, single(fields[0]), d, 30)
			} else {
				must(fmt.Sscanf(fields[1], "eps^%d", &power))
				series := must(evaluator.Expand(t.Context(), single(fields[0]), power, 30, ExpGamma))
				got = series[len(series)-1].Value
			}
			if rat(got).Cmp(rat(fields[2])) != 0 {
				t.Errorf("got %s for %s", got, line)
			}
		})
	}
	group.Wait()
}

func TestEval(t *testing.T) {
	tiny := "/1" + strings.Repeat("0", 300)
	root := Term{Coefficient: times("1").Coefficient, Scales: []Scale{{Base: rat("9/4"), Exponent: dim.Exponent{Whole: -1, Halves: 1}}}}
	quotient := times("1", "M3c", "M2a")
	quotient.Master = quotient.Master.Times(ruleSet.Master("M2b"), -1)
	for _, c := range []struct {
		terms  []Term
		d      string
		digits int
		want   string
	}{
		{nil, "4", 5, "0"},
		{[]Term{times("0", "M1")}, "4", 5, "0"},
		{single("M1"), "4", 5, "there is a pole of order 1 at d = 4"},
		{single("M3f"), "4", 5, "there is a pole of order 3 at d = 4"},
		{single("M3h"), "4", 5, "there is a pole of order 2 at d = 4"},
		{single("M3h"), "11/3", 5, "there is a pole of order 1 at d = 11/3"},
		{single("M1"), "1", 10, "-3.544907702"},
		{single("M3h"), "4." + strings.Repeat("0", 39) + "1", 10, "-2.193245422e+80"},
		{single("P1"), "3", 10, "5.568327997"},
		{single("P1"), "-1", 10, "0"},
		{[]Term{quotient, times("-1", "M3d")}, "17/5", 10, "0"},
		{[]Term{quotient, times("-1", "M3d"), times("1" + tiny)}, "17/5", 3, "1.00e-300"},
		{[]Term{times("1", "M2a"), times("-1", "M1", "M1"), times("1"+tiny, "M1")}, "4", 3, "there is a pole of order 1 at d = 4"},
		{[]Term{root}, "3", 3, "1.50"},
		{[]Term{root}, "3", 1, "2"},
		{[]Term{root}, "6", 4, "5.062"},
		{[]Term{root, times("1" + tiny)}, "6", 4, "5.063"},
		{[]Term{root, times("-3/2")}, "3", 4, "0"},
		{single("M1"), "1", 0, "the number of digits is 0, but must be from 1 to 100000"},
		{single("M1"), "1e30", 5, "d must be between -1000 and 1000"},
		{[]Term{{Coefficient: root.Coefficient, Scales: []Scale{{Base: rat("2"), Exponent: dim.Exponent{Whole: 1 << 30}}}}}, "3", 5, "the power of 2 is too large to evaluate"},
		{[]Term{{Coefficient: root.Coefficient, Scales: []Scale{{Base: rat("-2"), Exponent: dim.Exponent{Halves: 1}}}}}, "3", 5, "a power of -2 has no real value: the base must be positive"},
	} {
		if got := outcome(t, c.terms, c.d, c.digits); got != c.want {
			t.Errorf("%v at d = %s: got %s, want %s", c.terms, c.d, got, c.want)
		}
	}
}

// (d−3)(d−4)·M1 = Γ(5−d)Γ(d/2−1) is Γ(1+2ε)Γ(1−ε) = 1 − γε + ….
func TestNormalizationsAndTies(t *testing.T) {
	term := Term{Master: ruleSet.Master("M1"), Coefficient: must(reconstruct.NewFunction(poly.New(12, -7, 1), poly.New(8)))}
	for normalization, want := range map[Normalization][]Coefficient{
		None:          {{0, "0.12"}, {1, "-0.072"}, {2, "0.53"}},
		ExpGamma:      {{0, "0.12"}, {1, "0"}, {2, "0.51"}},
		GammaFunction: {{0, "0.12"}, {1, "0"}, {2, "0.41"}},
	} {
		if got := must(evaluator.Expand(t.Context(), []Term{term}, 2, 2, normalization)); !slices.Equal(got, want) {
			t.Errorf("normalization %d: got %v, want %v", normalization, got, want)
		}
	}
	if got := must(evaluator.Expand(t.Context(), single("M3h"), -3, 5, None)); got != nil {
		t.Errorf("below the first term: %v", got)
	}
}

func TestPolesCancelInFiniteIntegrals(t *testing.T) {
	unit := []int{1, 1, 1, 1, 1, 1, 1, 1, 0}
	for family, exact := range map[string]string{"Ib": "1/9*pi^4", "Ic": "2*pi^2*zeta(3) - 5*zeta(5)"} {
		terms, want := reduced(t, family, unit), must(evaluator.Value(t.Context(), must(zeta.Parse(exact)), 35))
		for _, d := range []string{"4", "4." + strings.Repeat("0", 39) + "1"} {
			if got := outcome(t, terms, d, 35); got != want {
				t.Errorf("%s at d = %s: got %s, want %s", family, d, got, want)
			}
		}
	}
	if got := outcome(t, reduced(t, "Id", unit), "4", 7); got != "8.438254" {
		t.Errorf("Id: got %s", got)
	}
}

// An integral in d − 2 dimensions is the sum, in d, of those with dots on three light lines of
// independent momenta. The reducer's results for them know nothing of the formulas for the basis.
func TestDimensionShift(t *testing.T) {
	for name, terms := range map[string][]Term{
		"M3f": reduced(t, "Ic", []int{1, 1, 0, 1, 2, 2, 2, 0, 0}, []int{1, 1, 0, 2, 1, 2, 2, 0, 0}, []int{1, 1, 0, 2, 2, 1, 2, 0, 0}, []int{1, 1, 0, 2, 2, 2, 1, 0, 0}),
		"M3g": reduced(t, "Ij", []int{1, 0, 1, 0, 1, 2, 2, 2, 0, 0, 0}),
		"M3h": reduced(t, "Ib", []int{1, 1, 1, 1, 2, 2, 2, 0, 0}, []int{1, 1, 1, 2, 1, 2, 2, 0, 0}, []int{1, 1, 1, 2, 2, 1, 2, 0, 0}, []int{1, 1, 1, 2, 2, 2, 1, 0, 0}),
	} {
		for _, d := range []string{"27/5", "5", "11/2", "2", "-13/4", "100"} {
			lower := rat(d).Sub(rat(d), rat("2")).RatString()
			got, _, _ := strings.Cut(outcome(t, terms, d, 18), " at d")
			want, _, _ := strings.Cut(outcome(t, single(name), lower, 18), " at d")
			if got != want || got == "0" {
				t.Errorf("%s at d = %s is %s, but from d = %s it is %s", name, lower, want, d, got)
			}
		}
	}
}

func TestFewDigitsAreManyDigitsRounded(t *testing.T) {
	deep := reduced(t, "Ib", []int{3, 2, 2, 2, 1, 2, 2, 2, 1})
	many := must(evaluator.Expand(t.Context(), deep, 2, 80, GammaFunction))
	for _, digits := range []int{1, 9, 40} {
		few := must(evaluator.Expand(t.Context(), deep, 2, digits, GammaFunction))
		for i, c := range many {
			want := new(big.Float).SetPrec(400).SetRat(rat(c.Value)).Text('e', digits-1)
			if few[i].Power != c.Power || rat(few[i].Value).Cmp(rat(want)) != 0 {
				t.Errorf("got %v for %v", few[i], c)
			}
		}
	}
}

// A countdown is a context that ends after so many looks at it.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellationLeavesTheEvaluatorSound(t *testing.T) {
	terms := []Term{times("1", "M3f"), times("1", "M3h")}
	want := must(evaluator.Expand(t.Context(), terms, -2, 10, ExpGamma))
	for looks := 0; ; looks = 8*looks + 1 {
		fresh := NewEvaluator(ruleSet)
		_, err := fresh.Expand(&countdown{t.Context(), looks}, terms, -2, 10, ExpGamma)
		if err == nil {
			break
		}
		if got := must(fresh.Expand(t.Context(), terms, -2, 10, ExpGamma)); !errors.Is(err, context.Canceled) || !slices.Equal(got, want) {
			t.Errorf("after %d looks: %v, and then %v", looks, err, got)
		}
	}
	if _, err := NewEvaluator(ruleSet).Expand(&countdown{t.Context(), 10}, terms, MaxOrder, MaxDigits, ExpGamma); !errors.Is(err, context.Canceled) {
		t.Errorf("the largest request ends with %v", err)
	}
}

// BenchmarkBasis expands the three-loop basis through ε⁸, with nothing kept from before.
func BenchmarkBasis(b *testing.B) {
	for _, digits := range []int{100, 1000} {
		b.Run(fmt.Sprint(digits, "digits"), func(b *testing.B) {
			for b.Loop() {
				fresh := NewEvaluator(ruleSet)
				for _, name := range threeLoop {
					must(fresh.Expand(b.Context(), single(name), 8, digits, ExpGamma))
				}
			}
		})
	}
}
