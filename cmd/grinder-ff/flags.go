package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/job/workdir"
)

// A setter is a flag's value that is checked and stored as soon as it is read.
type setter func(text string) error

// aliasCopy is what the library sets a flag's other names to. It must not count as a second use.
const aliasCopy = "\x00"

func (s setter) String() string    { return "" }
func (s setter) Serialize() string { return aliasCopy }

func (s setter) Set(text string) error {
	if text == aliasCopy {
		return nil
	}
	return s(text)
}

// valueFlag returns a flag that calls set at each use. In usage, the word in
// back quotes names the value.
func valueFlag(name, usage string, set setter, aliases ...string) *cli.GenericFlag {
	return &cli.GenericFlag{Name: name, Aliases: aliases, Usage: usage, Value: set}
}

// operands returns the flag that a command needs to take arguments. It calls set for each.
func operands(set setter) cli.Flag {
	return &cli.GenericFlag{Name: operandFlag, Hidden: true, Value: set}
}

func switchFlag(name, usage string, target *bool, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Name: name, Aliases: aliases, Usage: usage, Destination: target, DisableDefaultText: true}
}

// store returns a setter that parses a value into target.
func store[T any](target *T, parse func(string) (T, error)) setter {
	return func(text string) (err error) {
		*target, err = parse(text)
		return err
	}
}

// collect returns a setter for a flag that may be repeated.
func collect(list *[]string) setter {
	return func(text string) error {
		*list = append(*list, text)
		return nil
	}
}

func countUpTo(most int) func(string) (int, error) { return wholeNumber(1, most) }

// wholeNumber returns a parser of the decimal numbers in a range.
func wholeNumber(least, most int) func(string) (int, error) {
	return func(text string) (int, error) {
		count, err := strconv.Atoi(text)
		if err != nil || count < least || count > most {
			return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
		}
		return count, nil
	}
}

func parseShard(text string) (workdir.Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	shard, badShard := strconv.Atoi(first)
	shards, badShards := strconv.Atoi(second)
	if badShard != nil || badShards != nil || shard < 1 || shard > shards {
		return workdir.Shard{}, errors.New("give I/N with I from 1 to N, such as 2/4")
	}
	return workdir.Shard{I: shard, N: shards}, nil
}

// parseIsJSON reads the format of a report.
var parseIsJSON = oneOf(map[string]bool{"text": false, "json": true}, "give text or json")

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 to 2^64-1")
	}
	return seed, nil
}

func parsePath(text string) (string, error) {
	if text == "" {
		return "", errors.New("the file name is empty")
	}
	return text, nil
}

// parseIsFound reads the kind of rules.
var parseIsFound = oneOf(map[string]bool{"auto": false, "found": true}, "give auto or found")

// oneOf returns a parser of a few words.
func oneOf[T any](meanings map[string]T, advice string) func(string) (T, error) {
	return func(text string) (T, error) {
		meaning, isKnown := meanings[text]
		if !isKnown {
			return meaning, errors.New(advice)
		}
		return meaning, nil
	}
}
