package main

import (
	"cmp"
	"context"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
	"github.com/grinder-ff/grinder-ff/recursion"
)

const noIntegrals = "the input holds no integrals"

// A reduction is one run of a command that reduces its input: reduce, expand or eval.
type reduction struct {
	inputs      sources
	families    familySource
	destination destination
	runner      *runner
	showStats   bool
	workdir     string
	// values is set for expand and eval.
	values *valuation
}

func reduceCommand() *cli.Command {
	r := &reduction{runner: newRunner()}
	onSlurm := &slurmRun{reduction: r}
	return &cli.Command{
		Name:      "reduce",
		Usage:     "write integrals and amplitudes as sums of master integrals, exactly in d",
		UsageText: programName + " reduce [flags] [INTEGRAL...]",
		Description: "An integral is a family's name and its indices in brackets, with numerator powers after a\n" +
			"semicolon; quote it for the shell. '" + programName + " families' lists the families. Without\n" +
			"arguments or -i, integrals are read from standard input. Flags may follow the integrals.",
		Flags: append(r.flags(r.destination.variableFlag(),
			r.workdirFlag(resumeUsage)), onSlurm.flags()...),
		Action: func(c *cli.Context) error {
			if onSlurm.wanted() {
				return onSlurm.run(c)
			}
			if r.workdir != "" {
				return r.resume(c.Context)
			}
			return r.run(c.Context, r.destination.form.Variable, func(table *recursion.Table) error {
				return r.destination.write(c.Context, table)
			})
		},
	}
}

// flags returns a command's own flags, and then those of every reduction.
func (r *reduction) flags(own ...cli.Flag) []cli.Flag {
	return slices.Concat(own, r.inputs.flags(), r.families.flags(), r.families.nameFlags(),
		r.destination.flags(), r.runner.flags(), []cli.Flag{r.statsFlag()})
}

func (r *reduction) statsFlag() cli.Flag {
	return switchFlag("stats", "print sizes and times on standard error", &r.showStats)
}

// read reads the input, and finds the faults that need no reduction.
func (r *reduction) read(ctx context.Context) (*recursion.Input, error) {
	if err := r.prepare(); err != nil {
		return nil, err
	}
	if r.destination.asksForEp {
		r.families.Epsilon = cmp.Or(r.families.Epsilon, "ep")
	}
	var in *recursion.Input
	err := r.runner.withinMemory(ctx, func(context.Context) (err error) {
		in, err = recursion.NewInput(r.families.settings(r.runner.note))
		if err != nil {
			return err
		}
		if r.workdir != "" {
			inside(in).KeepSources()
		}
		if err := r.inputs.readInto(in); err != nil || r.values == nil {
			return err
		}
		return r.readValues(in)
	})
	if err != nil {
		return nil, err
	}
	if in.Len() == 0 {
		r.runner.note(noIntegrals)
	}
	if r.destination.form.Scale {
		for _, note := range scaleNotes(inside(in)) {
			r.runner.note(note)
		}
	}
	if r.values != nil {
		if err := r.checkValues(inside(in)); err != nil {
			return nil, err
		}
		if err := r.openValues(ctx); err != nil {
			return nil, err
		}
	}
	return in, r.checkNotation(inside(in).Families(), inside(in).Statements())
}

// checkNotation finds out before the work how much of the user's notation the format can keep.
func (r *reduction) checkNotation(families *catalog.Catalog, statements []amplitude.Statement) error {
	format := r.destination.chosenFormat().In(families.Notation())
	if note := format.LostNotation(statements); note != "" {
		r.runner.note(note)
	}
	return format.Check(statements, r.destination.form, families.Invariants()...)
}

// run reads the input, reduces it to functions of a variable, and hands the results to write.
func (r *reduction) run(ctx context.Context, variable dim.Variable, write func(*recursion.Table) error) error {
	began := time.Now()
	in, err := r.read(ctx)
	if err != nil {
		return err
	}
	return r.runOn(ctx, in, began, variable, write)
}

// newReport starts the statistics, once the input has been read.
func (r *reduction) newReport(in *recursion.Input, began time.Time) statistics {
	return statistics{integrals: amplitude.CountIntegrals(inside(in).Statements()), options: r.runner.options, reading: time.Since(began)}
}

// runOn is run for an input that has been read.
func (r *reduction) runOn(ctx context.Context, in *recursion.Input, began time.Time, variable dim.Variable, write func(*recursion.Table) error) error {
	report := r.newReport(in, began)
	table, err := r.runner.reduce(ctx, in, recursion.Form{Variable: recursion.Variable(variable), Scale: r.destination.form.Scale})
	if err != nil {
		return err
	}
	report.Stats.Stats = engine.Stats(table.Stats())
	if invariants := inside(in).Families().Invariants(); r.showStats && len(invariants) > 0 {
		report.variables, report.degrees = append([]string{variable.String()}, invariants...), table.Degrees()
	}
	return r.finish(report, began, func() error { return write(table) })
}

// finish writes the results, and then the statistics if they are wanted.
func (r *reduction) finish(report statistics, began time.Time, write func() error) error {
	writingBegan := time.Now()
	if err := write(); err != nil || !r.showStats {
		return err
	}
	report.writing, report.total = time.Since(writingBegan), time.Since(began)
	return report.write(os.Stderr)
}

// prepare finds the faults that need no reading of the input.
func (r *reduction) prepare() error {
	if err := r.runner.settle(); err != nil {
		return err
	}
	if err := r.inputs.defaultToStdin(); err != nil {
		return err
	}
	if r.families.Families != "" || slices.ContainsFunc(r.inputs, func(from origin) bool { return from.path != "" }) {
		memory.PreferHugePages(r.runner.maxMemory) // A few integrals on the command line are mostly done sooner.
	}
	files := slices.Concat(r.inputs, r.families.files())
	if r.values != nil {
		files = append(files, r.values.files...)
	}
	return r.destination.check(files)
}
