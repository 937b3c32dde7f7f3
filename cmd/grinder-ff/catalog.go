package main

import (
	"github.com/urfave/cli/v2"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A familySource is the flags that bring the user's own families: where they are defined, if anywhere,
// the values of their invariants, and the preferred masters.
type familySource struct {
	path, masters string
	set, positive []string
	tops          []string
	loops         []string
	loopCount     int
	kinematics    string
	names         catalog.Names
	allPrints     bool
}

func (s *familySource) flags() []cli.Flag {
	addValues := func(text string) error {
		s.set = append(s.set, text)
		return nil
	}
	addPositive := func(text string) error {
		s.positive = append(s.positive, text)
		return nil
	}
	addTops := func(text string) error {
		s.tops = append(s.tops, text)
		return nil
	}
	return []cli.Flag{
		valueFlag("families", "read your own families from `PATH`: Kira's files, or a script for LiteRed, FIRE or FeynCalc", store(&s.path, parsePath)),
		valueFlag("set", "give `VALUES` to the invariants of your families, as in s=1,t=-3/7; repeatable", addValues),
		valueFlag("positive", "declare that the symbol `NAME` in your families is positive; repeatable", addPositive),
		valueFlag("top-sectors", "replace the top sectors of a family by `SECTORS`, as in box=15,b11101; repeatable", addTops),
		valueFlag("masters", "prefer the integrals in `FILE` as masters of your families", store(&s.masters, parsePath)),
	}
}

// nameFlags are for the commands that read integrals.
func (s *familySource) nameFlags() []cli.Flag {
	addLoops := func(text string) error {
		s.loops = append(s.loops, text)
		return nil
	}
	return []cli.Flag{
		valueFlag("loop-momenta", "read integrands, in the loop momenta `NAMES`, as in k1,k2,k3", addLoops),
		valueFlag("loops", "every integrand has `N` loops, so a term with fewer loop momenta is 0", store(&s.loopCount, countUpTo(shape.MaxLoops))),
		valueFlag("kinematics", "read the external vectors of integrands from Kira's kinematics `FILE`", store(&s.kinematics, parsePath)),
		valueFlag("dimension", "read and write the dimension d as `NAME`, such as D or n", store(&s.names.Dimension, parseWord)),
		valueFlag("epsilon", "read and write eps = (4 - d)/2 as `NAME`, such as Epsilon or e", store(&s.names.Epsilon, parseWord)),
		valueFlag("energy", "call the residual energy of the built-in families `NAME` (default: w)", store(&s.names.Energy, parseWord)),
		switchFlag("plain-symbols", "read pi, Pi, pi_, EulerGamma and mu as free symbols", &s.names.PlainSymbols),
		switchFlag("all-prints", "keep every print of a name in a FORM log, as amp1, amp2 and so on", &s.allPrints),
	}
}

// isUsed reports whether any of the flags for families was given.
func (s *familySource) isUsed() bool {
	return s.path != "" || s.masters != "" || len(s.set) > 0 || len(s.positive) > 0 || len(s.tops) > 0
}

// words returns the flags as they would be typed.
func (s *familySource) words() []string {
	words := []string{"--families", s.path}
	for _, values := range s.set {
		words = append(words, "--set", values)
	}
	for _, name := range s.positive {
		words = append(words, "--positive", name)
	}
	for _, sectors := range s.tops {
		words = append(words, "--top-sectors", sectors)
	}
	if s.masters != "" {
		words = append(words, "--masters", s.masters)
	}
	return words
}

func (s *familySource) settings(note func(string)) recursion.Settings {
	return recursion.Settings{
		Families: s.path, Set: s.set, Masters: s.masters, Positive: s.positive, TopSectors: s.tops, Note: note,
		LoopMomenta: s.loops, Loops: s.loopCount, Kinematics: s.kinematics, AllPrints: s.allPrints,
		Dimension: s.names.Dimension, Epsilon: s.names.Epsilon, Energy: s.names.Energy, PlainSymbols: s.names.PlainSymbols,
	}
}

// read returns the built-in families and the user's.
func (s *familySource) read() (*catalog.Catalog, error) {
	in, err := recursion.NewInput(s.settings(func(message string) { notef("%s", message) }))
	if err != nil {
		return nil, err
	}
	return inside(in).Families(), nil
}

// files returns the files that are read, so that no output replaces them.
func (s *familySource) files() (files sources) {
	for _, path := range source.Settings(s.settings(nil)).Files() {
		files = append(files, origin{path: path})
	}
	return files
}

// inside returns what the steps that the Go API does not offer need of an input.
func inside(in *recursion.Input) *source.Input { return (*source.Input)(in) }
