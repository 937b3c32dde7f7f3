package main

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/write/ruletable"
)

// A ruleListing is one run of the rules command.
type ruleListing struct {
	names       []string
	destination destination
	format      tableFormat // nil leaves it to the path
}

type tableFormat func(*ruletable.Table) string

func rulesCommand() *cli.Command {
	l := &ruleListing{}
	return &cli.Command{
		Name:      "rules",
		Usage:     "print a family's identities and rules, with the paper's equation numbers",
		UsageText: programName + " rules [flags] FAMILY",
		Description: "FAMILY is a built-in family, such as Ib or I2. Each rule is printed with its conditions and with\n" +
			"the relation that the program derives for it, in the paper's operator notation.",
		Flags: []cli.Flag{
			valueFlag("output", "write to `FILE`, whole or not at all (default: standard output)", store(&l.destination.path, parsePath), "o"),
			valueFlag("format", "write in `FORMAT`: text or latex (default: latex if -o ends in .tex, else text)", store(&l.format, parseTableFormat)),
			operands(collect(&l.names)),
		},
		Action: func(c *cli.Context) error { return l.run(c.Context) },
	}
}

var parseTableFormat = oneOf(map[string]tableFormat{"text": (*ruletable.Table).Text, "latex": (*ruletable.Table).LaTeX}, "give text or latex")

func (l *ruleListing) run(ctx context.Context) error {
	if len(l.names) != 1 {
		return usagef("rules takes one family, not %d", len(l.names))
	}
	family, err := builtinFamily(strings.TrimSpace(l.names[0]))
	if err != nil {
		return err
	}
	format, err := l.chosenFormat()
	if err != nil {
		return err
	}
	if err := l.destination.check(nil); err != nil {
		return err
	}
	return l.destination.writeText(ctx, format(ruletable.Of(paper.RuleSet(), family)))
}

// chosenFormat refuses to guess for a name that promises another format, such as rules.pdf.
func (l *ruleListing) chosenFormat() (tableFormat, error) {
	if l.format != nil {
		return l.format, nil
	}
	switch strings.ToLower(filepath.Ext(l.destination.path)) {
	case "", ".txt":
		return (*ruletable.Table).Text, nil
	case ".tex":
		return (*ruletable.Table).LaTeX, nil
	}
	return nil, usagef("rules are text or LaTeX, so give -o a name that ends in .txt or .tex, or give --format")
}

func builtinFamily(name string) (*rules.Family, error) {
	family, err := paper.RuleSet().FamilyCalled(name)
	if err != nil {
		return nil, usageError{err}
	}
	if family != nil && family.Loops > paper.RuleSet().MaxLoops() {
		return nil, usagef("the paper has no rules for %s: they are found when an integral needs them", family.Name)
	}
	if family != nil {
		return family, nil
	}
	var known []string
	for _, f := range paper.RuleSet().Families {
		known = append(known, f.ID)
	}
	return nil, usagef("%q is no built-in family; those are %s, and your own are reduced by their rules", name, strings.Join(known, ", "))
}
