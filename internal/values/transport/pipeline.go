package transport

import (
	"math"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A chart is a variable t in which functions are series.
type chart interface {
	// entrance is where the way enters the chart.
	entrance() *point
	// form returns the equation of a block's own entries in this chart.
	form(b *block) *localForm
	// lowest returns the lowest power of t that an entry multiplies its function by.
	lowest(e *entry) int
	// record returns the sums that take functions to a row of t·∂/∂t, given that row of x·∂/∂x.
	// The result starts at the given power, and each function that is not 0 allows that.
	record(r *row, functions func(column int) series, low int) *pipeline
}

// A pipeline is sums that make a series from others, term by term.
type pipeline struct {
	sums []*multiword.Sum
	// inputs are the terms that read those others.
	inputs []multiword.Term
	// memory is the longest lag of a sum on its own series.
	memory int
}

// input returns terms that read from outside the pipeline.
func (p *pipeline) input(terms []multiword.Term) []multiword.Term {
	p.inputs = append(p.inputs, terms...)
	return terms
}

func (p *pipeline) add(out *multiword.Series, terms []multiword.Term) {
	p.sums = append(p.sums, &multiword.Sum{Terms: terms, Out: out})
}

func (p *pipeline) last() *multiword.Sum { return p.sums[len(p.sums)-1] }

// A filter multiplies a series by above/below, where below starts with 1 and is kept with the opposite sign.
type filter struct{ above, minusBelow polynomial }

// apply adds a filter of the last sum's series.
func (p *pipeline) apply(f filter) {
	in := p.last().Out
	in.Keep(len(f.above) - 1)
	p.addFiltered(lagged(nil, f.above, in, 0), f.minusBelow)
}

// addFiltered adds a sum of terms over the denominator of a filter.
func (p *pipeline) addFiltered(terms []multiword.Term, minusBelow polynomial) {
	out := multiword.NewWindow(len(minusBelow) - 1)
	p.add(out, lagged(terms, minusBelow[1:], out, 1))
	p.memory = max(p.memory, len(minusBelow))
}

// lagged appends the terms of a polynomial times a series.
func lagged(terms []multiword.Term, weights polynomial, f *multiword.Series, lag int) []multiword.Term {
	for k, weight := range weights {
		if !weight.IsZero() {
			terms = append(terms, multiword.Term{Weight: weight, Series: f, Lag: lag + k})
		}
	}
	return terms
}

// advance writes term n of each sum, and returns that of the last.
func (s *sample) advance(p *pipeline, n int, at *point) *multiword.Number {
	log2Power := multiword.Log2Power(at.log2, n)
	for _, sum := range p.sums {
		s.Advance(sum, n, log2Power)
	}
	return p.last().Out.At(n)
}

// A tail watches for the end of a series: after a given term, so many more in a row must be negligible.
type tail struct {
	largest, lastCounting int
}

func newTail() tail { return tail{largest: multiword.LogOfZero / 2} }

func (t *tail) see(n, size, bits int) {
	t.largest = max(t.largest, size)
	if size > t.largest-bits {
		t.lastCounting = n
	}
}

// mostTerms ends a series that does not converge. Its error then shows when another route disagrees.
func (s *sample) mostTerms() int { return 3*s.bits + 300 }

// run returns the series of a pipeline, through some power at most.
func (s *sample) run(p *pipeline, low, through int, at *point) series {
	p.last().Out.KeepAll()
	reach := 0
	for _, term := range p.inputs {
		reach = max(reach, term.Series.Len()+term.Lag)
	}
	t := newTail()
	for n := 0; low+n <= through && n < s.mostTerms(); n++ {
		t.see(n, at.size(s.advance(p, n, at), low+n), s.bits)
		if n >= reach && n >= t.lastCounting+p.memory {
			break
		}
	}
	s.recycle(p.sums[:len(p.sums)-1])
	return at.trimmed(series{low: low, terms: p.last().Out}, t.largest-s.bits)
}

func (s *sample) recycle(sums []*multiword.Sum) {
	for _, sum := range sums {
		s.Recycle(sum.Out)
	}
}

// part returns one mode of a row, through some power at most.
func (s *sample) part(c chart, r *row, functions []expansion, m mode, through int) series {
	low := math.MaxInt
	for i := range r.entries {
		if f := functions[r.entries[i].column][m]; !f.isZero() {
			low = min(low, f.low+c.lowest(&r.entries[i]))
		}
	}
	if low > through || low == math.MaxInt || !s.running() {
		return series{}
	}
	return s.run(c.record(r, func(column int) series { return functions[column][m] }, low), low, through, c.entrance())
}

// apply returns a row of some functions.
func (s *sample) apply(c chart, r *row, functions []expansion) expansion {
	var used []expansion
	for _, e := range r.entries {
		used = append(used, functions[e.column])
	}
	result := expansion{}
	for _, m := range modesOf(used...) {
		if part := s.part(c, r, functions, m, math.MaxInt); !part.isZero() {
			result[m] = part
		}
	}
	return result
}

// mostInFilter is the degree up to which factors share a filter. More would be quicker, but lose digits.
const mostInFilter = 10

// filters returns those that divide by a denominator, from the filter of each factor.
func (s *sample) filters(d denominator, ofFactor func(factor int) (above, below polynomial)) (filters []filter) {
	above, below := polynomial{s.One}, polynomial{s.One}
	flush := func() {
		filters = append(filters, filter{above: above, minusBelow: s.scaled(s.MinusOne, below)})
		above, below = polynomial{s.One}, polynomial{s.One}
	}
	for factor, power := range d {
		for range power {
			nextAbove, nextBelow := ofFactor(factor)
			if len(below) > 1 && len(below)+len(nextBelow)-2 > mostInFilter {
				flush()
			}
			above, below = s.times(above, nextAbove), s.times(below, nextBelow)
		}
	}
	flush()
	return filters
}
