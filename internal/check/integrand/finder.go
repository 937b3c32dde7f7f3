package integrand

import (
	"iter"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Finder finds integrals among the sectors of a family, whatever vectors and units they were written in.
// It is for one goroutine.
type Finder struct {
	group   *Group
	family  *Family
	tops    []lines.Mask
	sectors map[int]map[symanzik][]lines.Mask // by their number of lines, and their values at the common parameter
}

// Finder returns one for the sectors of some lines under some top sectors. It takes only the group's random parameters.
func (g *Group) Finder(ls Lines, tops []lines.Mask) *Finder {
	return &Finder{g, ls.comparable(), tops, map[int]map[symanzik][]lines.Mask{}}
}

// A Target is an integral that is ready to be sought in many families.
type Target struct {
	Measure *big.Rat
	place   Place
	indices feynman.Indices
	values  symanzik
}

// Target prepares an integral for the group's finders. One with more lines than any family has is found nowhere.
func (g *Group) Target(in Integral) *Target {
	t := &Target{Measure: in.measure}
	if len(in.indices) <= feynman.MaxIndices {
		copy(t.indices[:], in.indices)
		t.place = Place{in.lines.comparable(), lines.FirstLines(len(in.indices))}
		t.values = t.place.Family.symanzik(g.start(t.place))
	}
	return t
}

// Find yields the ways to write a target, without its measure, as a multiple of an integral of the family.
func (f *Finder) Find(t *Target) iter.Seq2[feynman.Indices, element] {
	return func(yield func(feynman.Indices, element) bool) {
		for _, sector := range f.withLines(t.place.Sector.Count())[t.values] {
			for s := range f.group.symmetries(t.place, Place{f.family, sector}, slices.Collect(sector.All())) {
				if image := s.denominators(t.indices); !yield(image.Indices, image.Coefficient) {
					return
				}
				break
			}
		}
	}
}

func (f *Finder) withLines(count int) map[symanzik][]lines.Mask {
	if f.sectors[count] == nil {
		f.sectors[count] = map[symanzik][]lines.Mask{}
		for _, top := range f.tops {
			for sector := range top.Subsets(count) {
				values := f.family.symanzik(f.group.start(Place{f.family, sector}))
				if known := f.sectors[count][values]; values != (symanzik{}) && !slices.Contains(known, sector) {
					f.sectors[count][values] = append(known, sector)
				}
			}
		}
	}
	return f.sectors[count]
}

// comparable returns a family that has only its Symanzik polynomials.
func (ls Lines) comparable() *Family {
	f := &Family{}
	f.space, f.lines = ls.forms()
	for _, l := range ls.list {
		f.normalisations = append(f.normalisations, newNormalisation(ls.intrinsicFactor(l)))
	}
	return f
}

// intrinsicFactor is like a line's normalisation, but stays the same if the external vectors are rescaled or the loop
// momenta shifted: a linear line is a multiple of c + 2q·v − i0, where v has the length 1 if a fraction can give it that.
func (ls Lines) intrinsicFactor(l *exactLine) (kind, *big.Rat) {
	k, factor, momentum := l.plainest(ls.loops)
	if momentum != nil {
		return k, factor
	}
	if k == asWritten {
		factor.Neg(factor)
	}
	products := squareMatrix(ls.loops)
	for a, row := range products {
		for b := range row {
			row[b].Set(ls.dot(l.matrix[a][ls.loops:], l.matrix[b][ls.loops:]))
		}
	}
	if length := custom.Length(content(products, ls.loops)); length != nil && l.isLinear(ls.loops) {
		factor.Mul(length, big.NewRat(int64(factor.Sign()), 1))
	}
	if k == cutOther {
		return k, factor
	}
	return belowThreshold, factor
}
