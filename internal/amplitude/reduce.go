package amplitude

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/walk"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A Form is the way that results are written. Unlike recursion.Options, it changes them.
type Form struct {
	Variable Variable
	// Scale restores the powers of −2ω and −p².
	Scale bool
}

// Reduce returns the result of each statement. It reconstructs each sum as a whole, and never the integrals in it.
func Reduce(ctx context.Context, statements []Statement, form Form, options recursion.Options) ([]Result, recursion.Stats, error) {
	sums := make([][]Sum, len(statements))
	all := make([]*Sum, 0, len(statements))
	for i, statement := range statements {
		sums[i] = statement.Scaled(form.Scale)
		for k := range sums[i] {
			all = append(all, &sums[i][k])
		}
	}
	recorder := func(w *walk.Walker) ([]walk.Node, error) { return Record(w, all) }
	reduced, stats, err := recursion.ReduceRecorded(ctx, recorder, form.Variable.Dimension(), options)
	if err != nil {
		return nil, stats, err
	}
	results := make([]Result, len(statements))
	for i := range results {
		results[i].Name = statements[i].Name
		for k := range sums[i] {
			results[i].Terms = slices.Grow(results[i].Terms, len(reduced[0].Terms))
			for _, term := range reduced[0].Terms {
				results[i].Terms = append(results[i].Terms, ResultTerm{&sums[i][k].Factor, term.Master, term.Coefficient})
			}
			reduced = reduced[1:]
		}
	}
	return results, stats, nil
}

// Scaled returns the statement's sums in order, with the scale of each product moved into the factor:
// all of it, or only what is required.
func (s Statement) Scaled(all bool) []Sum {
	if len(s.Sums) == 1 && len(s.Sums[0].Terms) == 1 && s.Sums[0].Terms[0].Product.scale(all) == nil {
		return s.Sums // an entry of a list
	}
	var split []Sum
	for _, sum := range s.Sums {
		for i, term := range sum.Terms {
			split = append(split, withScale(sum.Factor, sum.Terms[i:i+1:i+1], term.Product.scale(all)))
		}
	}
	slices.SortStableFunc(split, func(a, b Sum) int { return a.Factor.Compare(b.Factor) })
	merged := split[:0]
	for _, sum := range split {
		if last := len(merged) - 1; last >= 0 && merged[last].Factor.Compare(sum.Factor) == 0 {
			merged[last].Terms = append(merged[last].Terms, sum.Terms...)
		} else {
			merged = append(merged, sum)
		}
	}
	return merged
}
