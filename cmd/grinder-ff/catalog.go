package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A familySource is the flags that bring the user's own families: where they are defined, if anywhere,
// the values of their invariants, and the preferred masters.
type familySource recursion.Settings

func (s *familySource) flags() []cli.Flag {
	return []cli.Flag{
		valueFlag("families", "read your own families from `PATH`: Kira's files, or a script for LiteRed, FIRE or FeynCalc", store(&s.Families, parsePath)),
		valueFlag("set", "give `VALUES` to the invariants of your families, as in s=1,t=-3/7; repeatable", collect(&s.Set)),
		valueFlag("positive", "declare that the symbol `NAME` in your families is positive; repeatable", collect(&s.Positive)),
		valueFlag("top-sectors", "replace the top sectors of a family by `SECTORS`, as in box=15,b11101; repeatable", collect(&s.TopSectors)),
		valueFlag("masters", "prefer the integrals in `FILE` as masters of your families or integrands", store(&s.Masters, parsePath)),
	}
}

// integrandFlags are for the commands that read integrands.
func (s *familySource) integrandFlags() []cli.Flag {
	return []cli.Flag{
		valueFlag("loop-momenta", "read integrands, in the loop momenta `NAMES`, as in k1,k2,k3", collect(&s.LoopMomenta)),
		valueFlag("loops", "every integrand has `N` loops, so a term with fewer loop momenta is 0", store(&s.Loops, countUpTo(shape.MaxLoops))),
		valueFlag("kinematics", "read the external vectors of integrands from Kira's kinematics `FILE`", store(&s.Kinematics, parsePath)),
		switchFlag("name-by-lines", "name each master of integrands by its lines alone (default with several open invariants)", &s.NameByLines),
	}
}

// variableFlags are for the commands that write functions of d.
func (s *familySource) variableFlags() []cli.Flag {
	return []cli.Flag{
		valueFlag("dimension", "read and write the dimension d as `NAME`, such as D or n", store(&s.Dimension, parseWord)),
		valueFlag("epsilon", "read and write eps = (4 - d)/2 as `NAME`, such as Epsilon or e", store(&s.Epsilon, parseWord)),
	}
}

// nameFlags are for the commands that read integrals.
func (s *familySource) nameFlags() []cli.Flag {
	return append(slices.Concat(s.integrandFlags(), s.variableFlags()),
		valueFlag("energy", "call the residual energy of the built-in families `NAME` (default: w)", store(&s.Energy, parseWord)),
		switchFlag("plain-symbols", "read pi, Pi, pi_, EulerGamma and mu as free symbols", &s.PlainSymbols),
		switchFlag("all-prints", "keep every print of a name in a FORM log, as amp1, amp2 and so on", &s.AllPrints),
	)
}

// isUsed reports whether any of the flags for families was given.
func (s *familySource) isUsed() bool {
	return s.Families != "" || s.Masters != "" || len(s.Set) > 0 || len(s.Positive) > 0 || len(s.TopSectors) > 0
}

func (s *familySource) declaresNames() bool {
	return s.Dimension != "" || s.Epsilon != "" || s.Energy != "" || s.PlainSymbols
}

// words returns the flags as they would be typed.
func (s *familySource) words() (words []string) {
	if s.Families != "" {
		words = append(words, "--families", s.Families)
	}
	for _, names := range s.LoopMomenta {
		words = append(words, "--loop-momenta", names)
	}
	if s.Kinematics != "" {
		words = append(words, "--kinematics", s.Kinematics)
	}
	for _, values := range s.Set {
		words = append(words, "--set", values)
	}
	for _, name := range s.Positive {
		words = append(words, "--positive", name)
	}
	for _, sectors := range s.TopSectors {
		words = append(words, "--top-sectors", sectors)
	}
	if s.Masters != "" {
		words = append(words, "--masters", s.Masters)
	}
	return words
}

func (s *familySource) settings(note func(string)) recursion.Settings {
	settings := recursion.Settings(*s)
	settings.Note = note
	return settings
}

// read returns an input with the user's families, and with those that the integrands in some sources make up.
func (s *familySource) read(integrands sources) (*source.Input, error) {
	if len(integrands) > 0 && len(s.LoopMomenta) == 0 {
		return nil, usagef("this command takes no arguments or input but integrands, which need --loop-momenta")
	}
	in, err := recursion.NewInput(s.settings(func(message string) { notef("%s", message) }))
	if err != nil {
		return nil, err
	}
	if err := inside(in).TakeWholeFamilies(); err != nil {
		return nil, err
	}
	return inside(in), integrands.readInto(in)
}

// files returns the files that are read, so that no output replaces them.
func (s *familySource) files() (files sources) {
	for _, path := range source.Settings(*s).Files() {
		files = append(files, origin{path: path})
	}
	return files
}

// inside returns what the steps that the Go API does not offer need of an input.
func inside(in *recursion.Input) *source.Input { return (*source.Input)(in) }
