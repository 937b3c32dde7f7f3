package algebra

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A coefficient is numerator/denominator·d^shift·Π powers, and is not 0. Exponents have either sign.
// Each polynomial has a constant term and a degree of at least 1, and may occur more than once.
type coefficient struct {
	numerator, denominator *big.Int
	shift                  int
	powers                 []poly.Power // appended to in place, so a copy is clipped
}

func (c *coefficient) hasPoles() bool {
	return slices.ContainsFunc(c.powers, func(p poly.Power) bool { return p.Exponent < 0 })
}

// expand multiplies the coefficient out.
func (a *Algebra) expand(c *coefficient) (numerator, denominator poly.Poly) {
	numerator, denominator = a.expandPowers(c.powers)
	return a.scaled(numerator, c.numerator, max(c.shift, 0)), a.scaled(denominator, c.denominator, max(-c.shift, 0))
}

func (a *Algebra) expandPowers(powers []poly.Power) (above, below poly.Poly) {
	above, below = unitPoly, unitPoly
	for _, p := range powers {
		if p.Exponent > 0 {
			above = a.polyTimes(above, a.polyPower(p.Poly, p.Exponent))
		} else if p.Exponent < 0 {
			below = a.polyTimes(below, a.polyPower(p.Poly, -p.Exponent))
		}
	}
	return above, below
}

// compact multiplies the powers out once, before they are shared by many terms.
func (a *Algebra) compact(c *coefficient) {
	above, below := a.expandPowers(c.powers)
	c.powers = slices.DeleteFunc([]poly.Power{{Poly: above, Exponent: 1}, {Poly: below, Exponent: -1}},
		func(p poly.Power) bool { return len(p.Poly) == 1 })
}

// Collect adds up the like terms of x that have neither an integral nor a polynomial in the denominator.
func (a *Algebra) Collect(x Value) Value {
	return a.merge(x, func(t *amplitudeTerm) bool { return !t.hasIntegral() && !t.hasPoles() })
}

// combine adds up all like terms without an integral.
func (a *Algebra) combine(x Value) Value {
	return a.merge(x, func(t *amplitudeTerm) bool { return !t.hasIntegral() })
}

func (a *Algebra) merge(x Value, chosen func(*amplitudeTerm) bool) Value {
	if len(x) < 2 || !a.spend(int64(len(x))) {
		return x
	}
	alike := true
	for i := 0; i < len(x) && alike; i++ {
		alike = x[i].isFunctionOfD() && chosen(&x[i])
	}
	if alike {
		return a.total(x)
	}
	var groups []Value
	positions, rest := map[string]int{}, x[:0]
	for i := range x {
		if !chosen(&x[i]) {
			rest = append(rest, x[i])
		} else if k := a.position(positions, &x[i].factor); k == len(groups) {
			groups = append(groups, Value{x[i]})
		} else {
			groups[k] = append(groups[k], x[i])
		}
	}
	for _, group := range groups {
		rest = append(rest, a.total(group)...)
	}
	return rest
}

// total adds up terms that differ only in their coefficients. The result has one term or none.
func (a *Algebra) total(x Value) Value {
	if len(x) == 1 {
		return x
	}
	sum := coefficient{numerator: one, denominator: one, shift: x[0].shift, powers: a.commonPoles(x)}
	_, common := a.expandPowers(sum.powers)
	highest := sum.shift
	for i := range x {
		sum.denominator = a.lcm(sum.denominator, x[i].denominator)
		sum.shift, highest = min(sum.shift, x[i].shift), max(highest, x[i].shift)
	}
	p := zeros(highest - sum.shift + 1)
	if !a.spend(int64(len(p))) {
		return nil
	}
	for i := range x {
		t := &x[i]
		multiple := a.times(t.numerator, a.quotient(sum.denominator, t.denominator))
		above, below := a.expandPowers(t.powers)
		part := a.polyTimes(a.polyQuotient(common, below), above)
		if !a.spend(int64(len(part))) {
			return nil
		}
		for k, c := range part {
			k += t.shift - sum.shift
			if k == len(p) {
				p = append(p, zero)
			}
			p[k] = a.plus(p[k], a.times(multiple, c))
		}
	}
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	if len(p) == 0 {
		return nil
	}
	for p[0].Sign() == 0 {
		p, sum.shift = p[1:], sum.shift+1
	}
	if len(p) == 1 {
		sum.numerator = p[0]
	} else {
		sum.powers = append(sum.powers, poly.Power{Poly: p, Exponent: 1})
	}
	x[0].coefficient = sum
	return x[:1]
}

// commonPoles returns a multiple of the polynomials in the terms' denominators, as its inverse.
func (a *Algebra) commonPoles(x Value) []poly.Power {
	var common []poly.Power
	for i := range x {
		if x[i].hasPoles() {
			x[i].powers = a.gather(nil, x[i].powers, func(m, n int) int { return m + n })
			common = a.gather(common, x[i].powers, func(m, n int) int { return min(m, n) })
		}
	}
	return slices.DeleteFunc(common, func(p poly.Power) bool { return p.Exponent == 0 })
}

// gather joins more to a sorted list of distinct polynomials, in which a missing one has the exponent 0.
func (a *Algebra) gather(sorted, more []poly.Power, join func(m, n int) int) []poly.Power {
	for _, p := range more {
		if !a.spend(int64(len(p.Poly) + len(sorted)/16)) {
			break
		}
		i, found := slices.BinarySearchFunc(sorted, p.Poly, func(q poly.Power, p poly.Poly) int { return q.Poly.Compare(p) })
		if !found {
			sorted = slices.Insert(sorted, i, poly.Power{Poly: p.Poly})
		}
		sorted[i].Exponent = a.exponent(join(sorted[i].Exponent, p.Exponent))
	}
	return sorted
}
