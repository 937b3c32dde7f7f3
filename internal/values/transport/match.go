package transport

import (
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// solve returns the expansions in a chart of the functions that have some values at its entrance.
func (s *sample) solve(c chart, blocks []*block, values []*multiword.Number) []expansion {
	functions := make([]expansion, len(values))
	for _, b := range blocks {
		form := c.form(b)
		if !s.running() {
			break
		}
		var sources []expansion
		var wanted []*multiword.Number
		for i, f := range b.functions {
			sources = append(sources, s.apply(c, b.lower[i], functions))
			wanted = append(wanted, values[f])
		}
		if form.toLocal != nil {
			sources, wanted = s.applyAll(c, form.toLocal, sources), s.valuesOf(form.toLocal, wanted, c.entrance())
		}
		solution := s.solveBlock(c, form, sources, wanted)
		if form.fromLocal != nil {
			solution = s.applyAll(c, form.fromLocal, solution)
		}
		for i, f := range b.functions {
			functions[f] = s.withoutNoise(solution[i], c.entrance())
		}
	}
	return functions
}

func (s *sample) applyAll(c chart, rows []*row, functions []expansion) (results []expansion) {
	for _, r := range rows {
		results = append(results, s.apply(c, r, functions))
	}
	return results
}

// valuesOf returns rows without denominators at a point, where the functions have some values.
func (s *sample) valuesOf(rows []*row, values []*multiword.Number, at *point) (results []*multiword.Number) {
	for _, r := range rows {
		var pairs []multiword.Pair
		for _, e := range r.entries {
			for k, c := range e.numerator {
				pairs = append(pairs, multiword.Pair{X: s.Mul(c, at.power(e.low+k)), Y: values[e.column]})
			}
		}
		results = append(results, s.Dot(pairs...))
	}
	return results
}

// withoutNoise drops the modes and terms that do not count beside the largest.
func (s *sample) withoutNoise(f expansion, at *point) expansion {
	negligible := at.largest(f) - s.bits
	kept := expansion{}
	for m, part := range f {
		if part = at.trimmed(part, negligible); !part.isZero() {
			kept[m] = part
		}
	}
	return kept
}

func newSolution(size int) []expansion {
	solution := make([]expansion, size)
	for i := range solution {
		solution[i] = expansion{}
	}
	return solution
}

// solveBlock returns the solution of a local form that has some values at the chart's entrance.
func (s *sample) solveBlock(c chart, form *localForm, sources []expansion, wanted []*multiword.Number) []expansion {
	size, at := len(wanted), c.entrance()
	particular := newSolution(size)
	r := recurrence{sample: s, chart: c, form: form, sources: sources}
	for _, source := range sources {
		r.noise = append(r.noise, at.largest(source)-s.bits)
	}
	var classes []exponent
	for _, m := range modesOf(sources...) {
		classes = append(classes, m.class)
	}
	for _, r.class = range slices.Compact(classes) {
		r.solve(particular)
	}

	solutions := make([][]expansion, size)
	for free := range solutions {
		solutions[free] = newSolution(size)
		r := recurrence{sample: s, chart: c, form: form, free: free}
		r.class, _ = form.exponents[free].split()
		r.solve(solutions[free])
	}

	// Each equation is Σ weight·homogeneous = wanted − particular.
	equations := make([]equation, size)
	for i := range equations {
		value := s.value(particular[i], at)
		equations[i] = equation{right: s.Sub(wanted[i], value), log2Unit: max(wanted[i].Log2(), value.Log2(), multiword.LogOfZero/4)}
		for _, solution := range solutions {
			equations[i].left = append(equations[i].left, s.value(solution[i], at))
		}
	}
	weights := append(s.eliminate(equations), s.One)
	solutions = append(solutions, particular)

	matched := make([]expansion, size)
	for i := range matched {
		var parts []expansion
		for _, solution := range solutions {
			parts = append(parts, solution[i])
		}
		matched[i] = s.combine(weights, parts, at)
	}
	s.discard(slices.Concat(solutions...)...)
	s.discard(sources...)
	return matched
}

// combine returns a sum of multiples of expansions.
func (s *sample) combine(weights []*multiword.Number, parts []expansion, at *point) expansion {
	sum := expansion{}
	for _, m := range modesOf(parts...) {
		low := math.MaxInt
		for _, f := range parts {
			if !f[m].isZero() {
				low = min(low, f[m].low)
			}
		}
		var terms []multiword.Term
		for j, f := range parts {
			if !f[m].isZero() {
				terms = append(terms, multiword.Term{Weight: weights[j], Series: f[m].terms, Lag: f[m].low - low})
			}
		}
		p := new(pipeline)
		p.add(multiword.NewWindow(0), p.input(terms))
		if part := s.run(p, low, math.MaxInt, at); !part.isZero() {
			sum[m] = part
		}
	}
	return sum
}

// An equation is linear in some unknowns. Its sides are compared with those of others in a unit of its own.
type equation struct {
	left     []*multiword.Number
	right    *multiword.Number
	log2Unit int
}

// eliminate solves a square system, which it changes.
func (s *sample) eliminate(equations []equation) []*multiword.Number {
	for k := range equations {
		best := k
		for i := k; i < len(equations); i++ {
			if e, b := &equations[i], &equations[best]; e.left[k].Log2()-e.log2Unit > b.left[k].Log2()-b.log2Unit {
				best = i
			}
		}
		equations[k], equations[best] = equations[best], equations[k]
		pivot := &equations[k]
		scale := s.Inverse(pivot.left[k])
		pivot.left, pivot.right = s.scaled(scale, pivot.left), s.Mul(scale, pivot.right)
		for i := range equations {
			if i == k {
				continue
			}
			e := &equations[i]
			multiple := s.Neg(e.left[k])
			for j := k + 1; j < len(e.left); j++ {
				e.left[j] = s.Add(e.left[j], s.Mul(multiple, pivot.left[j]))
			}
			e.right = s.Add(e.right, s.Mul(multiple, pivot.right))
		}
	}
	unknowns := make([]*multiword.Number, len(equations))
	for k, e := range equations {
		unknowns[k] = e.right
	}
	return unknowns
}
