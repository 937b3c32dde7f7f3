package graph_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

func TestFragmentsWithMoreTermsThanCanBeNumberedAreRefused(t *testing.T) {
	f := graph.NewFragment()
	for range 1 << 14 {
		f.Add(graph.One, ff.Term{A: 2, X: graph.Import(0)}, ff.Term{A: 3, X: graph.Import(1)})
	}
	g := graph.New(graph.NewTable())
	if err := g.Reserve([]*graph.Fragment{f}); err != nil {
		t.Fatal(err)
	}
	if err := g.Reserve(slices.Repeat([]*graph.Fragment{f}, 1<<16)); !errors.Is(err, graph.ErrMemory) {
		t.Errorf("2^31 terms: got %v", err)
	}
}
