package transport

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A series in a chart's variable t is t^low·Σ terms[n]·tⁿ. The zero value is 0.
type series struct {
	low   int
	terms *multiword.Series
}

func (f series) isZero() bool { return f.terms == nil }

func (f series) at(power int) *multiword.Number {
	if f.terms == nil {
		return multiword.Zero
	}
	return f.terms.At(power - f.low)
}

// A mode is the factor (t/t₀)^class·logᵏ(t/t₀)/k! of a series. It is 1 or 0 at t₀, where the way enters the chart.
type mode struct {
	class exponent
	logs  int
}

// An expansion of a function is a sum of modes times series. In a disc it has only the zero mode.
type expansion map[mode]series

// modesOf lists the modes of some expansions, in a fixed order.
func modesOf(functions ...expansion) (modes []mode) {
	for _, f := range functions {
		for m := range f {
			if !slices.Contains(modes, m) {
				modes = append(modes, m)
			}
		}
	}
	slices.SortFunc(modes, func(a, b mode) int {
		return cmp.Or(cmp.Compare(a.class.slope, b.class.slope), cmp.Compare(a.class.whole, b.class.whole), cmp.Compare(a.logs, b.logs))
	})
	return modes
}

// discard gives the memory of some expansions to later ones.
func (s *sample) discard(functions ...expansion) {
	for _, f := range functions {
		for _, part := range f {
			s.Recycle(part.terms)
		}
	}
}

// A point is a value of a chart's variable, with its powers.
type point struct {
	machine  *multiword.Machine
	up, down []*multiword.Number
	// log2 is the logarithm of its size.
	log2 float64
}

func (s *sample) newPoint(t *multiword.Number, log2 float64) *point {
	return &point{machine: s.Machine, up: []*multiword.Number{s.One, t}, down: []*multiword.Number{s.One, s.Inverse(t)}, log2: log2}
}

func (p *point) power(n int) *multiword.Number {
	powers := &p.up
	if n < 0 {
		powers, n = &p.down, -n
	}
	for len(*powers) <= n {
		*powers = append(*powers, p.machine.Mul((*powers)[1], (*powers)[len(*powers)-1]))
	}
	return (*powers)[n]
}

// size returns the logarithm of the size of one term at the point.
func (p *point) size(term *multiword.Number, power int) int {
	return term.Log2() + multiword.Log2Power(p.log2, power)
}

// largest returns the size of the largest term in some expansions.
func (p *point) largest(functions ...expansion) int {
	largest := multiword.LogOfZero
	for _, f := range functions {
		for _, part := range f {
			largest = max(largest, p.largestOf(part))
		}
	}
	return largest
}

func (p *point) largestOf(f series) int {
	largest := multiword.LogOfZero
	for n := range f.terms.Len() {
		largest = max(largest, p.size(f.terms.At(n), f.low+n))
	}
	return largest
}

// trimmed takes from a series the terms at its ends that are no larger than some size.
func (p *point) trimmed(f series, negligible int) series {
	counts := func(n int) bool { return !f.terms.At(n).IsZero() && p.size(f.terms.At(n), f.low+n) > negligible }
	from, to := 0, f.terms.Len()
	for to > 0 && !counts(to-1) {
		to--
	}
	for from < to && !counts(from) {
		from++
	}
	p.machine.Trim(f.terms, from, to)
	if from == to {
		return series{}
	}
	return series{low: f.low + from, terms: f.terms}
}

// value returns a function where the way enters its chart, or anywhere in a disc.
func (s *sample) value(f expansion, at *point) *multiword.Number {
	var pairs []multiword.Pair
	for _, m := range modesOf(f) {
		if part := f[m]; m.logs == 0 {
			for n := range part.terms.Len() {
				pairs = append(pairs, multiword.Pair{X: at.power(part.low + n), Y: part.terms.At(n)})
			}
		}
	}
	return s.Dot(pairs...)
}
