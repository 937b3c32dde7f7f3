package rules

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// stepBy takes one step in the one-loop family, whose only rule solves a recipe for 1⁺.
// In a recipe, "k" is the identity (d − n1 − 2n2) + n1·1⁺, and "v" is one without d.
func stepBy(recipe string, n Indices) (Step, error) {
	family := &Family{
		ID: "one", Name: "I",
		Set:        lines.Set{Loops: 1, Lines: []lines.Line{lines.Heavy("k1"), lines.Light("k1")}},
		Identities: []Recipe{{Label: "k", Text: "d1.k1"}, {Label: "v", Text: "d1.v"}, {Label: "rule", Text: recipe}},
		Strategies: []Strategy{{Rules: []Rule{{Label: "rule", Guard: "n1>1", Solve: "1+"}}}},
	}
	in := NewInterpreter(&RuleSet{Families: []*Family{family}}, func(int) error { return nil })
	var step Step
	err := in.Expand(in.Key(Integral{Family: family, Whole: n}, gamma.Class{}), &step)
	return step, err
}

func TestRecurrenceIsExactUpToTheLimit(t *testing.T) {
	const n1 = maxGrowth - 2 // after the step down, with n2 = 1
	step, err := stepBy("n1 n1 d k", Indices{n1 + 1, 1})
	if err != nil || len(step.Terms) != 1 {
		t.Fatal(step, err)
	}
	if want := (dim.Linear{B: -n1 * n1 * n1}); step.Divisor != want {
		t.Errorf("the divisor is %v, want %v", step.Divisor, want)
	}
	if got, want := step.Terms[0].Coefficient, [3]int64{0, -n1 * n1 * (n1 + 2), n1 * n1}; got != want {
		t.Errorf("the coefficient is %v, want %v", got, want)
	}
}

func TestStepsThatFail(t *testing.T) {
	for n, want := range map[Indices]string{
		{maxGrowth, 1}: "raise its indices without end",
		{1, 1}:         "no rule covers it",
		{3, 2}:         "divides by zero",
	} {
		if _, err := stepBy("(n2-2) k", n); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", n[:2], err, want)
		}
	}
}

func withLines(count int, numerators ...string) *Family {
	set := lines.Set{Loops: 1, Lines: slices.Repeat([]lines.Line{lines.Light("k1")}, count), Numerators: len(numerators)}
	return &Family{ID: "many", Set: set, NumeratorLabels: numerators}
}

func TestRuleSetsPastABoundAreRefused(t *testing.T) {
	recipe := func(text string) func() { return func() { _, _ = stepBy(text, Indices{60, 1}) } }
	for want, mistake := range map[string]func(){
		"a term in d^3":           recipe("d d k"),
		"not linear in d":         recipe("d d v"),
		"can overflow 64 bits":    recipe(strings.Repeat("n1 ", 10) + "k"),
		"overflows int32":         recipe("100000 100000 k"),
		"overflows uint8":         recipe(strings.Repeat("n2 ", 256) + "k"),
		"overflows int8":          func() { withLines(2).shift(strings.Repeat("1+ ", 128)) },
		"overflows int16":         func() { withLines(2).Anchor(&Strategy{NonInteger: "n1=40000-d"}) },
		"variants":                func() { origin(maxVariants) },
		"the limits are":          func() { withLines(lines.MaxLines + 1).Derive() },
		"a numerator and a denom": func() { withLines(11, "10").Derive() },
		"can only ask =0 or >0":   func() { withLines(3, "0").guard("n0>1") },
		`has no line "12"`:        func() { withLines(11).guard("n12>1") },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s", got)
				}
			}()
			mistake()
		})
	}
}

func TestGuardOnTheLastLine(t *testing.T) {
	v := variant{variantID: variantID{family: withLines(lines.MaxLines)}}
	guard := v.family.guard(fmt.Sprintf("n%d>1", lines.MaxLines))
	for index := int16(-2); index <= 3; index++ {
		ranges, _ := v.classify(&Indices{lines.MaxLines - 1: index})
		if holds := ranges&guard == 0; holds != (index > 1) {
			t.Errorf("at %d the guard gives %t", index, holds)
		}
	}
}

func TestKeysKeepEveryLine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []int16{-2 * maxGrowth, -1, 0, 1, 2, 2 * maxGrowth}
	for range 1000 {
		var n, unpacked Indices
		var sector lines.Mask
		for i := range lines.MaxLines {
			n[i] = values[random.IntN(len(values))]
			if n[i] > 0 {
				sector |= 1 << i
			}
		}
		key := origin(maxVariants - 1).Shifted(&n)
		key.unpack(&unpacked)
		if unpacked != n || key.sector() != sector || key.variant() != maxVariants-1 {
			t.Fatalf("%v comes back as %v, in sector %b of variant %d", n, unpacked, key.sector(), key.variant())
		}
		p := lines.Permutation(random.Perm(lines.MaxLines))
		key.gathered(&p).unpack(&unpacked)
		if Permuted(&unpacked, &p) != n {
			t.Fatalf("%v gathered from %v is %v", n, p, unpacked)
		}
	}
}
