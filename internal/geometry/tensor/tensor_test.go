package tensor

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

var someD = big.NewRat(37, 5)

func average(t testing.TB, externals int, factors ...Factor) []Contraction {
	t.Helper()
	terms, err := Average(factors, externals)
	if err != nil {
		t.Fatal(err)
	}
	return terms
}

func valueOf(term Contraction) *big.Rat {
	return new(big.Rat).Quo(term.Numerator.Eval(someD), term.Denominator.Eval(someD))
}

// sums adds up values by their keys.
type sums map[string]*big.Rat

func (s sums) add(key string, value *big.Rat) {
	if s[key] != nil {
		value = new(big.Rat).Add(s[key], value)
	}
	s[key] = value
	if value.Sign() == 0 {
		delete(s, key)
	}
}

func (s sums) expect(t *testing.T, want sums) {
	t.Helper()
	if fmt.Sprint(s) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", s, want)
	}
}

func TestPowerOfOneProduct(t *testing.T) {
	above, below := poly.New(1), poly.New(1)
	for n := range int64(maxPairs) {
		above = above.Mul(poly.New(2*n + 1))
		below = below.Mul(poly.New(2*n, 1))
		terms := average(t, 0, Factor{Power: int(2*n + 2)})
		if len(terms) != 1 || !terms[0].Numerator.Equal(above) || !terms[0].Denominator.Equal(below) {
			t.Errorf("rank %d: got %v, want %v/%v", 2*n+2, terms, above, below)
		}
		if odd := average(t, 0, Factor{Power: int(2*n + 1)}); odd != nil {
			t.Errorf("rank %d: got %v", 2*n+1, odd)
		}
	}
}

func TestPartsAlongAVelocity(t *testing.T) {
	want := []Contraction{
		{poly.New(3), poly.New(-1, 1), []Factor{{0, 0, 1}}, []Pair{{0, 0}}, []Pair{{0, 0}}},
		{poly.New(1), poly.New(1), []Factor{{0, 0, 3}}, nil, nil},
	}
	if got := average(t, 1, Factor{Power: 3}); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func distinctFactors(rank int) (factors []Factor) {
	for i := range rank {
		factors = append(factors, Factor{i, i, 1})
	}
	return factors
}

func powerOfD(n int) *big.Rat { return poly.New(0, 1).Pow(n).Eval(someD) }

// Contracting the free vectors in pairs must give the products of their loop momenta.
func TestContraction(t *testing.T) {
	const rank = 8
	metric := pairing{5, 2, 1, 7, 6, 0, 4, 3}
	got := sums{}
	for _, term := range average(t, 0, distinctFactors(rank)...) {
		var free pairing
		for _, p := range term.Free {
			free.join(uint8(p.Left), uint8(p.Right))
		}
		value := valueOf(term)
		got.add(fmt.Sprint(term.Loops), value.Mul(value, powerOfD(cyclesOf(metric, free, rank).count())))
	}
	got.expect(t, sums{"[{0 5} {1 2} {3 7} {4 6}]": big.NewRat(1, 1)})
}

func TestWeightsInvertContractionAtTheHighestRanks(t *testing.T) {
	for n := maxPairs - 1; n <= maxPairs; n++ {
		w := weightsByPairs[n]()
		all := slices.Collect(pairings(2 * n))
		tried := map[cycles]bool{}
		for i, metric := range all {
			class := cyclesOf(all[0], metric, 2*n)
			if tried[class] {
				continue
			}
			tried[class] = true
			powers := map[cycles]*[maxPairs + 1]int64{}
			for class := range w.numerators {
				powers[class] = new([maxPairs + 1]int64)
			}
			for _, p := range all {
				powers[cyclesOf(all[0], p, 2*n)][cyclesOf(metric, p, 2*n).count()]++
			}
			var got, want poly.Poly
			for class, counts := range powers {
				got = got.Add(w.numerators[class].Mul(poly.New(counts[:]...)))
			}
			if i == 0 {
				want = w.denominator
			}
			if !got.Equal(want) {
				t.Errorf("%d pairs, cycles %v: got %v, want %v", n, class, got, want)
			}
		}
	}
}

// Repeated vectors are a special case of distinct ones.
func TestRepeatedVectors(t *testing.T) {
	loops, free := []uint8{0, 0, 0, 1, 1, 2}, []uint8{0, 0, 1, 1, 1, 0}
	renamed := func(pairs []Pair, names []uint8) []Pair {
		var set pairSet
		for _, p := range pairs {
			set = set.with(names[p.Left], names[p.Right])
		}
		return set.pairs()
	}
	got, want := sums{}, sums{}
	for _, term := range average(t, 0, distinctFactors(len(loops))...) {
		want.add(fmt.Sprint(renamed(term.Loops, loops), renamed(term.Free, free)), valueOf(term))
	}
	for _, term := range average(t, 0, Factor{0, 0, 2}, Factor{0, 1, 1}, Factor{1, 1, 2}, Factor{2, 0, 1}) {
		got.add(fmt.Sprint(term.Loops, term.Free), valueOf(term))
	}
	got.expect(t, want)
}

func TestRankLimit(t *testing.T) {
	if _, err := Average([]Factor{{Power: MaxRank + 1}}, 1); err == nil {
		t.Error("a rank past the limit was taken")
	}
}

func BenchmarkAverage(b *testing.B) {
	for b.Loop() {
		average(b, 1, Factor{0, 0, 2}, Factor{0, 1, 1}, Factor{1, 0, 1}, Factor{1, 1, 2}, Factor{2, 0, 1}, Factor{2, 1, 1})
	}
}
