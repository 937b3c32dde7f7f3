package laporta

import (
	"slices"

	"github.com/consensys/gnark-crypto/field/goldilocks"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

type element = goldilocks.Element

func integer(n int) element {
	var z element
	z.SetInt64(int64(n))
	return z
}

// none stands for no line.
const none = -1

// A shift is a term of an identity. It raises one line and is multiplied by that line's index, and it lowers another.
type shift struct {
	coefficient     element
	raised, lowered int
}

// An identity is a sum of shifts that vanishes on every integral.
type identity []shift

// A generator is the vector field k[along]·∂/∂k[loop], where k[0] is the external vector.
type generator struct{ loop, along int }

// An algebra is what follows from a list of lines.
type algebra struct {
	lines.Set
	generators      []generator
	byParts, linear []identity
}

func newAlgebra(set lines.Set, d element) *algebra {
	a := &algebra{Set: set}
	for loop := 1; loop <= set.Loops; loop++ {
		for along := range set.Loops + 1 {
			a.generators = append(a.generators, generator{loop, along})
		}
	}
	// Position 0 of the span is the constant 1, so position i lowers line i−1, or none.
	span := [][]element{a.coordinates(lines.Form{Constant: 1})}
	for _, line := range set.Lines {
		span = append(span, a.coordinates(line.Form()))
	}
	shifts := func(weights []element, raised int) (sum identity) {
		for i, w := range weights[:len(span)] {
			if !w.IsZero() {
				sum = append(sum, shift{w, raised, i - 1})
			}
		}
		return sum
	}
	for _, weights := range dependences(span) {
		a.linear = append(a.linear, shifts(weights, none))
	}
	// The divergence of g·Π Dᵢ^−nᵢ is (div g − Σ nᵢ·g(Dᵢ)/Dᵢ)·Π Dᵢ^−nᵢ.
	for _, g := range a.generators {
		var sum identity
		if g.along == g.loop {
			sum = append(sum, shift{d, none, none})
		}
		for i, line := range set.Lines {
			found := dependences(append(slices.Clip(span), a.derivative(g, line)))
			if len(found) == len(a.linear) {
				panic("laporta: the lines do not span the scalar products")
			}
			sum = append(sum, shifts(found[len(a.linear)], i)...) // the weights add up to −g(Dᵢ)
		}
		a.byParts = append(a.byParts, sum)
	}
	return a
}

// coordinates lists a form's constant, then its coefficient of each scalar product with a loop momentum.
func (a *algebra) coordinates(f lines.Form) []element {
	externalSquared := 1
	if a.Massless() {
		externalSquared = -1
	}
	list := []element{integer(f.Constant + externalSquared*f.Matrix[0][0])}
	for i := 1; i <= a.Loops; i++ {
		list = append(list, integer(f.Matrix[i][i]))
		for j := range i {
			list = append(list, integer(f.Matrix[i][j]+f.Matrix[j][i]))
		}
	}
	return list
}

// derivative returns the coordinates of g applied to a line.
func (a *algebra) derivative(g generator, line lines.Line) []element {
	var f lines.Form
	for j, entry := range line.Form().Matrix[g.loop] {
		f.Matrix[g.along][j] += entry
		f.Matrix[j][g.along] += entry
	}
	return a.coordinates(f)
}

// scaleless reports whether all integrals of a sector vanish, for one of two reasons.
//
// A loop momentum may flow through no light line. Then its part across v is integrated over a polynomial.
// Or a sum of generators may take each line of the sector to a multiple of itself, and yet change the volume.
// Then the integral equals itself times a power of the scale, with an exponent that depends on d.
func (a *algebra) scaleless(sector lines.Mask) bool {
	var light [][]element
	for i := range sector.All() {
		if line := a.Lines[i]; line.Kind == lines.KindLight {
			var momentum []element
			for _, c := range line.Momentum[1:] {
				momentum = append(momentum, integer(c))
			}
			light = append(light, momentum)
		}
	}
	if len(light)-len(dependences(light)) < a.Loops {
		return true
	}
	var columns [][]element
	for _, g := range a.generators {
		var column []element
		for i := range sector.All() {
			column = append(column, a.derivative(g, a.Lines[i])...)
		}
		columns = append(columns, column)
	}
	for position, i := range slices.Collect(sector.All()) {
		own, column := a.coordinates(a.Lines[i].Form()), make([]element, len(columns[0]))
		copy(column[position*len(own):], own)
		columns = append(columns, column)
	}
	return slices.ContainsFunc(dependences(columns), func(weights []element) bool {
		var trace element
		for i, g := range a.generators {
			if g.along == g.loop {
				trace.Add(&trace, &weights[i])
			}
		}
		return !trace.IsZero()
	})
}

// dependences returns, for each vector that earlier ones span, the weights of a vanishing sum in which it has weight 1.
func dependences(vectors [][]element) [][]element {
	type row struct {
		entries []element // a sum of vectors, followed by its weights
		pivot   int
	}
	var echelon []row
	var found [][]element
	for i, vector := range vectors {
		entries := slices.Concat(vector, make([]element, len(vectors)))
		entries[len(vector)+i].SetOne()
		for _, r := range echelon {
			if times := entries[r.pivot]; !times.IsZero() {
				for j := range entries {
					var product element
					entries[j].Sub(&entries[j], product.Mul(&times, &r.entries[j]))
				}
			}
		}
		pivot := slices.IndexFunc(entries[:len(vector)], func(e element) bool { return !e.IsZero() })
		if pivot < 0 {
			found = append(found, entries[len(vector):])
			continue
		}
		var inverse element
		inverse.Inverse(&entries[pivot])
		for j := range entries {
			entries[j].Mul(&entries[j], &inverse)
		}
		echelon = append(echelon, row{entries, pivot})
	}
	return found
}
