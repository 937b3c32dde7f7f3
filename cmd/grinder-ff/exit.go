package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/write/output"
)

const (
	exitFailure     = 1
	exitBadInput    = 2
	exitShortSeries = 3
	exitIncomplete  = 4
)

// A usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// exit ends the process as err calls for.
func exit(err error) {
	if err == nil {
		os.Exit(0)
	}
	notef("%v", err)
	if stop, ok := errors.AsType[interruption](err); ok {
		stop.endProcess()
	}
	os.Exit(exitCode(err))
}

func exitCode(err error) int {
	_, badUsage := errors.AsType[usageError](err)
	_, badText := errors.AsType[*input.Error](err)
	_, badName := errors.AsType[*output.NameError](err)
	_, badHelpTopic := errors.AsType[cli.ExitCoder](err)
	_, badFolder := errors.AsType[*workdir.RefusalError](err)
	_, badSetting := errors.AsType[*source.SettingError](err)
	_, badFamily := errors.AsType[*custom.RefusalError](err)
	_, badValue := errors.AsType[*entry.Error](err)
	if badValue || badFamily || badFolder || badSetting || badUsage || badText || badName || badHelpTopic {
		return exitBadInput
	}
	if _, short := errors.AsType[shortSeriesError](err); short {
		return exitShortSeries
	}
	if _, incomplete := errors.AsType[*workdir.IncompleteError](err); incomplete {
		return exitIncomplete
	}
	return exitFailure
}

// notef writes one line to standard error.
func notef(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "%s: %s\n", programName, fmt.Sprintf(format, args...))
}
