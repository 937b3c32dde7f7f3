package rational_test

import (
	"math/rand/v2"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

func randomPolynomial(random *rand.Rand, terms int) (sum rational.Number) {
	for range terms {
		term := rational.New(int64(random.IntN(19)-9), int64(1+random.IntN(3)))
		for _, name := range []string{"m", "s", "t"} {
			term = term.Mul(rational.Symbol(name, name == "t").Pow(random.IntN(3)))
		}
		sum = sum.Add(term)
	}
	return sum
}

// Arithmetic must commute with putting numbers in, and equal functions must be equal however they came about.
func TestSymbolicNumbersAreAFieldInLowestTerms(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	at := func(x rational.Number) rational.Number {
		value, _ := x.Evaluate(func(s mpoly.Symbol) rational.Number { return rational.New(int64(s.Name[0]), 1009) })
		return value
	}
	for range 150 {
		a, b, c := randomPolynomial(random, 3), randomPolynomial(random, 2), randomPolynomial(random, 3)
		if b.IsZero() || c.IsZero() {
			continue
		}
		x := a.Quo(b).Add(b.Quo(c))
		if want := at(a).Quo(at(b)).Add(at(b).Quo(at(c))); !at(x).Equal(want) {
			t.Fatalf("%v is %v at the point, want %v", x, at(x), want)
		}
		if back := x.Mul(c).Mul(b).Sub(b.Mul(b)).Quo(c); !back.Equal(a) || back.Hash() != a.Hash() {
			t.Fatalf("got %v, want %v", back, a)
		}
		if got, want := a.Quo(b).Derivative("s"), a.Derivative("s").Quo(b).Sub(a.Mul(b.Derivative("s")).Quo(b.Pow(2))); !got.Equal(want) {
			t.Fatalf("the derivative is %v, want %v", got, want)
		}
	}
}

func TestSymbolsHaveSigns(t *testing.T) {
	w, x, one := rational.Symbol("w", true), rational.Symbol("x", false), rational.Int(1)
	for _, c := range []struct {
		number     rational.Number
		text       string
		sign       int
		hasOneSign bool
	}{
		{w.Mul(rational.Int(-2)), "-2*w", 1, true},
		{x.Add(x.Inv()).Quo(rational.Int(2)), "(x^2 + 1)/(2*x)", 1, true},
		{w.Sub(x), "w - x", -1, true},
		{x.Sub(one), "x - 1", 1, false},
		{rational.GCD(w.Mul(x), w.Pow(2)), "-w", 1, true},
	} {
		if c.number.String() != c.text || c.number.Sign() != c.sign || c.number.HasOneSign() != c.hasOneSign {
			t.Errorf("%s: got %v with the sign %d, %v", c.text, c.number, c.number.Sign(), c.number.HasOneSign())
		}
	}
}
