package termmap

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/read/algebra"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// FamilyPrefix starts the name of each family that is made up, and a number or a digest follows.
const FamilyPrefix = "Fam"

// A sector is a set of denominators that some terms have.
type sector struct {
	loops        loopSet
	denominators []*line
	patterns     map[string]*pattern
	// families are those that have all these denominators, and no other.
	families []*family
}

// A pattern is the numerators that some terms of a sector have.
type pattern struct {
	numerators []*line
	family     *family
	// isAtUnitEnergy tells whether the terms have a power of −2ω that is restored on request. It is nil until it is needed.
	isAtUnitEnergy *bool
}

// A family has the denominators of a sector, and then numerators.
type family struct {
	top    *sector
	lines  []*line
	custom *custom.Family
}

// Map finds families for the statements of a source, adds them to the catalog, and returns each statement's sums.
// The families do not depend on the order of the terms. After an error, an *algebra.TermError, nothing has been added.
func (m *Mapper) Map(statements []*Statement, isTaken func(name string) bool) ([][]amplitude.Sum, error) {
	var definitions []custom.Definition
	number := 0
	families := cover(sectorsOf(statements))
	m.findUnruled(families)
	m.shareVectors(families)
	for _, f := range families {
		name := ""
		for name == "" || m.catalog.IsFamily(name) || isTaken(name) {
			number++
			name = FamilyPrefix + strconv.Itoa(number)
		}
		definitions = append(definitions, m.define(name, f))
	}
	made := m.catalog.Define(definitions...)
	for i, f := range families {
		f.custom = made[i]
		m.names.made[f.custom] = f
	}
	sums := make([][]amplitude.Sum, len(statements))
	for i, s := range statements {
		var err error
		sums[i], err = m.sums(s)
		if err != nil {
			return nil, err
		}
	}
	m.catalog.Add(made)
	return sums, nil
}

// sectorsOf gives each term its pattern, and returns the sectors, those with more lines first.
func sectorsOf(statements []*Statement) []*sector {
	sectors := map[string]*sector{}
	var key []byte
	for _, statement := range statements {
		for i := range statement.terms {
			t := &statement.terms[i]
			if t.loops == 0 {
				continue
			}
			key = t.powers.appendKey(key[:0], 1)
			s := sectors[string(key)]
			if s == nil {
				s = &sector{loops: t.loops, denominators: t.powers.sorted(1), patterns: map[string]*pattern{}}
				sectors[string(key)] = s
			}
			key = t.powers.appendKey(key[:0], -1)
			t.pattern = s.patterns[string(key)]
			if t.pattern == nil {
				t.pattern = &pattern{numerators: t.powers.sorted(-1)}
				s.patterns[string(key)] = t.pattern
			}
		}
	}
	return slices.SortedFunc(maps.Values(sectors), func(a, b *sector) int {
		return compareSets(a.denominators, b.denominators)
	})
}

func compareSets(a, b []*line) int {
	if len(a) != len(b) {
		return len(b) - len(a)
	}
	return slices.CompareFunc(a, b, compareLines)
}

// cover gives each pattern a family. A sector joins the first that holds it, since each family is mapped on its own.
func cover(sectors []*sector) []*family {
	var families []*family
	var tops []*sector
	for _, s := range sectors {
		top := s
		if i := slices.IndexFunc(tops, s.liesIn); i >= 0 {
			top = tops[i]
		} else {
			tops = append(tops, s)
		}
		patterns := slices.SortedFunc(maps.Values(s.patterns), func(a, b *pattern) int { return compareSets(a.numerators, b.numerators) })
		for _, p := range patterns {
			host := top
			if !fits(top.denominators, p.numerators) {
				host = s
			}
			i := slices.IndexFunc(host.families, func(f *family) bool { return fits(f.lines, p.numerators) })
			if i < 0 {
				i = len(host.families)
				host.families = append(host.families, &family{top: host, lines: slices.Clone(host.denominators)})
				families = append(families, host.families[i])
			}
			p.family = host.families[i]
			p.family.add(p.numerators)
		}
	}
	for _, f := range families {
		slices.SortFunc(f.lines[len(f.top.denominators):], compareLines)
	}
	return families
}

func (s *sector) liesIn(top *sector) bool {
	return s.loops == top.loops && countMissing(top.denominators, s.denominators) == 0 && slices.Equal(s.cutLines(), top.cutLines())
}

