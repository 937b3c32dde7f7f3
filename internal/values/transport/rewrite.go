package transport

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A span is the powers of x in a row, with those of its denominator.
type span struct{ lowest, highest int }

// Rewriting a row in u loses about a bit for each power that it spans.
const widestRewritten = 22

// hornerCost is that of one step of Horner's rule, in products of a real and a complex number.
const hornerCost = 12

// isShort reports whether a row is cheaper in u than in x.
func (r *row) isShort() bool {
	width := r.span.highest - r.span.lowest
	inX := hornerCost * (width + 2)
	for _, e := range r.entries {
		inX += len(e.numerator)
	}
	return width <= widestRewritten && 2*(len(r.entries)+1)*(width+1) < inX
}

// binomials returns (1 + u)^a·(1 − u)^b.
func (s *sample) binomials(a, b int) polynomial {
	key := [2]int{a, b}
	if s.binomialProducts[key] == nil {
		for _, c := range poly.New(1, 1).Pow(a).Mul(poly.New(1, -1).Pow(b)) {
			s.binomialProducts[key] = append(s.binomialProducts[key], s.Int(c))
		}
	}
	return s.binomialProducts[key]
}

// inU returns x^low·p(x) times (1 + u)^−lowest·(1 − u)^highest, which is a polynomial in u.
func (d *disc) inU(p polynomial, low int, powers span) polynomial {
	columns := make([][]multiword.Pair, powers.highest-powers.lowest+1)
	for k, c := range p {
		atCenter := d.Mul(c, d.center.power(low+k))
		for n, count := range d.binomials(low+k-powers.lowest, powers.highest-low-k) {
			columns[n] = append(columns[n], multiword.Pair{X: count, Y: atCenter})
		}
	}
	result := make(polynomial, len(columns))
	for n, pairs := range columns {
		result[n] = d.Dot(pairs...)
	}
	return result
}

// A rewrittenRow is a row of ∂/∂u. It has a numerator for each entry, and a denominator as a filter has.
type rewrittenRow struct {
	numerators []polynomial
	minusBelow polynomial
}

func (d *disc) rewrite(r *row) *rewrittenRow {
	if d.rewritten[r] == nil {
		// x·∂/∂x is (1 − u²)/2·∂/∂u.
		below := d.times(d.binomials(1, 1), d.inU(d.product(r.denominator), 0, r.span))
		inverse := d.Inverse(below[0])
		scale := d.Mul(d.Int(big.NewInt(2)), inverse)
		rewritten := &rewrittenRow{minusBelow: d.scaled(d.Neg(inverse), below)}
		for _, e := range r.entries {
			rewritten.numerators = append(rewritten.numerators, d.inU(d.scaled(scale, e.numerator), e.low, r.span))
		}
		d.rewritten[r] = rewritten
	}
	return d.rewritten[r]
}

func (d *disc) recordInU(r *row, functions func(column int) series, low int) *pipeline {
	rewritten := d.rewrite(r)
	var terms []multiword.Term
	for i, e := range r.entries {
		if f := functions(e.column); !f.isZero() {
			terms = lagged(terms, rewritten.numerators[i], f.terms, f.low+1-low)
		}
	}
	p := new(pipeline)
	p.addFiltered(p.input(terms), rewritten.minusBelow)
	return p
}
