package main

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A reduction is one run of the reduce command.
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
		Flags: slices.Concat(r.inputs.flags(), []cli.Flag{r.families.flag()}, r.destination.flags(), r.engine.flags(),
			[]cli.Flag{switchFlag("stats", "print sizes and times on standard error", &r.showStats)}),
		Action: func(c *cli.Context) error { return r.run(c.Context) },
	}
}

func (r *reduction) run(ctx context.Context) error {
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

	results, stats, err := r.engine.reduce(ctx, statements, r.destination.form)
	if err != nil {
		return err
	}

	writingBegan := time.Now()
	if err := r.destination.write(ctx, results, r.engine.options.Jobs); err != nil || !r.showStats {
		return err
	}
	report.Stats, report.writing, report.total = stats, time.Since(writingBegan), time.Since(began)
	return report.write(os.Stderr)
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
