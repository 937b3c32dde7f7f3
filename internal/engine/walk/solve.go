package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// Solve records the solution of as many equations Affine = 0 as they have unknowns, and returns the node of each.
// The residues are their coefficients at the probe's point, where they must be independent. Both are used up.
func (w *Walker) Solve(equations []Affine, residues [][]ff.Element) []Node {
	// Equation j comes to say that unknown j is its rest, plus multiples of later unknowns.
	for j := range equations {
		pivot := sparsest(residues, j)
		equations[j], equations[pivot] = equations[pivot], equations[j]
		residues[j], residues[pivot] = residues[pivot], residues[j]
		w.isolate(&equations[j], residues[j], j)
		for i := j + 1; i < len(equations); i++ {
			if residues[i][j] != 0 {
				w.insert(&equations[i], residues[i], &equations[j], residues[j], j)
			}
		}
	}
	unknowns := make([]Node, len(equations))
	for j, e := range slices.Backward(equations) {
		unknowns[j] = e.Rest
		for k := j + 1; k < len(unknowns); k++ {
			if residues[j][k] != 0 {
				unknowns[j] = w.plusMultiple(unknowns[j], e.Coefficients[k], unknowns[k])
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
func (w *Walker) isolate(e *Affine, residues []ff.Element, j int) {
	inverse := w.scalars.add(ScalarDefinition{Terms: []ff.Term{{A: -1, X: e.Coefficients[j]}}, Inverted: true})
	residue := ProbeField.Inv(ProbeField.Neg(residues[j]))
	e.Rest = w.plusMultiple(Zero, inverse, e.Rest)
	for k := j + 1; k < len(residues); k++ {
		if residues[k] != 0 {
			e.Coefficients[k] = w.scalars.times(inverse, e.Coefficients[k])
			residues[k] = ProbeField.Mul(residue, residues[k])
		}
	}
}

// insert puts an isolated equation for unknown j into another.
func (w *Walker) insert(e *Affine, residues []ff.Element, solved *Affine, solvedResidues []ff.Element, j int) {
	e.Rest = w.plusMultiple(e.Rest, e.Coefficients[j], solved.Rest)
	for k := j + 1; k < len(residues); k++ {
		if solvedResidues[k] == 0 {
			continue
		}
		terms := []ff.Term{{A: 1, X: w.scalars.times(e.Coefficients[j], solved.Coefficients[k])}}
		if residues[k] != 0 {
			terms = append(terms, ff.Term{A: 1, X: e.Coefficients[k]})
		}
		e.Coefficients[k] = w.scalars.sum(One, terms)
		residues[k] = ProbeField.Add(residues[k], ProbeField.Mul(residues[j], solvedResidues[k]))
	}
}

// plusMultiple returns the node of x + c·y.
func (w *Walker) plusMultiple(x Node, c Scalar, y Node) Node {
	if y == Zero {
		return x
	}
	multiple := w.graph.sum(c, []ff.Term{{A: 1, X: y}})
	if x == Zero {
		return multiple
	}
	return w.graph.add(One, ff.Term{A: 1, X: x}, ff.Term{A: 1, X: multiple})
}

// MustVanish records that some nodes are 0, for the final check to see.
func (w *Walker) MustVanish(nodes ...Node) {
	w.graph.Vanishing = append(w.graph.Vanishing, slices.DeleteFunc(nodes, func(n Node) bool { return n == Zero })...)
}
