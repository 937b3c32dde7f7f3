package recursion

import (
	"context"
	"errors"
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// Expand returns what [Input.Reduce], [Table.With] and [Table.Expand] do together. For exact series with open invariants
// it is mostly much faster, since it reconstructs only the orders that are needed. The form's variable must be [D].
func (in *Input) Expand(ctx context.Context, form Form, expansion Expansion, valuation Valuation, options Options) (*Values, Stats, error) {
	table, values, err := in.reduceFor(ctx, form, expansion, valuation, options)
	if err == nil && values == nil {
		values, err = table.With(valuation).Expand(ctx, expansion)
	}
	if err != nil {
		return nil, Stats{}, err
	}
	return values, table.stats, nil
}

// reduceFor returns the series if it has found them order by order. Otherwise the table has the whole coefficients.
func (in *Input) reduceFor(ctx context.Context, form Form, expansion Expansion, valuation Valuation, options Options) (*Table, *Values, error) {
	if form.Variable != D {
		return nil, nil, fmt.Errorf("recursion: series need the variable D, not %v", form.Variable)
	}
	request, err := expansion.checked(in.source().HasEpsilon())
	if err != nil {
		return nil, nil, err
	}
	if expansion.Digits > 0 || !in.source().SuitsOrders() {
		table, err := in.Reduce(ctx, form, options)
		return table, nil, err
	}
	deferred, err := engine.Defer(ctx, in.source().Families(), in.source().Statements(), form.internal(), options.internal())
	if err != nil {
		return nil, nil, err
	}
	table := in.tableOf(deferred.Results, form, options).With(valuation)
	values, err := table.byOrders(ctx, deferred, request, form.internal())
	if errors.Is(err, laurent.ErrUnsuited) {
		var results []amplitude.Result
		if results, err = deferred.Whole(deferred.Results); err != nil {
			return nil, nil, err
		}
		table = in.tableOf(results, form, options)
	}
	table.stats = Stats(deferred.Stats())
	return table, values, err
}

// byOrders expands a table that has the results of a deferred job.
func (t *Table) byOrders(ctx context.Context, deferred *engine.Deferred, request series.Request, form amplitude.Form) (*Values, error) {
	err := t.prepare(&request)
	if err != nil {
		return nil, err
	}
	request.Computer = t.computer()
	results := t.results
	if t.unpreferred != nil {
		if results, err = request.DeferredWithoutPreferred(ctx, t.families, deferred, form, t.options); err != nil {
			return nil, err
		}
	}
	table, err := series.ComputeByOrders(ctx, t.ruleSet, deferred, results, request, t.jobs)
	if err != nil {
		return nil, err
	}
	return &Values{table: table, jobs: t.jobs, notation: t.notation}, nil
}
