// Package given puts the user's own formulas and series in for masters.
//
// Each entry of a file is an equation, left − right = 0, that is reduced with the job. The equations are solved for
// masters, exactly in d, and the solutions are put into the results before anything is expanded. What an entry leaves
// open is a hidden symbol: O(εⁿ) is εⁿ times one, and a decimal is another. So the series of a result shows by itself
// at which power a remainder enters, and by how much each decimal is multiplied.
package given

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// Values are the entries of a job, with their equations as they were reduced beside its statements.
type Values struct {
	Entries  []entry.Entry
	Reduced  []amplitude.Result
	Families *catalog.Catalog
	// Options are those of the reduction. Their Note is told what was assumed.
	Options engine.Options
	// Compute is what answers a request without the entries.
	Compute func(context.Context, []amplitude.Result, series.Request) (*series.Table, error)
}

// A solver answers one request.
type solver struct {
	*Values
	request   series.Request
	solutions map[feynman.Element]equation
	isKnown   map[feynman.Element]bool
	told      map[string]bool
	owners    map[string]*entry.Entry // by hidden symbol
}

// Answer is Compute with the user's values. The sentence, unless it is empty, says where they fall short of the request.
func (v *Values) Answer(ctx context.Context, results []amplitude.Result, request series.Request) (_ *series.Table, shortfall string, _ error) {
	if err := Check(v.Entries, request); err != nil {
		return nil, "", err
	}
	request.HasZeta53 = true
	s := &solver{v, request, map[feynman.Element]equation{}, map[feynman.Element]bool{}, map[string]bool{}, map[string]*entry.Entry{}}
	equations := make([]equation, len(v.Entries))
	for i := range v.Entries {
		e := &v.Entries[i]
		equations[i] = s.newEquation(e, v.Reduced[i])
		for symbol := range e.Remainders {
			s.owners[symbol] = e
		}
		for symbol := range e.Decimals {
			s.owners[symbol] = e
		}
	}
	slices.SortStableFunc(equations, s.compareUse)
	for _, q := range equations {
		if err := s.add(ctx, q); err != nil {
			return nil, "", err
		}
	}
	results, err := s.apply(ctx, results)
	if err != nil {
		return nil, "", err
	}
	return s.compute(ctx, results)
}

func (s *solver) note(e *entry.Entry, text string) {
	if s.Options.Note != nil {
		s.Options.Note(e.Place + ": " + text)
	}
}

func (s *solver) noteOnce(e *entry.Entry, text string) {
	if !s.told[text] {
		s.told[text] = true
		s.note(e, text)
	}
}

// add checks an equation against the program's values and the earlier equations, and solves it for a master.
func (s *solver) add(ctx context.Context, q equation) error {
	if err := s.findKnown(ctx, q); err != nil {
		return err
	}
	if err := s.check(ctx, q); err != nil {
		return err
	}
	rest, err := s.substitute(ctx, q)
	if err == nil && len(rest.entries) > 1 {
		err = s.check(ctx, rest)
	}
	if err != nil {
		return err
	}
	// What is left of an equation for unknown masters must not take the place of an exact value.
	pivot, ok := s.pivot(rest, s.hasUnknown(q))
	if !ok {
		s.noteUnsolved(rest)
		return nil
	}
	terms, err := engine.Solve(ctx, s.Families, rest.terms, pivot, s.Options)
	if err != nil {
		return err
	}
	master := mastersOf(rest.terms[pivot : pivot+1])[0]
	s.solutions[master] = equation{terms, rest.entries}
	for other, solution := range s.solutions {
		if s.solutions[other], err = s.substitute(ctx, solution); err != nil {
			return err
		}
	}
	return nil
}

func (s *solver) noteUnsolved(q equation) {
	e := q.own()
	switch {
	case len(q.entries) > 1 && !s.hasUnknown(q):
		s.note(e, fmt.Sprintf("%s is not used, since it follows from %s", e.Name, places(q.entries[1:])))
	case len(mastersOf(q.terms)) == 0:
		s.note(e, fmt.Sprintf("%s is not used, since it holds no master", e.Name))
	default:
		s.note(e, fmt.Sprintf("%s is not used, since it cannot be solved for a single master", e.Name))
	}
}

