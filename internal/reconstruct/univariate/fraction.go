package univariate

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/residue"
)

func shapeOf(f *residue.Fraction) shape { return shape{f.Poles, f.Terms, f.Rest()} }

// adopt rewrites an image as if it had been taken with these hints, and spells out the zeros of a complete one.
func (h hints) adopt(m *residue.Image) {
	field := ff.Prime(m.Prime)
	own := h.poles
	same := slices.Equal(m.Factors, own)
	roots := h.roots(field)
	places := make([]int32, len(m.Factors))
	for i, l := range m.Factors {
		places[i] = int32(slices.Index(own, l))
	}
	zero := residue.Fraction{Residues: []ff.Element{1}}
	for i := range m.Fractions {
		switch f := &m.Fractions[i]; {
		case f.Absent():
			if m.Complete {
				*f = zero
			}
		case f.Terms == 0:
			*f = zero
		case f.Rest() == 0 && (same || renumber(f.Poles, places)):
		default:
			s, residues := split(field, roots, slices.Clone(f.Residues[:f.Terms]), denominator(field, m.Factors, f))
			*f = residue.Fraction{Poles: s.hinted, Residues: residues, Terms: s.terms}
		}
	}
	m.Factors = own
}

// renumber moves each factor to its new place, unless one has none or they would not ascend.
func renumber(powers []power, places []int32) bool {
	last := int32(-1)
	for _, p := range powers {
		if places[p.Factor] <= last {
			return false
		}
		last = places[p.Factor]
	}
	for i := range powers {
		powers[i].Factor = places[powers[i].Factor]
	}
	return true
}

// denominator multiplies out the denominator of f.
func denominator(field ff.Field, factors []dim.Linear, f *residue.Fraction) []ff.Element {
	product := slices.Clone(f.Residues[f.Terms:])
	for _, p := range f.Poles {
		a, b := field.FromInt(factors[p.Factor].A), field.FromInt(factors[p.Factor].B)
		for range p.Exponent {
			product = append(product, 0)
			var below ff.Element
			for i, c := range product {
				product[i], below = field.Add(field.Mul(a, c), field.Mul(b, below)), c
			}
		}
	}
	return product
}

// hasValue reports whether f(x) = y.
func hasValue(field ff.Field, factors []dim.Linear, f *residue.Fraction, x, y ff.Element) bool {
	at := func(coefficients ...ff.Element) (value ff.Element) {
		for _, c := range slices.Backward(coefficients) {
			value = field.Add(field.Mul(value, x), c)
		}
		return value
	}
	y = field.Mul(y, at(f.Residues[f.Terms:]...))
	for _, p := range f.Poles {
		factor := at(field.FromInt(factors[p.Factor].A), field.FromInt(factors[p.Factor].B))
		for range p.Exponent {
			y = field.Mul(y, factor)
		}
	}
	return y == at(f.Residues[:f.Terms]...)
}
