package main

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// operandFlag names the hidden flag through which a command gets its operands.
// No one can type it, since an argument cannot hold a NUL.
const operandFlag = "operand\x00"

// sbatchFlag names the one flag whose values look like flags.
const sbatchFlag = "sbatch"

// normalizeArguments rewrites a command's arguments so that flags may follow
// operands. The library stops reading flags at the first operand, so each
// operand becomes a value of operandFlag, which also keeps its place among the
// flags. Each flag gets its main name, since the library refuses a mix of names.
func normalizeArguments(command *cli.Command, args []string) ([]string, error) {
	var normal []string
	flagsEnded := false
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--" && !flagsEnded:
			flagsEnded = true
		case len(arg) > 1 && arg[0] == '-' && !flagsEnded:
			flag, rest, err := normalizeFlag(command, arg, args)
			if err != nil {
				return nil, err
			}
			normal, args = append(normal, flag), rest
		case command.Command(arg) != nil:
			rest, err := normalizeArguments(command.Command(arg), args)
			return slices.Concat(normal, []string{arg}, rest), err
		case len(command.Subcommands) > 0: // "help", or a mistake
			return slices.Concat(normal, []string{"--", arg}, args), nil
		case findFlag(command, operandFlag) == nil:
			return nil, usagef("%s takes no arguments, but got %q", command.Name, arg)
		default:
			normal = append(normal, "--"+operandFlag+"="+arg)
		}
	}
	return normal, nil
}

// normalizeFlag returns arg as "--name" or "--name=value", and the arguments left after its value.
func normalizeFlag(command *cli.Command, arg string, args []string) (normal string, rest []string, err error) {
	typed, value, hasValue := strings.Cut(arg, "=")
	if len(arg) > 2 && strings.Trim(arg[2:], "0123456789") == "" { // as in -j8
		typed, value, hasValue = arg[:2], arg[2:], true
	}
	flag := findFlag(command, strings.TrimPrefix(typed[1:], "-"))
	if flag == nil {
		return "", nil, usagef("unknown flag %q; '%s --help' lists the flags", typed, cmp.Or(command.HelpName, programName))
	}
	normal = "--" + flag.Names()[0]
	_, isSwitch := flag.(*cli.BoolFlag)
	switch {
	case hasValue:
		return normal + "=" + value, args, nil
	case isSwitch:
		return normal, args, nil
	case len(args) == 0 || strings.HasPrefix(args[0], "--") && normal != "--"+sbatchFlag:
		return "", nil, usagef("%s needs a value", typed)
	}
	return normal + "=" + args[0], args[1:], nil
}

func findFlag(command *cli.Command, name string) cli.Flag {
	for _, flag := range append([]cli.Flag{cli.HelpFlag}, command.Flags...) {
		if slices.Contains(flag.Names(), name) {
			return flag
		}
	}
	return nil
}

// asUsageError marks the library's complaint about a value, and gives the flag its two dashes.
func asUsageError(_ *cli.Context, err error, _ bool) error {
	return usagef("%s", strings.Replace(err.Error(), `" for flag -`, `" for --`, 1))
}
