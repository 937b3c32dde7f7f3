package factorized

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// sectorWith returns one with a single master, whose samples have the given coefficients: quotients of powers of d + x
// and d + 2·x, where x is 101 in one slice and 103 in the other.
func sectorWith(excess int, powers ...[2]int) *sector {
	corner := integral{whole: feynman.Indices{1, 1}}
	s := &sector{corner: corner, masters: []integral{corner}, excess: excess, samples: corner.neighbours(2, excess)[:len(powers)]}
	for _, exponents := range powers {
		var c coefficient
		for i, x := range []int64{101, 103} {
			above, below := poly.New(1), poly.New(-4, 1)
			for k, n := range exponents {
				factor := poly.New(int64(k+1)*x, 1)
				above, below = above.Mul(factor.Pow(max(n, 0))), below.Mul(factor.Pow(max(-n, 0)))
			}
			c[i] = poly.NewFraction(above, below)
		}
		s.table = append(s.table, []coefficient{c})
	}
	return s
}

func TestTheMasterWithAllPolesIsChosen(t *testing.T) {
	s := sectorWith(2, [2]int{}, [2]int{-1, 1}, [2]int{0, -1}, [2]int{-1, -1}, [2]int{1, 0})
	if !s.improve() || s.masters[0] != s.samples[3] {
		t.Errorf("the master is %v, want %v", s.masters[0], s.samples[3])
	}
}

// No one sample has both poles, so either master leaves the other's.
func TestASectorWithoutAGoodBasisIsGivenUp(t *testing.T) {
	s := sectorWith(2, [2]int{}, [2]int{-1, 0}, [2]int{0, -1})
	if !s.improve() || s.excess != mostExcess {
		t.Error("more samples should be tried first")
	}
	if s.improve() || s.masters[0] != s.corner {
		t.Errorf("the search goes on, with the master %v", s.masters[0])
	}
}
