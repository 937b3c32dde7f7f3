// Package basis writes the integrals that found rules cannot reduce in a minimal basis of masters.
//
// Those irreducible integrals are not independent. Symmetries relate them, and so do identities that add nothing
// within their own sector, but leave a relation among lower ones. Nor are they fit to be masters, as they are in
// whichever frame a class was first met. Every fact about them is therefore made a row, a sum of integrals and masters
// that is 0. There are four kinds:
//
//   - a tabulated row says that an integral is a known sum over the built-in basis;
//   - a relation is an identity or a symmetry, from any sector under the families' top sectors;
//   - a candidate says that an integral of the user's, with dots but no numerators, is a master of that name;
//   - a preference says the same of an integral that the user chose.
//
// The work has three steps. The rows are walked, in a graph whose leaves are irreducible integrals and masters. They are
// then reduced at one point, in the order above, and one that adds nothing is dropped: so a candidate becomes a master
// only if the simpler ones do not span it. Last, the rows that remain are solved in the job's graph.
package basis

import (
	"errors"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/sys/cache"
)

// Options tunes a Basis.
type Options struct {
	// Cache keeps rules between runs. It may be nil.
	Cache *cache.Folder
	// Note, if set, is told what the user should know of the masters.
	Note func(string)
	// WithoutTable is for the program that writes the table of the built-in basis.
	WithoutTable bool
}

// A Basis finds the masters of a group of families, as far as they are needed. It is for one goroutine.
type Basis struct {
	Options
	group     *catalog.Group
	positions map[catalog.Family]int // in the group
	rules     *walk.FoundRules
	job       *walk.Walker
	walker    *walk.Walker // of the graph in which irreducible integrals are leaves

	covered    map[place]bool // the sectors of the targets
	beyond     []place        // those of them that are under no top sector
	mostLines  int            // in any of them
	hasTargets bool           // or else all masters are wanted

	searched    *sectorSet // where relations were sought; nil as long as the table will do
	relations   []*row
	preferences []*row
	forms       map[*shape.Form]*formRows // those with irreducible integrals
	irreducible map[walk.Irreducible]*column
	columns     map[feynman.Master]*column
}

// New returns the basis of a group, which records in the walker's graph.
func New(w *walk.Walker, group *catalog.Group, options Options) *Basis {
	b := &Basis{
		Options: options, group: group, rules: walk.NewFoundRules(options.Cache), job: w, walker: w.Sibling(),
		positions: map[catalog.Family]int{}, covered: map[place]bool{}, forms: map[*shape.Form]*formRows{},
		irreducible: map[walk.Irreducible]*column{}, columns: map[feynman.Master]*column{},
	}
	for i, member := range group.Members {
		b.positions[member] = i
	}
	return b
}

// Cover makes the masters be sought under an integral's sector too, if it is of the group and no top sector holds it.
func (b *Basis) Cover(integral catalog.Integral) {
	family, isMember := b.positions[integral.Family]
	p := place{family, catalog.SectorOf(integral)}
	if !isMember || b.covered[p] {
		return
	}
	b.covered[p] = true
	b.mostLines = max(b.mostLines, p.lines.Count())
	if !slices.ContainsFunc(b.tops(family), func(top place) bool { return p.lines&^top.lines == 0 }) {
		b.beyond = append(b.beyond, p)
	}
}

// Record returns the node of each target, as a sum over the masters. It is the last use of the basis.
func (b *Basis) Record(targets []catalog.Integral) (nodes []graph.Node, err error) {
	defer b.finish(&err)
	b.hasTargets = true
	parts := make([]part, len(targets))
	for i, integral := range targets {
		b.Cover(integral)
		parts[i] = b.indexed(integral)
	}
	short := newShortening(parts)
	rows := short.rows
	// The table is likely to do for plain HQET. Otherwise the targets share the walk of the relations.
	if b.searched != nil || slices.ContainsFunc(b.group.Shapes, isPlainHQET) {
		err = b.record(rows)
	} else {
		err = b.searchRelations(rows)
	}
	if err != nil {
		return nil, err
	}
	chosen, err := b.choose()
	if err != nil {
		return nil, err
	}
	if chosen, err = b.tabulate(short, chosen); err != nil {
		return nil, err
	}
	return short.record(b.job.Graph, b.solve(chosen, nodesOf(short.rows))), nil
}

// Masters returns the masters that the integrals of a family's top sectors reduce to, in the order of results.
func (b *Basis) Masters(family catalog.Family) (masters []feynman.Master, err error) {
	defer b.finish(&err)
	if b.group.Shapes[b.positions[family]].HasTooManyTops() {
		return nil, errors.New("the lines make too many diagrams to list the masters of them all: declare the top sectors")
	}
	chosen, err := b.chooseAll()
	if err != nil {
		return nil, err
	}
	under, err := b.explore(b.tops(b.positions[family]))
	if err != nil {
		return nil, err
	}
	var own []*column
	for integral, c := range b.irreducible {
		if under.names[integral.Class.Form] != nil {
			own = append(own, c)
		}
	}
	return chosen.mastersIn(own), nil
}
