package engine

import (
	"context"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A Task is some statements of an open job, which are walked once and may then be replayed by many processes.
type Task struct {
	Families   *catalog.Catalog
	Statements []amplitude.Statement
	// Whole is all the statements of the job, whose masters these must have.
	Whole []amplitude.Statement
	Form  amplitude.Form
}

// A Program is all that the walk of a task leaves. No rule is needed to take it to its results.
type Program struct {
	Graph *graph.Graph
	// Terms has those of each statement, and Vanishing the sums that must come out as 0.
	Terms     [][]naming.Term
	Vanishing [][]graph.Entry
}

func (t Task) newJob(ctx context.Context, options Options) *job {
	return newJob(ctx, t.Families.RuleSet(), t.Form.Variable.Dimension(), options)
}

// Walk returns the task's program.
func (t Task) Walk(ctx context.Context, options Options) (*Program, Stats, error) {
	options.FindForHighNumerators = true
	j, b := t.newJob(ctx, options), NewBatch(t.Statements, t.Form)
	roots, err := b.Recorder(t.Families, options, t.Whole...)(j.walker)
	if err != nil {
		return nil, j.stats, err
	}
	namer := j.newNamer(t.Families, t.Form)
	terms, err := b.namedTerms(j, namer, roots)
	j.endWalk()
	if err != nil {
		return nil, j.stats, err
	}
	p := &Program{j.walker.Graph, terms, namer.Vanishing}
	return p, j.stats, p.condense(options.Seed)
}

// condense also makes the check of what must vanish in the graph, which no replay of the program repeats.
func (p *Program) condense(seed uint64) error {
	g, outputs, err := p.Graph.Condensed(outputsOf(p.Terms, p.Vanishing), seed)
	if err != nil {
		return err
	}
	p.Graph = g
	var next graph.Output
	take := func() []graph.Entry {
		next++
		return outputs.Entries(next - 1)
	}
	for i := range p.Vanishing {
		p.Vanishing[i] = take()
	}
	for _, terms := range p.Terms {
		for k := range terms {
			terms[k].Entries = take()
		}
	}
	return nil
}

// Results returns the result of each statement, with the functions that solve finds.
func (t Task) Results(ctx context.Context, p *Program, options Options, solve Solver) ([]amplitude.Result, Stats, error) {
	results, stats, err := t.replay(ctx, p, options, solve)
	if err == nil {
		NewBatch(t.Statements, t.Form).noteDoubts(t.Families, results, options)
	}
	return results, stats, err
}

// Visit shows each bundle of a program to a caller that wants no results.
func (t Task) Visit(ctx context.Context, p *Program, options Options, visit func(context.Context, *Bundle) error) (Stats, error) {
	_, stats, err := t.replay(ctx, p, options, func(ctx context.Context, b *Bundle) ([]multivariate.Function, error) { return nil, visit(ctx, b) })
	return stats, err
}

func (t Task) replay(ctx context.Context, p *Program, options Options, solve Solver) ([]amplitude.Result, Stats, error) {
	j := t.newJob(ctx, options)
	j.walker.Graph, j.solve = p.Graph, solve
	results, err := j.resultsOf(p.Terms, p.Vanishing, func(i int) amplitude.Name { return t.Statements[i].Name })
	return results, j.stats, err
}
