package merging

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A reduction finds the level of one deformation. It walks from the wanted integrals, chooses masters for each canonical
// form in which the rules leave irreducible integrals, walks from the derivatives of those, and so on until nothing is new.
//
// Unlike the basis of a user's family, it seeks no relations that come from higher sectors. They would save few masters, and a
// sum of masters that one makes 0 has the exponents of a true integral all the same.
type reduction struct {
	ctx       context.Context
	options   engine.Options
	normal    *shape.Family
	operators *calculus.Family
	rules     *walk.FoundRules

	ranks  map[walk.Irreducible]int // of their leaves
	blocks map[*shape.Form]*block
}

// A block is the irreducible integrals of one canonical form, and as many rows that determine them.
type block struct {
	form        *shape.Form
	irreducible []walk.Irreducible
	relations   []combination
	masters     []feynman.Indices
	// These are the nodes of the relations and then of the masters, and those of the masters' derivatives.
	rows, derivatives []graph.Node
}

// derive returns the level of a deformation.
func derive(ctx context.Context, d *deformation, options engine.Options) (*level, error) {
	normal, err := d.shape()
	if err != nil {
		return nil, err
	}
	r := &reduction{
		ctx: ctx, options: options.Quiet(), normal: normal, operators: calculus.New(normal), rules: walk.NewFoundRules(nil),
		ranks: map[walk.Irreducible]int{}, blocks: map[*shape.Form]*block{},
	}
	var masters []feynman.Indices
	results, err := engine.ReduceRecordedOpen(ctx, func(w *walk.Walker) (roots []graph.Node, err error) {
		raw := w.Sibling()
		if roots, err = r.close(raw, d.wanted); err != nil {
			return nil, err
		}
		for _, b := range r.sortedBlocks() {
			masters, roots = append(masters, b.masters...), append(roots, b.derivatives...)
		}
		return r.solve(raw.Graph, w.Graph, roots)
	}, r.options)
	if err != nil {
		return nil, err
	}
	return newLevel(d, masters, results), nil
}

// close returns the nodes of the wanted integrals, in a graph whose leaves are irreducible integrals, and completes every block.
func (r *reduction) close(raw *walk.Walker, wanted []wanted) ([]graph.Node, error) {
	var sums []combination
	for _, w := range wanted {
		sums = append(sums, w.integrand)
	}
	roots, err := r.record(raw, sums, false)
	for err == nil {
		open := slices.DeleteFunc(r.sortedBlocks(), func(b *block) bool { return len(b.rows) == len(b.irreducible) })
		if len(open) == 0 {
			break
		}
		if err = r.chooseMasters(open); err == nil {
			err = r.recordRows(raw, open)
		}
	}
	return roots, err
}

func (r *reduction) recordRows(raw *walk.Walker, blocks []*block) error {
	var sums []combination
	for _, b := range blocks {
		derivatives, err := r.derivatives(b.masters)
		if err != nil {
			return err
		}
		sums = slices.Concat(sums, b.relations, each(b.masters), derivatives)
	}
	nodes, err := r.record(raw, sums, false)
	if err != nil {
		return err
	}
	for _, b := range blocks {
		b.rows, b.derivatives = take(&nodes, len(b.relations)+len(b.masters)), take(&nodes, len(b.masters))
	}
	return nil
}

// take removes the first elements of a list, and returns them.
func take[T any](list *[]T, count int) (first []T) {
	first, *list = (*list)[:count:count], (*list)[count:]
	return first
}

func each(integrals []feynman.Indices) (sums []combination) {
	for _, n := range integrals {
		sums = append(sums, combination{n: rational.Int(1)})
	}
	return sums
}

// derivatives returns x·∂/∂x of each integral.
func (r *reduction) derivatives(integrals []feynman.Indices) (sums []combination, err error) {
	for _, n := range integrals {
		terms, err := r.operators.Derivative(&n, variable)
		if err != nil {
			return nil, err
		}
		sum := combination{}
		for _, t := range terms {
			sum.add(t.Whole, t.Weight.Mul(rational.Symbol(variable, false)))
		}
		sums = append(sums, sum)
	}
	return sums, nil
}

