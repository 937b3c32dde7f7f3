package transport

import (
	"math"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A recurrence gives one class of a block's solution in its local form. Let z[k] be the series of logᵏ/k!.
// At the power λ of t, each function of the block then has
//
//	(λ − exponent)·z[k] + z[k+1] = couplings·z[k] + rest·z[k] + source[k],
//
// where the right side holds only earlier functions and lower powers. At a resonance, λ is the function's exponent:
// the right side gives z[k+1], and z[0] is free.
type recurrence struct {
	*sample
	chart chart
	form  *localForm
	class exponent
	// sources is nil for a homogeneous solution. That has 1 at the resonance of the function free, and 0 at the others.
	sources []expansion
	free    int
	// noise has the size below which each function's source is no reason for another logarithm.
	noise []int
}

// A strand is the working state of one z[k].
type strand struct {
	terms  *multiword.Series
	right  *pipeline
	divide multiword.Sum
}

// solve adds the class to the expansion of each function.
func (r *recurrence) solve(solution []expansion) {
	low, reach, logs := math.MaxInt, math.MinInt, 1
	if r.sources == nil {
		_, low = r.form.exponents[r.free].split()
	}
	for _, source := range r.sources {
		for m, f := range source {
			if m.class == r.class {
				low, reach, logs = min(low, f.low), max(reach, f.low+f.terms.Len()), max(logs, m.logs+1)
			}
		}
	}
	reach = max(reach, low)
	for ; r.running(); logs++ {
		strands := r.strands(low, logs)
		if !r.follow(strands, low, reach) {
			continue
		}
		for k, functions := range strands {
			for i, z := range functions {
				solution[i][mode{class: r.class, logs: k}] = series{low: low, terms: z.terms}
				r.recycle(z.right.sums)
			}
		}
		return
	}
}

// strands returns them by the power of the logarithm, and then by function.
func (r *recurrence) strands(low, logs int) [][]*strand {
	strands := make([][]*strand, logs)
	for k := range strands {
		for range r.form.order {
			strands[k] = append(strands[k], &strand{terms: multiword.NewSeries()})
		}
		for i, z := range strands[k] {
			z.right = r.chart.record(r.form.rest[i], func(column int) series { return series{low: low, terms: strands[k][column].terms} }, low)
			terms := []multiword.Term{{Weight: r.One, Series: z.right.last().Out}}
			for _, c := range r.form.couplings[i] {
				terms = append(terms, multiword.Term{Weight: c.weight, Series: strands[k][c.column].terms})
			}
			if r.sources != nil {
				if f := r.sources[i][mode{class: r.class, logs: k}]; !f.isZero() {
					terms = append(terms, multiword.Term{Weight: r.One, Series: f.terms, Lag: f.low - low})
				}
			}
			if len(terms) > 1 {
				z.right.add(multiword.NewWindow(0), terms)
			}
			z.divide.Out = z.terms
		}
	}
	return strands
}

// follow computes terms until they are negligible. It returns false if the solution has one more logarithm.
func (r *recurrence) follow(strands [][]*strand, low, reach int) bool {
	at := r.chart.entrance()
	memory := 1
	tails := make([]tail, len(r.form.order))
	for i, z := range strands[0] {
		tails[i] = newTail()
		memory = max(memory, z.right.memory)
		for _, term := range z.right.inputs {
			memory = max(memory, term.Lag)
		}
	}
	for n := range r.mostTerms() {
		lastCounting := 0
		for _, i := range r.form.order {
			if !r.step(strands, i, n, low) {
				return false
			}
			for _, functions := range strands {
				tails[i].see(n, at.size(functions[i].terms.At(n), low+n), r.bits)
			}
			lastCounting = max(lastCounting, tails[i].lastCounting)
		}
		if low+n >= reach && n >= lastCounting+memory {
			break
		}
	}
	return true
}

// step computes term n of one function.
func (r *recurrence) step(strands [][]*strand, i, n, low int) bool {
	at := r.chart.entrance()
	log2Power := multiword.Log2Power(at.log2, n)
	for _, functions := range strands {
		r.advance(functions[i].right, n, at)
	}
	distance := r.class.plus(integer(low + n)).minus(r.form.exponents[i])
	if distance == (exponent{}) {
		return r.resonate(strands, i, n, low)
	}
	inverse := r.reciprocal(distance)
	for k := len(strands) - 1; k >= 0; k-- {
		z := strands[k][i]
		z.divide.Terms = append(z.divide.Terms[:0], multiword.Term{Weight: inverse, Series: z.right.last().Out})
		if k+1 < len(strands) {
			opposite := r.reciprocal(exponent{}.minus(distance))
			z.divide.Terms = append(z.divide.Terms, multiword.Term{Weight: opposite, Series: strands[k+1][i].terms})
		}
		r.Advance(&z.divide, n, log2Power)
	}
	return true
}

func (r *recurrence) resonate(strands [][]*strand, i, n, low int) bool {
	at := r.chart.entrance()
	highest := strands[len(strands)-1][i].right.last()
	noise := highest.Peak() + multiword.Log2Power(at.log2, low) - r.bits
	if r.sources != nil {
		noise = max(noise, r.noise[i])
	}
	if next := highest.Out.At(n); !next.IsZero() && at.size(next, low+n) > noise {
		return false
	}
	term := multiword.Zero
	if r.sources == nil && i == r.free {
		term = r.One
	}
	for _, functions := range strands {
		r.Append(functions[i].terms, term)
		term = functions[i].right.last().Out.At(n)
	}
	return true
}
