package catalog

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An Equivalent says that some integral, or product of integrals, is Number·Scale·Integral.
// The exponents of the scale are integers.
type Equivalent struct {
	Integral Integral
	Number   rational.Number
	Scale    feynman.Scale
}

// A SectorIndex finds an integral in the user's families that do not share its basis, by the canonical form of its
// sector. It is filled as far as needed, and is for one goroutine.
type SectorIndex struct {
	catalog *Catalog
	// allScales tells that −2ω is restored. A mass 1 then differs between families that are at −2ω = 1 and others.
	allScales bool
	ranked    map[int][]*custom.Family // by loops
	rank      map[*custom.Family]int   // the place of its group's first member among those
	byMeasure map[searchKind]map[string][]*custom.Family
	buckets   map[bucketKey]*bucket
}

// A bucketKey is what equivalent integrals plainly share: their loops, their numbers of squares and of other lines,
// and the part of their scale that depends on d.
type bucketKey struct {
	loops, squares, others int
	measure                string
}

// A searchKind tells which families may hold a sector, and with which sign of their symbol.
type searchKind struct {
	loops     int
	hasOthers bool
}

// A bucket has the sectors of a key: for each canonical form the first in each family, by rank.
type bucket struct {
	sectors map[shape.Signature][]indexedSector
	unread  []*custom.Family
}

type indexedSector struct {
	family *custom.Family
	form   shape.CanonicalForm
}

// NewSectorIndex returns one for results with all their scales, or only those that are required.
func (c *Catalog) NewSectorIndex(allScales bool) *SectorIndex {
	return &SectorIndex{c, allScales, map[int][]*custom.Family{}, map[*custom.Family]int{}, map[searchKind]map[string][]*custom.Family{}, map[bucketKey]*bucket{}}
}

// families returns those with so many loops, group by group, in the order in which they name a master:
// groups with preferred masters first, and else in the order of the definitions.
func (x *SectorIndex) families(loops int) []*custom.Family {
	if ranked, known := x.ranked[loops]; known {
		return ranked
	}
	var preferred, ranked []*custom.Family
	for _, integral := range x.catalog.preferred {
		preferred = append(preferred, integral.Family.Custom())
	}
	for _, family := range slices.Concat(preferred, x.catalog.Own()) {
		if _, isRanked := x.rank[family]; isRanked || family.Loops() != loops {
			continue
		}
		for _, member := range family.Group() {
			x.rank[member] = len(ranked)
		}
		ranked = append(ranked, family.Group()...)
	}
	x.ranked[loops] = ranked
	return ranked
}

// Find looks for the product of some integrals of the user's under the top sectors of one family.
// For a lone integral it looks only in the groups before its own, so that equivalents lead in one direction.
func (x *SectorIndex) Find(factors ...Integral) (Equivalent, bool) {
	loops, count := 0, 0
	for _, integral := range factors {
		loops += integral.Family.Loops()
		count += SectorOf(integral).Count()
		if slices.Min(integral.Whole[:]) < 0 {
			return Equivalent{}, false
		}
	}
	before := len(x.families(loops))
	if rank, isRanked := x.rank[factors[0].Family.Custom()]; isRanked && len(factors) == 1 {
		before = rank
	}
	if before == 0 || count > shape.MaxLines {
		return Equivalent{}, false
	}
	sought, squares := canonicalProduct(factors)
	key := bucketKey{loops, squares, count - squares, measureOf(sought.Scale)}
	b := x.bucket(key)
	for next := 0; ; next++ {
		for next == len(b.sectors[sought.Signature]) && len(b.unread) > 0 && x.rank[b.unread[0]] < before {
			x.readNext(b, key)
		}
		candidates := b.sectors[sought.Signature]
		if next == len(candidates) || x.rank[candidates[next].family] >= before {
			return Equivalent{}, false
		}
		family, whole := candidates[next].family, candidates[next].form.Integral(&sought.Indices)
		meansOtherMasses := func(factor Integral) bool {
			return x.allScales && factor.Family.Custom().HasOptionalScale() != family.HasOptionalScale()
		}
		if !slices.ContainsFunc(factors, meansOtherMasses) && family.Check(&whole, new(feynman.Indices)) == nil {
			unscaled := key.unscaled(family)
			number, scale := sought.Number.Quo(unscaled.Factor(&whole)), sought.Scale.Times(unscaled.Scale(&whole).Power(-1))
			return Equivalent{Integral{Family: family, Whole: whole}, number, scale}, true
		}
	}
}

