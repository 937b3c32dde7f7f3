package reconstruct_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// system solves two equations for x and y, by elimination:
//
//	d·x + t·y = 1
//	t·x + 4s·y = s/2
type system struct{}

func (system) Evaluate(_ context.Context, f ff.Field, points, values []ff.Block) (singular ff.Mask, err error) {
	for lane := range ff.Lanes {
		d, s, t := points[0][lane], points[1][lane], points[2][lane]
		ratio := f.Mul(t, f.Inv(d))
		pivot := f.Sub(f.Mul(4, s), f.Mul(ratio, t))
		if d == 0 || pivot == 0 {
			singular |= 1 << lane
		}
		y := f.Mul(f.Sub(f.Mul(s, f.Inv(2)), ratio), f.Inv(pivot))
		values[0][lane] = f.Mul(f.Sub(1, f.Mul(t, y)), f.Inv(d))
		values[1][lane] = y
	}
	return singular, nil
}

func ExampleMultivariateFunctions() {
	functions, _, err := reconstruct.MultivariateFunctions(context.Background(), system{}, 3, 2, reconstruct.MultivariateOptions{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("x =", functions[0].Text("d", "s", "t"))
	fmt.Println("y =", functions[1].Text("d", "s", "t"))
	// Output:
	// x = (-s*t + 8*s)/(2*(4*d*s - t^2))
	// y = (d*s - 2*t)/(2*(4*d*s - t^2))
}

func TestMultivariateFunction(t *testing.T) {
	var last reconstruct.Stats
	options := reconstruct.MultivariateOptions{MinPrimes: 2, Weights: []int{1, 1, 1}, Progress: func(s reconstruct.Stats) { last = s }}
	functions, stats, err := reconstruct.MultivariateFunctions(t.Context(), system{}, 3, 2, options)
	if err != nil || stats.Primes != 2 || stats != last {
		t.Fatalf("got %v with %+v, and last reported %+v", err, stats, last)
	}
	y := functions[1]
	if got, want := y.String(), "(x0*x1 - 2*x2)/(2*(4*x0*x1 - x2^2))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if value, ok := y.At(big.NewRat(1, 2), big.NewRat(3, 1), big.NewRat(-1, 3)); !ok || value.Cmp(big.NewRat(39, 212)) != 0 {
		t.Errorf("got the value %v, want 39/212", value)
	}
	if _, ok := y.At(big.NewRat(1, 1), big.NewRat(1, 1), big.NewRat(2, 1)); ok {
		t.Error("a pole has a value")
	}
	if zero := (reconstruct.MultivariateFunction{}); zero.String() != "0" {
		t.Errorf("the zero value is %v", zero)
	}
	for _, options := range []reconstruct.MultivariateOptions{{Weights: []int{1}}, {MaxMemory: 100}, {Jobs: -1}} {
		if _, _, err := reconstruct.MultivariateFunctions(t.Context(), system{}, 3, 2, options); err == nil {
			t.Errorf("%+v gave no error", options)
		}
	}
}
