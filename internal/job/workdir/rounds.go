package workdir

import (
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

var errDerived = errors.New("the folder is one of 'grinder-ff equations', and only that command can go on with it")

// Rounds reduces statements that the program makes from an input, where each round of them follows from the results
// of the last. Each round is a job. The first has the folder itself, and so claims it for the others.
type Rounds struct {
	// Dir is the work directory. Without one, nothing is kept.
	Dir      string
	Input    Input
	Families *catalog.Catalog
	// Warn is that of [Options].
	Warn func(message string)
	// Stats and Degrees are those of the rounds so far.
	Stats   Stats
	Degrees amplitude.Degrees

	count int
}

// Reduce returns the results of the next round. Its statements must be named for what they are, since a later run
// knows them by their names alone.
func (r *Rounds) Reduce(ctx context.Context, statements []amplitude.Statement, options engine.Options) (results []amplitude.Result, err error) {
	r.count++
	if report := options.Progress; report != nil {
		options.Progress = func(stats engine.Stats) { report(r.Stats.plus(Stats{Stats: stats}).Stats) }
	}
	var stats Stats
	if r.Dir == "" {
		results, stats.Stats, err = engine.Reduce(ctx, r.Families, statements, r.Input.Form, options)
	} else {
		results, stats, err = r.reduceInFolder(ctx, statements, Options{Options: options, Warn: r.Warn})
	}
	if err != nil {
		return nil, err
	}
	stats.Integrals, stats.Completed = amplitude.CountIntegrals(statements), 0
	r.Stats, r.Degrees = r.Stats.plus(stats), r.Degrees.With(results, len(r.Families.Invariants()))
	return results, nil
}

func (r *Rounds) reduceInFolder(ctx context.Context, statements []amplitude.Statement, options Options) ([]amplitude.Result, Stats, error) {
	names := make([]string, len(statements))
	for i := range statements {
		names[i] = statements[i].Name.String()
	}
	in, dir := r.Input, r.Dir
	in.derived = strings.Join(names, "\n")
	if r.count > 1 {
		dir = filepath.Join(realPath(dir), roundsDir, strconv.Itoa(r.count))
	}
	job, err := Plan(ctx, dir, &in, Content{Families: r.Families, Statements: statements}, 1, options)
	if err != nil {
		return nil, Stats{}, err
	}
	results := make([]amplitude.Result, len(statements))
	stats, err := job.Finish(ctx, options, collectorInto(results))
	return results, stats, err
}
