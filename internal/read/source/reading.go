package source

import (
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
	// start reads all but the sources, and tells its notes to a function that may be nil.
	start func(way reading, note func(string)) (*Input, error)
	// note may be nil.
	note    func(string)
	told    map[string]bool
	sources []keptSource
}

type keptSource struct{ name, text string }

// first returns the job in the first of some readings that accepts it, or else the error of the last.
func (h *history) first(keepsSources bool, ways ...reading) (in *Input, err error) {
	for _, way := range ways {
		in, err = h.read(way, keepsSources)
		if err == nil {
			break
		}
	}
	return in, err
}

// read tells its notes only if it succeeds, and none that an earlier reading has told.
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
	in, err := h.start(way, note)
	if err != nil {
		return nil, err
	}
	in.way, in.history, in.keepsSources = way, h, keepsSources
	for _, source := range h.sources {
		if err := in.readOnce(source.name, strings.NewReader(source.text)); err != nil {
			return nil, err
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

// laterReadings returns those that are left to try.
func (in *Input) laterReadings() []reading {
	switch {
	case in.way == open || in.texts.Families == "" && in.texts.LoopMomenta == "":
		return nil
	case in.way == scaledOut:
		return []reading{withUnit, open}
	}
	return []reading{open}
}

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
	later := in.laterReadings()
	if len(later) == 0 {
		return in.readOnce(name, from)
	}
	var text strings.Builder
	if _, err := io.Copy(&text, io.LimitReader(from, input.MaxBytes+1)); err != nil {
		return unreadable(name, err)
	}
	h := in.history
	h.sources = append(h.sources, keptSource{name, text.String()})
	if in.readOnce(name, strings.NewReader(text.String())) == nil {
		return nil
	}
	err := in.readAgain(later...)
	if err != nil {
		h.sources = h.sources[:len(h.sources)-1]
	}
	return err
}

// OpenInvariants makes the job an open one, if it has families of the user's or integrands.
// It may read the whole job again, after which it has new families and statements.
func (in *Input) OpenInvariants() error {
	if len(in.laterReadings()) == 0 {
		return nil
	}
	return in.readAgain(open)
}

// TakeWholeFamilies is for a job that asks about its families, and not about some integrals. It takes a reading
// in which no symbol keeps a denominator from being used, and so may read the whole job again.
func (in *Input) TakeWholeFamilies() error {
	for _, way := range in.laterReadings() {
		if !slices.ContainsFunc(in.families.Own(), (*custom.Family).NeedsOpenJob) {
			break
		}
		if err := in.readAgain(way); err != nil && way == open {
			return err
		}
	}
	return nil
}

func (in *Input) readAgain(ways ...reading) error {
	again, err := in.history.first(in.keepsSources, ways...)
	if err == nil {
		*in = *again
	}
	return err
}
