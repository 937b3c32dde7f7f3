package verifier

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
)

// A walk ends in the masters of each group of families. A result may have some of them under other names, which are
// given only to exact results. So an entry that differs from the walk is reduced in full before it counts as a failure.

// compareUnified returns those causes that remain. A renamed master brings a scale with it, so the file does not show
// whether it has all its scales: the reading with fewer failures counts.
func (f *writtenFile) compareUnified(ctx context.Context, families *catalog.Catalog, origins []*amplitude.Statement, causes map[string]string, options Options) (map[string]string, error) {
	if len(causes) == 0 || len(families.Own()) == 0 {
		return causes, nil
	}
	var fewest map[string]string
	for _, scaled := range []bool{false, true} {
		doubtful := origins
		if scaled == f.isScaled(origins) {
			doubtful = make([]*amplitude.Statement, len(origins))
			for i, origin := range origins {
				if _, failed := causes[entryLabel(i)]; failed {
					doubtful[i] = origin
				}
			}
		}
		record := func(w *walk.Walker) (map[*amplitude.Statement][]part, error) {
			return recordReduced(ctx, families, w, f.statements(doubtful), amplitude.Form{Scale: scaled}, options)
		}
		left, err := f.compare(ctx, families, doubtful, record, options)
		if err != nil || len(left) == 0 {
			return left, err
		}
		if fewest == nil || len(left) < len(fewest) {
			fewest = left
		}
	}
	if len(fewest) > len(causes) {
		return causes, nil
	}
	return fewest, nil
}

// recordReduced returns the exact result of each statement as its parts.
func recordReduced(ctx context.Context, families *catalog.Catalog, w *walk.Walker, statements []*amplitude.Statement, form amplitude.Form, options Options) (map[*amplitude.Statement][]part, error) {
	list := make([]amplitude.Statement, len(statements))
	for i, statement := range statements {
		list[i] = *statement
	}
	engineOptions := options.engine()
	results, _, err := engine.Reduce(ctx, families, list, form, engineOptions.Aside())
	parts := map[*amplitude.Statement][]part{}
	for i, result := range results {
		for _, t := range result.Terms {
			above, below := univariate.Function(t.Coefficient).Expanded()
			node := w.Fractions([]walk.Fraction{{Numerator: above, Denominator: below, Node: w.Leaf(t.Master)}})
			parts[statements[i]] = append(parts[statements[i]], part{*t.Factor, node})
		}
	}
	return parts, err
}
