package series

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// WithoutPreferred returns results in d in which the user's preferred masters have given way to the usual ones, where
// that gives them values. All give way in a result that then has no symbol left. In any other, only those do that have a
// value themselves.
func (r Request) WithoutPreferred(ctx context.Context, families *catalog.Catalog, results []amplitude.Result, form amplitude.Form, options engine.Options) ([]amplitude.Result, error) {
	substitute := func(results []amplitude.Result, sums map[feynman.Master][]amplitude.ResultTerm) ([]amplitude.Result, error) {
		return engine.Substitute(ctx, families, results, sums, options)
	}
	return r.WithoutPreferredBy(ctx, substitute, families, results, form, options)
}

// A Substitution returns results with sums in the place of some masters.
type Substitution func([]amplitude.Result, map[feynman.Master][]amplitude.ResultTerm) ([]amplitude.Result, error)

// WithoutPreferredBy is [Request.WithoutPreferred] for results that take a substitution of their own.
func (r Request) WithoutPreferredBy(ctx context.Context, substitute Substitution, families *catalog.Catalog, results []amplitude.Result,
	form amplitude.Form, options engine.Options,
) ([]amplitude.Result, error) {
	all, err := usualForms(ctx, families, results, form, options)
	if err != nil || len(all) == 0 {
		return results, err
	}
	library := newLibrary(families.RuleSet(), r)
	staysSymbol := func(t amplitude.ResultTerm) bool {
		for element := range t.Master.Factors() {
			if len(library.values(element)) == 0 {
				return true
			}
		}
		return false
	}
	valued := map[feynman.Master][]amplitude.ResultTerm{}
	for master, sum := range all {
		if !slices.ContainsFunc(sum, staysSymbol) {
			valued[master] = sum
		}
	}
	replaced, err := substitute(results, all)
	if err != nil || len(valued) == len(all) {
		return replaced, err
	}
	partly, err := substitute(results, valued)
	for i := range partly {
		if slices.ContainsFunc(replaced[i].Terms, staysSymbol) {
			replaced[i] = partly[i]
		}
	}
	return replaced, err
}

// usualForms returns each preferred master in some results, in the masters that the job has without preferences.
func usualForms(ctx context.Context, families *catalog.Catalog, results []amplitude.Result, form amplitude.Form, options engine.Options) (map[feynman.Master][]amplitude.ResultTerm, error) {
	held := map[feynman.Master]bool{}
	for _, result := range results {
		for _, t := range result.Terms {
			for element := range t.Master.Factors() {
				held[element.Master()] = true
			}
		}
	}
	var statements []amplitude.Statement
	for _, integral := range families.Preferred() {
		statement := amplitude.Listed(integral)
		if named, isRenamed := families.Renamed(integral, form.Scale); isRenamed {
			statement.Name.Integral, statement.Sums[0].Terms[0].Weight = named.Integral, named.Number.Inv()
		}
		if held[catalog.MasterOf(statement.Name.Integral)] {
			statements = append(statements, statement)
		}
	}
	reduced, _, err := engine.Reduce(ctx, families.WithoutPreferences(), statements, form, options.Quiet())
	sums := map[feynman.Master][]amplitude.ResultTerm{}
	for _, result := range reduced {
		sums[catalog.MasterOf(result.Name.Integral)] = result.Terms
	}
	return sums, err
}
