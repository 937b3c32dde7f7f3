package main

import (
	"context"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/equations/factorized"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

func basisCommand() *cli.Command {
	var own familySource
	var integrands sources
	var isFactorized bool
	runner := newRunner()
	factorizedFlag := switchFlag("factorized", "list masters for which no denominator mixes d with invariants, ready for --masters", &isFactorized)
	return &cli.Command{
		Name:  "basis",
		Usage: "print the definitions of the basis integrals, or the masters of your own families or integrands",
		Flags: slices.Concat([]cli.Flag{factorizedFlag}, own.flags(), own.integrandFlags(), integrands.flags(), runner.searchFlags()),
		Action: func(c *cli.Context) error {
			if len(own.LoopMomenta) > 0 && len(integrands) == 0 {
				return usagef("--loop-momenta needs integrands: give them as arguments, or with -i FILE")
			}
			if isFactorized && own.Masters != "" {
				return usagef("--factorized chooses the masters itself, and does not go with --masters")
			}
			if !own.isUsed() && len(integrands) == 0 {
				return output.WriteBasis(c.App.Writer, paper.RuleSet().WholeBasis())
			}
			return listMasters(c.Context, c.App.Writer, &own, integrands, isFactorized, runner)
		},
	}
}

func listMasters(ctx context.Context, w io.Writer, own *familySource, integrands sources, isFactorized bool, runner *runner) error {
	if err := runner.settle(); err != nil {
		return err
	}
	in, err := own.read(integrands)
	if err != nil {
		return err
	}
	families := in.Families()
	var asked []catalog.Family
	for _, family := range families.Own() {
		if _, err := families.Group(family); err != nil {
			return usageError{err}
		}
		asked = append(asked, family)
	}
	if isFactorized {
		return listFactorized(ctx, w, families, asked, runner)
	}
	var masters [][]feynman.Master
	_, err = runner.run(ctx, func(ctx context.Context, options workdir.Options) (_ workdir.Stats, err error) {
		masters, err = engine.Masters(ctx, families, asked, options.Options)
		return workdir.Stats{}, err
	})
	if err != nil {
		return err
	}
	return output.WriteMasters(w, asked, masters)
}

func listFactorized(ctx context.Context, w io.Writer, families *catalog.Catalog, asked []catalog.Family, runner *runner) error {
	var good *factorized.Basis
	_, err := runner.run(ctx, func(ctx context.Context, options workdir.Options) (_ workdir.Stats, err error) {
		good, err = factorized.Search(ctx, families, options.Options)
		return workdir.Stats{}, err
	})
	if err != nil {
		return err
	}
	if len(good.Mixed) > 0 {
		runner.note("mixed denominators are left in the sectors that the list names first")
	}
	return output.WriteFactorized(w, asked, good.Masters, good.Mixed)
}
