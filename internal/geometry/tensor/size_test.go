package tensor

import (
	"errors"
	"testing"
)

func TestPairingsAreCountedAsTheyAreListed(t *testing.T) {
	for _, factors := range [][]Factor{
		{{0, 0, 6}}, {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}, {0, 3, 1}, {0, 4, 1}, {0, 5, 1}}, {{0, 0, 2}, {1, 0, 1}, {1, 1, 3}, {2, 2, 2}},
	} {
		want := Rank(factors) * len(transverseAverage(factors, 0))
		if got := estimateProducts(splits(factors, false), false); got != want {
			t.Errorf("%v: got %d, want %d", factors, got, want)
		}
	}
}

func TestAHopelessAverageIsRefusedBeforeAnyWork(t *testing.T) {
	var factors []Factor
	for free := range MaxRank {
		factors = append(factors, Factor{Free: free, Power: 1})
	}
	if _, err := Average(factors, 1); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got the error %v", err)
	}
	if got := estimateProducts(splits(factors[:10], true), true); got > MaxProducts {
		t.Errorf("ten vectors are estimated at %d products", got)
	}
}
