package source

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
)

// A reading is one way to treat the symbols of a job. A job takes the first that accepts all of it,
// so it is read again from its start if a later source is refused.
type reading uint8

const (
	// scaledOut is for families that have at most one symbol each, which is their only scale.
	scaledOut reading = iota
	// withUnit is the same with the value 1 for Kira's symbol_to_replace_by_one.
	withUnit
	// open keeps all symbols in the shapes.
	open
)

// A history has what it takes to read a job again.
type history struct {
	// start reads all but the sources, with some further rules for scalar products. Its note may be nil.
	start func(way reading, rules []string, note func(string)) (*Input, error)
	// note may be nil.
	note    func(string)
	told    map[string]bool
	sources []keptSource
	// rules give names to the scalar products that denominators need, and that have no value, as in "u.v=udotv".
	rules []string
	// takesWholeFamilies refuses a reading in which a symbol keeps some denominator from being used.
	takesWholeFamilies bool
}

type keptSource struct {
	name, text string
	hasValues  bool // in place of statements
}

// first returns the job in the first reading from some one on that accepts it, or else the error of the last.
func (h *history) first(least reading, keepsSources bool) (in *Input, err error) {
	for way := least; way <= open; way++ {
		in, err = h.read(way, keepsSources)
		if err == nil {
			return in, nil
		}
	}
	known := h.rules
	if !h.nameProducts(in) {
		return nil, err
	}
	in, err = h.first(least, keepsSources)
	if err != nil {
		h.rules = known
	}
	return in, err
}

// nameProducts adds the rules for want of which an input was refused, and reports whether there are any.
func (h *history) nameProducts(refused *Input) bool {
	if refused == nil || refused.reader.Integrands == nil {
		return false
	}
	count := len(h.rules)
	for _, product := range refused.reader.Integrands.Unruled() {
		left, right, _ := strings.Cut(product, ".")
		name := input.ProductName(left, right)
		if rule := product + "=" + name; input.IsName(name) && !slices.Contains(h.rules, rule) {
			h.rules = append(slices.Clip(h.rules), rule)
		}
	}
	return len(h.rules) > count
}

// read tells its notes only if it succeeds, and none that an earlier reading has told.
// If a source is refused, it returns the input too.
func (h *history) read(way reading, keepsSources bool) (*Input, error) {
	var held []string
	var note func(string)
	isDone := false
	if h.note != nil {
		note = func(text string) {
			if !isDone {
				held = append(held, text)
			} else {
				h.told[text] = true
				h.note(text)
			}
		}
	}
	if len(h.rules) > 0 && note != nil {
		note("scalar products without a value stay open, as if you had given --set " + strings.Join(h.rules, ","))
	}
	in, err := h.start(way, h.rules, note)
	if err != nil {
		return nil, err
	}
	if h.takesWholeFamilies && in.needsOpenJob() {
		return nil, errors.New("source: some line " + custom.NotScaledOut)
	}
	in.way, in.history, in.keepsSources = way, h, keepsSources
	for _, source := range h.sources {
		if err := in.readKept(source); err != nil {
			return in, err
		}
	}
	isDone = true
	for _, text := range held {
		if !h.told[text] {
			note(text)
		}
	}
	return in, nil
}

// hasOneReading reports whether the job has neither families of the user's nor integrands.
func (in *Input) hasOneReading() bool { return in.texts.Families == "" && in.texts.LoopMomenta == "" }

// usableUnit returns the symbol_to_replace_by_one, or "" if there is none or it has a value. So it does for a residual
// energy, which is negative: the value 1 would turn its i0 round.
func (own ownFamilies) usableUnit() string {
	hasEnergy := func(f *custom.Family) bool {
		return slices.Contains(f.EnergySymbols(), own.unit) && !slices.Contains(f.Definition.Positive, own.unit)
	}
	if own.Value(own.unit) != nil || slices.ContainsFunc(own.Own(), hasEnergy) {
		return ""
	}
	return own.unit
}

// Read adds the statements of a source, all or none. The name is for messages.
// It may read the whole job again, after which it has new families and statements.
func (in *Input) Read(name string, from io.Reader) error {
	if in.hasOneReading() {
		return in.readOnce(name, from)
	}
	return in.readInSomeWay(keptSource{name: name}, from)
}

// ReadValues is Read for a file of values. Its integrals may be in the families that earlier sources have made up.
func (in *Input) ReadValues(name string, from io.Reader) error {
	return in.readInSomeWay(keptSource{name: name, hasValues: true}, from)
}

func (in *Input) readInSomeWay(source keptSource, from io.Reader) error {
	var text strings.Builder
	if _, err := io.Copy(&text, io.LimitReader(from, input.MaxBytes+1)); err != nil {
		return unreadable(source.name, err)
	}
	source.text = text.String()
	if in.hasOneReading() {
		return in.readKept(source)
	}
	h := in.history
	h.sources = append(h.sources, source)
	if in.readKept(source) == nil {
		return nil
	}
	known, least := h.rules, min(in.way+1, open)
	if h.nameProducts(in) {
		least = in.way
	}
	err := in.readAgain(least)
	if err != nil {
		h.sources, h.rules = h.sources[:len(h.sources)-1], known
	}
	return err
}

// OpenInvariants makes the job an open one, if it has families of the user's or integrands.
// It may read the whole job again, after which it has new families and statements.
func (in *Input) OpenInvariants() error {
	if in.hasOneReading() || in.way == open {
		return nil
	}
	return in.readAgain(open)
}

// TakeWholeFamilies is for a job that asks about its families, and not about some integrals. It takes a reading
// in which no symbol keeps a denominator from being used, and so may read the whole job again.
func (in *Input) TakeWholeFamilies() error {
	if !in.needsOpenJob() {
		return nil
	}
	in.history.takesWholeFamilies = true
	return in.readAgain(in.way + 1)
}

func (in *Input) needsOpenJob() bool {
	return slices.ContainsFunc(in.families.Own(), (*custom.Family).NeedsOpenJob)
}

func (in *Input) readAgain(least reading) error {
	again, err := in.history.first(least, in.keepsSources)
	if err == nil {
		*in = *again
	}
	return err
}
