package graph

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
)

func TestCheckCancelledSeesASourceThatDoesNotCancel(t *testing.T) {
	g := New(NewTable())
	kept, dropped := g.Add(One), g.Add(One)
	both := g.Add(One, ff.Term{A: 1, X: kept}, ff.Term{A: 2, B: 1, X: dropped})
	cancelled := g.Add(One, ff.Term{A: 1, X: both}, ff.Term{A: -2, B: -1, X: dropped})
	if err := g.CheckCancelled([]Node{cancelled, kept, Zero}, []Node{kept}, 1); err != nil {
		t.Error(err)
	}
	if g.CheckCancelled([]Node{cancelled, both}, []Node{kept}, 1) == nil {
		t.Error("a root that holds a dropped source has passed")
	}
}
