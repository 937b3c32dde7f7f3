package found

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// The recursion ends because ranks are the order that the package's comment states.
func TestRanksAreTheWellOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const numerators = 9
	draw := func() (r rank, criteria []int) {
		criteria = make([]int, 2+shape.MaxLines)
		for range random.IntN(4) {
			line := random.IntN(shape.MaxLines)
			criteria[2+line] = random.IntN(2*farthest+1) - farthest
		}
		for line, by := range criteria[2:] {
			r = r.plus(by, unitRank(shape.MaxLines-1-line, line < numerators))
			criteria[0] += by
			if line < numerators {
				criteria[1] += by
			} else {
				criteria[2+line] = -by
			}
		}
		return r, criteria
	}
	for range 50000 {
		a, first := draw()
		b, second := draw()
		if want := slices.Compare(first, second); a.compare(b) != want || a.less(b) != (want < 0) {
			t.Fatalf("%v and %v compare as %d, want %d", first, second, a.compare(b), want)
		}
	}
}

// If a symmetry and a rule disagreed on the order, each could undo the other.
func TestSymmetriesFollowTheRanks(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	const count, dots = 9, 5
	s := &Sector{mask: 1<<count - 1, order: random.Perm(count)}
	draw := func() (d depths, r rank) {
		for range dots {
			place := random.IntN(count)
			d[s.order[place]]++
			r = r.plus(1, unitRank(count-1-place, false))
		}
		return d, r
	}
	for range 5000 {
		first, a := draw()
		second, b := draw()
		if s.isSimpler(&first, &second) != a.less(b) {
			t.Fatalf("in the order %v, the ranks of %v and %v compare otherwise", s.order, first, second)
		}
	}
}
