package main

import (
	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/output"
	"github.com/grinder-ff/grinder-ff/topologies"
)

func familiesCommand() *cli.Command {
	return &cli.Command{
		Name:  "families",
		Usage: "print each family's lines, numerators and scale",
		Action: func(c *cli.Context) error {
			return output.WriteFamilies(c.App.Writer, topologies.Families())
		},
	}
}
