package basis

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/tabulated"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A place is a sector of one of the families.
type place struct {
	family int
	lines  lines.Mask
}

// A sectorSet is the sectors under some top sectors.
type sectorSet struct {
	classes     []*shape.Class
	dependent   []*shape.Sector
	names       map[*shape.Form]*name
	reflections map[*shape.Class][]reflection
}

// A name is the sector in which the masters of a canonical form are written: the first that is met.
// The sectors are explored by the families alone, so that does not depend on what was asked.
type name struct {
	family   catalog.Family
	sector   *shape.Sector
	position int
}

// keepNear drops the sectors that are too far above the integrals asked for to relate their masters.
// An identity that adds nothing to its own sector is a relation among sectors with one line fewer.
// Only if their masters all cancel does it reach further down.
func (s *sectorSet) keepNear(mostLines int) {
	const margin = 2
	s.classes = slices.DeleteFunc(s.classes, func(c *shape.Class) bool { return c.Representative.Lines.Count() > mostLines+margin })
	s.dependent = slices.DeleteFunc(s.dependent, func(d *shape.Sector) bool { return d.Lines.Count() > mostLines+margin })
}

// narrow drops the sectors that are under none of the integrals asked for, if the user has declared no top sectors and
// the lines make very many diagrams. Those sectors still name the masters, but are not searched for relations.
func (b *Basis) narrow(s *sectorSet) error {
	const mostBeyond = 400
	if len(s.classes) <= mostBeyond {
		return nil
	}
	tops := slices.Collect(maps.Keys(b.covered))
	for i, family := range b.group.Shapes {
		if !family.HasGuessedTops {
			tops = append(tops, b.tops(i)...)
		}
	}
	under, err := b.explore(tops)
	if err != nil {
		return err
	}
	classes := slices.DeleteFunc(slices.Clone(s.classes), func(c *shape.Class) bool { return under.names[c.Form] == nil })
	if len(s.classes)-len(classes) <= mostBeyond {
		return nil
	}
	s.classes = classes
	s.dependent = slices.DeleteFunc(s.dependent, func(d *shape.Sector) bool { return !slices.Contains(under.dependent, d) })
	b.noteNarrowSearch()
	return nil
}

func (b *Basis) noteNarrowSearch() {
	if b.Note != nil {
		b.Note("a family's lines make too many diagrams to search, so its masters are chosen under the sectors of this input: " +
			"declare its top sectors, as with --top-sectors, to get the same masters for every input")
	}
}

func (b *Basis) tops(family int) []place {
	var places []place
	for _, top := range b.group.Shapes[family].SearchedTops() {
		places = append(places, place{family, top})
	}
	return places
}

// explore lists the sectors under each list of tops in turn. It passes over those that have no meaning.
func (b *Basis) explore(tops ...[]place) (*sectorSet, error) {
	s := &sectorSet{names: map[*shape.Form]*name{}}
	visited, met := map[place]bool{}, map[*shape.Class]bool{}
	for _, starts := range tops {
		var levels [shape.MaxLines + 1][]place
		add := func(p place) {
			if !visited[p] && !b.group.Shapes[p.family].List.Scaleless(p.lines) {
				levels[p.lines.Count()] = append(levels[p.lines.Count()], p)
			}
			visited[p] = true
		}
		addSubsectors := func(p place) {
			for line := range p.lines.All() {
				add(place{p.family, p.lines &^ (1 << line)})
			}
		}
		for _, top := range starts {
			// With one line more than there are scalar products, a sector has every relation between lines in it.
			most := b.group.Shapes[top.family].List.Space.Products() + 1
			for sector := range top.lines.Subsets(min(most, top.lines.Count())) {
				add(place{top.family, sector})
			}
		}
		for level := shape.MaxLines; level > 0; level-- {
			levels[level] = slices.DeleteFunc(levels[level], func(p place) bool {
				isDefined := b.group.Shapes[p.family].List.IsDefined(p.lines)
				if !isDefined {
					addSubsectors(p)
				}
				return !isDefined
			})
			sectors, err := b.sectors(levels[level])
			if err != nil {
				return nil, err
			}
			for i, sector := range sectors {
				// The subsectors of a class's other members are of the classes of the first one's.
				if met[sector.Class] {
					continue
				}
				family := levels[level][i].family
				s.add(b.group.Members[family], sector)
				met[sector.Class] = sector.Class != nil
				addSubsectors(levels[level][i])
			}
		}
	}
	return s, nil
}

