package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/grinder-ff/grinder-ff/internal/input"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// standardStream is the file name that means standard input or output.
const standardStream = "-"

// A source is a file, or else the text of an argument.
type source struct {
	path string
	text string
}

// sources are a command's inputs, in the order of the command line.
type sources []source

func (s *sources) flags() []cli.Flag {
	addFile := func(text string) error {
		path, err := parsePath(text)
		if path == standardStream && slices.Contains(*s, source{path: path}) {
			return errors.New("standard input can be read only once")
		}
		*s = append(*s, source{path: path})
		return err
	}
	addArgument := func(text string) error {
		*s = append(*s, source{text: text})
		return nil
	}
	return []cli.Flag{
		valueFlag("input", "read integrals from `FILE`, one a line; repeatable; - is standard input", addFile, "i"),
		operands(addArgument),
	}
}

// defaultToStdin makes standard input the source if there is none, unless that
// would leave a user waiting at a silent terminal.
func (s *sources) defaultToStdin() error {
	if len(*s) > 0 {
		return nil
	}
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return usagef("no integrals: give them as arguments, with -i FILE, or on standard input (-i - to type them)")
	}
	*s = sources{{path: standardStream}}
	return nil
}

// contain reports whether the file is one of the sources, under any name.
func (s sources) contain(file fs.FileInfo) bool {
	return slices.ContainsFunc(s, func(from source) bool {
		info, err := os.Stat(from.path)
		if from.path == standardStream {
			info, err = os.Stdin.Stat()
		}
		return err == nil && os.SameFile(info, file)
	})
}

func (s sources) read() ([]topologies.Integral, error) {
	var all []topologies.Integral
	arguments := 0
	for _, from := range s {
		var integrals []topologies.Integral
		var err error
		if from.path != "" {
			integrals, err = readFile(from.path)
		} else {
			arguments++
			integrals, err = readArgument(fmt.Sprintf("<argument %d>", arguments), from.text)
		}
		if err != nil {
			return nil, err
		}
		all = append(all, integrals...)
	}
	return all, nil
}

func readArgument(name, text string) ([]topologies.Integral, error) {
	integrals, err := input.Read(name, strings.NewReader(text))
	if err != nil {
		if _, statErr := os.Stat(text); statErr == nil || text == standardStream {
			return nil, fmt.Errorf("%w; to read a file, write -i %s", err, text)
		}
	} else if len(integrals) == 0 {
		return nil, &input.Error{Source: name, Line: 1, Column: 1, Cause: "the argument holds no integral"}
	}
	return integrals, err
}

func readFile(path string) (integrals []topologies.Integral, err error) {
	name, file := "<stdin>", os.Stdin
	if path != standardStream {
		name = path
		if file, err = os.Open(path); err == nil {
			defer func() { _ = file.Close() }() // It was only read.
		}
	}
	if err == nil {
		integrals, err = input.Read(name, file)
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", name, pathError.Err)
	}
	return integrals, err
}
