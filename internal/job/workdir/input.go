package workdir

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
)

// An Input is a job as the user gave it.
type Input struct {
	Form amplitude.Form
	source.Texts
	// findsForHighNumerators is the engine's option, which is chosen when the folder is made.
	findsForHighNumerators bool
	// derived is set for a job whose statements are not those of the texts, but are made from them. It names each.
	derived string
}

// A Content is what an Input says.
type Content struct {
	Families   *catalog.Catalog
	Statements []amplitude.Statement
	// IsRevised tells that an earlier release may have read another job from the same input.
	IsRevised bool
}

// version returns the first format that can hold the job.
func (c Content) version() int {
	if len(c.Families.Invariants()) > 0 {
		return openVersion
	}
	return firstVersion
}

// optional returns the later fields of the input file, in the groups in which they were added to the format.
// A new group goes at the end.
func (in *Input) optional() [][]field {
	text := func(value *string) field { return newField(value, (*encoder).text, (*decoder).text) }
	flag := func(value *bool) field { return newField(value, (*encoder).flag, (*decoder).flag) }
	return [][]field{
		{text(&in.Set), text(&in.Masters)},
		{text(&in.Positive)},
		{text(&in.Names.Dimension), text(&in.Names.Epsilon), text(&in.Names.Energy)},
		{flag(&in.Names.PlainSymbols)},
		{text(&in.LoopMomenta)},
		{flag(&in.AllPrints)},
		{text(&in.TopSectors)},
		{flag(&in.findsForHighNumerators)},
		{newField(&in.Loops, (*encoder).number, (*decoder).number)},
		{flag(&in.FollowsPatterns)},
		{flag(&in.NameByLines)},
		{text(&in.derived)},
	}
}

// A field is used unless it has its zero value.
type field struct {
	isUsed bool
	encode func(*encoder)
	decode func(*decoder)
}

func newField[T comparable](value *T, write func(*encoder, T), read func(*decoder) T) field {
	var unused T
	return field{*value != unused, func(e *encoder) { write(e, *value) }, func(d *decoder) { *value = read(d) }}
}

func (in *Input) encode(e *encoder) {
	e.text(in.Form.Variable.String())
	e.flag(in.Form.Scale)
	e.text(in.Families)
	e.text(in.Kinematics)
	e.number(len(in.Sources))
	for _, source := range in.Sources {
		e.text(source)
	}
	// Unused groups at the end are left out, so that a job keeps the bytes that earlier releases gave it.
	groups := in.optional()
	for len(groups) > 0 && !slices.ContainsFunc(groups[len(groups)-1], func(f field) bool { return f.isUsed }) {
		groups = groups[:len(groups)-1]
	}
	for _, f := range slices.Concat(groups...) {
		f.encode(e)
	}
}

func decodeInput(d *decoder) (*Input, error) {
	variable, err := dim.ParseVariable(d.text())
	d.require(err == nil)
	in := &Input{Form: amplitude.Form{Variable: variable, Scale: d.flag()}}
	in.Families = d.text()
	in.Kinematics = d.text()
	for range d.count() {
		in.Sources = append(in.Sources, d.text())
	}
	for _, group := range in.optional() {
		if len(d.data) == 0 {
			break
		}
		for _, f := range group {
			f.decode(d)
		}
	}
	return in, d.finish()
}

// parse tells note, which may be nil, how the input was read.
func (in *Input) parse(note func(string)) (Content, error) {
	if in.derived != "" {
		return Content{}, errDerived
	}
	read, err := source.Reopen(paper.RuleSet(), in.Texts, note)
	if err != nil {
		return Content{}, err
	}
	return Content{read.Families(), read.Statements(), read.IsRevised()}, nil
}

// A Fingerprint identifies a job. It is the digest of the input file's body, so no change to the parser can alter it.
type Fingerprint [sha256.Size]byte

func (f Fingerprint) String() string { return hex.EncodeToString(f[:]) }

func (in *Input) fingerprint() Fingerprint {
	var e encoder
	in.encode(&e)
	return sha256.Sum256(e.data)
}

// partName returns the name of the folder of the part that holds these statements.
func partName(statements []int) string {
	var text []byte
	for _, n := range statements {
		text = append(strconv.AppendInt(text, int64(n), 10), '\n')
	}
	digest := sha256.Sum256(text)
	return hex.EncodeToString(digest[:8])
}
