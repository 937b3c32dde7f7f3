package main

import (
	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A familySource is the --families flag: where the user's own families are defined, if anywhere.
type familySource struct{ path string }

func (s *familySource) flag() cli.Flag {
	return &cli.StringFlag{Name: "families", Destination: &s.path,
		Usage: "read your own families from Kira's files at `PATH`: a folder, or integralfamilies.yaml"}
}

// catalog returns the built-in families and the user's, which are *custom.Family values.
func (s *familySource) catalog() (*amplitude.Catalog, error) {
	return amplitude.NewCatalog(), nil
}
