package main

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/equations"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

func equationsCommand() *cli.Command {
	var own familySource
	var integrands sources
	var to destination
	var operators recursion.Operators
	runner := newRunner()
	addInvariants := func(text string) error {
		for name := range strings.SplitSeq(text, ",") {
			if name = strings.TrimSpace(name); name == "" {
				return errors.New("give names of invariants, as in s,t")
			}
			operators.By = append(operators.By, name)
		}
		return nil
	}
	addShift := func(text string) error {
		step, err := wholeNumber(-operator.MaxShift, operator.MaxShift)(text)
		operators.Shifts = append(operators.Shifts, step)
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
			to.variableFlag(),
		}, own.flags(), own.integrandFlags(), integrands.flags(), own.variableFlags(), to.fileFlags(), runner.flags()),
		Action: func(c *cli.Context) error { return writeEquations(c.Context, &own, integrands, operators, &to, runner) },
	}
}

func writeEquations(ctx context.Context, own *familySource, integrands sources, operators recursion.Operators, to *destination, runner *runner) error {
	if len(operators.By)+len(operators.Shifts) == 0 {
		return usagef("equations needs --by INVARIANTS or --shift N")
	}
	if (len(own.LoopMomenta) > 0) != (len(integrands) > 0) {
		return usagef("--loop-momenta and integrands go together; give those as arguments, or with -i FILE")
	}
	if err := cmp.Or(runner.settle(), to.check(slices.Concat(integrands, own.files()))); err != nil {
		return err
	}
	if to.asksForEp {
		own.Epsilon = cmp.Or(own.Epsilon, "ep")
	}
	opened, err := source.OpenWithInvariants(paper.RuleSet(), source.Settings(own.settings(runner.note)))
	if err != nil {
		return err
	}
	in := (*recursion.Input)(opened)
	if err := integrands.readInto(in); err != nil {
		return err
	}
	if err := equations.Check(inside(in).Families(), equations.Operators(operators.By, operators.Shifts)); err != nil {
		return usageError{err}
	}
	var system *recursion.Equations
	_, err = runner.run(ctx, func(ctx context.Context, options workdir.Options) (_ workdir.Stats, err error) {
		system, err = in.Equations(ctx, operators, recursion.Variable(to.form.Variable), publicOptions(options.Options))
		return workdir.Stats{}, err
	})
	if err != nil {
		return err
	}
	return to.write(ctx, system)
}
