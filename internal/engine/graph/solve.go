package graph

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Solve records the solution of as many equations Affine = 0 as they have unknowns, and returns the node of each.
// The residues are their coefficients at the probe's point, where they must be independent. Both are used up.
func (g *Graph) Solve(equations []Affine, residues [][]ff.Element) []Node {
	// Equation j comes to say that unknown j is its rest, plus multiples of later unknowns.
	for j := range equations {
		pivot := sparsest(residues, j)
		equations[j], equations[pivot] = equations[pivot], equations[j]
		residues[j], residues[pivot] = residues[pivot], residues[j]
		g.isolate(&equations[j], residues[j], j)
		for i := j + 1; i < len(equations); i++ {
			if residues[i][j] != 0 {
				g.insert(&equations[i], residues[i], &equations[j], residues[j], j)
			}
		}
	}
	unknowns := make([]Node, len(equations))
	for j, e := range slices.Backward(equations) {
		unknowns[j] = e.Rest
		for k := j + 1; k < len(unknowns); k++ {
			if residues[j][k] != 0 {
				unknowns[j] = g.Plus(unknowns[j], g.Scaled(e.Coefficients[k], unknowns[k]))
			}
		}
	}
	return unknowns
}

// sparsest returns the equation from j on that holds unknown j and the fewest others.
func sparsest(residues [][]ff.Element, j int) int {
	best, mostZeros := -1, -1
	for i := j; i < len(residues); i++ {
		zeros := 0
		for _, r := range residues[i][j:] {
			if r == 0 {
				zeros++
			}
		}
		if residues[i][j] != 0 && zeros > mostZeros {
			best, mostZeros = i, zeros
		}
	}
	return best
}

// isolate divides an equation by minus the coefficient of unknown j.
func (g *Graph) isolate(e *Affine, residues []ff.Element, j int) {
	inverse := g.Table.Define(One, Inverted, ff.Term{A: -1, X: e.Coefficients[j]})
	residue := ProbeField.Inv(ProbeField.Neg(residues[j]))
	e.Rest = g.Scaled(inverse, e.Rest)
	for k := j + 1; k < len(residues); k++ {
		if residues[k] != 0 {
			e.Coefficients[k] = g.Table.Times(inverse, e.Coefficients[k])
			residues[k] = ProbeField.Mul(residue, residues[k])
		}
	}
}

// insert puts an isolated equation for unknown j into another.
func (g *Graph) insert(e *Affine, residues []ff.Element, solved *Affine, solvedResidues []ff.Element, j int) {
	e.Rest = g.Plus(e.Rest, g.Scaled(e.Coefficients[j], solved.Rest))
	for k := j + 1; k < len(residues); k++ {
		if solvedResidues[k] == 0 {
			continue
		}
		terms := []ff.Term{{A: 1, X: g.Table.Times(e.Coefficients[j], solved.Coefficients[k])}}
		if residues[k] != 0 {
			terms = append(terms, ff.Term{A: 1, X: e.Coefficients[k]})
		}
		e.Coefficients[k] = g.Table.Sum(One, terms...)
		residues[k] = ProbeField.Add(residues[k], ProbeField.Mul(residues[j], solvedResidues[k]))
	}
}
