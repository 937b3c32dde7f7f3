package source

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// Kira's symbol_to_replace_by_one stays in the results as long as it is the only scale of each integral.
// A job that is refused with the symbol open is read again from its start, with the value 1 for it.

// A secondReading has what that takes.
type secondReading struct {
	ruleSet  *rules.RuleSet
	settings Settings // with that value
	unit     string
	sources  []keptSource
}

type keptSource struct {
	name string
	text []byte
}

// newSecondReading returns nil if there is no such symbol, or it has a value. So it does for a residual energy,
// which is negative: the value 1 would turn its i0 round.
func newSecondReading(ruleSet *rules.RuleSet, settings Settings, own ownFamilies) *secondReading {
	hasEnergy := func(f *custom.Family) bool {
		return slices.Contains(f.EnergySymbols(), own.unit) && !slices.Contains(f.Definition.Positive, own.unit)
	}
	if own.unit == "" || own.Value(own.unit) != nil || slices.ContainsFunc(own.Own(), hasEnergy) {
		return nil
	}
	settings.Set = append(slices.Clone(settings.Set), own.unit+"=1")
	return &secondReading{ruleSet: ruleSet, settings: settings, unit: own.unit}
}

// open reads the families and the sources so far, and tells its notes only if that succeeds.
func (s *secondReading) open(keepsSources bool, start func(*rules.RuleSet, Settings) (*Input, error)) (*Input, error) {
	settings, isOpen := s.settings, false
	held := []string{fmt.Sprintf("%s is set to 1, as symbol_to_replace_by_one says, since it is not the only scale", s.unit)}
	settings.Note = func(text string) {
		if !isOpen {
			held = append(held, text)
		} else if s.settings.Note != nil {
			s.settings.Note(text)
		}
	}
	in, err := start(s.ruleSet, settings)
	if err != nil {
		return nil, err
	}
	in.keepsSources = keepsSources
	for _, source := range s.sources {
		if err := in.Read(source.name, bytes.NewReader(source.text)); err != nil {
			return nil, err
		}
	}
	isOpen = true
	for _, text := range held {
		settings.Note(text)
	}
	return in, nil
}

// readTwice is Read for a job that has a second reading.
func (in *Input) readTwice(name string, from io.Reader) error {
	text, err := io.ReadAll(from)
	if err != nil {
		return unreadable(name, err)
	}
	second := in.second
	second.sources = append(second.sources, keptSource{name, text})
	if in.readOnce(name, bytes.NewReader(text)) == nil {
		return nil
	}
	again, err := second.open(in.keepsSources, Open)
	if err != nil {
		second.sources = second.sources[:len(second.sources)-1]
		return err
	}
	*in = *again
	return nil
}
