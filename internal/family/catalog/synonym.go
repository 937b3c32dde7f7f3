package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Synonym says that some integral, or product of integrals, is Number·Scale·Integral.
// The exponents of the scale are integers.
type Synonym struct {
	Integral Integral
	Number   rational.Number
	Scale    feynman.Scale
}

// A Thesaurus finds an integral in the user's families that do not share its basis. It is for one goroutine.
type Thesaurus struct {
	catalog *Catalog
	// allScales tells that −2ω is restored. A mass 1 then differs between families that are at −2ω = 1 and others.
	allScales bool
	ranked    map[int][][]*custom.Family // by loops
	rank      map[*custom.Family]int     // of its group, among those
	shelves   map[shelfKey]map[measure][]*custom.Family
	albums    map[albumKey]*album
}

// A measure is the part of a scale that depends on d, written out. It is the same for all integrals of a family.
type measure string

func measureOf(scale feynman.Scale) measure {
	var powers []string
	for _, p := range scale {
		if p.Exponent.Halves != 0 {
			powers = append(powers, fmt.Sprintf("%#v^%d", p.Base, p.Exponent.Halves))
		}
	}
	slices.Sort(powers)
	return measure(strings.Join(powers, " "))
}

// A shelfKey names the families that may hold a sector, and the outline of each in which it is sought.
type shelfKey struct {
	loops     int
	hasOthers bool // lines that are no squares
}

// An albumKey names the sectors with so many squares and other lines, in the families with one measure.
type albumKey struct {
	loops, squares, others int
	measure                measure
}

// An album has the sectors of a key by their signature, in the order of their families. It is filled as far as needed.
type album struct {
	waiting []*custom.Family
	sectors map[shape.Signature][]likeness
}

// A likeness is the first sector of a family with some signature.
type likeness struct {
	family   *custom.Family
	outline  *custom.Outline
	portrait shape.Portrait
}

// Thesaurus returns one for results with all their scales, or only those that are required.
func (c *Catalog) Thesaurus(allScales bool) *Thesaurus {
	return &Thesaurus{
		catalog: c, allScales: allScales, ranked: map[int][][]*custom.Family{}, rank: map[*custom.Family]int{},
		shelves: map[shelfKey]map[measure][]*custom.Family{}, albums: map[albumKey]*album{},
	}
}

// groups returns the members of each group with so many loops, in the order in which they name a master:
// those with preferred masters first, and else in the order of the definitions.
func (t *Thesaurus) groups(loops int) [][]*custom.Family {
	if groups, known := t.ranked[loops]; known {
		return groups
	}
	var candidates []*custom.Family
	for _, integral := range t.catalog.preferred {
		candidates = append(candidates, integral.Family.(*custom.Family))
	}
	var groups [][]*custom.Family
	for _, family := range slices.Concat(candidates, t.catalog.own) {
		if _, placed := t.rank[family]; placed || family.Loops() != loops {
			continue
		}
		kin := family.Kin()
		for _, member := range kin {
			t.rank[member] = len(groups)
		}
		groups = append(groups, kin)
	}
	t.ranked[loops] = groups
	return groups
}

// Find looks for the product of some integrals of the user's under the top sectors of one family.
// For a lone integral it looks only in the groups before its own, so that synonyms lead in one direction.
func (t *Thesaurus) Find(factors ...Integral) (Synonym, bool) {
	loops := 0
	for _, integral := range factors {
		loops += integral.Family.Loops()
		if slices.Min(integral.Whole[:]) < 0 {
			return Synonym{}, false
		}
	}
	before := len(t.groups(loops))
	if rank, isRanked := t.rank[factors[0].Family.(*custom.Family)]; isRanked && len(factors) == 1 {
		before = rank
	}
	if before == 0 {
		return Synonym{}, false
	}
	sought := newSubject(factors)
	key := albumKey{loops, sought.squares, sought.others, measureOf(sought.scale)}
	album := t.album(key)
	for tried := 0; ; {
		if likenesses := album.sectors[sought.signature]; tried < len(likenesses) {
			if t.rank[likenesses[tried].family] >= before {
				return Synonym{}, false
			}
			if synonym, ok := t.synonym(likenesses[tried], sought); ok {
				return synonym, true
			}
			tried++
			continue
		}
		if len(album.waiting) == 0 || t.rank[album.waiting[0]] >= before {
			return Synonym{}, false
		}
		t.addNext(album, key)
	}
}

// A subject is a product of integrals, as number·scale times an integral of a list in the units of outlines.
type subject struct {
	factors []Integral
	number  rational.Number
	scale   feynman.Scale

	squares, others int
	signature       shape.Signature
	indices         feynman.Indices // in the canonical order
}

