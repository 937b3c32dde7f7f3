// Package source reads everything that one job is given: the user's families, and then lists and statements.
// It can keep their texts, from which a work directory reads the same job again.
package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/read/script"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
)

// Texts are a job as the user gave it.
type Texts struct {
	// Families and Kinematics are the texts of Kira's files, or empty. Families may be a script instead.
	Families, Kinematics string
	// Set has the values of invariants, as in "s=1,t=-3/7", and Masters is the list of preferred ones. Either may be empty.
	Set, Masters string
	// Positive has the symbols that were declared positive, as in "Delta,lam", or is empty.
	Positive string
	// TopSectors has those that replace the families' own, as in "box=15;box=23", or is empty.
	TopSectors string
	// LoopMomenta are those of integrands, as in "k1,k2", or empty. Set may then also have rules such as "p.p=-1".
	LoopMomenta string
	// Loops is that of the settings.
	Loops int
	// NameByLines is that of the settings.
	NameByLines bool
	// Names are those that the settings declare.
	Names catalog.Names
	// AllPrints is that of the settings.
	AllPrints bool
	// FollowsPatterns tells that a script gives top sectors outside its definitions, as in AnalyzeSectors, and that they count.
	// They did not in earlier releases, whose jobs so have other masters.
	FollowsPatterns bool
	// IsOpen tells that the job is an open one. Without it, that is found out again from the sources.
	IsOpen bool
	// Sources are the files and arguments, in order.
	Sources []string
}

// An Input is a job as far as it has been read.
type Input struct {
	families   *catalog.Catalog
	statements []amplitude.Statement
	values     []entry.Entry
	reader     *input.Reader
	notes      *notes // nil if nobody listens

	texts        Texts
	keepsSources bool
	way          reading
	history      *history
}

// Reopen reads a job from the texts that were kept of it. It tells note, unless that is nil, all that was first assumed.
func Reopen(ruleSet *rules.RuleSet, texts Texts, note func(string)) (*Input, error) {
	h := &history{note: note, told: map[string]bool{}}
	h.start = func(way reading, _ []string, note func(string)) (*Input, error) {
		if way == withUnit {
			return nil, errNoUnit // Its value is among the texts if it was needed, as the rules are.
		}
		kept := texts
		kept.IsOpen = way == open
		return kept.start(ruleSet, note)
	}
	for i, text := range texts.Sources {
		h.sources = append(h.sources, keptSource{name: fmt.Sprintf("<source %d>", i+1), text: text})
	}
	if texts.IsOpen {
		return h.first(open, false)
	}
	return h.first(scaledOut, false)
}

// start reads all but the sources.
func (t Texts) start(ruleSet *rules.RuleSet, note func(string)) (*Input, error) {
	families, err := t.catalog(ruleSet)
	if err != nil {
		return nil, err
	}
	in := newInput(families, t)
	in.reader.IsKept = true
	mastersPath := ""
	if t.Masters != "" {
		mastersPath = "<masters>"
	}
	in.startNotes(note, mastersPath)
	return in, in.expectIntegrands("<kinematics>", mastersPath)
}

func newInput(own ownFamilies, texts Texts) *Input {
	reader := input.NewReader(own.Catalog)
	reader.SetStated(own.stated)
	reader.IsRevised = own.isRevised
	reader.HasKirasFamilies = texts.Families != "" && !script.Claims("", texts.Families)
	return &Input{families: own.Catalog, reader: reader, texts: texts}
}

// startNotes tells what was assumed about the families, and makes later reads tell theirs. The note may be nil.
func (in *Input) startNotes(note func(string), mastersPath string) {
	if note == nil {
		return
	}
	in.reader.Note = note
	in.notes = newNotes(note)
	in.notes.aboutDefinitions(in.families.Own())
	in.notes.aboutValues(in.families.RuleSet(), in.texts, in.families.Values())
	if !in.texts.prefersIntegrands() { // Those are read later.
		in.notes.aboutMasters(mastersPath, in.families.Preferred())
	}
}

// Families returns the built-in families and the user's.
func (in *Input) Families() *catalog.Catalog { return in.families }

// Statements returns what the sources say, in order.
func (in *Input) Statements() []amplitude.Statement { return in.statements }

// Values returns the entries of the files of values, in order.
func (in *Input) Values() []entry.Entry { return in.values }

// SuitsOrders reports whether exact series can be reconstructed order by order: the job has open invariants, and
// nothing needs whole coefficients. The equations in the user's values do, and so does the comparison of two rules for one integral.
func (in *Input) SuitsOrders() bool {
	families := in.Families()
	if !families.IsOpen() || len(families.Own()) == 0 || len(families.Invariants()) == 0 || len(in.values) > 0 {
		return false
	}
	statements := in.Statements()
	for i := range statements {
		if statements[i].RedefinesIntegral() {
			return false
		}
	}
	return true
}

// IsRevised reports whether an earlier release may have read another job from the same texts.
func (in *Input) IsRevised() bool { return in.reader.IsRevised }

// HasEpsilon reports whether ε stands in some statement.
func (in *Input) HasEpsilon() bool { return in.reader.HasEpsilon }

// KeepSources makes later reads add to the texts. It doubles the memory that a long list takes.
func (in *Input) KeepSources() { in.keepsSources = true }

// Texts returns what was kept.
func (in *Input) Texts() Texts { return in.texts }

func (in *Input) readOnce(name string, text io.Reader) error {
	var kept strings.Builder
	if in.keepsSources {
		text = io.TeeReader(text, &kept)
	}
	in.reader.AllPrints = in.texts.AllPrints
	statements, err := in.reader.Read(name, text)
	if err != nil {
		return unreadable(name, err)
	}
	if in.keepsSources {
		in.texts.Sources = append(in.texts.Sources, kept.String())
	}
	if in.notes != nil {
		for _, note := range in.reader.Notes() {
			in.notes.note(note)
		}
		for integral := range amplitude.Integrals(statements) {
			in.notes.aboutIntegral(integral)
		}
	}
	if in.statements == nil {
		in.statements = statements // A long list is not copied.
	} else {
		in.statements = append(in.statements, statements...)
	}
	if in.families.IsOpen() {
		in.families.AddInvariants(amplitude.WithCompanions(in.families.Invariants(), in.statements))
	}
	return nil
}

// readKept reads a source of either kind.
func (in *Input) readKept(source keptSource) error {
	if !source.hasValues {
		return in.readOnce(source.name, strings.NewReader(source.text))
	}
	entries, err := in.reader.ReadValues(source.name, strings.NewReader(source.text))
	in.values = append(in.values, entries...)
	return err
}

// ReadFile is Read for a file.
func (in *Input) ReadFile(path string) error { return readFile(path, in.Read) }

// ReadValuesFile is ReadValues for a file.
func (in *Input) ReadValuesFile(path string) error { return readFile(path, in.ReadValues) }

func readFile(path string, read func(string, io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return unreadable(path, err)
	}
	defer func() { _ = file.Close() }() // It was only read.
	return read(path, file)
}

// unreadable words an error of the file system, and leaves others as they are.
func unreadable(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", name, pathError.Err)
	}
	return err
}
