// Package script reads users' families from their Mathematica scripts for LiteRed, FIRE and FeynCalc.
//
// The statements are followed in order, as far as they assign values, state scalar products or define families.
// Others are passed over. A variable that is changed in a way that cannot be followed has no known value from then on,
// and it is an error if a family needs it. A mistake is an [*input.Error].
package script

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/family/rules"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

var (
	kiraKey    = lazily(`(?m)^[\s{"'-]*integralfamilies["']?\s*:`)
	definesOne = lazily(`\b(?:NewDsBasis|NewBasis|NewDsSet|FCTopology|Propagators)\b`)
	otherFiles = []struct {
		mark  lazyPattern
		cause string
	}{
		{lazily(`(?m)^Notebook\[\{`), "this is a Mathematica notebook; save the cells that define the families as a .m or .wl file"},
		{lazily(`(?m)^#(?:variables|problem)\s`), "this is a FIRE configuration, which holds no propagators; give the script that sets Propagators"},
		{lazily(`\b(?:ExampleDimension|SBasisL)\[`), "this is a FIRE start file, which holds no propagators; give the script that sets Propagators"},
		{lazily(`\bAMFlowInfo\[`), "this is an AMFlow script, which is not read; state its lines as FIRE's Internal, External, Propagators and Replacements"},
		{lazily(`\bLoopIntegralFrom(?:Propagators|Graph)\(`), "this is a pySecDec script, which is not read; state its lines in Kira's integralfamilies.yaml"},
		{lazily(`(?m)^jobs\s*:`), "this is a job file of Kira or Reduze; give the folder with integralfamilies.yaml"},
	}
)

// Claims reports whether a file is for [Read], and not one of Kira's. If Read accepts it, the text alone tells.
func Claims(path, text string) bool {
	return !kiraKey().MatchString(text) &&
		(slices.Contains([]string{".m", ".wl", ".wls"}, filepath.Ext(path)) || definesOne().MatchString(text) || otherFile(text) != "")
}

// otherFile says what a file is, if it is known and cannot be read.
func otherFile(text string) string {
	for i, other := range otherFiles {
		if isNotebook := i == 0; other.mark().MatchString(text) && (isNotebook || !definesOne().MatchString(text)) {
			return other.cause
		}
	}
	return ""
}

// A reader is the state of a script between two statements.
type reader struct {
	book       *rules.Book
	path, text string
	lineStarts []int
	values     catalog.Values

	variables map[string]*expr
	// effects has the variables that each of the script's functions changes, and changed collects them.
	effects map[string][]*expr
	changed []*expr
	// steps is the work that is left, so that the time is linear in the text.
	steps int
	// declared has LiteRed's vectors, and products the assignments to scalar products.
	declared []string
	products []productRule
	// propagators is the assignment to FIRE's Propagators that no family was made of yet, or nil.
	propagators *expr

	families   []momenta.Family
	byName     map[string]int
	invariants map[string]bool // the symbols in the families so far
	notes      []string
}

// Read returns the families in the order of the script. The book tells which names are taken.
func Read(book *rules.Book, path, text string, values catalog.Values, tops ...momenta.TopSector) ([]custom.Definition, error) {
	r := &reader{
		book: book, path: path, text: text, lineStarts: []int{0}, values: values, steps: baseSteps + stepsPerByte*len(text),
		variables: map[string]*expr{}, effects: map[string][]*expr{}, byName: map[string]int{}, invariants: map[string]bool{},
	}
	for line := range strings.Lines(text) {
		if strings.HasSuffix(line, "\n") {
			r.lineStarts = append(r.lineStarts, r.lineStarts[len(r.lineStarts)-1]+len(line))
		}
	}
	if err := r.read(); err != nil {
		return nil, r.located(err)
	}
	if err := momenta.CheckValues(values, slices.Collect(maps.Keys(r.invariants))); err != nil {
		return nil, err
	}
	if err := momenta.ReplaceTopSectors(r.families, tops); err != nil {
		return nil, err
	}
	r.families[0].Notes = r.notes
	return momenta.Definitions(book, r.families, input.IsFreeSymbol), nil
}

func (r *reader) read() error {
	if cause := otherFile(r.text); cause != "" {
		return &grammar.Error{Cause: cause}
	}
	p := newParser(r.text)
	for statement := p.statement(); statement != nil; statement = p.statement() {
		if err := r.follow(statement); err != nil {
			return err
		}
	}
	if p.err != nil {
		return p.err
	}
	if err := r.defineFIRE(unnamedProblem); err != nil {
		return err
	}
	if len(r.families) == 0 {
		return &grammar.Error{Cause: "this Mathematica script defines no family: it has no NewDsBasis, NewBasis or NewDsSet of LiteRed, " +
			"no Propagators of FIRE, and no FCTopology of FeynCalc"}
	}
	return nil
}

func (r *reader) line(offset int) int { return sort.SearchInts(r.lineStarts, offset+1) }

func (r *reader) place(e *expr) string { return fmt.Sprintf("%s:%d", r.path, r.line(e.start)) }

func (r *reader) located(err error) error {
	fault, ok := errors.AsType[*grammar.Error](err)
	if !ok {
		return err
	}
	line := r.line(fault.Offset)
	column := 1 + utf8.RuneCountInString(r.text[r.lineStarts[line-1]:fault.Offset])
	return &input.Error{Source: r.path, Line: line, Column: column, Cause: fault.Cause}
}

// quote returns the start of an expression as it is written.
func (r *reader) quote(e *expr) string {
	const longest = 80
	text := strings.Join(strings.Fields(r.text[e.start:min(e.end, e.start+longest)]), " ")
	if e.end-e.start > longest {
		text += "…"
	}
	return strings.ToValidUTF8(text, "")
}

func (r *reader) note(e *expr, format string, arguments ...any) {
	r.notes = append(r.notes, r.place(e)+": "+fmt.Sprintf(format, arguments...))
}

// add keeps a family. The same one may be stated again.
func (r *reader) add(at *expr, f momenta.Family) error {
	if !input.IsName(f.Name) || !input.IsFreeFunction(r.book, f.Name) {
		return at.errorf("a family cannot be named %.60q: its name is ASCII letters and digits, and has no meaning of its own in input and results", f.Name)
	}
	if len(f.Loops) == 0 || len(f.Lines) == 0 {
		return at.errorf("the family %s needs loop momenta and lines", f.Name)
	}
	i, isRepeated := r.byName[f.Name]
	if !isRepeated {
		r.byName[f.Name] = len(r.families)
		r.families = append(r.families, f)
	} else if earlier := r.families[i]; meaning(earlier) != meaning(f) {
		return at.errorf("the family %s is already defined in another way, at %s", f.Name, earlier.Lines[0].Place)
	}
	return nil
}

func meaning(f momenta.Family) string {
	text := fmt.Appendln(nil, f.Loops, f.Kinematics.Products)
	for _, l := range f.Lines {
		text = fmt.Appendln(text, l.Value, l.Side, l.Cut)
	}
	return string(text)
}
