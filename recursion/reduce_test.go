package recursion_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/recursion"
	"github.com/grinder-ff/grinder-ff/topologies"
)

func ExampleReduce() {
	integral, err := topologies.NewIntegral("I", 1, 1, 1, 1, 1)
	if err != nil {
		panic(err)
	}
	results, _, err := recursion.Reduce(context.Background(), []topologies.Integral{integral}, recursion.Options{})
	if err != nil {
		panic(err)
	}
	for _, term := range results[0].Terms {
		fmt.Println(term.Master, term.Coefficient) // x is the dimension d
	}
	// Output:
	// M2a (2*x - 6)/(x - 4)
	// M2b (-32*x^2 + 192*x - 280)/(x - 4)^2
}

func format(r recursion.Result) string {
	var terms []string
	for _, term := range r.Terms {
		terms = append(terms, fmt.Sprint(term.Master, " ", term.Coefficient))
	}
	return strings.Join(terms, "; ")
}

func TestKnownValues(t *testing.T) {
	for text, want := range map[string]string{
		"G(1,1)":                 "P1 1",
		"G(2,1)":                 "P1 -x + 3",
		"G(0,1)":                 "",
		"I(2,1)":                 "M1 -x + 3",
		"I(1,-1)":                "",
		"G(1,1,1,1,0)":           "P2a 1",
		"G(0,1,1,0,1)":           "P2b 1",
		"G(1,1,1,1,1)":           "P2a (-2*x + 6)/(x - 4); P2b (18*x^2 - 108*x + 160)/(x - 4)^2",
		"Ib(1,1,1,1,1,1,1,0)":    "M3h 1",
		"Ic(1,1,1,1,1,1,1,0)":    "M3h 1",
		"Ia(0,-1,1,1,1,1,1,1;2)": "",
	} {
		if got := format(reduce(t, recursion.Options{}, parse(t, text))[0]); got != want {
			t.Errorf("%s = %q, want %q", text, got, want)
		}
	}
}

func TestOptionsLeaveResultsAlone(t *testing.T) {
	deep, zero := parse(t, "Id(2,2,1,2,1,2,1,2;2)"), parse(t, "I(0,1)")
	want := format(reduce(t, recursion.Options{}, deep)[0])
	for _, options := range []recursion.Options{{Seed: 7, Jobs: 1}, {Seed: 8, Jobs: 5, MinPrimes: 6}, {Kernel: ff.Portable}} {
		results := reduce(t, options, deep, zero, deep)
		if format(results[0]) != want || format(results[1]) != "" || format(results[2]) != want {
			t.Errorf("%+v changes the results", options)
		}
	}
}

// valueAt sums a result with arbitrary numbers for the basis integrals.
func valueAt(r recursion.Result, d *big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, term := range r.Terms {
		value, _ := term.Coefficient.At(d)
		sum.Add(sum, value.Mul(value, new(big.Rat).SetInt(new(big.Int).SetBytes([]byte(term.Master.String())))))
	}
	return sum
}

// Large indices give coefficients that don't fit a term, steps with many terms, and long integers.
func TestIdentitiesAtLargeIndices(t *testing.T) {
	type term struct {
		integral string
		a, b     int64
	}
	d := big.NewRat(17, 5)
	for label, identity := range map[string][]term{
		"I1":   {{"I(100,100)", -99, 0}, {"I(99,100)", 299, -1}},
		"j0":   {{"J(0,2,1,30,30;45)", -1, 0}, {"J(1,1,1,30,30;45)", -1, 0}, {"J(1,2,0,30,30;45)", 1, 0}, {"J(1,2,1,30,30;45)", 1, 0}},
		"jc1":  {{"Ib(2,1,1,90,1,1,1,0)", -2, 0}, {"Ib(0,1,1,91,1,1,1,0)", 90, 0}, {"Ib(1,1,1,91,1,1,1,0)", -90, 0}, {"Ib(0,1,1,90,1,2,1,0)", 1, 0}, {"Ib(1,1,0,90,1,2,1,0)", -1, 0}},
		"ht2'": {{"I(1,1,1,60,-40)", -81, 1}, {"I(1,2,1,60,-40)", 1, 0}, {"I(1,1,0,60,-39)", -40, 0}, {"I(1,1,1,59,-39)", 40, 0}},
	} {
		var integrals []topologies.Integral
		for _, term := range identity {
			integrals = append(integrals, parse(t, term.integral))
		}
		sum, nonZero := new(big.Rat), 0
		for i, result := range reduce(t, recursion.Options{}, integrals...) {
			value := valueAt(result, d)
			nonZero += value.Sign() * value.Sign()
			sum.Add(sum, value.Mul(value, big.NewRat(5*identity[i].a+17*identity[i].b, 5)))
		}
		if sum.Sign() != 0 || nonZero < 2 {
			t.Errorf("%s: %d non-zero terms add up to a number of sign %d", label, nonZero, sum.Sign())
		}
	}
}

func TestFailures(t *testing.T) {
	integrals := []topologies.Integral{parse(t, "Id(3,3,3,3,3,3,3,3;0)")}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := recursion.Reduce(cancelled, integrals, recursion.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: %v", err)
	}
	for want, options := range map[error]recursion.Options{recursion.ErrMemory: {MaxMemory: 1 << 16}, reconstruct.ErrTooFewPrimes: {MaxPrimes: 1}} {
		if results, _, err := recursion.Reduce(t.Context(), integrals, options); !errors.Is(err, want) || results != nil {
			t.Errorf("got %v, want %v and no results", err, want)
		}
	}
	if _, _, err := recursion.Reduce(t.Context(), make([]topologies.Integral, 1), recursion.Options{}); err == nil {
		t.Error("the zero Integral was accepted")
	}
}
