package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

// An OpenTerm is a non-zero multiple of a master. The variables are d and then the invariants, in the order of their names.
type OpenTerm struct {
	Master      feynman.Master
	Coefficient multivariate.Function
}

// ReduceRecordedOpen is [ReduceRecorded] for a recorder that uses found rules alone, on lines with some invariants.
func ReduceRecordedOpen(ctx context.Context, record walk.Recorder, options Options) ([][]OpenTerm, error) {
	m, r, err := recordOpen(ctx, record, options)
	if err != nil {
		return nil, err
	}
	functions, err := r.OpenFunctions(ctx, func(context.Context, *multivariate.Box, []graph.Output) error { return nil })
	if tooLarge, ok := errors.AsType[*multivariate.TooLargeError](err); ok {
		return nil, fmt.Errorf("%w: the coefficients need about %v", ErrMemory, memory.Size(tooLarge.Need))
	} else if err != nil {
		return nil, err
	}
	results := make([][]OpenTerm, len(m.rows))
	for i, row := range m.rows {
		for k, leaf := range row.leaves {
			if f := functions[int(row.first)+k]; !f.IsZero() {
				results[i] = append(results[i], OpenTerm{m.leaves[leaf].Master, f})
			}
		}
	}
	return results, nil
}

// A SampledTerm is the residues of the coefficient of a master.
type SampledTerm struct {
	Master feynman.Master
	Values ff.Block
}

// A Sampler returns the terms of each root at a block of points, and the lanes whose point is singular.
type Sampler func(field ff.Field, points ...ff.Block) (terms [][]SampledTerm, singular ff.Mask, err error)

// SampleRecorded is [ReduceRecordedOpen] for a search that needs only residues, and whose outcome is checked later.
func SampleRecorded(ctx context.Context, record walk.Recorder, options Options) (Sampler, error) {
	m, r, err := recordOpen(ctx, record, options)
	if err != nil {
		return nil, err
	}
	sample := r.Sampler(ctx)
	return func(field ff.Field, points ...ff.Block) ([][]SampledTerm, ff.Mask, error) {
		values, singular, err := sample(field, points)
		if err != nil {
			return nil, 0, err
		}
		terms := make([][]SampledTerm, len(m.rows))
		for i, row := range m.rows {
			for k, leaf := range row.leaves {
				terms[i] = append(terms[i], SampledTerm{m.leaves[leaf].Master, values[int(row.first)+k]})
			}
		}
		return terms, singular, nil
	}, nil
}

func recordOpen(ctx context.Context, record walk.Recorder, options Options) (*matrix, *replay.Replay, error) {
	j := newJob(ctx, new(rules.RuleSet), dim.D.Dimension(), options)
	roots, err := record(j.walker)
	if err != nil {
		return nil, nil, err
	}
	m := newMatrix(j.walker.Graph, roots)
	r, err := j.replay(&m.outputs)
	return m, r, err
}
