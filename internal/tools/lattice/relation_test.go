package lattice

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomNumbers(random *rand.Rand, count, words int) []*big.Int {
	numbers := zeros(count)
	for _, x := range numbers {
		for range words {
			x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(random.Uint64()))
		}
	}
	return numbers
}

func TestFindsAPlantedRelationAndNoOther(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, count := range []int{1, 2, 7, 20} {
		numbers := randomNumbers(random, count, 16)
		if relation, found := Find(withUnitErrors(numbers), 128); found {
			t.Errorf("%d random numbers have the relation %v", count, relation)
		}
		const denominator = 1_000_000_007
		last, planted := new(big.Int), make([]int64, count)
		for i, x := range numbers {
			planted[i] = random.Int64N(1<<31) - 1<<30
			last.Add(last, new(big.Int).Mul(x, big.NewInt(planted[i])))
		}
		relation, found := Find(withUnitErrors(append(numbers, last.Quo(last, big.NewInt(-denominator)))), 128)
		if !found {
			t.Fatalf("missed %v", planted)
		}
		for i, want := range append(planted, denominator) {
			if got := relation.Coefficients[i].Int64() * int64(relation.Coefficients[count].Sign()); got != want {
				t.Fatalf("got %v, want %v", relation, planted)
			}
		}
	}
}

func withUnitErrors(values []*big.Int) []Number {
	numbers := make([]Number, len(values))
	for i, x := range values {
		numbers[i] = Number{x, big.NewInt(1)}
	}
	return numbers
}

func TestSpareBitsTakeNoPartInTheSearch(t *testing.T) {
	values := randomNumbers(rand.New(rand.NewPCG(5, 6)), 3, 4)
	sum := new(big.Int)
	for i, x := range values {
		sum.Add(sum, new(big.Int).Mul(x, big.NewInt(1_000_003+77_777*int64(i*i))))
	}
	const errorBits = 16
	numbers := append(withUnitErrors(values), Number{sum, big.NewInt(1 << errorBits)})
	relation, found := Find(numbers, 50)
	if !found || relation.Coefficients[3].CmpAbs(big.NewInt(1)) != 0 {
		t.Fatalf("got %v", relation)
	}
	if early, found := Find(numbers, relation.SpareBits+2*bitsPerStep); found {
		t.Errorf("%v needs more bits than it was given", early)
	}
	sum.Add(sum, big.NewInt(1<<(errorBits+12)))
	if wrong, found := Find(numbers, relation.SpareBits); found {
		t.Errorf("%v holds although a spare bit is wrong", wrong)
	}
}
