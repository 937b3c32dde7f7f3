package given

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// apply puts the solutions into results, and tells of the entries that none of them needs.
func (s *solver) apply(ctx context.Context, results []amplitude.Result) ([]amplitude.Result, error) {
	var held []amplitude.ResultTerm
	seen := map[feynman.Master]bool{}
	for _, result := range results {
		for _, t := range result.Terms {
			if !seen[t.Master] {
				seen[t.Master], held = true, append(held, t)
			}
		}
	}
	sums, used := s.needs(held, nil)
	for _, e := range used {
		if d := s.request.D; e.Kind == entry.Series && d != nil && d.Cmp(four) != 0 {
			return nil, e.Errorf("%s is given as a series about d = 4, which tells nothing of its value at d = %s; give a formula, or a number at that d", e.Name, d.RatString())
		}
		if doubt, _ := e.CheckScale(); doubt != "" {
			s.note(e, doubt)
		}
		switch e.Kind {
		case entry.Formula:
			s.noteOnce(e, "a formula without an O() term is taken as exact")
		case entry.Number:
			s.noteOnce(e, "a value without d is taken to be that at d = "+s.request.D.RatString())
		case entry.Series:
		}
	}
	var unneeded []*entry.Entry
	for _, q := range s.solved {
		if !slices.Contains(used, q.own()) {
			unneeded = append(unneeded, q.own())
		}
	}
	s.noteUnused(s.redundant, "it follows from other entries")
	s.noteUnused(unneeded, "no result has its master")
	if len(sums) == 0 {
		return results, nil
	}
	if s.request.D == nil {
		for master, sum := range sums {
			sums[master] = s.timesLoops(sum, s.loops(master), amplitude.Monomial{amplitude.Carried(series.LoopFactor, 1)})
		}
	}
	results, err := engine.Substitute(ctx, s.Families, results, sums, s.Options)
	for _, result := range results {
		removeSquaresOfI(result.Terms)
	}
	return results, err
}

// noteUnused speaks once of all the entries that are not used for one cause.
func (s *solver) noteUnused(entries []*entry.Entry, cause string) {
	if len(entries) == 0 {
		return
	}
	text := entries[0].Name + " is not used, since " + cause
	if len(entries) > 1 {
		text += fmt.Sprintf(" (that holds for %d entries)", len(entries))
	}
	s.note(entries[0], text)
}

func removeSquaresOfI(terms []amplitude.ResultTerm) {
	for i, t := range terms {
		symbols, isNegative := t.Factor.Symbols.WithoutSquaresOfI()
		terms[i].Factor = &amplitude.Factor{Symbols: symbols, Scale: t.Factor.Scale}
		if isNegative {
			terms[i].Coefficient = t.Coefficient.Times(big.NewRat(-1, 1))
		}
	}
}
