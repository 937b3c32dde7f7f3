// Package input reads lists of integrals and statements "name = expression", from files as they are really saved.
// Whatever it cannot read is an [*Error] that names the place and the cause: nothing is skipped or guessed in silence.
package input

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"strings"
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/grammar"
	"github.com/grinder-ff/grinder-ff/internal/read/termmap"
)

const (
	// MaxBytes bounds the text of one source, once it is decompressed.
	MaxBytes = 1 << 29
	// MaxDepth bounds the nesting of brackets.
	MaxDepth = grammar.MaxDepth
)

// An Error is a fault in the text of the input.
type Error struct {
	Source       string // a file's name, or a description such as "<stdin>"
	Line, Column int    // from 1; columns count characters
	Cause        string
}

func (e *Error) Error() string { return e.place() + ": " + e.Cause }

func (e *Error) place() string { return fmt.Sprintf("%s:%d:%d", e.Source, e.Line, e.Column) }

// A document is the text of a source.
type document struct{ source, text string }

func (d *document) errorAt(offset int, format string, args ...any) *Error {
	before := d.text[:offset]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return &Error{d.source, strings.Count(before, "\n") + 1, column, fmt.Sprintf(format, args...)}
}

// A definition is the place where a name was given.
type definition struct {
	document *document
	offset   int
}

func (d definition) String() string { return d.document.errorAt(d.offset, "").place() }

// A Reader reads the sources of one job, in which no two statements have the same name.
type Reader struct {
	// Note, if set, is told how something was read that might have been meant otherwise.
	Note func(string)
	// Integrands, if set, makes integrals of expressions in its loop momenta.
	Integrands *termmap.Mapper
	// AllPrints keeps and numbers the prints of a name that a FORM log shows more than once.
	AllPrints bool
	// HasKirasFamilies tells that the user may know the entries of any program's list by their families' names.
	HasKirasFamilies bool
	// IsKept tells that the job was stored, perhaps by a release that had fewer doubts. A mere doubt is then a note.
	IsKept bool
	// IsRevised is set once something is read that an earlier release has read in another way.
	IsRevised bool
	// HasEpsilon is set once ε is read.
	HasEpsilon bool

	operators *operator.Operators // nil until one is read
	stated    map[catalog.Family]*lineBasis
	catalog   *catalog.Catalog
	maxBytes  int
	names     map[string]definition
	notes     []string
	hidden    int // the symbols that stand for remainders and decimals in values
	numbered  int // the expressions that were named by number
	// mastersOnly refuses all but a list of integrals of the user's families.
	mastersOnly  bool
	firstProblem string          // the first of FIRE's problem numbers
	told         map[string]bool // the topics of notes
	doubtedCalls int             // the functions that a note has taken for possible products
	spellings    map[catalog.Spelling]*catalog.Spelling

	definitions map[string]string // the integrands of masters, by their names

	hasAdoptedProblems bool
}

// NewReader returns a reader of the catalog's integrals.
func NewReader(families *catalog.Catalog) *Reader {
	return &Reader{catalog: families, maxBytes: MaxBytes, names: map[string]definition{}, told: map[string]bool{}, definitions: map[string]string{}}
}

// shared returns the one copy of a spelling that the names of a long list point to.
func (r *Reader) shared(spelling catalog.Spelling) *catalog.Spelling {
	if spelling == (catalog.Spelling{}) {
		return nil
	}
	if r.spellings == nil {
		r.spellings = map[catalog.Spelling]*catalog.Spelling{}
	}
	if r.spellings[spelling] == nil {
		kept := spelling
		r.spellings[spelling] = &kept
	}
	return r.spellings[spelling]
}

// Notes tell what the last Read passed over or assumed.
func (r *Reader) Notes() []string { return r.notes }

func (r *Reader) noteAt(doc *document, offset int, format string, args ...any) {
	r.notes = append(r.notes, doc.errorAt(offset, format, args...).Error())
}

// Read returns the statements of a source, in order. It stops at the first fault.
// An error that is not an [*Error] comes from text.
func (r *Reader) Read(source string, text io.Reader) ([]amplitude.Statement, error) {
	r.notes = nil
	doc, err := load(source, text, r.maxBytes)
	if err != nil {
		return nil, err
	}
	isLog := isFormLog(doc.text)
	if isLog {
		doc, err = r.printedExpressions(doc)
		if err != nil {
			return nil, err
		}
	}
	p := &parser{reader: r, document: doc, isLog: isLog, integrands: newIntegrands(r.Integrands)}
	p.Parser = grammar.New(doc.text, p)
	numbered := r.numbered
	notation := r.catalog.Notation()
	err = p.adoptFeynCalc()
	if err == nil {
		err = p.contents()
	}
	if err == nil && len(p.statements) == 0 && recognise(doc.text) != "" {
		err = doc.errorAt(0, "there are no integrals")
	}
	if err == nil {
		err = p.mapIntegrands()
	}
	if err == nil {
		p.restoreNotation()
		r.noteDirectives(doc)
		return p.statements, nil
	}
	// A caller may mend the source, and read it again.
	r.numbered = numbered
	r.catalog.Restore(notation)
	r.hasAdoptedProblems = false
	maps.DeleteFunc(r.names, func(_ string, d definition) bool { return d.document == doc })
	if fault, ok := errors.AsType[*grammar.Error](err); ok {
		err = doc.errorAt(fault.Offset, "%s", fault.Cause)
	}
	return nil, withKindOfFile(err, doc.text)
}
