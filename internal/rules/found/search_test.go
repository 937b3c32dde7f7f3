package found

import (
	"errors"
	"testing"
)

// Without identities nothing can be reduced. Near the corner that looks like masters, and far from it it must not.
func TestTheSearchGivesUpFarFromTheCorner(t *testing.T) {
	s := &Sector{mask: 1, order: []int{0}, units: []rank{unitRank(0, false)}, irreducible: map[Key]bool{}}
	var r Reducer
	step, err := r.Reduce(t.Context(), s, Corner(1).Plus(ShiftOf(0, greatestDepth)), nil)
	if err != nil || !step.Irreducible {
		t.Errorf("with %d dots: got %+v, %v, want it irreducible", greatestDepth, step, err)
	}
	if _, err := r.Reduce(t.Context(), s, Corner(1).Plus(ShiftOf(0, greatestDepth+1)), nil); !errors.Is(err, ErrGaveUp) {
		t.Errorf("with one more: got %v, want %v", err, ErrGaveUp)
	}
}
