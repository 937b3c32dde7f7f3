package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/write/output"
	"github.com/grinder-ff/grinder-ff/topologies"
)

func familiesCommand() *cli.Command {
	var own familySource
	return &cli.Command{
		Name:  "families",
		Usage: "print each family's lines, numerators and scale, or how your own families are reduced",
		Flags: own.flags(),
		Action: func(c *cli.Context) error {
			if !own.isUsed() {
				return output.WriteFamilies(c.App.Writer, slices.Concat(topologies.Families(), topologies.FourLoopFamilies()))
			}
			in, err := own.read(nil)
			if err != nil {
				return err
			}
			return output.WriteMappings(c.App.Writer, in.Families())
		},
	}
}
