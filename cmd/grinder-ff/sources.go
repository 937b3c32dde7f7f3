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

	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// standardStream is the file name that means standard input or output.
const standardStream = "-"

// An origin is a file, or else the text of an argument.
type origin struct {
	path string
	text string
}

// sources are a command's inputs, in the order of the command line.
type sources []origin

func (s *sources) addFile(text string) error {
	path, err := parsePath(text)
	if path == standardStream && slices.Contains(*s, origin{path: path}) {
		return errors.New("standard input can be read only once")
	}
	*s = append(*s, origin{path: path})
	return err
}

func (s *sources) addArgument(text string) error {
	*s = append(*s, origin{text: text})
	return nil
}

func (s *sources) flags() []cli.Flag {
	return []cli.Flag{
		valueFlag("input", "read integrals and statements from `FILE`; repeatable; - is standard input", s.addFile, "i"),
		operands(s.addArgument),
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
	return slices.ContainsFunc(s, func(from origin) bool {
		info, err := os.Stat(from.path)
		if from.path == standardStream {
			info, err = os.Stdin.Stat()
		}
		return err == nil && os.SameFile(info, file)
	})
}

// readInto adds what the sources say to an input.
func (s sources) readInto(in *recursion.Input) error {
	arguments := 0
	for _, from := range s {
		var err error
		switch from.path {
		case "":
			arguments++
			err = readArgument(in, fmt.Sprintf("<argument %d>", arguments), from.text)
		case standardStream:
			err = in.Read("<stdin>", os.Stdin)
		default:
			err = in.ReadFile(from.path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readArgument(in *recursion.Input, name, text string) error {
	before := in.Len()
	err := in.Read(name, strings.NewReader(text))
	if err != nil {
		if _, statErr := os.Stat(text); statErr == nil || text == standardStream {
			return fmt.Errorf("%w; to read a file, write -i %s", err, text)
		}
	} else if in.Len() == before {
		return &input.Error{Source: name, Line: 1, Column: 1, Cause: "the argument holds no integral"}
	}
	return err
}
