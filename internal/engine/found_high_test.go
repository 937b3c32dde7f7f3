package engine_test

import (
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
)

func TestHighNumeratorsTakeFoundRulesToTheSameResult(t *testing.T) {
	families := catalog.New(paper.RuleSet())
	for name, indices := range map[string][]int{"Ij": {-9, 1, 1, 1, 1, 1, 1, 1, 0, 0, 3}, "Ib": {1, 1, -12, 1, 1, 1, 1, 1}, "G": {1, 2, -12, 1, 1}, "I": {-12, 1, 1, 1, 1}} {
		integral, err := families.Integral(name, indices, nil)
		if err != nil {
			t.Fatal(err)
		}
		statements := []amplitude.Statement{amplitude.Listed(integral)}
		chosen, stats, err := engine.Reduce(t.Context(), families, statements, amplitude.Form{}, engine.Options{})
		if err != nil || stats.Searches == 0 {
			t.Fatalf("%v: %d searches, and the error %v", integral, stats.Searches, err)
		}
		batch := engine.NewBatch(statements, amplitude.Form{})
		record := batch.Recorder(families, engine.Options{})
		byPaper, stats, err := engine.ReduceRecorded(t.Context(), paper.RuleSet(), record, dim.D.Dimension(), engine.Options{})
		if err != nil || stats.Searches != 0 {
			t.Fatalf("%v: %d searches by the book, and the error %v", integral, stats.Searches, err)
		}
		same := func(a amplitude.ResultTerm, b engine.Term) bool {
			inD, _ := a.Coefficient.InD()
			return a.Master == b.Master && inD.String() == b.Coefficient.String()
		}
		if len(byPaper[0].Terms) == 0 || !slices.EqualFunc(chosen[0].Terms, byPaper[0].Terms, same) {
			t.Errorf("%v: got %v, want %v", integral, chosen[0].Terms, byPaper[0].Terms)
		}
	}
}
