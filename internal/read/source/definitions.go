package source

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/family/rules"
	"github.com/grinder-ff/grinder-ff/internal/read/kira"
	"github.com/grinder-ff/grinder-ff/internal/read/script"
)

// readDefinitions reads a script or Kira's files. The text tells which, as a work directory keeps no file names.
func readDefinitions(book *rules.Book, files kira.Files, read kira.TextReader) ([]custom.Definition, error) {
	text, err := read(files.Families)
	if err == nil && script.Claims(files.Families, text) {
		return script.Read(book, files.Families, text, files.Values, files.TopSectors...)
	}
	return files.ReadWith(book, func(path string) (string, error) {
		if path == files.Families {
			return text, err // A pipe cannot be read again.
		}
		return read(path)
	})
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
		case value != nil && value.Sign() <= 0:
			return settingErrorf("--positive %s contradicts --set %[1]s=%s", name, value.RatString())
		case value == nil && !slices.Contains(symbols, name):
			return settingErrorf("--positive: %.60s is no symbol in the lines of the families", name)
		}
	}
	return nil
}