func fits(present, more []*line) bool {
	return len(present)+countMissing(present, more) <= feynman.MaxIndices
}

func countMissing(present, wanted []*line) (count int) {
	for _, l := range wanted {
		if !slices.Contains(present, l) {
			count++
		}
	}
	return count
}

func (f *family) add(numerators []*line) {
	for _, l := range numerators {
		if !slices.Contains(f.lines, l) {
			f.lines = append(f.lines, l)
		}
	}
}

func (m *Mapper) define(name string, f *family) custom.Definition {
	kinematics := m.Kinematics
	kinematics.Vectors = slices.Sorted(slices.Values(m.vectors[len(m.Loops):]))
	stated := momenta.Family{
		Name: name, Loops: m.loopNames(f.top.loops), Kinematics: &kinematics, IsOpen: m.catalog.IsOpen(),
		TopSectors: []lines.Mask{lines.FirstLines(len(f.top.denominators))},
	}
	for _, l := range f.lines {
		stated.Lines = append(stated.Lines, l.stated())
	}
	definition := stated.Definition(m.IsFreeSymbol)
	definition.Positive = m.Positive
	definition.FromIntegrands = true
	definition.HasPreferredMasters = m.HasPreferredMasters
	return definition
}

// sums returns a statement's terms as integrals, grouped by their factors.
func (m *Mapper) sums(s *Statement) ([]amplitude.Sum, error) {
	var sums []amplitude.Sum
	positions := map[string]int{}
	for i := range s.terms {
		t := &s.terms[i]
		if t.loops != 0 {
			integral, err := t.integral()
			if err != nil {
				return nil, err
			}
			t.Product.Integrals = append(slices.Clip(t.Product.Integrals), integral)
			t.Restored = t.Restored.Times(m.restored(t, integral))
		}
		if err := m.catalog.CheckProduct(t.Product); err != nil {
			return nil, &algebra.TermError{Place: t.Place, Cause: err.Error()}
		}
		key := t.Factor.Format(dim.D)
		k, known := positions[key]
		if !known {
			k = len(sums)
			positions[key] = k
			t.Factor.Symbols = slices.Clone(t.Factor.Symbols)
			sums = append(sums, amplitude.Sum{Factor: t.Factor})
		}
		sums[k].Terms = append(sums[k].Terms, t.Term)
	}
	return sums, nil
}

// restored returns the power of −2ω that a term has lost with its numerator, if its integral is at −2ω = 1.
func (m *Mapper) restored(t *loopTerm, integral catalog.Integral) feynman.Scale {
	if t.excess == 0 || m.catalog.Value(m.catalog.EnergyName()) != nil {
		return nil
	}
	if t.pattern.isAtUnitEnergy == nil {
		product := catalog.Product{Integrals: []catalog.Integral{integral}}
		t.pattern.isAtUnitEnergy = new(len(product.Scale(true)) > len(product.Scale(false)))
	}
	if !*t.pattern.isAtUnitEnergy {
		return nil
	}
	return feynman.Scale{{Base: m.catalog.Energy(), Exponent: dim.Exponent{Whole: t.excess}}}
}

// integral returns the term's integral in its family, if that can be reduced.
func (t *loopTerm) integral() (catalog.Integral, error) {
	f := t.pattern.family
	integral := catalog.Integral{Family: f.custom}
	for _, p := range t.powers {
		if max(p.index, -p.index) > feynman.MaxIndex {
			return integral, t.refuse("the power of %s is past the limit of ±%d", p.text, feynman.MaxIndex)
		}
		integral.Whole[slices.Index(f.lines, p.line)] = int16(p.index)
	}
	err := f.custom.Check(&integral.Whole, &integral.Halves)
	refusal, isRefusal := errors.AsType[*custom.RefusalError](err)
	if !isRefusal {
		return integral, err
	}
	cause := refusal.Reason
	if refusal.Line >= 0 {
		cause = f.lines[refusal.Line].text + " " + cause
	}
	if strings.Contains(cause, "pinch") {
		cause += "; the lines are " + f.numbered()
	}
	return integral, t.refuse("%s", cause)
}

// numbered lists the denominators with the numbers that a refusal may call them by.
func (f *family) numbered() string {
	var words []string
	for i, l := range f.top.denominators {
		words = append(words, fmt.Sprintf("%d: %s", i+1, l.text))
	}
	return strings.Join(words, ", ")
}
