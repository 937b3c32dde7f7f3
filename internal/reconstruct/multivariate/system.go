package multivariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// system is homogeneous linear equations for the coefficients of some monomials, in echelon form. Equation i gives the
// unknown pivots[i] as a sum over those that were still free. They are kept by column, so that new equations are reduced
// by dot products, one in each lane.
type system struct {
	ring
	kernel ff.Kernel
	monomials
	pivots, free []int
	columns      [][]ff.Element // by unknown and equation; that of a pivot ends with 1 at its own equation
}

func newSystem(k ring, kernel ff.Kernel, unknowns monomials) *system {
	s := &system{ring: k, kernel: kernel, monomials: unknowns, columns: make([][]ff.Element, unknowns.len())}
	for i := range s.columns {
		s.free = append(s.free, i)
	}
	return s
}

func (s *system) isSolved() bool { return len(s.free) == 1 }

// addLine asks that the polynomial be one multiple of part at several points, and reports whether that was news.
func (s *system) addLine(l line, part modular, ts []ff.Element) bool {
	ratios := func(t ff.Element) []ff.Element {
		x, scale := s.pointOn(l, t), s.Inv(s.value(part, t))
		row := make([]ff.Element, len(s.columns))
		for i := range row {
			row[i] = s.Mul(scale, s.monomial(x, s.at(i)))
		}
		return row
	}
	before, first := len(s.free), ratios(ts[0])
	for some := range slices.Chunk(ts[1:], ff.Lanes) {
		equations := ff.NewBlocks(len(s.columns))
		for lane, t := range some {
			for i, ratio := range ratios(t) {
				equations[i][lane] = s.Sub(ratio, first[i])
			}
		}
		s.substitute(equations)
		for lane := 0; lane < len(some) && !s.isSolved(); lane++ {
			s.addLane(equations, lane)
		}
	}
	return len(s.free) < before
}

// substitute rewrites a block of equations in the free unknowns.
func (s *system) substitute(equations []ff.Block) {
	rank := len(s.pivots)
	multiples := ff.NewBlocks(rank + 1)
	for i, pivot := range s.pivots {
		multiples[i] = equations[pivot]
		s.kernel.Dot(s.Field, &multiples[i], s.columns[pivot], multiples[:i+1])
	}
	for _, unknown := range s.free {
		multiples[rank] = equations[unknown]
		s.kernel.Dot(s.Field, &equations[unknown], append(s.columns[unknown], 1), multiples)
	}
}

// addLane solves the equation in one lane, unless it is 0, and substitutes it in the other lanes.
func (s *system) addLane(equations []ff.Block, lane int) {
	i := slices.IndexFunc(s.free, func(unknown int) bool { return equations[unknown][lane] != 0 })
	if i < 0 {
		return
	}
	pivot := s.free[i]
	s.pivots, s.free = append(s.pivots, pivot), slices.Delete(s.free, i, i+1)
	s.columns[pivot] = append(s.columns[pivot], 1)
	scale := s.Neg(s.Inv(equations[pivot][lane]))
	pair := []ff.Block{equations[pivot], {}}
	for _, unknown := range s.free {
		weight := s.Mul(scale, equations[unknown][lane])
		s.columns[unknown] = append(s.columns[unknown], weight)
		pair[1] = equations[unknown]
		s.kernel.Dot(s.Field, &equations[unknown], []ff.Element{weight, 1}, pair)
	}
}

func (s *system) solution() surface {
	solved, all := slices.Clone(s.columns[s.free[0]]), make([]ff.Element, len(s.columns))
	all[s.free[0]] = 1
	for i, pivot := range slices.Backward(s.pivots) {
		all[pivot] = solved[i]
		s.addMultiple(solved, solved[i], s.columns[pivot][:i])
	}
	found := surface{monomials: monomials{variables: s.variables}}
	for i, c := range all {
		if c != 0 {
			found.add(s.at(i))
			found.residues = append(found.residues, c)
		}
	}
	found.residues = s.monic(found.residues)
	return found
}
