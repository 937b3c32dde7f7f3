package walk_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

func TestFragmentsWithMoreTermsThanCanBeNumberedAreRefused(t *testing.T) {
	f := walk.NewFragment()
	for range 1 << 14 {
		f.Node(walk.One, found.Multiple{A: 2, X: walk.Import(0)}, found.Multiple{A: 3, X: walk.Import(1)})
	}
	w := walk.New(t.Context(), paper.RuleSet(), walk.Options{})
	if err := w.Reserve([]*walk.Fragment{f}); err != nil {
		t.Fatal(err)
	}
	if err := w.Reserve(slices.Repeat([]*walk.Fragment{f}, 1<<16)); !errors.Is(err, walk.ErrMemory) {
		t.Errorf("2^31 terms: got %v", err)
	}
}
