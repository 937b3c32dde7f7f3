package source

import (
	"cmp"
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Open reads the families and the preferred masters, and declares the names.
func Open(ruleSet *rules.RuleSet, settings Settings) (*Input, error) {
	return openFrom(scaledOut, ruleSet, settings)
}

// OpenWithInvariants is Open for a job that is an open one in any case, so that no symbol gets the value 1.
func OpenWithInvariants(ruleSet *rules.RuleSet, settings Settings) (*Input, error) {
	return openFrom(open, ruleSet, settings)
}

func openFrom(least reading, ruleSet *rules.RuleSet, settings Settings) (*Input, error) {
	h := &history{note: settings.Note, told: map[string]bool{}}
	o := &opening{ruleSet: ruleSet, files: map[string]loadedFile{}}
	h.start = func(way reading, rules []string, note func(string)) (*Input, error) {
		own := settings
		own.Set, own.Note = slices.Concat(settings.Set, rules), note
		return o.start(own, way)
	}
	return h.first(least, false)
}

// An opening reads the files of a job once, as a pipe cannot be read again, and starts any reading from them.
type opening struct {
	ruleSet *rules.RuleSet
	files   map[string]loadedFile
	// unit is the usable symbol_to_replace_by_one, once the first reading has found it.
	unit string
}

type loadedFile struct {
	text string
	err  error
}

func (o *opening) load(path string) (string, error) {
	file, isLoaded := o.files[path]
	if !isLoaded {
		file.text, file.err = kira.ReadText(path)
		o.files[path] = file
	}
	return file.text, file.err
}

var errNoUnit = errors.New("source: there is no symbol to replace by 1")

func (o *opening) start(settings Settings, way reading) (*Input, error) {
	if way == withUnit {
		if o.unit == "" {
			return nil, errNoUnit
		}
		settings.Set = append(slices.Clone(settings.Set), o.unit+"=1")
		if settings.Note != nil {
			settings.Note(o.unit + " is set to 1, as symbol_to_replace_by_one says, since it is not the only scale")
		}
	}
	in, err := o.openFamilies(settings, way)
	if err != nil {
		return nil, err
	}
	in.texts.AllPrints = settings.AllPrints
	in.texts.NameByLines = settings.NameByLines
	in.texts.Loops = settings.Loops
	in.texts.Names = catalog.Names{Dimension: settings.Dimension, Epsilon: settings.Epsilon, Energy: settings.Energy, PlainSymbols: settings.PlainSymbols}
	if err := declare(in.families, in.texts.Names); err != nil {
		return nil, err
	}
	if err := checkValues(in.families); err != nil {
		return nil, err
	}
	if err := in.expectIntegrands(settings.locate().Kinematics, settings.Masters); err != nil {
		return nil, err
	}
	return in, nil
}

// declare gives d, ε and the residual energy their names, unless one of them would then mean two things.
func declare(families *catalog.Catalog, names catalog.Names) error {
	check := func(flag, name string, usual ...string) error {
		if name == "" || slices.Contains(usual, name) {
			return nil
		}
		err := input.CheckName(families, name)
		if flag != "energy" && input.IsInvariant(families, name) {
			err = errors.New("your families have an invariant of that name")
		}
		if name == "p" || flag != "energy" && name == cmp.Or(names.Energy, "w") {
			err = errors.New("that name stands in the scales")
		}
		if flag == "epsilon" && name == names.Dimension {
			err = errors.New("--dimension has that name")
		}
		if err != nil {
			return settingErrorf("--%s %.60s: %v", flag, name, err)
		}
		return nil
	}
	err := cmp.Or(
		check("dimension", names.Dimension, "d"),
		check("epsilon", names.Epsilon, "eps", "ep", "ε", `\[Epsilon]`, `\[CurlyEpsilon]`),
		check("energy", names.Energy),
	)
	families.SetNames(names)
	return err
}
