package engine

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/unify"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Results returns the result of each statement, from those of the sums. An integral has one name in all of them.
func (b *Batch) Results(ctx context.Context, families *catalog.Catalog, reduced []Result, options Options) ([]amplitude.Result, error) {
	results, err := b.inGroups(ctx, reduced, options.jobs())
	if err != nil || len(families.Own()) == 0 {
		return results, err
	}
	job := newUnifying(ctx, families, b.form, options)
	if err := job.Unify(results); err != nil {
		return nil, err
	}
	if options.Note != nil {
		for _, doubt := range job.Doubts(b.statements, results) {
			options.Note(doubt)
		}
	}
	return results, nil
}

// unifiedMasters returns the masters that those of each list come to, in the order of results.
func unifiedMasters(ctx context.Context, families *catalog.Catalog, lists [][]feynman.Master, options Options) ([][]feynman.Master, error) {
	// Each master is a result of its own, so that none cancels.
	var results []amplitude.Result
	for _, master := range slices.Concat(lists...) {
		term := amplitude.One()
		term.Master = master
		results = append(results, amplitude.Result{Terms: []amplitude.ResultTerm{term}})
	}
	if err := newUnifying(ctx, families, amplitude.Form{}, options).Unify(results); err != nil {
		return nil, err
	}
	unified := make([][]feynman.Master, len(lists))
	for i, list := range lists {
		for _, result := range results[:len(list)] {
			for _, t := range result.Terms {
				unified[i] = append(unified[i], t.Master)
			}
		}
		slices.SortFunc(unified[i], feynman.Master.Compare)
		unified[i], results = slices.Compact(unified[i]), results[len(list):]
	}
	return unified, nil
}

func newUnifying(ctx context.Context, families *catalog.Catalog, form amplitude.Form, options Options) unify.Job {
	quiet := options.Aside()
	reduce := func(record walk.Recorder) ([]Result, error) {
		reduced, _, err := ReduceRecorded(ctx, families.RuleSet(), record, form.Variable.Dimension(), quiet)
		return reduced, err
	}
	job := unify.Job{Families: families, Form: form}
	job.Reduce = func(statements []amplitude.Statement) ([]amplitude.Result, error) {
		aside := NewBatch(statements, form)
		reduced, err := reduce(aside.Recorder(ctx, families, quiet))
		if err != nil {
			return nil, err
		}
		return aside.inGroups(ctx, reduced, quiet.jobs())
	}
	job.Name = func(product feynman.Master) (amplitude.ResultTerm, error) {
		reduced, err := reduce(func(w *walk.Walker) ([]walk.Node, error) { return []walk.Node{w.Masters(product)}, nil })
		if err != nil {
			return amplitude.ResultTerm{}, err
		}
		named := reduced[0].Terms[0]
		return amplitude.ResultTerm{Factor: &amplitude.Factor{}, Master: named.Master, Coefficient: named.Coefficient}, nil
	}
	return job
}

// Aside returns the options of a small reduction that serves a job, and that the user is not told of.
func (o *Options) Aside() Options {
	return Options{Jobs: o.Jobs, Seed: o.Seed, Kernel: o.Kernel, MaxMemory: o.MaxMemory, Cache: o.Cache}
}
