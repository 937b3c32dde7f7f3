package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/write/drawing"
)

// A drawSettings is one run of the draw command.
type drawSettings struct {
	subjects    []string
	destination destination
	families    familySource
}

func drawCommand() *cli.Command {
	d := &drawSettings{}
	return &cli.Command{
		Name:      "draw",
		Usage:     "draw a family, an integral or a basis integral as SVG",
		UsageText: programName + " draw [flags] WHAT",
		Description: "WHAT is the name of a family or of a basis integral, or an integral as for reduce. The heavy line\n" +
			"is doubled, massive lines are thick, each red dot is one more power, and absent lines are shrunk.",
		Flags: append([]cli.Flag{
			valueFlag("output", "write to `FILE`, whole or not at all (default: standard output)", store(&d.destination.path, parseSVGPath), "o"),
			operands(collect(&d.subjects)),
		}, d.families.flags()...),
		Action: func(c *cli.Context) error { return d.run(c.Context) },
	}
}

// parseSVGPath refuses a name that promises another format, or that belongs to a file of families.
func parseSVGPath(text string) (string, error) {
	if extension := filepath.Ext(text); extension != "" && !strings.EqualFold(extension, ".svg") {
		return "", errors.New("pictures are SVG, so give a name that ends in .svg")
	}
	return parsePath(text)
}

func (d *drawSettings) run(ctx context.Context) error {
	if len(d.subjects) != 1 {
		return usagef("draw takes one family, integral or basis integral, not %d", len(d.subjects))
	}
	if err := d.destination.check(d.families.files()); err != nil {
		return err
	}
	families, err := d.families.read()
	if err != nil {
		return err
	}
	picture, err := drawing.Of(paper.RuleSet(), families, d.subjects[0], readIntegral)
	if errors.Is(err, drawing.ErrUnknown) {
		return usagef("%w; '%[2]s families' and '%[2]s basis' list the names", err, programName)
	} else if err != nil {
		return usageError{err}
	}
	return d.destination.writeText(ctx, string(picture.SVG()))
}

func readIntegral(families *catalog.Catalog, text string) (catalog.Integral, error) {
	statements, err := input.NewReader(families).Read("<argument 1>", strings.NewReader(text))
	if err != nil {
		return catalog.Integral{}, err
	}
	if len(statements) != 1 || statements[0].Name.Label != "" || strings.Contains(text, "=") {
		return catalog.Integral{}, usagef("draw takes one integral, not a list or a statement")
	}
	return statements[0].Name.Integral, nil
}
