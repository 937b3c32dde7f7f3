package engine

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A Result is a sum of terms, in the order of the basis. It has none if it is 0.
type Result struct {
	Terms []Term
}

// A Term is a non-zero multiple of a master.
type Term struct {
	Master      feynman.Master
	Coefficient reconstruct.Function
}

// A matrix has an output for the coefficient of each master in each of some roots, where a path joins them.
type matrix struct {
	leaves  []graph.Leaf // in the order of the basis
	outputs graph.Outputs
	rows    []matrixRow // by root
}

// A matrixRow lists leaves, whose outputs follow each other. Equal roots share a row.
type matrixRow struct {
	leaves []int32
	first  graph.Output
}

func newMatrix(g *graph.Graph, roots []graph.Node) *matrix {
	m := &matrix{leaves: g.SortedLeaves(), rows: make([]matrixRow, len(roots))}
	distinct := slices.Compact(slices.Sorted(slices.Values(roots)))
	rows := make([]matrixRow, len(distinct))
	for i, leaves := range g.LeavesUnder(distinct, m.leaves) {
		rows[i] = matrixRow{leaves, graph.Output(m.outputs.Len())}
		for _, leaf := range leaves {
			m.outputs.Add(graph.Entry{Root: distinct[i], Leaf: m.leaves[leaf].Node})
		}
	}
	for i, root := range roots {
		k, _ := slices.BinarySearch(distinct, root)
		m.rows[i] = rows[k]
	}
	return m
}

// results returns the result of each root, from the function of each output.
func (m *matrix) results(ctx context.Context, functions []univariate.Function, jobs int) ([]Result, error) {
	results := make([]Result, len(m.rows))
	return results, parallel.Spans(ctx, jobs, len(results), func(from, to int) {
		var terms []Term
		for i := from; i < to; i++ {
			terms = terms[:0]
			for k, leaf := range m.rows[i].leaves {
				if f := reconstruct.Function(functions[int(m.rows[i].first)+k]); !f.IsZero() {
					terms = append(terms, Term{m.leaves[leaf].Master, f})
				}
			}
			results[i].Terms = append([]Term(nil), terms...)
		}
	})
}

// ReduceRecorded returns the result of each root that a recorder records, as a function of x, where d = dimension(x).
// Its masters are the leaves of the graph.
func ReduceRecorded(ctx context.Context, ruleSet *rules.RuleSet, record walk.Recorder, dimension dim.Linear, options Options) ([]Result, Stats, error) {
	j := newJob(ctx, ruleSet, dimension, options)
	roots, err := record(j.walker)
	if err != nil {
		return nil, j.stats, err
	}
	results, err := j.results(newMatrix(j.walker.Graph, roots))
	return results, j.stats, err
}

func (j *job) results(m *matrix) ([]Result, error) {
	functions, err := j.functions(&m.outputs)
	if err != nil {
		return nil, err
	}
	return m.results(j.ctx, functions, j.options.Jobs)
}

// Stored is [ReduceRecorded] for a caller that keeps the images.
type Stored struct {
	Solver *univariate.Solver

	job    *job
	matrix *matrix
	replay *replay.Stepwise
}

// NewStored walks the recursion, and evaluates it for the check.
func NewStored(ctx context.Context, ruleSet *rules.RuleSet, record walk.Recorder, dimension dim.Linear, options Options) (*Stored, error) {
	s := &Stored{job: newJob(ctx, ruleSet, dimension, options)}
	roots, err := record(s.job.walker)
	if err != nil {
		return nil, err
	}
	s.matrix = newMatrix(s.job.walker.Graph, roots)
	r, err := s.job.replay(&s.matrix.outputs)
	if err != nil {
		return nil, err
	}
	s.replay, err = r.Stepwise(ctx)
	s.Solver = s.replay.Solver
	return s, err
}

// Masters returns the masters that the roots may hold, in the order of the basis.
func (s *Stored) Masters() []feynman.Master {
	masters := make([]feynman.Master, len(s.matrix.leaves))
	for i, leaf := range s.matrix.leaves {
		masters[i] = leaf.Master
	}
	return masters
}

// Places returns, at root·len(Masters()) + master, the function of an image that is the coefficient of that master in
// that root. It is −1 where the recursion shows that the coefficient is 0.
func (s *Stored) Places() []int32 {
	masters := len(s.matrix.leaves)
	places := slices.Repeat([]int32{-1}, len(s.matrix.rows)*masters)
	for i, row := range s.matrix.rows {
		for k, leaf := range row.leaves {
			places[i*masters+int(leaf)] = s.replay.Positions[int(row.first)+k]
		}
	}
	return places
}

// Results returns the result of each root, once the solver is done.
func (s *Stored) Results(ctx context.Context) ([]Result, error) {
	functions, err := s.replay.Functions()
	if err != nil {
		return nil, err
	}
	return s.matrix.results(ctx, functions, s.job.options.Jobs)
}

// Stats describes the work so far.
func (s *Stored) Stats() Stats { return s.job.stats }
