package engine

import (
	"context"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Exact results can be the input of a job of their own, whose graph has their coefficients as its scalars. That is how
// they are changed without any algebra on functions, and with the same check as any other result.

// Results returns the result of each statement, from those of the sums as [Stored] gives them.
func (b *Batch) Results(ctx context.Context, families *catalog.Catalog, reduced []Result, options Options) ([]amplitude.Result, error) {
	j := newJob(ctx, families.RuleSet(), b.form.Variable.Dimension(), options.Quiet())
	namer := j.newNamer(families, b.form)
	masters := map[feynman.Master]bool{}
	for _, result := range reduced {
		for _, t := range result.Terms {
			masters[t.Master] = true
		}
	}
	var results []amplitude.Result
	var err error
	if namer.LeavesAlone(maps.Keys(masters), b.Sums) {
		results, err = b.assemble(ctx, reduced, j.options.Jobs)
	} else {
		roots := make([]graph.Node, len(reduced))
		for i, result := range reduced {
			var terms []graph.Node
			for _, t := range result.Terms {
				terms = append(terms, j.walker.Scaled(j.scalarOf(t.Coefficient), j.walker.Leaf(t.Master)))
			}
			roots[i] = j.walker.Plus(terms...)
		}
		results, err = b.named(j, namer, roots)
	}
	if err == nil {
		b.noteDoubts(families, results, options)
	}
	return results, err
}

// Substitute returns results with sums in the place of some masters. It replaces each once, as a sum may hold it again.
func Substitute(ctx context.Context, families *catalog.Catalog, results []amplitude.Result, sums map[feynman.Master][]amplitude.ResultTerm, options Options) ([]amplitude.Result, error) {
	j := newJob(ctx, families.RuleSet(), dim.D.Dimension(), options.Quiet())
	images := j.imagesOf(sums)
	one := j.walker.Leaf(feynman.Master{})
	terms := make([][]naming.Term, len(results))
	for i, result := range results {
		for _, t := range result.Terms {
			entry := graph.Entry{Root: one, Leaf: one, Weight: j.weightOf(t.Coefficient)}
			terms[i] = append(terms[i], naming.Term{Factor: t.Factor, Master: t.Master, Entries: []graph.Entry{entry}})
		}
	}
	namer := j.newNamer(families, amplitude.Form{})
	if err := namer.Substitute(terms, images); err != nil {
		return nil, err
	}
	return j.resultsOf(terms, namer.Vanishing, func(i int) amplitude.Name { return results[i].Name })
}

func (j *job) imagesOf(sums map[feynman.Master][]amplitude.ResultTerm) map[feynman.Master][]naming.Image {
	images := map[feynman.Master][]naming.Image{}
	for master, sum := range sums {
		images[master] = []naming.Image{}
		for _, t := range sum {
			images[master] = append(images[master], naming.Image{Factor: t.Factor, Master: t.Master, Weight: j.weightOf(t.Coefficient)})
		}
	}
	return images
}

// Solve returns the master of one term as a sum of the others, given that all add up to 0.
func Solve(ctx context.Context, families *catalog.Catalog, sum []amplitude.ResultTerm, pivot int, options Options) ([]amplitude.ResultTerm, error) {
	j := newJob(ctx, families.RuleSet(), dim.D.Dimension(), options.Quiet())
	table, one := j.walker.Table, j.walker.Leaf(feynman.Master{})
	divisor := sum[pivot]
	inverse := table.Define(graph.One, graph.Inverted, ff.Term{A: -1, X: j.weightOf(divisor.Coefficient)})
	var terms []naming.Term
	for _, t := range slices.Concat(sum[:pivot], sum[pivot+1:]) {
		factor, number := t.Factor.Times(&amplitude.Factor{Symbols: divisor.Factor.Symbols.Power(-1), Scale: divisor.Factor.Scale.Power(-1)})
		entry := graph.Entry{Root: one, Leaf: one, Weight: table.Times(j.weightOf(t.Coefficient.Times(number.Rat())), inverse)}
		terms = append(terms, naming.Term{Factor: factor, Master: t.Master, Entries: []graph.Entry{entry}})
	}
	results, err := j.resultsOf([][]naming.Term{terms}, nil, func(int) amplitude.Name { return amplitude.Name{} })
	if err != nil {
		return nil, err
	}
	return results[0].Terms, nil
}
