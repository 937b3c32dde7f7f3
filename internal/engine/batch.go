package engine

import (
	"context"
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// Reduce returns the result of each statement. It reconstructs each sum as a whole, and never the integrals in it.
func Reduce(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, form amplitude.Form, options Options) ([]amplitude.Result, Stats, error) {
	batch := NewBatch(statements, form)
	options.FindForHighNumerators = true
	reduced, stats, err := ReduceRecorded(ctx, families.RuleSet(), batch.Recorder(ctx, families, options), form.Variable.Dimension(), options)
	if err != nil {
		return nil, stats, err
	}
	results, err := batch.Results(ctx, families, reduced, options)
	return results, stats, err
}

// HasHighNumerators reports whether Options.FindForHighNumerators can matter to the statements.
func HasHighNumerators(statements []amplitude.Statement) bool {
	for _, statement := range statements {
		for _, sum := range statement.Sums {
			for _, term := range sum.Terms {
				for i := range term.Product.Integrals {
					if hasHighNumerators(&term.Product.Integrals[i]) {
						return true
					}
				}
			}
		}
	}
	return false
}

// A Batch is statements that are reduced together.
type Batch struct {
	statements []amplitude.Statement
	// Sums holds the scaled sums of each statement. One after the other, they are the roots of the walk.
	Sums  [][]amplitude.Sum
	form  amplitude.Form
	whole iter.Seq[*catalog.Product] // see PartOf
}

// NewBatch splits the statements into the sums that the form asks for.
func NewBatch(statements []amplitude.Statement, form amplitude.Form) *Batch {
	b := &Batch{statements: statements, Sums: make([][]amplitude.Sum, len(statements)), form: form}
	for i, statement := range statements {
		b.Sums[i] = statement.Scaled(form.Scale)
	}
	return b
}

// Recorder returns the recorder of the batch's sums.
func (b *Batch) Recorder(ctx context.Context, families *catalog.Catalog, options Options) walk.Recorder {
	all := make([]*amplitude.Sum, 0, len(b.Sums))
	for _, sums := range b.Sums {
		for k := range sums {
			all = append(all, &sums[k])
		}
	}
	recorder := NewRecorder(ctx, families, options)
	recorder.whole = b.whole
	return func(w *walk.Walker) ([]walk.Node, error) { return recorder.Record(w, all) }
}

// inGroups returns the result of each statement, from those of the sums. Each group of families has its own masters.
func (b *Batch) inGroups(ctx context.Context, reduced []Result, jobs int) ([]amplitude.Result, error) {
	ofSums := make([][]Result, len(b.Sums))
	for i, sums := range b.Sums {
		ofSums[i], reduced = reduced[:len(sums)], reduced[len(sums):]
	}
	results := make([]amplitude.Result, len(b.statements))
	return results, parallel.Spans(ctx, jobs, len(results), func(from, to int) {
		for i := from; i < to; i++ {
			results[i] = b.result(i, ofSums[i])
		}
	})
}

// result returns the result of one statement, from those of its sums.
func (b *Batch) result(statement int, ofSums []Result) amplitude.Result {
	result := amplitude.Result{Name: b.statements[statement].Name}
	for k, sum := range ofSums {
		factor := &b.Sums[statement][k].Factor
		result.Terms = slices.Grow(result.Terms, len(sum.Terms))
		for _, term := range sum.Terms {
			result.Terms = append(result.Terms, amplitude.ResultTerm{Factor: factor, Master: term.Master, Coefficient: term.Coefficient})
		}
	}
	result.DivideByMasterScales(b.form.Scale)
	return result
}
