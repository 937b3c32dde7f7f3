// Package ibp derives the identities between the integrals of a family from its lines.
package ibp

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Shift is added to the indices of an integral.
type Shift [lines.MaxLines]int8

// Negated returns the opposite shift.
func (s Shift) Negated() Shift {
	for i := range s {
		s[i] = integer.Narrow[int8](-int(s[i]))
	}
	return s
}

// Permuted returns the shift with its lines renamed.
func (s Shift) Permuted(by lines.Permutation) Shift {
	var renamed Shift
	for i, to := range by {
		renamed[to] = s[i]
	}
	return renamed
}

// A ShiftedIntegral is Coefficient(n, d)·Integral(n + Shift).
type ShiftedIntegral struct {
	Shift       Shift
	Coefficient Polynomial
}

// An Identity is a sum of terms with distinct shifts that vanishes for all indices n.
// It is never changed in place.
type Identity []ShiftedIntegral

// with adds a term in place.
func (id Identity) with(t ShiftedIntegral) Identity {
	if i := slices.IndexFunc(id, func(u ShiftedIntegral) bool { return u.Shift == t.Shift }); i >= 0 {
		t.Coefficient = t.Coefficient.Plus(id[i].Coefficient)
		id = slices.Delete(id, i, i+1)
	}
	if len(t.Coefficient) == 0 {
		return id
	}
	return append(id, t)
}

// withLines adds, in place, coefficient·Integral(n + shift) with the combination in its numerator.
func (id Identity) withLines(coefficient Polynomial, shift Shift, c lines.Combination) Identity {
	if c.Constant != 0 {
		id = id.with(ShiftedIntegral{shift, coefficient.Times(Constant(c.Constant))})
	}
	for i, times := range c.Lines {
		if times != 0 {
			lowered := shift
			lowered[i] = integer.Narrow[int8](int(shift[i]) - 1)
			id = id.with(ShiftedIntegral{lowered, coefficient.Times(Constant(times))})
		}
	}
	return id
}

// Plus returns the sum of two identities.
func (id Identity) Plus(other Identity) Identity {
	sum := append(make(Identity, 0, len(id)+len(other)), id...)
	for _, t := range other {
		sum = sum.with(t)
	}
	return sum
}

// Times multiplies the identity by a non-zero polynomial.
func (id Identity) Times(p Polynomial) Identity {
	product := make(Identity, len(id))
	for k, t := range id {
		product[k] = ShiftedIntegral{t.Shift, t.Coefficient.Times(p)}
	}
	return product
}

// Shifted returns the identity taken at the indices n + by.
func (id Identity) Shifted(by Shift) Identity {
	shifted := slices.Clone(id)
	for i, step := range by {
		if step == 0 {
			continue
		}
		offset := Constant(int(step))
		for k := range shifted {
			shifted[k].Shift[i] = integer.Narrow[int8](int(id[k].Shift[i]) + int(step))
			shifted[k].Coefficient = shifted[k].Coefficient.Substitute(Variable(i), offset)
		}
	}
	return shifted
}

// Permuted returns the image of the identity under a symmetry.
func (id Identity) Permuted(by lines.Permutation) Identity {
	image := make(Identity, len(id))
	for k, t := range id {
		image[k] = ShiftedIntegral{t.Shift.Permuted(by), t.Coefficient.Permuted(by)}
	}
	return image
}

// A Deriver derives the identities of one set of lines.
type Deriver struct {
	set  lines.Set
	span *lines.Span
}

// NewDeriver prepares for a set whose lines span all scalar products.
func NewDeriver(set lines.Set) Deriver {
	return Deriver{set, set.Span(lines.FirstLines(len(set.Lines)))}
}

// Divergence returns the identity ∫ ∂/∂k·(q·integrand) = 0, where k runs along the vector by.
//
// If by is the external momentum p of a massless family, the integral is not 0 but the
// divergence of a vector along p, whose length scales in a known way. That is Larin's relation.
func (dv Deriver) Divergence(by, q lines.Vector) Identity {
	overlap := 0
	for i := range by {
		overlap += by[i] * q[i]
	}
	id := Identity{}.with(ShiftedIntegral{Coefficient: Multiple(2*overlap, HalfD)})
	for i, l := range dv.set.Lines {
		if derivative := l.Form().Derivative(by, q); derivative != (lines.Form{}) {
			var raised Shift
			raised[i] = 1
			id = id.withLines(Multiple(-1, Variable(i)), raised, express(dv.span, derivative))
		}
	}
	if by[0] != 0 {
		// ∂/∂p·(p·F) = (d + 2·dimension)·F, and F has the numerator q·p/p² = −q·p.
		weight := Multiple(1, HalfD).Plus(dv.Dimension())
		id = id.withLines(weight, Shift{}, express(dv.span, lines.TwiceDot(q, lines.Vector{by[0]})))
	}
	return id
}

// Dimension returns the power of the scale in an integral whose heavy lines are −2ω − 2k·v.
func (dv Deriver) Dimension() Polynomial {
	dimension := Multiple(dv.set.LoopWeight(), HalfD)
	for i := range dv.set.Lines {
		dimension = dimension.Plus(Multiple(-dv.set.Weight(i), Variable(i)))
	}
	return dimension
}

// Dependence returns the linear relation between the given lines, with coefficient −1 for the first.
func (dv Deriver) Dependence(among lines.Mask) Identity {
	others := among & (among - 1)
	first := (among - others - 1).Count()
	relation := express(dv.set.Span(others), dv.set.Lines[first].Form())
	relation.Lines[first] = -1
	return Identity{}.withLines(Constant(1), Shift{}, relation)
}

func express(span *lines.Span, f lines.Form) lines.Combination {
	c, ok := span.Express(f)
	if !ok {
		panic("ibp: a scalar product is no integer combination of the lines")
	}
	return c
}
