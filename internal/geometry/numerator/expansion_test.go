package numerator

import (
	"errors"
	"math/big"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

func free(int) error { return nil }

// inOneLine returns an expansion whose shifts are the powers of one line x.
func inOneLine() *Expansion[int] { return NewExpansion(func(a, b int) int { return a + b }) }

func TestBinomialsPassFromMachineIntegersToLargeOnes(t *testing.T) {
	const power = 70
	huge := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(3), 70))
	for _, b := range []*big.Rat{big.NewRat(-2, 3), big.NewRat(-4, 15), big.NewRat(1<<40+1, 7), huge} {
		a := big.NewRat(2, 3)
		e := inOneLine()
		content := e.AddRational(rational.Vector{rational.FromRat(a), rational.FromRat(b)}, func(i int) int { return i }).Rat()
		terms, err := e.Product(Powers{power}, free)
		if err != nil || len(terms) != power+1 {
			t.Fatalf("(%v + %v·x)^%d has %d terms, %v", a, b, power, len(terms), err)
		}
		for _, term := range terms {
			got := new(big.Rat).SetInt(term.Integer())
			want := new(big.Rat).SetInt(new(big.Int).Binomial(power, int64(term.Shift)))
			for k := range power {
				got.Mul(got, content)
				if k < term.Shift {
					want.Mul(want, b)
				} else {
					want.Mul(want, a)
				}
			}
			if got.Cmp(want) != 0 {
				t.Fatalf("(%v + %v·x)^%d has %v·x^%d, want %v", a, b, power, got, term.Shift, want)
			}
		}
	}
}

func TestTermsThatCancelAreDropped(t *testing.T) {
	e := inOneLine()
	e.Add([]Monomial[int]{{Small: 1}, {Shift: 1, Small: 1}})
	e.Add([]Monomial[int]{{Small: 1}, {Shift: 1, Small: -1}})
	e.AddRational(nil, nil)
	for p, want := range map[Powers]int{{1, 1}: 2, {80, 80}: 81, {1, 1, 1}: 0} {
		if terms, _ := e.Product(p, free); len(terms) != want {
			t.Errorf("the product %v has %d terms, want %d", p[:3], len(terms), want)
		}
	}
}

func TestSpendingCanStopAProduct(t *testing.T) {
	e := inOneLine()
	e.Add([]Monomial[int]{{Small: 1}, {Shift: 1, Small: 1}})
	full := errors.New("full")
	if _, err := e.Product(Powers{3}, func(int) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}
