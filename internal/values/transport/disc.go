package transport

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A disc is the chart u = (x − c)/(x + c) about a regular point c. As u is tanh of half of log(x/c), the poles at 0, at ∞
// and on the ray opposite to c are all on or outside the unit circle, and one disc covers a wide range of x.
//
// The numerators of a row stay real polynomials in x, and are summed by Horner's rule. That is cheap, since
// multiplying by x = c·(1 + u)/(1 − u) takes only running sums.
type disc struct {
	*sample
	entry, exit *point
	center      *point
	factors     []discFactor
	divisions   map[string]discDivision
	// weights[n] takes the term uⁿ of u·∂g/∂u to its share of g at the entry, less g at the exit.
	weights []*multiword.Number
}

// A discFactor is a factor written as x^small·below/(scale·above). It has so many roots that are smaller than the
// center, and so below/above stays near 1 in the disc.
type discFactor struct {
	small        int
	scale        *multiword.Number
	above, below polynomial
}

// A discDivision is x^−small times some filters.
type discDivision struct {
	small   int
	filters []filter
}

func (s *sample) newDisc(center complex128, from, to *multiword.Number, found poles) *disc {
	c := s.Complex(center)
	d := &disc{sample: s, center: s.newPoint(c, math.Log2(cmplx.Abs(center))), divisions: map[string]discDivision{}}
	variable := func(x *multiword.Number) *point {
		u := s.Mul(s.Sub(x, c), s.Inverse(s.Add(x, c)))
		re, im := s.Lane(u, 0)
		a, _ := re.Float64()
		b, _ := im.Float64()
		return s.newPoint(u, math.Log2(math.Hypot(a, b)))
	}
	d.entry, d.exit = variable(from), variable(to)
	for f, lanes := range found {
		small := 0
		for _, root := range lanes[0] {
			if cmplx.Abs(root) < cmplx.Abs(center) {
				small++
			}
		}
		d.factors = append(d.factors, d.newFactor(s.factors[f], small))
	}
	return d
}

func (d *disc) newFactor(f polynomial, small int) discFactor {
	degree := len(f) - 1
	// (x/c)^k·(1 − u)^degree
	power := func(k int) polynomial {
		var p polynomial
		for _, c := range poly.New(1, 1).Pow(k).Mul(poly.New(1, -1).Pow(degree - k)) {
			p = append(p, d.Int(c))
		}
		return p
	}
	below := polynomial(slices.Repeat([]*multiword.Number{multiword.Zero}, degree+1))
	for k, c := range f {
		for n, term := range d.scaled(d.Mul(c, d.center.power(k)), power(k)) {
			below[n] = d.Add(below[n], term)
		}
	}
	inverse := d.Inverse(below[0])
	return discFactor{small: small, scale: d.Mul(inverse, d.center.power(small)), above: power(small), below: d.scaled(inverse, below)}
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

func (d *disc) entrance() *point { return d.entry }

func (d *disc) form(b *block) *localForm { return b.regular }

func (d *disc) lowest(*entry) int { return 1 }

func (d *disc) record(r *row, functions func(column int) series, low int) *pipeline {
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

// integral returns ∫ dx/x of a row, from the exit to the entry.
func (d *disc) integral(r *row, functions []expansion) *multiword.Number {
	f := d.part(d, r, functions, mode{}, math.MaxInt)
	if f.isZero() {
		return multiword.Zero
	}
	for n := len(d.weights); n < f.low+f.terms.Len(); n++ {
		weight := multiword.Zero
		if n > 0 {
			weight = d.Mul(d.reciprocal(integer(n)), d.Sub(d.entry.power(n), d.exit.power(n)))
		}
		d.weights = append(d.weights, weight)
	}
	pairs := make([]multiword.Pair, f.terms.Len())
	for n := range pairs {
		pairs[n] = multiword.Pair{X: d.weights[f.low+n], Y: f.terms.At(n)}
	}
	return d.Dot(pairs...)
}
