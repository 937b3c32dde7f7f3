// Package naming gives each integral one name in the results of a job.
//
// Package basis finds the masters of one group of families, in that group's units. A job may have several groups, and
// the built-in basis beside them. A master of the user's then has another name in three cases:
//
//   - It is a plain HQET diagram with another residual energy than its group's unit. It is written in the built-in basis,
//     times a power of its own energy.
//   - A family of an earlier group has its sector. It is written in that group's masters.
//   - It multiplies other masters, and a family with all their loops has the product as a sector.
//
// Each step leads to the built-in basis, to an earlier group or to fewer factors, so the steps end. They depend on the
// families alone, and so the parts of a job can take them apart from each other.
// Last, the masters of integrands may be given the names of their lines.
package naming

import (
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Namer gives the terms of some results their final factors and masters. It changes no coefficient itself, but says
// which entries of the graph add up to each, and with which weights.
type Namer struct {
	// Vanishing has the sums that were dropped since the probe found them to be 0.
	Vanishing [][]graph.Entry

	walker   *walk.Walker
	families *catalog.Catalog
	form     amplitude.Form
	splitter *amplitude.Splitter
	record   Recorder
	probe    *graph.Probe
	index    *catalog.SectorIndex
	numbers  map[rational.Number]graph.Scalar
	scales   map[feynman.Master]feynman.Scale

	steps, lastSteps map[feynman.Master]*step
	// The steps that wait for the reduction of an equivalent integral, with those integrals.
	waiting     []*step
	equivalents []catalog.Equivalent
}

// A Recorder returns the node of each sum, in the masters of its own group.
type Recorder func(*walk.Walker, []*amplitude.Sum) ([]graph.Node, error)

// A step replaces a factor of a master by a sum. The factor is 1 if the master stays.
type step struct {
	factor feynman.Master
	value  []Image
}

// New returns a namer of terms whose entries are in the walker's graph.
func New(w *walk.Walker, families *catalog.Catalog, form amplitude.Form, record Recorder) *Namer {
	// All the results of a job have the same variables, also those that come from a part of it.
	for _, name := range families.Invariants() {
		w.Table.Number(rational.Symbol(name, false))
	}
	return &Namer{
		walker: w, families: families, form: form, record: record, probe: w.Table.Probe, index: families.NewSectorIndex(form.Scale),
		numbers: map[rational.Number]graph.Scalar{}, scales: map[feynman.Master]feynman.Scale{}, steps: map[feynman.Master]*step{},
		lastSteps: map[feynman.Master]*step{}, splitter: amplitude.NewSplitter(families.Invariants(), form.Variable),
	}
}

// LeavesAlone reports whether Name would change nothing in the results of some statements' sums, which hold these masters.
func (n *Namer) LeavesAlone(masters iter.Seq[feynman.Master], statements [][]amplitude.Sum) bool {
	if len(n.families.Own()) == 0 {
		return true
	}
	if n.families.IsOpen() {
		return false
	}
	for master := range masters {
		if len(n.scaleOf(master)) > 0 || !n.stepOf(master).factor.IsOne() || !n.byLines(master).factor.IsOne() {
			return false
		}
	}
	return !slices.ContainsFunc(statements, func(sums []amplitude.Sum) bool {
		terms := make([]Term, len(sums))
		for k := range sums {
			terms[k].Factor = &sums[k].Factor
		}
		return hasLikeFactors(terms)
	})
}

// Name rewrites results in place. On entry each term is one entry, and its master is a number in the units of its group.
func (n *Namer) Name(results [][]Term) error {
	mayMerge := false
	for _, terms := range results {
		n.makeDimensionful(terms)
		mayMerge = mayMerge || n.findSteps(terms) || slices.ContainsFunc(terms, n.isNamedByLines)
		mayMerge = mayMerge || hasLikeFactors(terms) || n.holdsInvariants(terms)
	}
	if !mayMerge {
		return nil
	}
	err := n.DropZeros(results)
	for err == nil && n.findAllSteps(results) {
		err = n.reduceEquivalents()
		for i := 0; err == nil && i < len(results); i++ {
			results[i], err = n.replaced(results[i], n.stepOf)
		}
		n.nameProducts(results)
	}
	for i := 0; err == nil && i < len(results); i++ {
		results[i], err = n.replaced(results[i], n.byLines)
		if err == nil {
			results[i], err = n.absorbInvariants(results[i])
		}
		if err == nil && hasLikeFactors(results[i]) {
			results[i], err = n.collected(results[i])
		}
	}
	return err
}

// Substitute puts sums in the place of some masters, once.
func (n *Namer) Substitute(results [][]Term, sums map[feynman.Master][]Image) error {
	stepOf := func(master feynman.Master) *step {
		s := &step{value: []Image{{Factor: new(amplitude.Factor)}}}
		for element, power := range master.Factors() {
			for sum, known := sums[element.Master()]; known && power > 0; power-- {
				s.factor, s.value = s.factor.Times(element.Master(), 1), n.products(s.value, sum)
			}
		}
		return s
	}
	err := n.DropZeros(results)
	for i := 0; err == nil && i < len(results); i++ {
		if results[i], err = n.replaced(results[i], stepOf); err == nil {
			results[i], err = n.absorbInvariants(results[i])
		}
	}
	return err
}

// Masters returns the masters that those of each list come to, in the order of results.
func (n *Namer) Masters(lists [][]feynman.Master) ([][]feynman.Master, error) {
	// Each master is a result of its own, so that none cancels.
	var results [][]Term
	for _, master := range slices.Concat(lists...) {
		leaf := n.walker.Leaf(master)
		results = append(results, []Term{{Factor: new(amplitude.Factor), Master: master, Entries: []graph.Entry{{Root: leaf, Leaf: leaf}}}})
	}
	if err := n.Name(results); err != nil {
		return nil, err
	}
	named := make([][]feynman.Master, len(lists))
	for i, list := range lists {
		for _, t := range slices.Concat(results[:len(list)]...) {
			named[i] = append(named[i], t.Master)
		}
		slices.SortFunc(named[i], feynman.Master.Compare)
		named[i], results = slices.Compact(named[i]), results[len(list):]
	}
	return named, nil
}

func (n *Namer) scaleOf(master feynman.Master) feynman.Scale {
	scale, known := n.scales[master]
	if !known {
		scale = catalog.MasterScale(master, n.form.Scale)
		n.scales[master] = scale
	}
	return scale
}

// dimensionful returns the factor and the weight of a term, once its master is the true integral and not a number.
func (n *Namer) dimensionful(factor *amplitude.Factor, master feynman.Master, weight graph.Scalar) (*amplitude.Factor, graph.Scalar) {
	if len(n.scaleOf(master)) == 0 {
		return factor, weight
	}
	factor, number := factor.Over(n.scaleOf(master))
	return factor, n.walker.Table.Times(weight, n.number(number))
}

func (n *Namer) makeDimensionful(terms []Term) {
	changed := false
	for k, t := range terms {
		entry := t.Entries[0]
		terms[k].Factor, entry.Weight = n.dimensionful(t.Factor, t.Master, entry.Weight)
		if entry != t.Entries[0] {
			terms[k].Entries = []graph.Entry{entry}
		}
		changed = changed || terms[k].Factor != t.Factor
	}
	if changed {
		sortTerms(terms)
	}
}

// findSteps gives each master its step, and reports whether any does not stay.
func (n *Namer) findSteps(terms []Term) (found bool) {
	for _, t := range terms {
		found = !n.stepOf(t.Master).factor.IsOne() || found
	}
	return found
}

func (n *Namer) findAllSteps(results [][]Term) (found bool) {
	for _, terms := range results {
		found = n.findSteps(terms) || found
	}
	return found
}

// nameProducts gives steps to the products of built-in masters that earlier steps have made, such as M1^2 for M2a.
func (n *Namer) nameProducts(results [][]Term) {
	for _, terms := range results {
		for _, t := range terms {
			if n.steps[t.Master] != nil || builtinFactors(t.Master) < 2 {
				continue
			}
			if named := basis.Canonical(n.walker, t.Master); named.Master != t.Master {
				n.steps[t.Master] = &step{t.Master, []Image{{new(amplitude.Factor), named.Master, named.Weight}}}
			}
		}
	}
}
