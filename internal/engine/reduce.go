package engine

import (
	"context"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// Reduce returns the result of each statement. It reconstructs each sum as a whole, and never the integrals in it.
func Reduce(ctx context.Context, families *catalog.Catalog, statements []amplitude.Statement, form amplitude.Form, options Options) ([]amplitude.Result, Stats, error) {
	options.FindForHighNumerators = true
	j, b := newJob(ctx, families.RuleSet(), form.Variable.Dimension(), options), NewBatch(statements, form)
	roots, err := b.Recorder(families, options)(j.walker)
	if err != nil {
		return nil, j.stats, err
	}
	namer := j.newNamer(families, form)
	var results []amplitude.Result
	if !namer.LeavesAlone(j.walker.Masters, b.Sums) {
		results, err = b.named(j, namer, roots)
	} else if reduced, failure := j.results(newMatrix(j.walker.Graph, roots)); failure != nil {
		err = failure
	} else {
		results, err = b.assemble(ctx, reduced, j.options.Jobs)
	}
	if err != nil {
		return nil, j.stats, err
	}
	b.noteDoubts(families, results, options)
	return results, j.stats, nil
}

// A Batch is statements that are reduced together.
type Batch struct {
	statements []amplitude.Statement
	// Sums holds the scaled sums of each statement. One after the other, they are the roots of the walk.
	Sums [][]amplitude.Sum
	form amplitude.Form
}

// NewBatch splits the statements into the sums that the form asks for.
func NewBatch(statements []amplitude.Statement, form amplitude.Form) *Batch {
	b := &Batch{statements: statements, Sums: make([][]amplitude.Sum, len(statements)), form: form}
	for i, statement := range statements {
		b.Sums[i] = statement.Scaled(form.Scale)
	}
	return b
}

// Recorder returns the recorder of the batch's sums. If they are a part of a job, whole is all its statements: an
// integral outside the top sectors of its family widens the search for masters, and a part must have the basis of the whole.
func (b *Batch) Recorder(families *catalog.Catalog, options Options, whole ...amplitude.Statement) walk.Recorder {
	all := make([]*amplitude.Sum, 0, len(b.Sums))
	for _, sums := range b.Sums {
		for k := range sums {
			all = append(all, &sums[k])
		}
	}
	recorder := NewRecorder(families, options)
	recorder.whole = whole
	return func(w *walk.Walker) ([]graph.Node, error) { return recorder.Record(w, all) }
}

// assemble returns the result of each statement, from those of the sums.
func (b *Batch) assemble(ctx context.Context, reduced []Result, jobs int) ([]amplitude.Result, error) {
	ofSums := make([][]Result, len(b.Sums))
	for i, sums := range b.Sums {
		ofSums[i], reduced = reduced[:len(sums)], reduced[len(sums):]
	}
	results := make([]amplitude.Result, len(b.statements))
	return results, parallel.Spans(ctx, jobs, len(results), func(from, to int) {
		for i := from; i < to; i++ {
			result := &results[i]
			result.Name = b.statements[i].Name
			for k, sum := range ofSums[i] {
				result.Terms = slices.Grow(result.Terms, len(sum.Terms))
				for _, t := range sum.Terms {
					result.Terms = append(result.Terms, amplitude.ResultTerm{Factor: &b.Sums[i][k].Factor, Master: t.Master, Coefficient: amplitude.InD(t.Coefficient)})
				}
			}
		}
	})
}

func (j *job) newNamer(families *catalog.Catalog, form amplitude.Form) *naming.Namer {
	recorder := NewRecorder(families, j.options.Quiet())
	return naming.New(j.walker, families, form, recorder.Record)
}

// named returns the result of each statement, from the node of each sum, with the masters under their final names.
func (b *Batch) named(j *job, namer *naming.Namer, roots []graph.Node) ([]amplitude.Result, error) {
	terms, err := b.namedTerms(j, namer, roots)
	if err != nil {
		return nil, err
	}
	return j.resultsOf(terms, namer.Vanishing, b.nameOf)
}

func (b *Batch) nameOf(statement int) amplitude.Name { return b.statements[statement].Name }

// namedTerms returns the terms of each statement, whose coefficients are still entries of the graph.
func (b *Batch) namedTerms(j *job, namer *naming.Namer, roots []graph.Node) ([][]naming.Term, error) {
	parts := make([][]naming.Part, len(b.Sums))
	var gathered []graph.Node
	for i, sums := range b.Sums {
		for k := range sums {
			parts[i] = append(parts[i], naming.Part{Factor: &sums[k].Factor, Root: roots[k]})
		}
		roots = roots[len(sums):]
		var err error
		if parts[i], err = namer.Gathered(parts[i]); err != nil {
			return nil, fmt.Errorf("in %s: %w", b.statements[i].Name, err)
		}
		for _, part := range parts[i] {
			gathered = append(gathered, part.Root)
		}
	}
	m := newMatrix(j.walker.Graph, gathered)
	terms, rows := make([][]naming.Term, len(b.Sums)), m.rows
	for i := range parts {
		for k, part := range parts[i] {
			for place, leaf := range rows[k].leaves {
				entries := m.outputs.Entries(rows[k].first + graph.Output(place))
				terms[i] = append(terms[i], naming.Term{Factor: part.Factor, Master: m.leaves[leaf].Master, Entries: entries})
			}
		}
		rows = rows[len(parts[i]):]
	}
	return terms, namer.Name(terms)
}

// outputsOf returns an output for each sum that must come out as 0, and then one for each term.
func outputsOf(terms [][]naming.Term, vanishing [][]graph.Entry) *graph.Outputs {
	outputs := new(graph.Outputs)
	for _, entries := range vanishing {
		outputs.Add(entries...)
	}
	for _, own := range terms {
		for _, t := range own {
			outputs.Add(t.Entries...)
		}
	}
	return outputs
}

// resultsOf reconstructs the coefficients of some terms, and the sums that must come out as 0.
func (j *job) resultsOf(terms [][]naming.Term, vanishing [][]graph.Entry, name func(int) amplitude.Name) ([]amplitude.Result, error) {
	outputs := outputsOf(terms, vanishing)
	coefficients, err := j.coefficients(outputs, func() []CoefficientName {
		names := make([]CoefficientName, len(vanishing), outputs.Len())
		for i, own := range terms {
			for _, t := range own {
				names = append(names, CoefficientName{i, t.Factor, t.Master})
			}
		}
		return names
	})
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(coefficients[:len(vanishing)], func(c amplitude.Coefficient) bool { return !c.IsZero() }) {
		return nil, graph.ErrUnlucky
	}
	coefficients = coefficients[len(vanishing):]
	results := make([]amplitude.Result, len(terms))
	for i, own := range terms {
		results[i].Name = name(i)
		for k, t := range own {
			if c := coefficients[k]; !c.IsZero() {
				results[i].Terms = append(results[i].Terms, amplitude.ResultTerm{Factor: t.Factor, Master: t.Master, Coefficient: c})
			}
		}
		coefficients = coefficients[len(own):]
	}
	return results, nil
}

func (b *Batch) noteDoubts(families *catalog.Catalog, results []amplitude.Result, options Options) {
	if options.Note == nil || len(families.Own()) == 0 {
		return
	}
	for _, doubt := range naming.Doubts(families, b.form, b.statements, results) {
		options.Note(doubt)
	}
}
