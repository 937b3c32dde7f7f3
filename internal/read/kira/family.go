package kira

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/input"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// A family is an entry of integralfamilies.yaml.
type family struct {
	node
	name        string
	loops       []string
	propagators []propagator
	topSectors  []lines.Mask
	cut         []int       // from 0
	kinematics  *kinematics // nil until it is inferred, if there is no file
	values      catalog.Values
	notes       []string
	valued      []string // the names in the lines that have a value, if there is no file
}

func readFamily(n node, ruleSet *rules.RuleSet, k *kinematics, values catalog.Values) (*family, error) {
	m, err := n.mapping("a family", "name", "loop_momenta", "propagators", "top_level_sectors", "cut_propagators",
		"magic_relations", "permutation", "permutation_option", "symbolic_ibp", "zero_sectors") // These steer Kira's own elimination.
	if err != nil {
		return nil, err
	}
	f := &family{node: n, kinematics: k, values: values}
	f.noteIgnored(m)
	all := func(key string, visit func(node) error) error {
		list, err := m.required(key)
		if err != nil {
			return err
		}
		return list.each(key, visit)
	}
	return f, inTurn(
		func() error { return f.setName(m.optional("name"), ruleSet) },
		func() error { return all("loop_momenta", f.addLoop) },
		func() error { return all("propagators", f.addPropagator) },
		func() error { return m.optional("top_level_sectors").each("sectors", f.addTopSector) },
		func() error { return m.optional("cut_propagators").each("numbers of lines", f.addCut) },
		f.settleKinematics,
	)
}

func (f *family) errorAt(line int, format string, arguments ...any) error {
	p := f.propagators[line]
	return p.errorf("family %s, line %d (%s) %s", f.name, line+1, p.text, fmt.Sprintf(format, arguments...))
}

func (f *family) setName(n node, ruleSet *rules.RuleSet) (err error) {
	f.name, err = n.name("a family")
	if err == nil && !input.IsFreeFunction(ruleSet, f.name) {
		err = n.errorf("a family cannot be named %s, which has a meaning of its own in input and results", f.name)
	}
	return err
}

func (f *family) addLoop(n node) error {
	name, err := n.name("a loop momentum")
	if err == nil && (slices.Contains(f.loops, name) || f.kinematics != nil && f.kinematics.declares(name)) {
		err = n.errorf("%s is declared twice", name)
	}
	f.loops = append(f.loops, name)
	return err
}

func (f *family) addPropagator(n node) error {
	p, err := readPropagator(n, func(name string) (momenta.Polynomial, error) {
		switch {
		case slices.Contains(f.loops, name):
			return momenta.Variable(name), nil
		case f.kinematics != nil:
			return f.kinematics.meaning(name)
		case f.values[name] != nil:
			f.valued = append(f.valued, name)
		}
		return momenta.ScalarOrVariable(f.values, name), nil
	})
	f.propagators = append(f.propagators, p)
	return err
}

func (f *family) addTopSector(n node) error {
	sector, ok := momenta.ParseSector(n.Value)
	switch count := len(f.propagators); {
	case !ok:
		return n.errorf("expected a sector such as 255 or b111111110")
	case sector.BitLen() > count:
		return n.errorf("the sector %s has line %d, but the family has %d lines", n.Value, sector.BitLen(), count)
	case count <= feynman.MaxIndices: // A larger family is refused as a whole.
		f.topSectors = append(f.topSectors, lines.Mask(sector.Uint64()))
	}
	return nil
}

func (f *family) addCut(n node) error {
	line, err := strconv.Atoi(n.Value)
	if err != nil || line < 1 || line > len(f.propagators) {
		return n.errorf("expected the number of a line, from 1 to %d", len(f.propagators))
	}
	f.cut = append(f.cut, line-1)
	return nil
}

func (f *family) settleKinematics() (err error) {
	if f.kinematics == nil {
		f.kinematics, err = inferKinematics(f)
	} else if line := f.firstMisfit(f.kinematics.Vectors); line >= 0 {
		err = f.errorAt(line, misfitCause)
	}
	return err
}

func (f *family) vectors(external []string) []string { return slices.Concat(f.loops, external) }

// firstMisfit returns the first line that is no scalar with these external vectors, or −1.
func (f *family) firstMisfit(external []string) int {
	vectors := f.vectors(external)
	return slices.IndexFunc(f.propagators, func(p propagator) bool { return !p.fits(f.loops, vectors) })
}

// stated returns the family with each line multiplied out.
func (f *family) stated() momenta.Family {
	stated := momenta.Family{Name: f.name, Loops: f.loops, Kinematics: &f.kinematics.Kinematics, Guess: f.kinematics.guess, TopSectors: f.topSectors, Notes: f.notes}
	for i, p := range f.propagators {
		line := custom.Line{Text: p.text, Place: p.place(), Cut: slices.Contains(f.cut, i)}
		stated.Lines = append(stated.Lines, momenta.Line{Line: line, Value: p.value(f.loops, f.vectors(f.kinematics.Vectors)), Squared: p.squared})
	}
	return stated
}

// resultKeys are the keys that are not followed, though they change what Kira returns.
var resultKeys = []struct{ key, instead string }{
	{"symbolic_ibp", "every index is the integer that you write, with no symbol added to it"},
	{"zero_sectors", "only scaleless sectors are set to 0"},
	{"magic_relations", "no relations are sought in sectors above those of your integrals"},
}

func (f *family) noteIgnored(m mapping) {
	for _, ignored := range resultKeys {
		n := m.optional(ignored.key)
		if len(n.Content) > 0 || !n.isNull() && n.Value != "" && !strings.EqualFold(n.Value, "false") {
			f.notes = append(f.notes, fmt.Sprintf("%s: %s is ignored: %s", n.place(), ignored.key, ignored.instead))
		}
	}
}
