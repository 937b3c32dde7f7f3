// Package factorized seeks masters for which no factor of a denominator has both d and an invariant
// (Smirnov and Smirnov, arXiv:2002.08042; Usovitsch, arXiv:2002.08173).
//
// It never reduces with an open invariant. It puts in two sets of numbers instead: a factor in d alone is the same for
// both, and a mixed one is not. Each round reduces some sample integrals of every sector that has masters. Where a
// denominator is mixed, samples of that sector take the place of masters. The search ends with a round that shows
// no mixed factor, or in which no sector can be improved.
package factorized

import (
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// mostExcess bounds the dots and the powers of numerators in a master, taken together.
const mostExcess = 3

// mostRounds is more than it takes for each sector to try each excess.
const mostRounds = 3 * mostExcess

// A Basis is the outcome of a search.
type Basis struct {
	// Masters has those of each of the user's families.
	Masters [][]feynman.Master
	// Mixed has the corner of each sector whose masters still have mixed denominators.
	Mixed []catalog.Integral
}

// Search returns masters of the user's families. Those of a job that is not open are the usual ones, since its
// coefficients depend on d alone.
func Search(ctx context.Context, families *catalog.Catalog, options engine.Options) (*Basis, error) {
	if len(families.Invariants()) == 0 {
		masters, err := engine.Masters(ctx, families, own(families), options)
		return &Basis{Masters: masters}, err
	}
	options.Note = nil // They would speak of the numbers.
	s := &search{ctx: ctx, options: options, slices: slicesOf(families)}
	usual, err := engine.Masters(ctx, s.slices[0], own(s.slices[0]), options)
	if err != nil {
		return nil, err
	}
	s.start(usual)
	for round, isImproved := 0, true; isImproved; round++ {
		if err := s.sample(); err != nil {
			return nil, err
		}
		isImproved = false
		for _, sector := range s.sectors {
			isImproved = sector.isMixed && round < mostRounds && sector.improve() || isImproved
		}
	}
	return s.basis(families, usual), nil
}

func own(families *catalog.Catalog) (list []catalog.Family) {
	for _, family := range families.Own() {
		list = append(list, family)
	}
	return list
}

// A search works in two slices, which are the user's families with different numbers for the invariants.
type search struct {
	ctx     context.Context
	options engine.Options
	slices  [2]*catalog.Catalog
	sectors []*sector
	// firstOf has the sector and the place of each of the usual masters.
	firstOf map[integral]seat
}

// A seat is the place of a master in its sector.
type seat struct {
	*sector
	position int
}

// An integral names its family by the position among the user's, which is the same in each slice.
type integral struct {
	family int
	whole  feynman.Indices
}

func (in integral) of(families *catalog.Catalog) catalog.Integral {
	return catalog.Integral{Family: families.Own()[in.family], Whole: in.whole}
}

// integralOf returns the integral that a master is, or false if it is built in.
func integralOf(families *catalog.Catalog, master feynman.Master) (integral, bool) {
	in, ok := catalog.SoleIntegral(master)
	if !ok || !catalog.IsOwn(in.Family) {
		return integral{}, false
	}
	return integral{slices.Index(families.Own(), in.Family.Custom()), in.Whole}, true
}

// slicesOf gives each invariant a prime of its own with its sign. They are large enough to lie on no threshold with
// small coefficients, and far enough apart that sums of a few differ.
func slicesOf(families *catalog.Catalog) (both [2]*catalog.Catalog) {
	next := int64(100)
	for i := range both {
		values := map[string]rational.Number{}
		for _, name := range families.Invariants() {
			for next += next/4 + 7*int64(len(values)); !big.NewInt(next).ProbablyPrime(0); {
				next++
			}
			values[name] = rational.Int(next * int64(families.Symbol(name).Sign()))
		}
		var definitions []custom.Definition
		for _, family := range families.Own() {
			definitions = append(definitions, family.Definition.At(func(name string) rational.Number { return values[name] }))
		}
		both[i] = catalog.New(families.RuleSet(), definitions...)
	}
	return both
}

// start groups the usual masters by their sectors.
func (s *search) start(usual [][]feynman.Master) {
	s.firstOf = map[integral]seat{}
	for _, master := range slices.Concat(usual...) {
		in, isOwn := integralOf(s.slices[0], master)
		if _, isKnown := s.firstOf[in]; !isOwn || isKnown {
			continue
		}
		k := slices.IndexFunc(s.sectors, func(other *sector) bool { return other.corner == in.corner() })
		if k < 0 {
			k, s.sectors = len(s.sectors), append(s.sectors, &sector{corner: in.corner(), excess: 2})
		}
		s.firstOf[in] = seat{s.sectors[k], len(s.sectors[k].masters)}
		s.sectors[k].adopt(append(s.sectors[k].masters, in))
	}
}

// sample reduces the samples to the present masters, in both slices.
func (s *search) sample() error {
	var masters, samples []integral
	for _, sector := range s.sectors {
		sector.samples = slices.DeleteFunc(sector.corner.neighbours(len(s.slices[0].Own()[sector.corner.family].Definition.Lines), sector.excess),
			func(in integral) bool { return s.slices[0].Own()[in.family].CheckShape(&in.whole) != nil })
		masters, samples = append(masters, sector.masters...), append(samples, sector.samples...)
	}
	var tables [2][]map[integral]reconstruct.Function
	for i := range tables {
		var err error
		if tables[i], err = s.reduce(s.slices[i], samples, masters); err != nil {
			return err
		}
	}
	mixed, row := mixedColumns(tables), 0
	for _, sector := range s.sectors {
		sector.isMixed = slices.ContainsFunc(sector.masters, func(in integral) bool { return mixed[in] })
		sector.table = make(table, len(sector.samples))
		for i := range sector.table {
			for _, master := range sector.masters {
				sector.table[i] = append(sector.table[i], newCoefficient(tables[0][row][master], tables[1][row][master]))
			}
			row++
		}
	}
	return nil
}

// reduce returns each sample's coefficients. A built-in master has none of interest, as nothing can replace it.
func (s *search) reduce(slice *catalog.Catalog, samples, masters []integral) ([]map[integral]reconstruct.Function, error) {
	var preferred []catalog.Integral
	for _, in := range masters {
		preferred = append(preferred, in.of(slice))
	}
	families := slice.WithPreferred(preferred)
	statements := make([]amplitude.Statement, len(samples))
	for i, in := range samples {
		statements[i] = amplitude.Listed(in.of(families))
	}
	results, _, err := engine.Reduce(s.ctx, families, statements, amplitude.Form{}, s.options)
	rows := make([]map[integral]reconstruct.Function, len(results))
	for i, result := range results {
		rows[i] = map[integral]reconstruct.Function{}
		for _, t := range result.Terms {
			if in, isOwn := integralOf(families, t.Master); isOwn {
				rows[i][in], _ = t.Coefficient.InD()
			}
		}
	}
	return rows, err
}

// mixedColumns returns the masters under which some factor of a denominator differs between the slices.
func mixedColumns(tables [2][]map[integral]reconstruct.Function) map[integral]bool {
	mixed := map[integral]bool{}
	for i, row := range tables[0] {
		for master, f := range row {
			mixed[master] = mixed[master] || !slices.Equal(polesOf(f), polesOf(tables[1][i][master]))
		}
	}
	return mixed
}

func polesOf(f reconstruct.Function) (factors []string) {
	for _, factor := range f.Denominator() {
		if factor.Polynomial.Degree() > 0 {
			factors = append(factors, factor.Polynomial.String())
		}
	}
	return factors
}

// basis puts the masters that were found in the place of the usual ones.
func (s *search) basis(families *catalog.Catalog, usual [][]feynman.Master) *Basis {
	b := &Basis{Masters: usual}
	for _, masters := range usual {
		for i, master := range masters {
			if in, isOwn := integralOf(s.slices[0], master); isOwn {
				masters[i] = catalog.MasterOf(s.firstOf[in].masters[s.firstOf[in].position].of(families))
			}
		}
		slices.SortFunc(masters, feynman.Master.Compare)
	}
	// The masters of one sector bring their mixed factors to all below it, which are then not to blame.
	hasCulprit := slices.ContainsFunc(s.sectors, func(other *sector) bool { return other.table.isMixed() })
	for _, sector := range s.sectors {
		if sector.table.isMixed() || sector.isMixed && !hasCulprit {
			b.Mixed = append(b.Mixed, sector.corner.of(families))
		}
	}
	return b
}
