package series

import (
	"context"
	"maps"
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
	all, err := usualForms(ctx, families, results, form, options)
	if err != nil || len(all) == 0 {
		return results, err
	}
	library := newLibrary(families.RuleSet(), r)
	valued := library.valuedForms(all)
	replaced, err := engine.Substitute(ctx, families, results, all, options)
	if err != nil || len(valued) == len(all) {
		return replaced, err
	}
	partly, err := engine.Substitute(ctx, families, results, valued, options)
	for i := range partly {
		if slices.ContainsFunc(replaced[i].Terms, library.staysSymbol) {
			replaced[i] = partly[i]
		}
	}
	return replaced, err
}

func (l *library) staysSymbol(t amplitude.ResultTerm) bool {
	for element := range t.Master.Factors() {
		if len(l.values(element)) == 0 {
			return true
		}
	}
	return false
}

// forms has sums that are equal to masters.
type forms = map[feynman.Master][]amplitude.ResultTerm

func formsOf(reduced []amplitude.Result) forms {
	sums := forms{}
	for _, result := range reduced {
		sums[catalog.MasterOf(result.Name.Integral)] = result.Terms
	}
	return sums
}

// valuedForms returns those in which no master stays a symbol.
func (l *library) valuedForms(all forms) forms {
	valued := maps.Clone(all)
	maps.DeleteFunc(valued, func(_ feynman.Master, sum []amplitude.ResultTerm) bool {
		return slices.ContainsFunc(sum, l.staysSymbol)
	})
	return valued
}

// usualForms returns each preferred master in some results, in the masters that the job has without preferences.
func usualForms(ctx context.Context, families *catalog.Catalog, results []amplitude.Result, form amplitude.Form, options engine.Options) (forms, error) {
	reduced, _, err := engine.Reduce(ctx, families.WithoutPreferences(), preferredIn(families, results, form), form, options.Quiet())
	return formsOf(reduced), err
}

// preferredIn returns a statement for each preferred master in some results.
func preferredIn(families *catalog.Catalog, results []amplitude.Result, form amplitude.Form) []amplitude.Statement {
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
	return statements
}
