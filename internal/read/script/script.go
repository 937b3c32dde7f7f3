// Package script reads users' families from their Mathematica scripts for LiteRed, FIRE and FeynCalc.
//
// The statements are followed in order, as far as they assign values, state scalar products or define families.
// Another is passed over only as far as it cannot change a family. A variable that it may change has no known value from then on,
// and it is an error if a family needs it. If it may reach a family in another way, that family is refused when it is used.
// A mistake is an [*input.Error].
package script

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

var (
	kiraKey    = lexer.Pattern(`(?m)^[\s{"'-]*integralfamilies["']?\s*:`)
	definesOne = lexer.Pattern(`\b(?:NewDsBasis|NewBasis|NewDsSet|FCTopology|Propagators)\b`)
	otherFiles = []struct {
		mark  func() *regexp.Regexp
		cause string
	}{
		{lexer.Pattern(`(?m)^Notebook\[\{`), "this is a Mathematica notebook; save the cells that define the families as a .m or .wl file"},
		{lexer.Pattern(`(?m)^#(?:variables|problem)\s`), "this is a FIRE configuration, which holds no propagators; give the script that sets Propagators"},
		{lexer.Pattern(`\b(?:ExampleDimension|SBasisL)\[`), "this is a FIRE start file, which holds no propagators; give the script that sets Propagators"},
		{lexer.Pattern(`(?m)^\s*\w+\s*/:\s*Ds\[\w+\]\s*:?=`), "this is a basis that LiteRed has saved, which lacks the rules for scalar products; give the script with its NewDsBasis or NewBasis"},
		{lexer.Pattern(`\bBLFamilyDefine\[`), "this is a Blade script, which is not read; state its lines as FIRE's Internal, External, Propagators and Replacements"},
		{lexer.Pattern(`\bAMFlowInfo\[`), "this is an AMFlow script, which is not read; state its lines as FIRE's Internal, External, Propagators and Replacements"},
		{lexer.Pattern(`\bLoopIntegralFrom(?:Propagators|Graph)\(`), "this is a pySecDec script, which is not read; state its lines in Kira's integralfamilies.yaml"},
		{lexer.Pattern(`(?m)^jobs\s*:`), "this is a job file of Kira or Reduze; give the folder with integralfamilies.yaml"},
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

// A Script is what was read.
type Script struct {
	// Families are in the order of the script.
	Families []input.StatedFamily
	// IsRevised tells that an earlier release may have read other lines from the same text.
	IsRevised bool
}

// A reader is the state of a script between two statements.
type reader struct {
	ruleSet *rules.RuleSet
	path    string
	values  catalog.Values
	joined
	session
	// steps is the work that is left, so that the time is linear in the text.
	steps int

	families   []*family
	byName     map[string]*family
	lastFIRE   *family
	invariants map[string]bool // the symbols in the families so far
	notes      []string

	hasQuit, hasLostValues, isRevised bool
}

// A session is what Mathematica forgets at Quit[].
type session struct {
	variables map[string]*expr
	functions map[string][]function
	protected map[string]bool
	// earlierDoubt is the first statement that may have changed what later ones mean.
	earlierDoubt      input.Obstacle
	hasUnknownPackage bool

	// declared has LiteRed's vectors, products the assignments to scalar products, and dimension is its SetDim, or nil.
	declared  []string
	products  []productRule
	dimension *expr
	// propagators is the assignment to FIRE's Propagators that no family was made of yet, or nil.
	propagators *expr
	prepared    *preparation
	problem     int // as given to TransformRules
}

func newSession() session {
	return session{variables: map[string]*expr{}, functions: map[string][]function{}, protected: map[string]bool{}}
}

// Read follows a script. The rule set tells which names are taken.
func Read(ruleSet *rules.RuleSet, path, text string, values catalog.Values) (Script, error) {
	r := &reader{
		ruleSet: ruleSet, path: path, values: values, joined: joinLines(text), session: newSession(), steps: baseSteps + stepsPerByte*len(text),
		byName: map[string]*family{}, invariants: map[string]bool{},
	}
	if err := r.read(); err != nil {
		return Script{}, r.located(err)
	}
	if err := momenta.CheckValues(values, slices.Collect(maps.Keys(r.invariants))); err != nil {
		return Script{}, err
	}
	r.nameLoneProblem()
	r.families[0].Notes = r.notes
	read := Script{IsRevised: r.isRevised || r.joinsWords}
	for _, f := range r.families {
		read.Families = append(read.Families, f.StatedFamily)
	}
	return read, nil
}

func (r *reader) read() error {
	if cause := otherFile(r.text); cause != "" {
		return &grammar.Error{Cause: cause}
	}
	p := newParser(r.joined)
	for statement := p.statement(); statement != nil; statement = p.statement() {
		if err := r.follow(statement); err != nil {
			return r.unlessAfterQuit(err)
		}
	}
	if p.err != nil {
		return p.err
	}
	if err := r.defineUnsaved(); err != nil {
		return r.unlessAfterQuit(err)
	}
	if r.steps < 0 {
		return &grammar.Error{Offset: len(r.text), Cause: tooMuchWork}
	}
	if len(r.families) == 0 {
		return &grammar.Error{Cause: "this Mathematica script defines no family: it has no NewDsBasis, NewBasis or NewDsSet of LiteRed, " +
			"no Propagators of FIRE, and no FCTopology of FeynCalc"}
	}
	return nil
}

// unlessAfterQuit makes a note of a fault in statements that a script never reaches.
func (r *reader) unlessAfterQuit(err error) error {
	if !r.hasQuit || len(r.families) == 0 || r.steps < 0 {
		return err
	}
	r.notes = append(r.notes, r.located(err).Error()+"; as this follows Quit[], the script is read only up to here")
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
	r.steps -= len(r.notes)
	if text := r.place(e) + ": " + fmt.Sprintf(format, arguments...); !slices.Contains(r.notes, text) {
		r.notes = append(r.notes, text)
	}
}
