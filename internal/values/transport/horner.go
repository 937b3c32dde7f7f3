package transport

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A discFactor is a factor written as x^small·below/(scale·above). It has so many roots that are smaller than the
// center, and so below/above stays near 1 in the disc.
type discFactor struct {
	small        int
	scale        *multiword.Number
	above, below polynomial
}

func (d *disc) newFactor(f polynomial, small int) discFactor {
	below := d.inU(f, 0, span{highest: len(f) - 1})
	inverse := d.Inverse(below[0])
	return discFactor{
		small: small, scale: d.Mul(inverse, d.center.power(small)),
		above: d.binomials(small, len(f)-1-small), below: d.scaled(inverse, below),
	}
}

// A discDivision is x^−small times some filters.
type discDivision struct {
	small   int
	filters []filter
}

// division also multiplies by (u·∂/∂u)/(x·∂/∂x) = 2u/(1 − u²), all but its factor u.
func (d *disc) division(below denominator) discDivision {
	key := fmt.Sprint(below)
	if known, ok := d.divisions[key]; ok {
		return known
	}
	var division discDivision
	scale := d.Int(big.NewInt(2))
	division.filters = d.filters(below, func(factor int) (polynomial, polynomial) {
		f := d.factors[factor]
		division.small += f.small
		scale = d.Mul(scale, f.scale)
		return f.above, f.below
	})
	division.filters = append(division.filters, filter{above: polynomial{scale}, minusBelow: polynomial{d.MinusOne, multiword.Zero, d.One}})
	d.divisions[key] = division
	return division
}

// recordInX sums the numerators by Horner's rule, since multiplying by x = c·(1 + u)/(1 − u) takes only running sums.
func (d *disc) recordInX(r *row, functions func(column int) series, low int) *pipeline {
	division := d.division(r.denominator)
	p := new(pipeline)
	byPower := map[int][]multiword.Term{}
	lowest, highest := 0, 0
	for _, e := range r.entries {
		f := functions(e.column)
		if f.isZero() {
			continue
		}
		for k, weight := range e.numerator {
			if power := e.low + k - division.small; !weight.IsZero() {
				byPower[power] = append(byPower[power], multiword.Term{Weight: weight, Series: f.terms, Lag: f.low + 1 - low})
				lowest, highest = min(lowest, power), max(highest, power)
			}
		}
	}
	terms := slices.Concat(d.horner(p, byPower, highest, 1), d.horner(p, byPower, lowest, -1), p.input(byPower[0]))
	p.add(multiword.NewWindow(0), terms)
	for _, f := range division.filters {
		p.apply(f)
	}
	return p
}

// horner returns the terms of the sum over the powers of x of one sign. Each step keeps its f as F = f/(1 − u),
// so that x·f is c·(1 + u)·F. For negative powers u changes its sign, and c is inverted.
func (d *disc) horner(p *pipeline, byPower map[int][]multiword.Term, farthest, sign int) (timesX []multiword.Term) {
	c, unit := d.center.power(sign), d.One
	if sign < 0 {
		unit = d.MinusOne
	}
	weights := polynomial{c, d.Mul(unit, c)}
	for power := farthest; power != 0; power -= sign {
		running := multiword.NewWindow(1)
		p.add(running, slices.Concat(p.input(byPower[power]), timesX, []multiword.Term{{Weight: unit, Series: running, Lag: 1}}))
		timesX = lagged(nil, weights, running, 0)
	}
	return timesX
}
