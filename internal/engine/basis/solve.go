package basis

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/walk"
)

// A solver copies the graph in which irreducible integrals are leaves into one whose leaves are masters. It solves the chosen
// rows there, in small blocks, from the simplest columns up.
type solver struct {
	selection
	walker *walk.Walker
	copier *graph.Substitution
	leaves map[*column]graph.Node
	solved map[*column]bool
}

// solve returns the node in the job's graph of each root in the basis's own graph, which is then used up.
func (b *Basis) solve(chosen selection, roots []graph.Node) []graph.Node {
	w, raw := b.job, b.walker.Graph
	s := solver{chosen, w, graph.NewSubstitution(raw, w.Graph), map[*column]graph.Node{}, map[*column]bool{}}
	isUsed := map[*column]bool{}
	for _, p := range chosen {
		for _, t := range p.masters {
			isUsed[b.column(t.Master)] = true
		}
	}
	for _, leaf := range raw.Leaves {
		c := b.column(leaf.Master)
		s.leaves[c] = leaf.Node
		if chosen[c] == nil && isUsed[c] {
			s.copier.Give(leaf.Node, w.Leaf(c.master))
		}
	}
	count := len(roots)
	for _, c := range slices.Backward(slices.SortedFunc(maps.Keys(chosen), harderFirst)) {
		if !s.solved[c] {
			s.solveBlock(s.blockOf(c))
		}
		roots = append(roots, chosen[c].node)
	}
	copies := s.copier.Copies(roots)
	w.MustVanish(copies[count:]...)
	return copies[:count]
}

// blockOf returns the columns that must be solved together with one: those in its row and in the pivots that its row
// was reduced by, and so on. Their rows are independent in these columns.
func (s *solver) blockOf(first *column) (block []*column) {
	add := func(c *column) {
		if s.selection[c] != nil && !s.solved[c] {
			s.solved[c] = true
			block = append(block, c)
		}
	}
	add(first)
	for done := 0; done != len(block); done++ {
		p := s.selection[block[done]]
		for _, e := range p.value {
			add(e.column)
		}
		for _, c := range p.less {
			add(c)
		}
	}
	slices.SortFunc(block, harderFirst)
	return block
}

func (s *solver) solveBlock(block []*column) {
	var rows, unknowns []graph.Node
	var residues [][]ff.Element
	for _, c := range block {
		p := s.selection[c]
		rows = append(rows, p.node)
		unknowns = append(unknowns, s.leaves[c])
		own := make([]ff.Element, len(block))
		for _, e := range p.value {
			if j := slices.Index(block, e.column); j >= 0 {
				own[j] = e.value
			}
		}
		residues = append(residues, own)
	}
	for j, node := range s.walker.Solve(s.copier.Split(rows, unknowns), residues) {
		s.copier.Give(unknowns[j], node)
	}
}
