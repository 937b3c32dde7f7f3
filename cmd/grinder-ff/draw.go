package main

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
	"github.com/grinder-ff/grinder-ff/internal/write/drawing"
)

// A drawSettings is one run of the draw command.
type drawSettings struct {
	subjects    []string
	destination destination
	families    familySource
	inputs      sources
}

func drawCommand() *cli.Command {
	d := &drawSettings{}
	return &cli.Command{
		Name:      "draw",
		Usage:     "draw a family, an integral or a basis integral as SVG",
		UsageText: programName + " draw [flags] WHAT",
		Description: "WHAT is the name of a family or of a basis integral, or an integral as for reduce. The heavy line\n" +
			"is doubled, massive lines are thick, each red dot is one more power, and absent lines are shrunk.\n" +
			"With --loop-momenta, WHAT may be an integrand, or a master of the integrands or results that -i gives.",
		Flags: slices.Concat([]cli.Flag{
			valueFlag("output", "write to `FILE`, whole or not at all (default: standard output)", store(&d.destination.path, parseSVGPath), "o"),
			operands(collect(&d.subjects)),
			valueFlag("input", "read the integrands or results that name a master from `FILE`; repeatable", d.inputs.addFile, "i"),
		}, d.families.flags(), d.families.integrandFlags()),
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
	if err := d.destination.check(slices.Concat(d.inputs, d.families.files())); err != nil {
		return err
	}
	in, err := d.families.read(d.inputs)
	if err != nil {
		return err
	}
	read := readIntegral
	if len(d.families.LoopMomenta) > 0 {
		read = func(families *catalog.Catalog, text string) (catalog.Integral, error) {
			if integral, err := readIntegral(families, text); err == nil && in.Definition(text) == "" {
				return integral, nil
			}
			return readMasterOfIntegrands(ctx, in, text)
		}
	}
	picture, err := drawing.Of(paper.RuleSet(), in.Families(), d.subjects[0], read)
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

// readMasterOfIntegrands reads an integrand, or the name that the input defines as one or would give to a master.
func readMasterOfIntegrands(ctx context.Context, in *source.Input, text string) (catalog.Integral, error) {
	text = cmp.Or(in.Definition(text), text)
	name := strings.Join(strings.Fields(text), "")
	if family, _, _ := strings.Cut(name, "("); termmap.IsFamilyName(family) && !strings.Contains(text, "=") {
		return findMaster(ctx, in.Families(), name)
	}
	integrals, err := in.ReadIntegrands("<argument 1>", text)
	if err == nil && len(integrals) != 1 {
		err = usagef("draw takes one integrand, not %d", len(integrals))
	}
	if err != nil {
		return catalog.Integral{}, err
	}
	return integrals[0], nil
}

func findMaster(ctx context.Context, families *catalog.Catalog, name string) (catalog.Integral, error) {
	var asked []catalog.Family
	for _, family := range families.Own() {
		if family.Definition.FromIntegrands {
			asked = append(asked, family)
		}
	}
	lists, err := engine.Masters(ctx, families, asked, engine.Options{})
	for _, master := range slices.Concat(lists...) {
		for element := range master.Factors() {
			if integral, isIntegral := catalog.IntegralOf(element); isIntegral && element.Name == name {
				return integral, nil
			}
		}
	}
	return catalog.Integral{}, cmp.Or(err, usagef("%.60s is no master of the input; give its integrand, or with -i the results that define it", name))
}
