package source

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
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

// parseValues reads lists such as "s=1,t=-3/7".
func parseValues(lists ...string) (catalog.Values, error) {
	values := catalog.Values{}
	for _, list := range lists {
		for item := range strings.SplitSeq(list, ",") {
			name, value, err := parseValue(item)
			if err != nil {
				return nil, err
			}
			if earlier := values[name]; earlier != nil && earlier.Cmp(value) != 0 {
				return nil, settingErrorf("--set gives %s both %s and %s", name, earlier.RatString(), value.RatString())
			}
			values[name] = value
		}
	}
	return values, nil
}

func parseValue(item string) (string, *big.Rat, error) {
	parts := regexp.MustCompile(`^\s*(\w+)\s*=\s*([-+]?\d{1,100})(?:/(\d{1,100}))?\s*$`).FindStringSubmatch(item)
	if parts == nil || !input.IsName(parts[1]) {
		return "", nil, settingErrorf("--set %.60q: give a name and an integer or a fraction, as in s=1,t=-3/7", item)
	}
	name := parts[1]
	if name == "d" || name == "eps" || name == "ep" {
		return "", nil, settingErrorf("--set cannot fix %s, as results are exact in it; 'eval --d' gives values at one dimension", name)
	}
	above, _ := new(big.Int).SetString(parts[2], 10)
	below := big.NewInt(1)
	if parts[3] != "" {
		below.SetString(parts[3], 10)
	}
	if below.Sign() == 0 {
		return "", nil, settingErrorf("--set %s: division by zero", item)
	}
	return name, new(big.Rat).SetFrac(above, below), nil
}

// formatValues writes values in one way, however they were given.
func formatValues(values catalog.Values, rules []string) string {
	items := slices.Clone(rules)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		items = append(items, name+"="+values[name].RatString())
	}
	return strings.Join(items, ",")
}
