package mpoly

import (
	"math/rand/v2"
	"testing"
)

func randomPoly(random *rand.Rand, symbols, terms int) (p Poly) {
	for range terms {
		term := Int(random.Int64N(19) - 9)
		for range random.IntN(4) {
			term = term.Mul(Variable(Symbol{Name: string(rune('a' + random.IntN(symbols)))}))
		}
		p = p.Add(term)
	}
	return p
}

// Whatever divides a and a·b + 1 divides 1, so the divisor of their multiples is known.
func TestTheCommonFactorIsFound(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		symbols := 1 + random.IntN(8)
		common := randomPoly(random, symbols, 1+random.IntN(8))
		a, b := randomPoly(random, symbols, 1+random.IntN(4)), randomPoly(random, symbols, 1+random.IntN(3))
		if common.LeadingSign() < 0 {
			common = common.Neg()
		}
		if got := GCD(common.Mul(a), common.Mul(a.Mul(b).Add(Int(1)))); !got.Equal(common) {
			t.Fatalf("seed %d: got %s, want %s", seed, got, common)
		}
	}
}
