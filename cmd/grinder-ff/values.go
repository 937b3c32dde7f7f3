package main

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/sys/progress"
	"github.com/grinder-ff/grinder-ff/internal/values/given"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A valuation is what expand and eval add to a reduction.
type valuation struct {
	// request is the kind of series or number that the command makes of the results.
	request      series.Request
	masters      recursion.Valuation
	neededOrders bool
	workdir      string
	share        sharing
	onSlurm      slurmRun
	// files have the user's own values of masters.
	files sources
}

func (v *valuation) flags() []cli.Flag {
	return slices.Concat([]cli.Flag{
		valueFlag("values", "take your own formulas and series for masters from `FILE`; repeatable", v.files.addFile),
		switchFlag("keep-masters", "leave the masters without a built-in formula as symbols", &v.masters.KeepMasters),
		switchFlag("needed-orders", "print the last power of eps that is needed of each master, and compute none", &v.neededOrders),
		valueFlag("workdir", "keep the work on computed masters in the folder `DIR`, so that the same command goes on where it stopped", store(&v.workdir, parsePath)),
	}, v.share.flags(), v.onSlurm.flags())
}

// readValues reads the user's values, once the integrals have been read.
func (r *reduction) readValues(in *recursion.Input) (err error) {
	for _, from := range r.values.files {
		switch {
		case from.path != standardStream:
			err = inside(in).ReadValuesFile(from.path)
		case slices.Contains(r.inputs, from):
			err = usagef("standard input cannot give both the integrals and --values")
		default:
			err = in.ReadValues("<stdin>", os.Stdin)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkValues refuses the input that the command could not expand or evaluate.
func (r *reduction) checkValues(in *source.Input) error {
	request := &r.values.request
	request.PlainSymbols = r.families.PlainSymbols
	if err := request.Check(in.Statements()); err != nil {
		return usagef("%v", err)
	}
	if err := request.CheckEpsilon(in.HasEpsilon()); err != nil {
		return usagef("%v", err)
	}
	if scale := request.ExpandedScale(in.Statements()); scale != "" {
		r.runner.note("powers of " + scale + " are expanded into logarithms; to keep them as factors, give --plain-symbols")
	}
	return given.Check(in.Values(), *request)
}

// openValues makes the folder of --workdir, before any work is done.
func (r *reduction) openValues(ctx context.Context) (err error) {
	if r.values.workdir == "" {
		return nil
	}
	if err := r.checkOutputPlace(r.values.workdir); err != nil {
		return err
	}
	r.values.masters.Folder, err = workdir.Values(ctx, r.values.workdir)
	return err
}

// runValues reduces the input, and writes the series or numbers that compute makes of the results.
// With --needed-orders it writes the orders that the expansion needs, and returns no values.
func (r *reduction) runValues(ctx context.Context, expansion recursion.Expansion, compute valueFunc) (written *recursion.Values, err error) {
	if r.values.share.isWanted() || r.values.onSlurm.wanted() {
		return nil, r.shareValues(ctx, compute)
	}
	if r.values.neededOrders {
		return nil, r.writeNeededOrders(ctx, expansion)
	}
	began := time.Now()
	in, err := r.read(ctx)
	if err != nil {
		return nil, err
	}
	if expansion.Digits == 0 && inside(in).SuitsOrders() {
		return r.expandAtOnce(ctx, in, began, expansion)
	}
	err = r.runOn(ctx, in, began, dim.D, func(table *recursion.Table) error {
		values, err := r.computeValues(ctx, table, compute)
		if err != nil {
			return err
		}
		written = values
		return r.destination.write(ctx, values)
	})
	if err == nil && written.Shortfall() != "" {
		err = shortSeriesError{errors.New(written.Shortfall())}
	}
	return written, err
}

// computeValues runs compute within the memory limit. A progress bar appears once a master is being computed.
func (r *reduction) computeValues(ctx context.Context, table *recursion.Table, compute valueFunc) (*recursion.Values, error) {
	masters := r.values.masters
	// The rest of the limit lets a computation stop before the whole run must.
	masters.ProcessMemory = uint64(r.runner.maxMemory) / 100 * 80
	var bar *progress.Bar
	if !r.runner.quiet {
		bar = progress.Start(os.Stderr)
	}
	if bar != nil {
		bar.SetStatus("values")
		masters.Progress = func(status string, completed float64) {
			bar.SetStatus(status)
			bar.SetCompleted(completed)
		}
	}
	var values *recursion.Values
	err := r.runner.withinMemory(ctx, func(ctx context.Context) (err error) {
		values, err = compute(ctx, table.With(masters))
		return err
	})
	bar.Stop()
	if err != nil {
		return nil, err // Abandoned work may still write to values.
	}
	r.noteCauses(values)
	return values, nil
}

func (r *reduction) noteCauses(values *recursion.Values) {
	if !r.values.masters.KeepMasters {
		for _, cause := range values.Causes() {
			r.runner.note(cause)
		}
	}
}

// expandAtOnce writes exact series, for which no master is computed, without a table of the whole coefficients.
func (r *reduction) expandAtOnce(ctx context.Context, in *recursion.Input, began time.Time, expansion recursion.Expansion) (*recursion.Values, error) {
	report := r.newReport(in, began)
	var values *recursion.Values
	stats, err := r.runner.run(ctx, func(ctx context.Context, options workdir.Options) (workdir.Stats, error) {
		expanded, stats, err := in.Expand(ctx, recursion.Form{Scale: r.destination.form.Scale}, expansion, r.values.masters, publicOptions(options.Options))
		values = expanded
		return workdir.Stats{Stats: engine.Stats(stats)}, err
	})
	if err != nil {
		return nil, err // Abandoned work may still write to values.
	}
	r.noteCauses(values)
	report.Stats = stats
	return values, r.finish(report, began, func() error { return r.destination.write(ctx, values) })
}

func (r *reduction) writeNeededOrders(ctx context.Context, expansion recursion.Expansion) error {
	format := r.destination.chosenFormat()
	if err := format.CheckNeeds(); err != nil {
		return usagef("%v", err)
	}
	return r.run(ctx, dim.D, func(table *recursion.Table) error {
		return r.destination.fill(ctx, func(w io.Writer) error {
			return table.With(r.values.masters).WriteNeededOrders(ctx, w, format.String(), expansion)
		})
	})
}