// sectors sorts some places, and returns their sectors.
func (b *Basis) sectors(places []place) ([]*shape.Sector, error) {
	slices.SortFunc(places, func(x, y place) int { return cmp.Or(x.family-y.family, cmp.Compare(x.lines, y.lines)) })
	inLists := make([]shape.Place, len(places))
	for i, p := range places {
		inLists[i] = shape.Place{List: b.group.Shapes[p.family].List, Lines: p.lines}
	}
	return b.rules.Atlas.Sectors(b.walker.Context(), inLists, b.walker.Jobs())
}

func (s *sectorSet) add(family catalog.Family, sector *shape.Sector) {
	if sector.Class == nil {
		s.dependent = append(s.dependent, sector)
		return
	}
	s.classes = append(s.classes, sector.Class)
	if s.names[sector.Class.Form] == nil {
		s.names[sector.Class.Form] = &name{family, sector, len(s.names)}
	}
}

// A Dotted is an integral without numerators, with its place in the canonical form of its sector.
type Dotted struct {
	catalog.Integral
	Signature shape.Signature
	Dots      tabulated.Dots
}

// dotted returns the sector's integrals with so many dots, but none that is the image of an earlier one.
func (n *name) dotted(depth int) []Dotted {
	var list []Dotted
	inFamily := slices.Collect(n.sector.Lines.All())
	for placed := range placements(len(inFamily), depth) {
		key := dotted(n.sector.Lines, inFamily, &placed)
		var dots tabulated.Dots
		for place, line := range n.sector.Order() {
			dots[place] = uint8(key.At(line) - 1)
		}
		dots = firstImage(n.sector.Class, &dots)
		if !slices.ContainsFunc(list, func(d Dotted) bool { return d.Dots == dots }) {
			list = append(list, Dotted{catalog.Integral{Family: n.family, Whole: key.Indices()}, n.sector.Class.Form.Signature(), dots})
		}
	}
	return list
}

// searchRelations looks for relations in every sector under the top sectors. The targets share its walk, since they
// visit mostly the same integrals.
func (b *Basis) searchRelations(targets []*row) error {
	var declared []place
	for family := range b.group.Shapes {
		declared = append(declared, b.tops(family)...)
		if b.group.Shapes[family].HasTooManyTops() {
			b.noteNarrowSearch()
		}
	}
	for _, integral := range b.group.Preferred {
		b.Cover(integral)
	}
	s, err := b.explore(declared, b.beyond)
	if err != nil {
		return err
	}
	if b.hasTargets {
		s.keepNear(b.mostLines)
		if err := b.narrow(s); err != nil {
			return err
		}
	}
	if err := b.addSums(s); err != nil {
		return err
	}
	s.reflections = s.findReflections()
	b.searched = s
	for _, f := range b.forms {
		*f = formRows{Form: f.Form, classes: f.classes, dots: f.dots}
	}
	rows, err := b.trials()
	if err != nil {
		return err
	}
	if err := b.evaluate(rows, targets...); err != nil {
		return err
	}
	_, b.relations = selectRows(rows)
	return nil
}

// trials returns the rows that may be relations: near the corner of every sector, its symmetries and identities.
// The simplest come first, so that those that are chosen are short.
func (b *Basis) trials() ([]*row, error) {
	var rows []*row
	for depth := range 2 {
		for _, class := range slices.Backward(b.searched.classes) {
			rows = append(rows, b.searched.symmetries(class, depth)...)
		}
	}
	for _, sector := range slices.Backward(b.searched.dependent) {
		rows = append(rows, fractions(sector)...)
	}
	for _, class := range slices.Backward(b.searched.classes) {
		rules, err := b.rules.Rules(class)
		if err != nil {
			return nil, err
		}
		for _, identity := range rules.Trials() {
			rows = append(rows, &row{parts: []part{{list: class.Representative.List, factor: rational.Int(1), identity: &identity}}})
		}
	}
	return rows, nil
}

// fractions returns the rows that multiply the corner of a sector by a relation between its lines.
// Partial fractions use one relation and one way round, so the others can tell something new.
func fractions(sector *shape.Sector) []*row {
	var rows []*row
	relation := sector.Relation
	seeds := []found.Key{found.Corner(sector.Lines)}
	for line := range sector.Lines.All() {
		seeds = append(seeds, seeds[0].Plus(found.ShiftOf(line, 1)))
	}
	for _, seed := range seeds {
		r := &row{}
		if !relation.Constant.IsZero() {
			r.parts = append(r.parts, single(sector.List, relation.Constant, seed))
		}
		for line := range relation.Lines().All() {
			r.parts = append(r.parts, single(sector.List, relation.Weights[line], seed.Plus(found.ShiftOf(line, -1))))
		}
		rows = append(rows, r)
	}
	return rows
}
