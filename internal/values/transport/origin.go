package transport

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// An origin is the chart x itself, about the regular singularity at 0.
type origin struct {
	*sample
	entry     *point
	divisions map[string][]filter
	// leading has the inverse of each factor's constant term.
	leading []*multiword.Number
	// weights has the integral of each mode times a power of x.
	weights map[modePower]*multiword.Number
}

func (s *sample) newOrigin(rough complex128, entry *multiword.Number) *origin {
	o := &origin{sample: s, entry: s.newPoint(entry, math.Log2(cmplx.Abs(rough))), divisions: map[string][]filter{}}
	o.weights = map[modePower]*multiword.Number{}
	for _, f := range s.factors {
		o.leading = append(o.leading, s.Inverse(f[0]))
	}
	return o
}

func (o *origin) entrance() *point { return o.entry }

func (o *origin) form(b *block) *localForm { return o.fuchsianForm(b.own) }

func (o *origin) lowest(e *entry) int { return e.low }

func (o *origin) division(below denominator) []filter {
	key := fmt.Sprint(below)
	if o.divisions[key] == nil {
		o.divisions[key] = o.filters(below, func(factor int) (polynomial, polynomial) {
			return polynomial{o.leading[factor]}, o.scaled(o.leading[factor], o.factors[factor])
		})
	}
	return o.divisions[key]
}

func (o *origin) record(r *row, functions func(column int) series, low int) *pipeline {
	var terms []multiword.Term
	for _, e := range r.entries {
		if f := functions(e.column); !f.isZero() {
			terms = lagged(terms, e.numerator, f.terms, e.low+f.low-low)
		}
	}
	p := new(pipeline)
	p.add(multiword.NewWindow(0), p.input(terms))
	for _, f := range o.division(r.denominator) {
		p.apply(f)
	}
	return p
}

// constantTerm returns the term x⁰ of a row.
func (o *origin) constantTerm(r *row, functions []expansion) *multiword.Number {
	return o.part(o, r, functions, mode{}, 0).at(0)
}

// integral returns ∫ dx/x of a row from 0 to the entry. Up to there, (x/x₀)^λ·logᵏ(x/x₀)/k! gives (−1)ᵏ/λᵏ⁺¹.
//
// A term x⁰ would be a divergence that no d regulates. It can only be noise, and is left out. Were it none,
// the result would depend on the entry, and so on the route.
func (o *origin) integral(r *row, functions []expansion) *multiword.Number {
	f := o.apply(o, r, functions)
	defer o.discard(f)
	var pairs []multiword.Pair
	for _, m := range modesOf(f) {
		part := f[m]
		for n := range part.terms.Len() {
			if lambda := m.class.plus(integer(part.low + n)); lambda != (exponent{}) {
				pairs = append(pairs, multiword.Pair{X: o.weight(m, part.low+n), Y: part.terms.At(n)})
			}
		}
	}
	return o.Dot(pairs...)
}

type modePower struct {
	mode
	power int
}

func (o *origin) weight(m mode, power int) *multiword.Number {
	key := modePower{m, power}
	if o.weights[key] == nil {
		inverse := o.reciprocal(m.class.plus(integer(power)))
		if m.logs == 0 {
			o.weights[key] = o.Mul(inverse, o.entry.power(power))
		} else {
			o.weights[key] = o.Mul(o.Neg(inverse), o.weight(mode{class: m.class, logs: m.logs - 1}, power))
		}
	}
	return o.weights[key]
}
