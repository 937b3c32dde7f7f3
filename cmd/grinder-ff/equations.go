package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/equations"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A derivation is one run of the command equations. Its inputs are integrands, of which only the families matter.
type derivation struct {
	reduction
	by     []string
	shifts []int
}

func equationsCommand() *cli.Command {
	d := &derivation{reduction: reduction{runner: newRunner()}}
	addInvariants := func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name == "" {
				return errors.New("give names of invariants, as in s,t")
			}
			d.by = append(d.by, name)
		}
		return nil
	}
	addShift := func(text string) error {
		step, err := wholeNumber(-operator.MaxShift, operator.MaxShift)(text)
		d.shifts = append(d.shifts, step)
		return err
	}
	return &cli.Command{
		Name:      "equations",
		Usage:     "print the differential equations of the masters, or their recurrences in d",
		UsageText: programName + " equations --families PATH [--by INVARIANTS] [--shift N] [flags]",
		Description: "Each matrix multiplies the column of masters, and is checked before it is printed. Without\n" +
			"families or integrands, the masters are the built-in ones of up to three loops.",
		Flags: slices.Concat([]cli.Flag{
			valueFlag("by", "differentiate by the `INVARIANTS`, as in s,t; repeatable", addInvariants),
			valueFlag("shift", "write the masters at d + `N` in those at d, for an even N; repeatable", addShift),
			d.destination.variableFlag(),
			d.workdirFlag(resumeUsage),
		}, d.families.flags(), d.families.integrandFlags(), d.inputs.flags(), d.families.variableFlags(),
			d.destination.fileFlags(), d.runner.flags(), []cli.Flag{d.statsFlag()}),
		Action: func(c *cli.Context) error { return d.run(c.Context) },
	}
}

// read returns the families as those of an open job.
func (d *derivation) read() (*source.Input, error) {
	if (len(d.families.LoopMomenta) > 0) != (len(d.inputs) > 0) {
		return nil, usagef("--loop-momenta and integrands go together; give those as arguments, or with -i FILE")
	}
	if err := cmp.Or(d.runner.settle(), d.checkOutputPlace(d.workdir), d.destination.check(slices.Concat(d.inputs, d.families.files()))); err != nil {
		return nil, err
	}
	if d.destination.asksForEp {
		d.families.Epsilon = cmp.Or(d.families.Epsilon, "ep")
	}
	in, err := source.OpenWithInvariants(paper.RuleSet(), source.Settings(d.families.settings(d.runner.note)))
	if err != nil {
		return nil, err
	}
	if d.workdir != "" {
		in.KeepSources()
	}
	return in, d.inputs.readInto((*recursion.Input)(in))
}

func (d *derivation) run(ctx context.Context) error {
	began, asked := time.Now(), equations.Operators(d.by, d.shifts)
	if len(asked) == 0 {
		return usagef("equations needs --by INVARIANTS or --shift N")
	}
	in, err := d.read()
	if err != nil {
		return err
	}
	families, variable := in.Families(), d.destination.form.Variable
	if err := equations.Check(families, asked); err != nil {
		return usageError{err}
	}
	report := statistics{inFolder: d.workdir != "", options: d.runner.options, reading: time.Since(began)}
	rounds := &workdir.Rounds{Dir: d.workdir, Input: workdir.Input{Form: d.destination.form, Texts: in.Texts()}, Families: families}
	var system *equations.System
	report.Stats, err = d.runner.run(ctx, func(ctx context.Context, options workdir.Options) (_ workdir.Stats, err error) {
		rounds.Warn = options.Warn
		system, err = equations.Derive(ctx, families, asked, variable, rounds.Reduce, options.Options)
		return rounds.Stats, err
	})
	if err != nil {
		return err
	}
	report.integrals = report.Integrals
	report.variables, report.degrees = append([]string{variable.String()}, families.Invariants()...), rounds.Degrees.ByName(variable, families.Invariants())
	d.destination.resumable = report.inFolder
	return d.finish(report, began, func() error {
		return d.destination.fill(ctx, func(w io.Writer) error {
			return d.destination.chosenFormat().In(families.Notation()).WriteEquations(ctx, w, system, d.runner.options.Jobs)
		})
	})
}
