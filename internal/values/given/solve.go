// Package given puts the user's own formulas and series in for masters.
//
// Each entry of a file is an equation, left − right = 0, that is reduced with the job. The equations are solved for
// masters, exactly in d, and the solutions are put into the results before anything is expanded. What an entry leaves
// open is a hidden symbol: O(εⁿ) is εⁿ times one, and a decimal is another. So the series of a result shows by itself
// at which power a remainder enters, and by how much each decimal is multiplied.
package given

import (
	"context"
	"math"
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
	solved    []equation // as they were before any solution was put in
	redundant []*entry.Entry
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
	s := &solver{Values: v, request: request, solutions: map[feynman.Element]equation{},
		isKnown: map[feynman.Element]bool{}, told: map[string]bool{}, owners: map[string]*entry.Entry{}}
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
	if isSolved, err := s.solve(ctx, q, rest); isSolved || err != nil {
		return err
	}
	switch e := q.own(); {
	case len(rest.entries) > 1 && !s.hasUnknown(rest):
		return s.exchange(ctx, q, rest)
	case len(mastersOf(rest.terms)) > 0:
		s.note(e, e.Name+" is not used, since it cannot be solved for a single master")
	default:
		s.note(e, e.Name+" is not used, since it holds no master")
	}
	return nil
}

// solve adds a solution, if the rest that the earlier ones leave of an equation has a master to solve for.
func (s *solver) solve(ctx context.Context, q, rest equation) (isSolved bool, err error) {
	// What is left of an equation for unknown masters must not take the place of an exact value.
	pivot, ok := s.pivot(rest, s.hasUnknown(q))
	if !ok {
		return false, nil
	}
	terms, err := engine.Solve(ctx, s.Families, rest.terms, pivot, s.Options)
	if err != nil {
		return false, err
	}
	master := mastersOf(rest.terms[pivot : pivot+1])[0]
	s.solutions[master], s.solved = equation{terms, rest.entries}, append(s.solved, q)
	for other, solution := range s.solutions {
		if s.solutions[other], err = s.substitute(ctx, solution); err != nil {
			return false, err
		}
	}
	return true, nil
}

// exchange takes an equation that follows from others in place of one of them, if that gives more orders. Its rest is a
// relation between their remainders. The one that enters it first is a power series in the others, and so adds nothing
// to them. If that is dropped each time, the equations that stay determine every order that any of them does.
func (s *solver) exchange(ctx context.Context, q, rest equation) error {
	own, weakest, first := q.own(), q.own(), math.MaxInt
	for _, t := range rest.terms {
		e, _ := s.remainderIn(t.Factor)
		if e == nil || s.rank(e) < s.rank(own) {
			continue
		}
		if power := lowestPower(t.Coefficient); power < first || power == first && e == own {
			weakest, first = e, power
		}
	}
	s.redundant = append(s.redundant, weakest)
	if weakest == own {
		return nil
	}
	kept := slices.DeleteFunc(append(s.solved, q), func(other equation) bool { return other.own() == weakest })
	s.solved, s.solutions = nil, map[feynman.Element]equation{}
	for _, q := range kept {
		rest, err := s.substitute(ctx, q)
		if err == nil {
			_, err = s.solve(ctx, q, rest)
		}
		if err != nil {
			return err
		}
	}
	return nil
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
