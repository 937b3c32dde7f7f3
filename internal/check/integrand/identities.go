package integrand

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/family/feynman"
)

// A generator is ∂/∂k·q, for a loop momentum k and any vector q. Its number is k·vectors + q.
func (f *Family) generator(number int) (k, q int) {
	return number / f.vectors, number % f.vectors
}

// differentiate finds q·∂D/∂k, for each generator and each line D.
func (f *Family) differentiate() {
	f.derivatives = make([][]vector, f.loops*f.vectors)
	for number := range f.derivatives {
		k, q := f.generator(number)
		for _, line := range f.lines {
			form := make(vector, len(line))
			for other, position := range f.positions[k] {
				f.addProduct(form, line[position], other, q)
			}
			f.addProduct(form, line[f.positions[k][k]], k, q) // k² has k twice.
			f.derivatives[number] = append(f.derivatives[number], f.inLines(form))
		}
	}
}

// Identities returns the identities at a seed and a value of d, and the linear relations between the lines.
// If the lines do not span the scalar products, it takes those sums of generators in which the missing ones cancel.
func (f *Family) Identities(seed feynman.Indices, d element) []Relation {
	var relations []Relation
	var missing span
	for number, derivatives := range f.derivatives {
		var tagged vector
		for i, derivative := range derivatives {
			if seed[i] != 0 {
				tagged = append(tagged, derivative[:f.products]...)
			}
		}
		missing.width = len(tagged)
		tagged = append(tagged, unit(len(f.derivatives), number)...)
		if !missing.add(tagged) {
			relations = append(relations, Relation{f.label(number), f.identity(tagged[missing.width:], seed, d)})
		}
	}
	for i, dependency := range f.dependencies {
		relations = append(relations, Relation{fmt.Sprint("lines", i+1), f.addTimes(nil, integer(1), seed, dependency)})
	}
	return relations
}

// identity returns the terms of a weighted sum of generators.
func (f *Family) identity(weights vector, seed feynman.Indices, d element) []Term {
	var terms []Term
	for number, weight := range weights {
		if weight.IsZero() {
			continue
		}
		if k, q := f.generator(number); k == q {
			terms = append(terms, Term{product(weight, d), f, seed})
		}
		for i, derivative := range f.derivatives[number] {
			if seed[i] != 0 {
				raised := seed
				raised[i]++
				terms = f.addTimes(terms, product(weight, integer(-int(seed[i]))), raised, derivative)
			}
		}
	}
	return terms
}

func (f *Family) label(generator int) string {
	k, q := f.generator(generator)
	if q < f.loops {
		return fmt.Sprintf("d%d.k%d", k+1, q+1)
	}
	return fmt.Sprintf("d%d.p%d", k+1, q-f.loops+1)
}
