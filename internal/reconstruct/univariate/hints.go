package univariate

import (
	"cmp"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// hints holds Box.Poles as distinct factors in the normal form and order.
type hints struct {
	poles []dim.Linear
	table *factorTable // the same factors, for the results to share
}

func newHints(given []dim.Linear) hints {
	poles := make([]dim.Linear, 0, len(given))
	for _, l := range given {
		// A hint is only a hint, so one that cannot be negated may be dropped.
		if l.B == 0 || min(l.A, l.B) == math.MinInt64 {
			continue
		}
		common := integer.GCD(l.A, l.B)
		if l.B < 0 {
			common = -common
		}
		poles = append(poles, dim.Linear{A: l.A / common, B: l.B / common})
	}
	slices.SortFunc(poles, func(l, m dim.Linear) int { return cmp.Or(cmp.Compare(l.B, m.B), cmp.Compare(l.A, m.A)) })
	poles = slices.Compact(poles)

	list := make([]wide.Row, len(poles))
	words := make([]uint64, 2*len(poles))
	for i, l := range poles {
		list[i] = wide.NewRow(words[2*i:2*i+2], 1)
		list[i].At(0).SetInt64(l.A)
		list[i].At(1).SetInt64(l.B)
	}
	return hints{poles, &factorTable{list}}
}

// unpacked spells out a product of hints.
func (h hints) unpacked(powers []power) []poly.Power {
	factors := make([]poly.Power, len(powers))
	for i, p := range powers {
		factors[i] = poly.Power{Poly: Unpacked(h.table.list[p.Factor]), Exponent: int(p.Exponent)}
	}
	return factors
}

// evaluate writes the values of a hint at the first len(values) points.
func (h hints) evaluate(hint int, at *samples, values []ff.Element) {
	f, l := at.field, h.poles[hint]
	a, b := f.FromInt(l.A), f.FromInt(l.B)
	for j := range values {
		values[j] = f.Add(a, f.Mul(b, at.point(j)))
	}
}

// root is a hint modulo a prime: slope·(x − at).
type root struct {
	factor    int32
	slope, at ff.Element
}

// roots returns the hints that are still linear modulo the prime.
func (h hints) roots(f ff.Field) []root {
	roots := make([]root, 0, len(h.poles))
	var slope, inverse ff.Element
	for i, l := range h.poles {
		if b := f.FromInt(l.B); b != slope {
			slope, inverse = b, f.Inv(b)
		}
		if slope != 0 {
			roots = append(roots, root{int32(i), slope, f.Mul(f.FromInt(-l.A), inverse)})
		}
	}
	return roots
}

// shape is what a function looks like at every lucky prime: N/(H·R), where H is a product of
// hints and R is the rest of the denominator, made monic.
type shape struct {
	hinted []power
	terms  int // the number of coefficients of N, which is 0 for the zero function
	rest   int // the degree of R
}

func (s shape) equal(t shape) bool {
	if s.terms != t.terms || s.rest != t.rest || len(s.hinted) != len(t.hinted) {
		return false
	}
	// The images that one run takes share their lists.
	return len(s.hinted) == 0 || &s.hinted[0] == &t.hinted[0] || slices.Equal(s.hinted, t.hinted)
}

// size returns the length of an image: the coefficients of N and then of R, each from x⁰ upward.
func (s shape) size() int { return s.terms + s.rest + 1 }

// points returns the number of points that determine an image and, if tested, show that it fits.
func (s shape) points(tested bool) int {
	switch {
	case s.rest > 0:
		return 2*max(s.terms-1, s.rest+degree(s.hinted)) + 1 + agreements
	case tested:
		return s.terms + 1
	default:
		return s.terms
	}
}

// degree returns the degree of a product of hints.
func degree(powers []power) (sum int) {
	for _, p := range powers {
		sum += int(p.Exponent)
	}
	return sum
}

// split returns the shape and the image of num/den, which is in lowest terms. It overwrites both.
func split(f ff.Field, roots []root, num, den []ff.Element) (shape, []ff.Element) {
	var hinted []power
	scale := f.Inv(den[len(den)-1])
	multiply(f, den, scale)
	quotient := make([]ff.Element, len(den))
	for _, r := range roots {
		exponent := int32(0)
		for len(den) > 1 && divide(f, quotient, den, r.at) == 0 {
			den, quotient = quotient[:len(den)-1], den
			scale = f.Mul(scale, r.slope)
			exponent++
		}
		if exponent > 0 {
			hinted = append(hinted, power{Factor: r.factor, Exponent: exponent})
		}
	}
	multiply(f, num, scale)
	return shape{hinted, len(num), len(den) - 1}, append(num, den...)
}

// divide divides p by x − root, and returns the remainder.
func divide(f ff.Field, quotient, p []ff.Element, root ff.Element) ff.Element {
	carry := p[len(p)-1]
	for i := len(p) - 2; i >= 0; i-- {
		quotient[i] = carry
		carry = f.Add(p[i], f.Mul(carry, root))
	}
	return carry
}

func multiply(f ff.Field, p []ff.Element, scale ff.Element) {
	for i := range p {
		p[i] = f.Mul(p[i], scale)
	}
}
