package engine

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Unpreferred returns each preferred master in some results, in the masters that the job has without preferences.
func Unpreferred(ctx context.Context, families *catalog.Catalog, results []amplitude.Result, form amplitude.Form, options Options) (map[feynman.Master][]amplitude.ResultTerm, error) {
	held := map[feynman.Element]bool{}
	for _, result := range results {
		for _, t := range result.Terms {
			for element := range t.Master.Factors() {
				held[element] = true
			}
		}
	}
	var statements []amplitude.Statement
	for element := range held {
		if integral, isOwn := catalog.IntegralOf(element); isOwn && slices.Contains(families.Preferred(), integral) {
			statements = append(statements, amplitude.Listed(integral))
		}
	}
	if statements == nil {
		return nil, nil
	}
	slices.SortFunc(statements, func(a, b amplitude.Statement) int {
		return catalog.MasterOf(a.Name.Integral).Compare(catalog.MasterOf(b.Name.Integral))
	})
	reduced, _, err := Reduce(ctx, families.WithoutPreferences(), statements, form, options.Aside())
	values := map[feynman.Master][]amplitude.ResultTerm{}
	for _, result := range reduced {
		values[catalog.MasterOf(result.Name.Integral)] = result.Terms
	}
	return values, err
}
