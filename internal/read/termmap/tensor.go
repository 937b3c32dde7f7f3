package termmap

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/tensor"
)

// A tensorProduct is the products of loop momenta and free vectors in a term, and the directions of its denominators.
// Its factors number the loop momenta as the setting does.
type tensorProduct struct {
	factors    []tensor.Factor
	free       []string
	directions []direction
}

// appendAveraged appends a term in which free vectors stand only in single scalar products of the numerator.
// Those products are replaced by their average over the directions that the denominators leave free.
func (m *Mapper) appendAveraged(terms []loopTerm, t loopTerm) ([]loopTerm, error) {
	isAveraged := func(p power) bool { return p.index < 0 && t.freeVector(p.line) != "" }
	if !slices.ContainsFunc(t.powers, isAveraged) {
		return m.appendFitted(terms, t)
	}
	directions, areSums := m.directionsOf(&t)
	if areSums { // The vectors in those sums turn too.
		isAveraged = func(p power) bool { return p.index < 0 && len(p.externals) > 0 }
		isSum := func(p power) bool { return isAveraged(p) && !p.isProduct }
		if slices.ContainsFunc(t.powers, isSum) {
			return m.appendOpened(terms, t, isSum)
		}
	}
	product := tensorProduct{directions: directions}
	var averaged powers
	rest := t
	rest.powers = slices.DeleteFunc(slices.Clone(t.powers), isAveraged)
	for _, p := range t.powers {
		if isAveraged(p) {
			averaged = append(averaged, p)
			product.multiply(m.Loops, p)
			for number := range p.form.Terms() {
				rest.scale(number, -p.index)
			}
		}
	}
	average, err := m.averageOf(product)
	if err != nil {
		return nil, t.refuse("it has %s only in its numerator, but %v", strings.Join(without(product.free, t.externals()), " and "), err)
	}
	for _, part := range average {
		u := m.timesInPlaceOf(rest, part.products, averaged)[0]
		if u.isScaleless(u.loops) {
			continue
		}
		u.Numerator = timesPolynomial(u.Numerator, part.numerator)
		u.Denominator = timesPolynomial(u.Denominator, part.denominator)
		terms, err = m.appendFitted(terms, u)
		if err != nil {
			return nil, err
		}
	}
	return terms, nil
}

// timesPolynomial returns p·q, where a nil p is 1.
func timesPolynomial(p, q poly.Poly) poly.Poly {
	if p == nil {
		return q
	}
	return p.Mul(q)
}

// externals returns the vectors that multiply a loop momentum in the term's denominators, in order.
func (t *loopTerm) externals() []string {
	var vectors []string
	for _, p := range t.powers {
		if p.index > 0 {
			vectors = append(vectors, p.externals...)
		}
	}
	slices.Sort(vectors)
	return slices.Compact(vectors)
}

// multiply takes in the power of a line that is one product of a loop momentum and a free vector.
func (t *tensorProduct) multiply(loops []string, p power) {
	vector := p.externals[0]
	if !slices.Contains(t.free, vector) {
		t.free = append(t.free, vector)
	}
	left, right, _ := strings.Cut(p.form.Names()[0], ".")
	loop := max(slices.Index(loops, left), slices.Index(loops, right))
	t.factors = append(t.factors, tensor.Factor{Loop: loop, Free: slices.Index(t.free, vector), Power: -p.index})
}

// averageOf works each average out once: the terms of an amplitude share a few.
func (m *Mapper) averageOf(product tensorProduct) ([]averagePart, error) {
	key := fmt.Sprint(product)
	if known, ok := m.averages[key]; ok {
		return known, nil
	}
	projector, err := m.newProjector(product.directions)
	if err != nil {
		return nil, err
	}
	terms, err := tensor.Average(product.factors, len(product.directions))
	if err != nil {
		return nil, err
	}
	sum := newAverageSum(terms)
	for _, t := range terms {
		if !sum.add(t, projector.factorsOf(t, m.Loops, product.free)) {
			return nil, tensor.ErrTooLarge
		}
	}
	m.averages[key] = sum.parts()
	return m.averages[key], projector.err
}
