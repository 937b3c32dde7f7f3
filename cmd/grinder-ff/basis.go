package main

import (
	"context"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

func basisCommand() *cli.Command {
	var own familySource
	runner := newRunner()
	return &cli.Command{
		Name:  "basis",
		Usage: "print the definitions of the basis integrals, or the masters of your own families",
		Flags: slices.Concat(own.flags(), runner.searchFlags()),
		Action: func(c *cli.Context) error {
			if !own.isUsed() {
				return output.WriteBasis(c.App.Writer, paper.RuleSet().WholeBasis())
			}
			return listMasters(c.Context, c.App.Writer, &own, runner)
		},
	}
}

func listMasters(ctx context.Context, w io.Writer, own *familySource, runner *runner) error {
	if err := runner.settle(); err != nil {
		return err
	}
	families, err := own.read()
	if err != nil {
		return err
	}
	var asked []catalog.Family
	for _, family := range families.Own() {
		if _, err := families.Group(family); err != nil {
			return usageError{err}
		}
		asked = append(asked, family)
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
