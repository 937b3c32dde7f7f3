// Grinder-ff reduces Feynman integrals to master integrals, exactly in d, and expands them in ε. HQET propagators
// are built in through four loops. For any other family, with any invariants, it finds the rules itself.
//
// Usage:
//
//	grinder-ff reduce [flags] [INTEGRAL...]
//	grinder-ff expand [flags] [INTEGRAL...]
//	grinder-ff eval --d D [flags] [INTEGRAL...]
//	grinder-ff job plan|work|merge|status --workdir DIR [flags]
//	grinder-ff verify [flags]
//	grinder-ff families [flags]
//	grinder-ff basis [flags]
//	grinder-ff equations --families PATH --by INVARIANTS [flags]
//	grinder-ff draw [flags] WHAT
//	grinder-ff rules [flags] FAMILY
//	grinder-ff completion bash|zsh|fish
//	grinder-ff manual
//
// docs/cli.md describes the flags, the formats and the exit codes.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/sys/memory"
)

const programName = "grinder-ff"

func main() {
	memory.TuneCollector()
	ctx := cancelOnSignal()
	exit(abandonOnCancel(ctx, cleanUpTime, func() error { return run(ctx, os.Args[1:]) }))
}

// commands lists every command. Each has a file of its own.
func commands() []*cli.Command {
	return []*cli.Command{
		reduceCommand(),
		expandCommand(),
		evalCommand(),
		jobCommand(),
		verifyCommand(),
		familiesCommand(),
		basisCommand(),
		equationsCommand(),
		drawCommand(),
		rulesCommand(),
		completionCommand(),
		manualCommand(),
	}
}

// rootCommand describes the program as a whole.
func rootCommand() *cli.Command {
	return &cli.Command{
		Name:        programName,
		HelpName:    programName,
		Usage:       "reduce Feynman integrals exactly in d and the invariants: HQET through four loops, and any family of your own",
		UsageText:   programName + " COMMAND [flags] [arguments]",
		Flags:       []cli.Flag{versionFlag()},
		Subcommands: commands(),
	}
}

func run(ctx context.Context, args []string) error {
	root := rootCommand()
	app := &cli.App{
		Name:           root.Name,
		HelpName:       root.HelpName,
		Usage:          root.Usage,
		UsageText:      root.UsageText,
		Flags:          root.Flags,
		Commands:       root.Subcommands,
		Action:         withVersion(noCommand),
		OnUsageError:   asUsageError,
		ExitErrHandler: func(*cli.Context, error) {}, // Only main exits.
	}
	app.Setup() // If it came after equip, it would put the program's name before each HelpName again.
	equip(root)
	args, err := normalizeArguments(root, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, append([]string{programName}, args...))
}

// equip gives the commands below parent what all have in common.
func equip(parent *cli.Command) {
	for _, command := range parent.Subcommands {
		command.HelpName = parent.HelpName + " " + command.Name
		command.Flags = append(command.Flags, versionFlag())
		command.Action = withVersion(command.Action)
		command.OnUsageError = asUsageError
		command.HideHelpCommand = true
		equip(command)
	}
}

func noCommand(c *cli.Context) error {
	if c.Args().Present() {
		return usagef("unknown command %q; '%s --help' lists the commands", c.Args().First(), programName)
	}
	c.App.Writer = c.App.ErrWriter
	if err := cli.ShowAppHelp(c); err != nil {
		return err
	}
	return usagef("no command given")
}

func versionFlag() cli.Flag {
	return &cli.BoolFlag{Name: "version", Usage: "print the version", DisableDefaultText: true}
}

// withVersion lets --version take the place of an action.
func withVersion(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		for _, level := range c.Lineage() {
			if level.Bool("version") {
				_, err := fmt.Fprintln(c.App.Writer, programName, version())
				return err
			}
		}
		return action(c)
	}
}
