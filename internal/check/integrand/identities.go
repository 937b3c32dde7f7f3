package integrand

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A generator is q·∂/∂a, for two vectors with which it changes no integral.
type generator struct {
	label       string
	hasTrace    bool     // It is ∂/∂k·k, whose divergence is d.
	derivatives []vector // of each line, written in lines
}

// differentiate finds the generators. Those by a loop momentum integrate by parts. But an integral also stays the same
// if an external vector moves along one that is orthogonal to them all, as there are if the Gram determinant is 0.
func (f *Family) differentiate() {
	for k := range f.loops {
		for q := range f.vectors {
			f.generators = append(f.generators, generator{fmt.Sprintf("d%d.%s", k+1, f.name(q)), k == q, f.derivatives(k, unit(f.vectors, q))})
		}
	}
	for i, null := range f.nullVectors() {
		for p := f.loops; p < f.vectors; p++ {
			f.generators = append(f.generators, generator{fmt.Sprintf("d%s.null%d", f.name(p), i+1), false, f.derivatives(p, null)})
		}
	}
}

// derivatives returns q·∂D/∂a for each line D, but for any part that comes from its constant.
func (f *Family) derivatives(a int, q vector) (list []vector) {
	for _, line := range f.lines {
		form := make(vector, len(line))
		for other := range f.vectors {
			if min(a, other) >= f.loops {
				break
			}
			c := line[f.positions[min(a, other)][max(a, other)]]
			if other == a {
				c.Double(&c)
			}
			for b, component := range q {
				f.addProduct(form, product(c, component), other, b)
			}
		}
		list = append(list, f.inLines(form))
	}
	return list
}

// Identities returns the identities at a seed and a value of d, and the linear relations between the lines.
// If the lines do not span the scalar products, it takes those sums of generators in which the missing ones cancel.
func (f *Family) Identities(seed feynman.Indices, d element) []Relation {
	var relations []Relation
	var missing span
	for number, g := range f.generators {
		var tagged vector
		for i, derivative := range g.derivatives {
			if seed[i] != 0 {
				tagged = append(tagged, derivative[:f.products]...)
			}
		}
		missing.width = len(tagged)
		tagged = append(tagged, unit(len(f.generators), number)...)
		if !missing.add(tagged) {
			relations = append(relations, Relation{g.label, f.identity(tagged[missing.width:], seed, d)})
		}
	}
	for i, dependency := range f.dependencies {
		relations = append(relations, Relation{fmt.Sprint("lines", i+1), f.addTimes(nil, integer(1), seed, dependency)})
	}
	return relations
}

// identity returns the terms of a weighted sum of generators.
func (f *Family) identity(weights vector, seed feynman.Indices, d element) []Multiple {
	var terms []Multiple
	for number, weight := range weights {
		if weight.IsZero() {
			continue
		}
		g := f.generators[number]
		if g.hasTrace {
			terms = append(terms, Multiple{product(weight, d), f, seed})
		}
		for i, derivative := range g.derivatives {
			if seed[i] != 0 {
				raised := seed
				raised[i]++
				terms = f.addTimes(terms, product(weight, integer(-int(seed[i]))), raised, derivative)
			}
		}
	}
	return terms
}
