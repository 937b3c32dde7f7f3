package found

import (
	"math/rand/v2"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

func TestAKeyHoldsItsIndices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var n feynman.Indices
		var want depths
		var support lines.Mask
		s := &Sector{units: make([]rank, len(n))}
		for line := range n {
			limit := []int{1, 3, MaxIndex}[random.IntN(3)]
			index := random.IntN(2*limit+1) - limit
			n[line], want[line] = int16(index), uint8(max(index-1, -index))
			if index > 0 {
				s.mask |= 1 << line
			}
			if want[line] > 0 {
				support |= 1 << line
			}
		}
		key := NewKey(&n)
		if got := s.depths(key); key.Indices() != n || key.Sector() != s.mask || got != want || s.key(&got) != key {
			t.Fatalf("%v: got the indices %v, the sector %b and the depths %v", n, key.Indices(), key.Sector(), got)
		}
		if got := want.support(); got != support {
			t.Fatalf("%v: got the support %b, want %b", n, got, support)
		}
	}
}
