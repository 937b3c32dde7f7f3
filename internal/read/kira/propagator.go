package kira

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// A propagator is a line as it is written: q² − mass, x − mass or, with two factors, a·b − mass.
type propagator struct {
	node
	text    string
	factors []momenta.Polynomial
	mass    momenta.Polynomial
	squared []momenta.Polynomial // the candidates for its momentum, as it is written
}

const (
	propagatorShape = `a propagator such as ["l1 - l2", 0], ["2*l1*v + 2*w", 0] or {bilinear: [["l1", "v"], "-w"]}`
	misfitCause     = "mixes vectors and scalars: expected a sum of momenta or a scalar expression, and then a scalar"
)

func readPropagator(n node, meaning func(string) (momenta.Polynomial, error)) (propagator, error) {
	p, body := propagator{node: n}, n
	if n.isMapping() {
		m, err := n.mapping("a propagator", "bilinear")
		if err != nil {
			return p, err
		}
		body = m.optional("bilinear")
	}
	first, mass, err := body.pair(propagatorShape)
	if err != nil {
		return p, err
	}
	factors := []node{first}
	p.text = first.Value
	if n.isMapping() {
		a, b, err := first.pair(propagatorShape)
		if err != nil {
			return p, err
		}
		factors, p.text = []node{a, b}, "["+a.Value+", "+b.Value+"]"
	}
	for _, factor := range factors {
		value, err := factor.expression(meaning)
		if err != nil {
			return p, err
		}
		p.factors = append(p.factors, value)
		p.squared = append(append(p.squared, value), squaredIn(factor.Value, meaning)...)
	}
	p.mass, err = mass.expression(meaning)
	if len(p.mass) > 0 {
		p.text += ", " + mass.Value
	}
	p.text = strings.Join(strings.Fields(p.text), " ")
	return p, err
}

func (p propagator) names() []string {
	return append(slices.Concat(p.factors...), p.mass...).Names()
}

// fits reports whether the propagator is a scalar if just these names are vectors.
func (p propagator) fits(loops, vectors []string) bool {
	first, last := p.factors[0], p.factors[len(p.factors)-1]
	return p.mass.IsScalar(vectors) && (first.IsMomentum(vectors) && last.IsMomentum(vectors) ||
		len(p.factors) == 1 && (first.IsScalar(vectors) || first.IsFlow(loops, vectors)) ||
		len(p.factors) == 2 && first.IsVector(vectors) && last.IsVector(vectors))
}

func (p propagator) value(loops, vectors []string) momenta.Polynomial {
	value := p.factors[0]
	if len(p.factors) == 2 || value.IsMomentum(vectors) || value.IsFlow(loops, vectors) {
		value = value.Times(p.factors[len(p.factors)-1])
	}
	return value.Minus(p.mass)
}
