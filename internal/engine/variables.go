package engine

import (
	"context"
	"errors"
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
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
func ReduceRecordedOpen(ctx context.Context, record walk.Recorder, options Options) ([][]OpenTerm, Stats, error) {
	j := newJob(ctx, new(rules.RuleSet), dim.D.Dimension(), options)
	roots, err := record(j.walker)
	if err != nil {
		return nil, j.stats, err
	}
	m := newMatrix(j.walker.Graph, roots)
	r, err := j.replay(&m.outputs)
	if err != nil {
		return nil, j.stats, err
	}
	functions, err := r.OpenFunctions(ctx, func(context.Context, *multivariate.Box, []graph.Output) error { return nil })
	if tooLarge, ok := errors.AsType[*multivariate.TooLargeError](err); ok {
		return nil, j.stats, fmt.Errorf("%w: the coefficients need about %v", ErrMemory, memory.Size(tooLarge.Need))
	} else if err != nil {
		return nil, j.stats, err
	}
	results := make([][]OpenTerm, len(roots))
	for i, row := range m.rows {
		for k, leaf := range row.leaves {
			if f := functions[int(row.first)+k]; !f.IsZero() {
				results[i] = append(results[i], OpenTerm{m.leaves[leaf].Master, f})
			}
		}
	}
	return results, j.stats, nil
}
