package multivariate

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
)

// filled returns a polynomial with a random coefficient for each admitted monomial up to a degree in each variable.
func filled(variables, degree, bits int, admits func(exponents []uint16) bool) Function {
	g := generator{Rand: rand.New(rand.NewPCG(uint64(degree), 3))}
	box := newBounds(variables)
	box.degrees = slices.Repeat([]int{degree}, variables)
	box.tighten()
	all, admitted := box.monomials(), monomials{variables: variables}
	var coefficients []*big.Int
	for i := range all.len() {
		if admits(all.at(i)) {
			admitted.add(all.at(i))
			coefficients = append(coefficients, g.integer(bits))
		}
	}
	return NewFunction(NewPolynomial(variables, termsOf(coefficients, admitted)), nil, nil)
}

// No bound knows that b trades against d, and c against e. So they admit about twice as many monomials as occur.
func TestGridsFindTheirShape(t *testing.T) {
	f := filled(5, 7, 100, func(e []uint16) bool { return e[0] <= 2 && e[1]+e[3] <= 7 && e[2]+e[4] <= 7 })
	g := filled(5, 5, 10, func(e []uint16) bool { return e[0] == 5 && e[1]+e[2]+e[3]+e[4] == 1 || sum(e) == 0 })
	b := known{functions: []Function{f, g}}
	stats := requireFunctions(t, b.box(5), Options{}, b.functions)
	if stats.Primes != 2 || stats.Points > 3*f.numerator.Terms() {
		t.Errorf("%d terms took %d points at %d primes", f.numerator.Terms(), stats.Points, stats.Primes)
	}
}

// narrowable counts the values that it computes, and spoils those that it has not been asked for.
type narrowable struct {
	known
	asked  []int
	values *atomic.Int64
}

func (b narrowable) Evaluate(ctx context.Context, f ff.Field, points, values []ff.Block) (singular ff.Mask, err error) {
	for i := range values {
		values[i] = points[0]
	}
	for _, i := range b.asked {
		lanes, _ := known{functions: b.functions[i : i+1]}.Evaluate(ctx, f, points, values[i:])
		singular |= lanes
	}
	b.values.Add(int64(len(b.asked)))
	return singular, nil
}

func (b narrowable) Narrowed(_ context.Context, functions []int) (BlackBox, error) {
	b.asked = functions
	return b, nil
}

func TestSmallFunctionsAreLeftOutOfMostPoints(t *testing.T) {
	texts := slices.Repeat([]string{"a + 2*b / a - b", "a^9*b^8 - 3^50 / b + 1"}, 100)
	texts[77] = "a^60*b^50 + 5^40*a^59*b + 1 / a + b"
	b := narrowable{known: written(2, texts...), values: new(atomic.Int64)}
	for i := range texts {
		b.asked = append(b.asked, i)
	}
	stats := requireFunctions(t, Box{BlackBox: b, Variables: 2, Count: len(texts)}, seeded(1), b.functions)
	if all := int64(stats.Points / ff.Lanes * len(texts)); b.values.Load() > all/2 {
		t.Errorf("%d of %d blocks of values were computed", b.values.Load(), all)
	}
}