func places(entries []*entry.Entry) string {
	var names []string
	for _, e := range entries {
		names = append(names, e.Name+" at "+e.Place)
	}
	return strings.Join(names, " and ")
}

// findKnown finds out which masters of an equation have exact series without the user's help.
func (s *solver) findKnown(ctx context.Context, q equation) error {
	one, _ := reconstruct.NewFunction(poly.New(1), poly.New(1))
	for _, master := range mastersOf(q.terms) {
		if _, seen := s.isKnown[master]; seen {
			continue
		}
		alone := amplitude.ResultTerm{Factor: new(amplitude.Factor), Master: master.Master(), Coefficient: amplitude.InD(one)}
		table, err := s.Compute(ctx, []amplitude.Result{{Terms: []amplitude.ResultTerm{alone}}}, s.exactRequest(0))
		if err != nil {
			return err
		}
		s.isKnown[master] = len(table.Results[0].Symbolic) == 0
	}
	return nil
}

func (s *solver) hasUnknown(q equation) bool {
	return slices.ContainsFunc(mastersOf(q.terms), func(master feynman.Element) bool { return !s.isKnown[master] })
}

// pivot returns the term with the last master that stands alone in it, and in no other term.
func (s *solver) pivot(q equation, onlyUnknown bool) (position int, ok bool) {
	for _, master := range slices.Backward(mastersOf(q.terms)) {
		holds := func(t amplitude.ResultTerm) bool {
			return slices.Contains(mastersOf([]amplitude.ResultTerm{t}), master)
		}
		i := slices.IndexFunc(q.terms, holds)
		isAlone := q.terms[i].Master == master.Master() && !slices.ContainsFunc(q.terms[i+1:], holds)
		isExact := !slices.ContainsFunc(q.terms[i].Factor.Symbols, isHiddenPower)
		if isAlone && isExact && (!onlyUnknown || !s.isKnown[master]) {
			return i, true
		}
	}
	return 0, false
}

// needs returns the solutions for the masters in some terms, and the entries from which they follow.
func (s *solver) needs(terms []amplitude.ResultTerm, entries []*entry.Entry) (map[feynman.Master][]amplitude.ResultTerm, []*entry.Entry) {
	sums := map[feynman.Master][]amplitude.ResultTerm{}
	for _, master := range mastersOf(terms) {
		solution, ok := s.solutions[master]
		if !ok {
			continue
		}
		sums[master.Master()] = solution.terms
		for _, e := range solution.entries {
			if !slices.Contains(entries, e) {
				entries = append(slices.Clip(entries), e)
			}
		}
	}
	return sums, entries
}

// substitute puts the solutions into an equation.
func (s *solver) substitute(ctx context.Context, q equation) (equation, error) {
	sums, entries := s.needs(q.terms, q.entries)
	if len(sums) == 0 {
		return q, nil
	}
	results, err := engine.Substitute(ctx, s.Families, []amplitude.Result{{Terms: q.terms}}, sums, s.Options)
	if err != nil {
		return q, err
	}
	return equation{results[0].Terms, entries}, nil
}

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
	s.noteUnused(used)
	if len(sums) == 0 {
		return results, nil
	}
	if s.request.D == nil {
		for master, sum := range sums {
			sums[master] = s.timesLoops(sum, s.loops(master), factorOfLoop(s.request.Normalization, s.request.Center()))
		}
	}
	results, err := engine.Substitute(ctx, s.Families, results, sums, s.Options)
	for _, result := range results {
		removeSquaresOfI(result.Terms)
	}
	return results, err
}

func (s *solver) noteUnused(used []*entry.Entry) {
	solved := map[*entry.Entry]bool{}
	for _, solution := range s.solutions {
		solved[solution.own()] = true
	}
	var unused []*entry.Entry
	for i := range s.Entries {
		if e := &s.Entries[i]; solved[e] && !slices.Contains(used, e) {
			unused = append(unused, e)
		}
	}
	if len(unused) == 0 {
		return
	}
	text := unused[0].Name + " is not used, since no result has its master"
	if len(unused) > 1 {
		text += fmt.Sprintf(" (that holds for %d entries)", len(unused))
	}
	s.note(unused[0], text)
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