// newSubject leaves the signature empty if there are more lines than any family has.
func newSubject(factors []Integral) *subject {
	s := &subject{factors: factors, number: rational.Int(1)}
	anyNegative := slices.ContainsFunc(factors, needsNegativeSymbol)
	var places []shape.Place
	var indices []int16
	for _, integral := range factors {
		negative := needsNegativeSymbol(integral) || anyNegative && hasOnlySquares(integral)
		outline := integral.Family.(*custom.Family).Outline(negative)
		s.number = s.number.Mul(outline.Factor(&integral.Whole))
		s.scale = s.scale.Times(outline.Scale(&integral.Whole))
		sector := SectorOf(integral)
		places = append(places, shape.Place{List: outline.List, Lines: sector})
		s.squares += outline.List.Squares(sector).Count()
		for i := range sector.All() {
			indices = append(indices, integral.Whole[i])
		}
	}
	s.others = len(indices) - s.squares
	if len(indices) <= shape.MaxLines {
		copy(s.indices[:], indices)
		portrait := shape.Product(places).Portrait(lines.FirstLines(len(indices)))
		s.signature, s.indices = portrait.Signature, portrait.Indices(&s.indices)
	}
	return s
}

// synonym writes a subject as an integral of a sector with its signature, if the family can have that integral.
func (t *Thesaurus) synonym(in likeness, s *subject) (Synonym, bool) {
	meansOtherMasses := func(factor Integral) bool {
		return t.allScales && factor.Family.(*custom.Family).HasOptionalScale() != in.family.HasOptionalScale()
	}
	if slices.ContainsFunc(s.factors, meansOtherMasses) {
		return Synonym{}, false
	}
	whole := in.portrait.Integral(&s.indices)
	return Synonym{
		Integral: Integral{Family: in.family, Whole: whole},
		Number:   s.number.Quo(in.outline.Factor(&whole)),
		Scale:    s.scale.Times(in.outline.Scale(&whole).Power(-1)),
	}, in.family.Check(&whole, new(feynman.Indices)) == nil
}

func (key shelfKey) outline(family *custom.Family) *custom.Outline {
	return family.Outline(key.hasOthers && family.HasNegativeSymbol())
}

// shelf returns the families of a key by their measure, each list in the order of the groups.
func (t *Thesaurus) shelf(key shelfKey) map[measure][]*custom.Family {
	if t.shelves[key] == nil {
		t.shelves[key] = map[measure][]*custom.Family{}
		for _, family := range slices.Concat(t.groups(key.loops)...) {
			if key.hasOthers || !family.IsPlain() {
				m := measureOf(key.outline(family).Scale(new(feynman.Indices)))
				t.shelves[key][m] = append(t.shelves[key][m], family)
			}
		}
	}
	return t.shelves[key]
}

func (key albumKey) shelf() shelfKey { return shelfKey{key.loops, key.others > 0} }

func (t *Thesaurus) album(key albumKey) *album {
	if t.albums[key] == nil {
		t.albums[key] = &album{t.shelf(key.shelf())[key.measure], map[shape.Signature][]likeness{}}
	}
	return t.albums[key]
}

// addNext adds to an album the sectors under the top sectors of the first family that waits.
func (t *Thesaurus) addNext(a *album, key albumKey) {
	family := a.waiting[0]
	a.waiting = a.waiting[1:]
	outline := key.shelf().outline(family)
	seen, list := map[lines.Mask]bool{}, outline.List
	group, _ := t.catalog.Group(family) // It has a shape, as it is in a group.
	for _, top := range group.Shapes[slices.Index(group.Members, Family(family))].SurveyedTops() {
		if list.Scaleless(top) { // This also leaves the polynomial from which those of its subsectors follow.
			continue
		}
		for sector := range top.Subsets(key.squares + key.others) {
			if seen[sector] || list.Squares(sector).Count() != key.squares || list.Scaleless(sector) {
				continue
			}
			seen[sector] = true
			portrait := list.Portrait(sector)
			if known := a.sectors[portrait.Signature]; len(known) == 0 || known[len(known)-1].family != family {
				a.sectors[portrait.Signature] = append(known, likeness{family, outline, portrait})
			}
		}
	}
}

// SectorOf returns the lines with a positive index.
func SectorOf(integral Integral) (sector lines.Mask) {
	for i, n := range integral.Whole {
		if n > 0 {
			sector |= 1 << i
		}
	}
	return sector
}

func hasOnlySquares(integral Integral) bool {
	geometry, _ := integral.Family.(*custom.Family).Shape() // A master has one.
	sector := SectorOf(integral)
	return geometry.List.Squares(sector) == sector
}

// needsNegativeSymbol reports whether an integral can only be compared in an outline where its symbol is −1.
func needsNegativeSymbol(integral Integral) bool {
	return integral.Family.(*custom.Family).HasNegativeSymbol() && !hasOnlySquares(integral)
}
