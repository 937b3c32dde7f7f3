package ruletable_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/notation"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

var (
	condition = regexp.MustCompile(`(n[n\d,]+) (\S+) 0`)
	power     = regexp.MustCompile(`\[ ([^\]]+) \]\^\((\S+)\)`)
	written   = regexp.MustCompile(`(\w+)\((\S+)\)`)
)

// evaluate returns the whole part of a printed index, and its multiple of d/2.
func evaluate(at rules.Integral, index string) (whole, halves int) {
	for _, t := range notation.Sum(index) {
		switch t.Symbol {
		case "":
			whole += t.Coefficient
		case "d":
			halves += 2 * t.Coefficient
		case "d/2":
			halves += t.Coefficient
		default:
			i := at.Family.Line(t.Symbol)
			whole += t.Coefficient * at.Family.Sign(i) * int(at.Whole[i])
		}
	}
	return whole, halves
}

// admitted lists, for each line, the small indices that the conditions of a heading allow.
func admitted(f *rules.Family, heading string) [][]int {
	values := make([][]int, len(f.Lines))
	for i := range values {
		values[i] = []int{-2, -1, 0, 1, 1, 1, 2, 3}
		if f.Sign(i) < 0 {
			values[i] = []int{0, 1}
		}
	}
	guard, _, _ := strings.Cut(heading, ": ")
	for _, c := range condition.FindAllStringSubmatch(guard, -1) {
		for name := range strings.SplitSeq(c[1], ",") {
			values[f.Line(name)] = slices.DeleteFunc(values[f.Line(name)], func(n int) bool {
				return !map[string]bool{"<": n < 0, "<=": n <= 0, "=": n == 0}[c[2]]
			})
		}
	}
	return values
}

// rightSide returns the printed integrals of the given families, at the indices of the left side.
func rightSide(at rules.Integral, formula string, ids ...string) []rules.Integral {
	var factors []rules.Integral
	for k, match := range written.FindAllStringSubmatch(power.ReplaceAllString(formula, ""), -1)[1:] {
		factor := rules.Integral{Family: paper.RuleSet().Family(ids[k])}
		for i, index := range strings.Split(strings.Replace(match[2], ";", ",", 1), ",") {
			whole, halves := evaluate(at, index)
			factor.Whole[i] = int16(factor.Family.Sign(i) * whole)
			factor.Halves[i] = int16(halves)
		}
		factors = append(factors, factor)
	}
	return factors
}

// expand multiplies out the printed right side of a rule, but for an insertion's Γ functions and scaleless terms.
func expand(at rules.Integral, rule *rules.Rule, formula string) map[rules.Integral]int64 {
	var start rules.Integral
	if rule.Become != "" {
		start = rightSide(at, formula, rule.Become)[0]
	} else {
		factors := rightSide(at, formula, rule.Inner, rule.Outer)
		if factors[0].Family.Formula == "" {
			slices.Reverse(factors)
		}
		if rules.Gammas(factors[0]).IsZero() {
			return nil
		}
		start = factors[1]
	}
	sum := map[rules.Integral]int64{start: 1}
	for _, p := range power.FindAllStringSubmatch(formula, -1) {
		exponent, _ := evaluate(at, p[2])
		for range exponent {
			next := map[rules.Integral]int64{}
			for _, t := range start.Family.Operator(p[1]) {
				for integral, times := range sum {
					for i, step := range t.Shift {
						integral.Whole[i] += int16(step)
					}
					next[integral] += times * int64(t.Coefficient[0].Coefficient)
				}
			}
			sum = next
		}
	}
	maps.DeleteFunc(sum, func(integral rules.Integral, times int64) bool { return times == 0 || isScaleless(integral) })
	return sum
}

func isScaleless(integral rules.Integral) bool {
	var sector lines.Mask
	for i := range integral.Family.Denominators() {
		if integral.Whole[i] > 0 || integral.Halves[i] != 0 {
			sector |= 1 << i
		}
	}
	return integral.Family.Scaleless(sector)
}

func TestEqualitiesAreWhatTheInterpreterDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	interpreter := rules.NewInterpreter(paper.RuleSet(), func(int) error { return nil })
	interpreter.KeepImages = true
	for _, f := range paper.RuleSet().Families {
		_, strategies := read(t, f)
		for r, printed := range strategies[0] {
			rule := &f.Strategies[0].Rules[r]
			if rule.Become == "" && rule.Inner == "" {
				continue
			}
			values := admitted(f, printed.heading)
			compared := 0
			for tries := 0; compared < 4 && tries < 10_000; tries++ {
				at := rules.Integral{Family: f}
				for i, choices := range values {
					at.Whole[i] = int16(f.Sign(i) * choices[random.IntN(len(choices))])
				}
				var step rules.Step
				if err := interpreter.Expand(interpreter.Key(at, gamma.Class{}), &step); err != nil {
					t.Fatal(err)
				}
				if step.Rule != rule || len(step.Terms) == 0 {
					continue
				}
				want := map[rules.Integral]int64{}
				for _, term := range step.Terms {
					integral, _ := interpreter.Integral(term.Key)
					want[integral] += term.Coefficient[0]
				}
				if got := expand(at, rule, printed.formula); !maps.Equal(got, want) {
					t.Errorf("%s at %v gives %v, want %v", printed.formula, at, got, want)
				}
				compared++
			}
			if compared == 0 {
				t.Errorf("%s: never reached %s", f.ID, printed.heading)
			}
		}
	}
}
