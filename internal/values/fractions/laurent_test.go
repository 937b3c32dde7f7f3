package fractions

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/opentest"
)

// With nine invariants, a monomial takes three words.
var invariants = strings.Fields("a b c e f g h i j")

func valueOf(name string) *big.Rat { return big.NewRat(int64(name[0])-90, int64(name[0]%3+1)) }

func TestASeriesApproachesItsFunction(t *testing.T) {
	field, step := NewField(invariants), big.NewRat(1, 1e18)
	below := []string{"6", "d - 4", "5*d - 17", "5*d - 17", "j", "a - j", "d*a^2 - 4*j^2", "d*a^2 - 4*j^2", "5*d*f*j - 17*f*j + 3*f*g - 3*g*j"}
	c := opentest.Coefficient(invariants, "d^5*a*h - 3*d*j^2 + 7*e*f + d^2", below...)
	for center, wantLow := range map[*big.Rat]int{big.NewRat(4, 1): -1, big.NewRat(17, 5): -2, big.NewRat(-1, 3): 0} {
		low, terms, err := field.Laurent(t.Context(), c.Open(), center, wantLow+3)
		if err != nil || low != wantLow || LowestPower(c.Open(), center) != low {
			t.Fatalf("at %v: got the power %d, and the error %v", center, low, err)
		}
		d := new(big.Rat).Quo(step, new(big.Rat).SetInt(center.Denom()))
		rest, _ := c.At(d.Add(d, center), valueOf)
		for range -low {
			rest.Mul(rest, step)
		}
		for n, term := range terms {
			value, _ := field.Coefficient(term).At(new(big.Rat), valueOf)
			rest.Sub(rest, value)
			if off, _ := new(big.Rat).Quo(rest, value).Float64(); math.Abs(off) > 1e-12 {
				t.Errorf("at %v: term %d is off by %g", center, n, off)
			}
			rest.Quo(rest, step)
		}
	}
}

func TestSumsAreInLowestTerms(t *testing.T) {
	field := NewField(invariants)
	fraction := func(above string, below ...string) Fraction {
		_, terms, err := field.Laurent(t.Context(), opentest.Coefficient(invariants, above, below...).Open(), big.NewRat(4, 1), 0)
		if err != nil {
			t.Fatal(err)
		}
		return terms[0]
	}
	terms := []Fraction{fraction("a^2 + j", "j", "a - j", "a - j"), fraction("j^2 + j", "j", "a - j", "a - j"), fraction("a", "j", "a - j")}
	got := field.Coefficient(Sum([]*big.Rat{big.NewRat(2, 3), big.NewRat(-2, 3), big.NewRat(-2, 3)}, terms))
	if want := opentest.Coefficient(invariants, "2", "3", "a - j"); !got.Open().Equal(want.Open().Function) {
		t.Errorf("got %v", got.Open())
	}
	positions, weights := Basis(append(terms, fraction("1", "a - j")))
	if got := fmt.Sprint(positions, weights[3]); got != "[0 1 2] [1/1 -1/1 -1/1]" {
		t.Errorf("got the basis and weights %s", got)
	}
}
