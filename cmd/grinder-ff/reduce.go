package main

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/series"
)

// A reduction is one run of a command that reduces its input: reduce, expand or eval.
type reduction struct {
	inputs      sources
	families    familySource
	destination destination
	engine      *engine
	showStats   bool
}

func reduceCommand() *cli.Command {
	r := &reduction{engine: newEngine()}
	return &cli.Command{
		Name:      "reduce",
		Usage:     "write integrals in terms of the basis",
		UsageText: programName + " reduce [flags] [INTEGRAL...]",
		Description: "An integral is a family's name and its indices in brackets, with numerator powers after a\n" +
			"semicolon; quote it for the shell. '" + programName + " families' lists the families. Without\n" +
			"arguments or -i, integrals are read from standard input. Flags may follow the integrals.",
		Flags: r.flags(valueFlag("variable", "write coefficients in `VARIABLE`: d, or eps with d = 4 - 2*eps (default: d)",
			store(&r.destination.form.Variable, amplitude.ParseVariable))),
		Action: func(c *cli.Context) error {
			return r.run(c.Context, r.destination.form, func(results []amplitude.Result) error {
				return r.destination.write(c.Context, results, r.engine.options.Jobs)
			})
		},
	}
}

// flags returns a command's own flags, and then those of every reduction.
func (r *reduction) flags(own ...cli.Flag) []cli.Flag {
	return slices.Concat(own, r.inputs.flags(), []cli.Flag{r.families.flag()}, r.destination.flags(), r.engine.flags(),
		[]cli.Flag{switchFlag("stats", "print sizes and times on standard error", &r.showStats)})
}

// run reads the input, reduces it to the given form, and hands the results to write.
func (r *reduction) run(ctx context.Context, form amplitude.Form, write func([]amplitude.Result) error) error {
	began := time.Now()
	if err := r.prepare(); err != nil {
		return err
	}
	var statements []amplitude.Statement
	err := r.engine.withinMemory(ctx, func(context.Context) error {
		catalog, err := r.families.catalog()
		if err == nil {
			statements, err = r.inputs.read(catalog)
		}
		return err
	})
	if err != nil {
		return err
	}
	if err := r.destination.checkNames(statements); err != nil {
		return err
	}
	if len(statements) == 0 {
		r.engine.note("the input holds no integrals")
	}
	report := statistics{integrals: countIntegrals(statements), options: r.engine.options, reading: time.Since(began)}

	results, stats, err := r.engine.reduce(ctx, statements, form)
	if err != nil {
		return err
	}

	writingBegan := time.Now()
	if err := write(results); err != nil || !r.showStats {
		return err
	}
	report.Stats, report.writing, report.total = stats, time.Since(writingBegan), time.Since(began)
	return report.write(os.Stderr)
}

// runSeries reduces the input, and writes the series or values that the request asks for.
func (r *reduction) runSeries(ctx context.Context, request series.Request) (written *series.Table, err error) {
	err = r.run(ctx, amplitude.Form{Scale: r.destination.form.Scale}, func(results []amplitude.Result) error {
		var table *series.Table
		err := r.engine.withinMemory(ctx, func(ctx context.Context) (err error) {
			table, err = series.Compute(ctx, results, request, r.engine.options.Jobs)
			return err
		})
		if err != nil {
			return err
		}
		written = table
		return r.destination.writeSeries(ctx, table, r.engine.options.Jobs)
	})
	return written, err
}

// prepare finds the faults that need no reading of the input.
func (r *reduction) prepare() error {
	if err := r.engine.settle(); err != nil {
		return err
	}
	if err := r.inputs.defaultToStdin(); err != nil {
		return err
	}
	return r.destination.check(slices.Concat(r.inputs, r.families.files()))
}
