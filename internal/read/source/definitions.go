package source

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/read/script"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// ownFamilies are the catalog of a job, with what else their files say.
type ownFamilies struct {
	*catalog.Catalog
	stated []input.StatedFamily
	// unit is Kira's symbol_to_replace_by_one, or empty.
	unit string
	// isRevised tells that an earlier release may have read other lines from the same files.
	isRevised bool
}

// readStated reads a script or Kira's files. The text tells which, as a work directory keeps no file names.
func readStated(ruleSet *rules.RuleSet, files kira.Files, read kira.TextReader) (ownFamilies, error) {
	text, err := read(files.Families)
	if err == nil && script.Claims(files.Families, text) {
		followed, err := script.Read(ruleSet, files.Families, text, files.Values)
		return ownFamilies{stated: followed.Families, isRevised: followed.IsRevised}, err
	}
	config, err := files.Read(ruleSet, func(path string) (string, error) {
		if path == files.Families {
			return text, err // A pipe cannot be read again.
		}
		return read(path)
	})
	own := ownFamilies{unit: config.Unit}
	for _, f := range config.Families {
		own.stated = append(own.stated, input.StatedFamily{Family: f, DefinedTopSectors: f.TopSectors})
	}
	return own, err
}

// hasPatterns reports whether a script gives top sectors outside the definition of a family.
func (own ownFamilies) hasPatterns() bool {
	return slices.ContainsFunc(own.stated, func(f input.StatedFamily) bool { return !slices.Equal(f.TopSectors, f.DefinedTopSectors) })
}

// definitions converts the stated families, with the top sectors that the user has chosen.
func (own ownFamilies) definitions(ruleSet *rules.RuleSet, tops []momenta.TopSector, texts Texts) ([]custom.Definition, error) {
	tops = slices.Clone(tops)
	families := make([]momenta.Family, len(own.stated))
	for i, f := range own.stated {
		families[i] = f.Family
		families[i].IsOpen = texts.IsOpen
		if !texts.FollowsPatterns {
			families[i].TopSectors = f.DefinedTopSectors
		}
		for k := range tops {
			if slices.Contains(f.OtherNames, tops[k].Family) {
				tops[k].Family = f.Name
			}
		}
	}
	if err := replaceTopSectors(families, tops); err != nil {
		return nil, err
	}
	definitions := momenta.Definitions(ruleSet, families, input.IsFreeSymbol)
	for i, f := range own.stated {
		if !f.Obstacle.IsCertain {
			continue
		}
		for k := range definitions[i].Lines { // So the family names no master of another.
			definitions[i].Lines[k].Terms = nil
			definitions[i].Lines[k].Unusable = "cannot be used: " + f.Obstacle.Cause
		}
	}
	return definitions, nil
}

// formatNames writes lists of names in one way, however they were given.
func formatNames(lists []string) string {
	names := listedNames(lists...)
	slices.Sort(names)
	return strings.Join(slices.Compact(names), ",")
}

// declarePositive tells the definitions of a list such as "Delta,lam".
func declarePositive(definitions []custom.Definition, list string, values catalog.Values) error {
	if list == "" {
		return nil
	}
	names := strings.Split(list, ",")
	var symbols []string
	for i := range definitions {
		definitions[i].Positive = names
		symbols = append(symbols, definitions[i].Symbols()...)
	}
	for _, name := range names {
		switch value := values[name]; {
		case value != nil && !value.IsSymbolic() && value.Sign() <= 0:
			return settingErrorf("--positive %s contradicts --set %[1]s=%s", name, value)
		case value != nil && value.IsSymbolic():
			return settingErrorf("--positive %s: --set gives that an expression, so name the symbols in it that are positive", name)
		case value == nil && !slices.Contains(symbols, name):
			return settingErrorf("--positive: %.60s is no symbol in the lines of the families", name)
		}
	}
	return nil
}
