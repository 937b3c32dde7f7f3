// Package output writes results and definitions. The bytes depend on the
// results and the format alone.
package output

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A Result is a named sum over basis integrals.
type Result = amplitude.Result

// A Format is one way to write results.
type Format struct {
	name      string
	extension string // of files that hold this format

	header, separator, footer string
	appendResult              func(dst []byte, result Result) []byte
}

// formats lists every format, the default first.
var formats = []*Format{&textFormat, &jsonFormat}

// FormatNames lists the names that [ParseFormat] knows.
func FormatNames() []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.name
	}
	return names
}

// ParseFormat returns the format of that name.
func ParseFormat(name string) (*Format, error) {
	for _, format := range formats {
		if format.name == name {
			return format, nil
		}
	}
	return nil, fmt.Errorf("the formats are %s", strings.Join(FormatNames(), ", "))
}

// FormatOfFile returns the format that a file's extension stands for, or else the default.
func FormatOfFile(path string) *Format {
	for _, format := range formats {
		if strings.EqualFold(format.extension, filepath.Ext(path)) {
			return format
		}
	}
	return formats[0]
}