// record returns the node of each sum, in one walk.
func (r *reduction) record(w *walk.Walker, sums []combination, onCut bool) ([]graph.Node, error) {
	w.Table.Number(rational.Symbol(variable, false)) // Results are functions of x even if no step has it.
	targets := r.rules.NewTargets(w, r.leafOf)
	// A walk that took some symmetries for granted would hide them from the blocks, which must have all or none.
	targets.OnCut, targets.KeepImages = onCut, true
	var terms []walk.Target
	for _, sum := range sums {
		for _, n := range sum.integrals() {
			if slices.ContainsFunc(n[:], func(index int16) bool { return max(index, -index) > found.MaxIndex }) {
				return nil, &walk.StuckError{List: r.normal.List, Cause: found.ErrIndex}
			}
			terms = append(terms, targets.Add(r.normal.List, found.NewKey(&n)))
		}
	}
	if err := targets.Run(); err != nil {
		return nil, err
	}
	nodes := make([]graph.Node, len(sums))
	for i, sum := range sums {
		var fractions []graph.Fraction
		for _, n := range sum.integrals() {
			fractions = append(fractions, graph.Multiple(sum[n].Mul(r.normal.Factor(&n)), take(&terms, 1)[0].Node()))
		}
		nodes[i] = w.Fractions(fractions)
	}
	return nodes, nil
}

// leafOf names an irreducible integral. A new one opens its block again.
func (r *reduction) leafOf(integral walk.Irreducible) feynman.Master {
	if _, isKnown := r.ranks[integral]; !isKnown {
		r.ranks[integral] = len(r.ranks)
		form := integral.Class.Form
		if r.blocks[form] == nil {
			r.blocks[form] = &block{form: form}
		}
		r.blocks[form].irreducible = append(r.blocks[form].irreducible, integral)
	}
	return ranked(r.ranks[integral])
}

// ranked returns the leaf that stands for a position in a list.
func ranked(rank int) feynman.Master { return feynman.Element{Rank: rank}.Master() }

func rankOf(leaf feynman.Master) int {
	for element := range leaf.Factors() {
		return element.Rank
	}
	panic("merging: a leaf has no rank")
}

// column returns the position of a leaf among the irreducible integrals of a block, or −1.
func (r *reduction) column(b *block, leaf feynman.Master) int {
	rank := rankOf(leaf)
	return slices.IndexFunc(b.irreducible, func(own walk.Irreducible) bool { return r.ranks[own] == rank })
}

// sortedBlocks has those with fewer lines first.
func (r *reduction) sortedBlocks() []*block {
	return slices.SortedFunc(maps.Values(r.blocks), func(a, b *block) int { return a.form.Compare(b.form) })
}

var errFalseMaster = errors.New("an integral that passed for a master has later been reduced")

// solve copies some roots into a graph whose leaves are the masters, ranked block by block.
func (r *reduction) solve(raw, into *graph.Graph, roots []graph.Node) ([]graph.Node, error) {
	blocks := r.sortedBlocks()
	var rows, unknowns []graph.Node
	for _, b := range blocks {
		rows = append(rows, b.rows...)
		for _, integral := range b.irreducible {
			unknowns = append(unknowns, raw.Leaf(r.leafOf(integral)))
		}
	}
	components, err := raw.Table.Probe.Components(raw, rows)
	if err != nil {
		return nil, err
	}
	copier, masters := graph.NewSubstitution(raw, into), 0
	for _, b := range blocks {
		residues := make([][]ff.Element, len(b.rows))
		for i, row := range take(&components, len(b.rows)) {
			residues[i] = make([]ff.Element, len(b.rows))
			for _, c := range row {
				if j := r.column(b, raw.Leaves[c.Leaf].Master); j >= 0 {
					residues[i][j] = c.Value
				}
			}
		}
		if !areIndependent(residues) {
			return nil, errFalseMaster
		}
		own := take(&unknowns, len(b.rows))
		equations := copier.Split(b.rows, own)
		for i := len(b.relations); i < len(equations); i++ {
			equations[i].Rest = into.Plus(equations[i].Rest, into.Sum(graph.One, ff.Term{A: -1, X: into.Leaf(ranked(masters))}))
			masters++
		}
		for j, node := range into.Solve(equations, residues) {
			copier.Give(own[j], node)
		}
	}
	return copier.Copies(roots), nil
}

// areIndependent reports whether the rows of a square matrix of the probe's are.
func areIndependent(matrix [][]ff.Element) bool {
	t := table{field: graph.ProbeField, chosen: slices.Repeat([]int{-1}, len(matrix))}
	for _, row := range matrix {
		t.rows = append(t.rows, slices.Collect(slices.Chunk(slices.Clone(row), 1)))
	}
	for row := range matrix {
		t.admit(row)
	}
	return !slices.Contains(t.chosen, -1)
}
