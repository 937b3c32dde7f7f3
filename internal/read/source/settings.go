package source

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/read/kira"
)

// Settings say how a job is read.
type Settings struct {
	// Families is the path of the user's families, or empty.
	Families string
	// Set has lists such as "s=1,t=-3/7", which give values to the families' invariants.
	Set []string
	// Masters is the path of a list of preferred masters, or empty.
	Masters string
	// Positive has lists such as "lam,Delta" of the families' symbols that are positive.
	Positive []string
	// TopSectors replace the top sectors of the families. Each entry is a list such as "box=15,b11101".
	TopSectors []string
	// Dimension, Epsilon and Energy are the user's names for d, ε and the residual energy w, or empty.
	Dimension, Epsilon, Energy string
	// PlainSymbols makes pi, Pi, pi_, EulerGamma and mu free symbols, as the flag --plain-symbols does.
	PlainSymbols bool
	// AllPrints keeps and numbers the prints of a name that a FORM log repeats, as the flag --all-prints does.
	AllPrints bool
	// LoopMomenta has lists such as "k1,k2". With them, the input may hold integrands.
	LoopMomenta []string
	// Loops is the number of loops in every integrand, as for the flag --loops. A term with fewer loop momenta is then 0.
	// With 0, a statement has the loop momenta that occur in it.
	Loops int
	// Kinematics is the path of a file in Kira's format that fixes the scalar products of external vectors, or empty.
	Kinematics string
	// NameByLines names each master of integrands by its lines alone, as the flag --name-by-lines does.
	NameByLines bool
	// Note, if set, is told once about each thing that had to be assumed.
	Note func(string)
}

// Files returns the files that the settings make a job read.
func (s Settings) Files() []string {
	if s.Families == "" && s.Kinematics == "" {
		return slices.DeleteFunc([]string{s.Masters}, func(path string) bool { return path == "" })
	}
	files := s.locate()
	return []string{files.Families, files.Kinematics, s.Masters}
}

func (s Settings) locate() (files kira.Files) {
	if s.Families != "" {
		files = kira.Locate(s.Families)
	}
	files.Kinematics = cmp.Or(s.Kinematics, files.Kinematics)
	return files
}

// A SettingError is a mistake in the settings themselves, and not in a file that they name.
type SettingError struct{ Cause string }

func (e *SettingError) Error() string { return e.Cause }

func settingErrorf(format string, arguments ...any) error {
	return &SettingError{fmt.Sprintf(format, arguments...)}
}
