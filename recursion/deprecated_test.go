package recursion_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/reconstruct"
	"github.com/grinder-ff/grinder-ff/recursion"
)

func TestStepwiseAgreesWithReduceRecorded(t *testing.T) {
	record := func(w *walk.Walker) ([]graph.Node, error) {
		integral := rules.Integral{Family: paper.RuleSet().Family("Id"), Whole: rules.Indices{1, 1, 1, 1, 1, 1, 1, 1}}
		root, err := w.Visit(w.Interpreter.Key(integral, gamma.Class{}))
		return []graph.Node{root}, err
	}
	dimension := reconstruct.Linear{A: 4, B: -2}
	want, _, err := recursion.ReduceRecorded(t.Context(), record, dimension, recursion.Options{})
	if err != nil {
		t.Fatal(err)
	}
	steps, err := recursion.NewStepwise(t.Context(), record, dimension, recursion.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for prime, done := 0, false; !done; prime++ {
		image, regular, err := steps.Sample(t.Context(), prime, prime == 0)
		if !regular || prime == 10 {
			t.Fatalf("no result at prime %d: %v", prime, err)
		}
		steps.Add(image)
		done, err = steps.Lift(t.Context())
		if err != nil {
			t.Fatal(err)
		}
	}
	got, err := steps.Results()
	if err != nil || len(got[0].Terms) != len(want[0].Terms) || len(got[0].Terms) == 0 {
		t.Fatalf("got %v, %v; want %v", got, err, want)
	}
	for i, term := range got[0].Terms {
		if other := want[0].Terms[i]; term.Master != other.Master || term.Coefficient.String() != other.Coefficient.String() {
			t.Errorf("got %v, want %v", term, other)
		}
	}
}
