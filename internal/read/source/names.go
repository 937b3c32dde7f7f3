package source

import (
	"cmp"
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Open reads the families and the preferred masters, and declares the names.
func Open(ruleSet *rules.RuleSet, settings Settings) (*Input, error) {
	in, err := openFamilies(ruleSet, settings)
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
