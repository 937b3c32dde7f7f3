// Package output writes results and definitions. The bytes depend on the
// results and the format alone.
//
// Text and JSON print names as they are. Every other format is a file for some other program, and is described by a
// [system]: how it spells arithmetic and names, and what stands around an assignment and a list of rules.
package output

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// A Format is one way to write results. It has either plain layouts or a system.
type Format struct {
	name        string
	extensions  []string // of files that hold this format
	plain       func([]amplitude.Result, dim.Variable) layout
	plainSeries func(*series.Table) layout
	system      *system
	notation    catalog.Notation
}

// String returns the name that [ParseFormat] reads.
func (f *Format) String() string { return f.name }

// formats lists every format, the default first.
var formats = []*Format{
	{name: "text", extensions: []string{".txt"}, plain: textWriter{}.layout, plainSeries: textWriter{}.seriesLayout},
	{name: "json", extensions: []string{".json"}, plain: jsonLayout, plainSeries: jsonSeriesLayout},
	{name: "form", extensions: []string{".frm", ".h", ".inc", ".prc"}, system: formSystem()},
	{name: "form-table", extensions: []string{".tbl"}, system: formTableSystem()},
	{name: "mathematica", extensions: []string{".m", ".wl"}, system: mathematicaSystem()},
	{name: "reduce", extensions: []string{".red"}, system: reduceSystem()},
	{name: "maxima", extensions: []string{".mac"}, system: maximaSystem()},
	{name: "fricas", extensions: []string{".input"}, system: fricasSystem()},
	{name: "sympy", extensions: []string{".py"}, system: sympySystem()},
	{name: "ginac", extensions: []string{".ginsh"}, system: ginacSystem()},
	{name: "latex", extensions: []string{".tex"}, system: latexSystem()},
	{name: "kira2math", system: kiraMathSystem()},
	{name: "kira2form", system: kiraFormSystem()},
}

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
		if slices.Contains(format.extensions, strings.ToLower(filepath.Ext(path))) {
			return format
		}
	}
	return formats[0]
}

// Check returns a *NameError if the format could not keep some name of the statements, or an open invariant, in
// their results.
func (f *Format) Check(statements []amplitude.Statement, form amplitude.Form, invariants ...string) error {
	if f.system == nil && !form.Scale {
		return nil
	}
	users := userNames{energy: f.notation.Energy}
	users.addInvariants(invariants)
	for i := range statements {
		users.addStatement(statements[i].Name)
		for _, sum := range statements[i].Sums {
			users.addFactor(&sum.Factor)
			users.addResultNames(sum.Terms)
		}
	}
	if form.Scale {
		if err := users.checkScales(statements); err != nil || f.system == nil {
			return err
		}
	}
	if _, err := users.takeInventory(f); err != nil {
		return err
	}
	return users.check(f, form.Variable)
}

// Write writes results, whose coefficients are functions of the variable, on up to jobs goroutines.
func (f *Format) Write(ctx context.Context, w io.Writer, results []amplitude.Result, variable dim.Variable, jobs int) error {
	if f.system == nil {
		return f.plain(results, variable).write(ctx, w, jobs)
	}
	return f.writeScript(ctx, w, results, nil, variable, jobs)
}

// writeScript writes the results for a system or, if there is a table, their series or values.
func (f *Format) writeScript(ctx context.Context, w io.Writer, results []amplitude.Result, table *series.Table, variable dim.Variable, jobs int) error {
	s, err := newScript(f, results, table, variable)
	if err != nil {
		return err
	}
	if s.arrange != nil {
		return s.arrange(s).write(ctx, w, jobs)
	}
	return s.layout().write(ctx, w, jobs)
}
