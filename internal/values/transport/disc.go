package transport

import (
	"math"
	"math/cmplx"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A disc is the chart u = (x − c)/(x + c) about a regular point c. As u is tanh of half of log(x/c), the poles at 0, at ∞
// and on the ray opposite to c are all on or outside the unit circle, and one disc covers a wide range of x.
//
// A short row is rewritten in u. The numerators of a long one stay real polynomials in x, which halves their cost.
type disc struct {
	*sample
	entry, exit *point
	center      *point
	factors     []discFactor
	divisions   map[string]discDivision
	rewritten   map[*row]*rewrittenRow
	// weights[n] takes the term uⁿ of u·∂g/∂u to its share of g at the entry, less g at the exit.
	weights []*multiword.Number
}

func (s *sample) newDisc(center complex128, from, to *multiword.Number, found poles) *disc {
	c := s.Complex(center)
	d := &disc{sample: s, center: s.newPoint(c, math.Log2(cmplx.Abs(center))), divisions: map[string]discDivision{}}
	d.rewritten = map[*row]*rewrittenRow{}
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

func (d *disc) entrance() *point { return d.entry }

func (d *disc) form(b *block) *localForm { return b.regular }

func (d *disc) lowest(*entry) int { return 1 }

func (d *disc) record(r *row, functions func(column int) series, low int) *pipeline {
	if r.isShort() {
		return d.recordInU(r, functions, low)
	}
	return d.recordInX(r, functions, low)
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
	defer d.Recycle(f.terms)
	pairs := make([]multiword.Pair, f.terms.Len())
	for n := range pairs {
		pairs[n] = multiword.Pair{X: d.weights[f.low+n], Y: f.terms.At(n)}
	}
	return d.Dot(pairs...)
}