// canonicalProduct writes a product as one integral of unscaled lines, and counts the squares among them.
// A factor that has only squares takes a negative symbol if another factor needs one.
func canonicalProduct(factors []Integral) (product custom.CanonicalIntegral, squares int) {
	product.Number = rational.Int(1)
	anyNegative := slices.ContainsFunc(factors, needsNegativeSymbol)
	var places []shape.Place
	var indices feynman.Indices
	count := 0
	for _, integral := range factors {
		unscaled := integral.Family.Custom().Unscaled(needsNegativeSymbol(integral) || anyNegative && hasOnlySquares(integral))
		product.Number = product.Number.Mul(unscaled.Factor(&integral.Whole))
		product.Scale = product.Scale.Times(unscaled.Scale(&integral.Whole))
		sector := SectorOf(integral)
		places = append(places, shape.Place{List: unscaled.List, Lines: sector})
		squares += unscaled.List.Squares(sector).Count()
		for i := range sector.All() {
			indices[count] = integral.Whole[i]
			count++
		}
	}
	form := shape.Product(places).CanonicalForm(lines.FirstLines(count))
	product.Signature, product.Indices = form.Signature, form.Indices(&indices)
	return product, squares
}

// measureOf writes out the part of a scale that depends on d. It is the same for all integrals of a family.
func measureOf(scale feynman.Scale) (measure string) {
	for _, p := range scale {
		if p.Exponent.Halves != 0 {
			measure += fmt.Sprintf("%#v^%d ", p.Base, p.Exponent.Halves)
		}
	}
	return measure
}

// unscaled returns the lines of a family in which the sectors of the key are sought.
func (key bucketKey) unscaled(family *custom.Family) *custom.Unscaled {
	return family.Unscaled(key.others > 0 && family.HasNegativeSymbol())
}

func (x *SectorIndex) bucket(key bucketKey) *bucket {
	kind := searchKind{key.loops, key.others > 0}
	if x.byMeasure[kind] == nil {
		byMeasure := map[string][]*custom.Family{}
		for _, family := range x.families(key.loops) {
			if kind.hasOthers || !family.IsPlain() { // The squares of a plain family have no scale.
				measure := measureOf(key.unscaled(family).Scale(new(feynman.Indices)))
				byMeasure[measure] = append(byMeasure[measure], family)
			}
		}
		x.byMeasure[kind] = byMeasure
	}
	if x.buckets[key] == nil {
		x.buckets[key] = &bucket{map[shape.Signature][]indexedSector{}, x.byMeasure[kind][key.measure]}
	}
	return x.buckets[key]
}

// readNext adds to a bucket the sectors under the top sectors of its first unread family.
func (x *SectorIndex) readNext(b *bucket, key bucketKey) {
	family := b.unread[0]
	b.unread = b.unread[1:]
	seen, list := map[lines.Mask]bool{}, key.unscaled(family).List
	group, _ := x.catalog.Group(family) // It has a shape, as it is in a group.
	for _, top := range group.Shapes[slices.Index(group.Members, Family(family))].SearchedTops() {
		if list.Scaleless(top) { // This also leaves the polynomial from which those of its subsectors follow.
			continue
		}
		for sector := range top.Subsets(key.squares + key.others) {
			if seen[sector] || list.Squares(sector).Count() != key.squares || list.Scaleless(sector) {
				continue
			}
			seen[sector] = true
			form := list.CanonicalForm(sector)
			if known := b.sectors[form.Signature]; len(known) == 0 || known[len(known)-1].family != family {
				b.sectors[form.Signature] = append(known, indexedSector{family, form})
			}
		}
	}
}

// SectorOf returns the lines with a positive index.
func SectorOf(integral Integral) lines.Mask { return custom.SectorOf(&integral.Whole) }

func hasOnlySquares(integral Integral) bool {
	geometry, _ := integral.Family.Shape() // A master has one.
	return geometry.List.Squares(SectorOf(integral)) == SectorOf(integral)
}

// needsNegativeSymbol reports whether an integral can only be compared in lines where its symbol is −1.
func needsNegativeSymbol(integral Integral) bool {
	return integral.Family.Custom().HasNegativeSymbol() && !hasOnlySquares(integral)
}
