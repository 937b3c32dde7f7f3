package multivariate

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A survey finds the denominators of some functions and the degrees of their numerators, from lines through one point.
//
// On a line, a function times the common denominator is a polynomial g with fewer than n terms, so its highest divided
// difference at n points is 0. That of g/qᵗ is 0 too if qᵗ divides g, and is random if not. So one dot product with
// the values tests for a power of a factor, and the lower differences show the degree in the same way.
type survey struct {
	*run
	ring
	class
	mixture mixture        // of the targets
	axes    []*trace       // for each free variable
	slanted map[int]*trace // on random lines that the search for factors left, by the number of variables that move
	known   []*Polynomial  // the factors that are known so far
}

// A target is a function whose denominator is known. Its numerator is a monomial times a polynomial within bounds.
type target struct {
	index  int
	powers []Power // may lack that of the scale
	lowest []int   // the exponents of the monomial
	weight int     // of the function
	bounds
}

// survey completes the targets of a class.
func (r *run) survey(ctx context.Context, k ring, c class) error {
	s := &survey{run: r, ring: k, class: c, slanted: map[int]*trace{}}
	for _, t := range c.targets {
		s.mixture.functions = append(s.mixture.functions, t.index)
	}
	s.mixture.weights = k.randoms(r.random, len(c.targets))
	var tracers []*tracer
	for _, v := range c.free {
		tracers = append(tracers, s.newTracer(axisThrough(c.base, v)))
		s.axes = append(s.axes, tracers[len(tracers)-1].trace)
	}
	err := s.follow(ctx, tracers...)
	if err == nil {
		err = s.findFactors(ctx)
	}
	if err != nil {
		return err
	}
	poles := s.poles()
	gauges, err := s.gauges(ctx, poles)
	if err != nil {
		return err
	}
	return parallel.Do(ctx, r.Jobs, blocksOf(len(c.targets)), func() parallel.Worker { return s.worker(poles, gauges) })
}

// unexplained returns what the known factors leave of a denominator on a line.
func (s *survey) unexplained(denominator modular, l line) modular {
	for _, p := range s.known {
		if denominator.degree() > 0 {
			denominator, _ = s.without(denominator, s.restricted(p, l))
		}
	}
	return denominator
}

// A pole is a factor of the common denominator, or a free variable, with the tests for its power on one axis.
type pole struct {
	Power
	axis     int
	variable bool           // if so, the tests go on to its powers in the numerator
	tests    [][]ff.Element // for q, q², and so on
}

// poles returns the poles in the order of the normal form.
func (s *survey) poles() (poles []pole) {
	rests, weights := make([]modular, len(s.axes)), make([][]ff.Element, len(s.axes))
	for i, axis := range s.axes {
		rests[i], weights[i] = axis.common, s.weightsOn(axis, axis.terms+1)
	}
	for _, factor := range s.known {
		found := false
		for i, axis := range s.axes {
			q := s.restricted(factor, axis.line)
			p := pole{Power: Power{Factor: factor}, axis: i, variable: factor == s.symbols[s.free[i]]}
			rests[i], p.Exponent = s.without(rests[i], q)
			if found || p.Exponent == 0 && !p.variable {
				continue
			}
			found = true
			tests := p.Exponent
			if p.variable {
				tests += axis.terms
			}
			p.tests = s.dividedByPowers(weights[i], q, axis.t, tests)
			poles = append(poles, p)
		}
	}
	return poles
}

// dividedByPowers returns the weights over q, over q², and so on to the highest power.
func (k ring) dividedByPowers(weights []ff.Element, q modular, t []ff.Element, highest int) (rows [][]ff.Element) {
	inverses := make([]ff.Element, len(weights))
	for j := range inverses {
		inverses[j] = k.value(q, t[j])
	}
	newton.InvertAll(k.Field, inverses)
	for range highest {
		weights = slices.Clone(weights)
		for j := range weights {
			weights[j] = k.Mul(weights[j], inverses[j])
		}
		rows = append(rows, weights)
	}
	return rows
}

// moving returns the free variables on which the functions depend, with variable 0 and without it.
func (s *survey) moving() (all, others []int) {
	for i, axis := range s.axes {
		if axis.terms > 1 || axis.common.degree() > 0 {
			all = append(all, s.free[i])
		}
	}
	return all, slices.DeleteFunc(slices.Clone(all), func(v int) bool { return v == 0 })
}

// A gauge reads one of the bounds of a numerator, as its degree on a line.
type gauge struct {
	*trace
	bound       func(*bounds) *int
	differences [][]ff.Element
	degrees     []int // of the poles on the line
}

// gauges returns one gauge for each axis, and then those for sums of exponents that are worth a line.
func (s *survey) gauges(ctx context.Context, poles []pole) (gauges []gauge, err error) {
	limit, points := 1, 1.0
	for i, axis := range s.axes {
		v := s.free[i]
		gauges = append(gauges, gauge{trace: axis, bound: func(b *bounds) *int { return &b.degrees[v] }})
		limit += axis.terms
		points *= float64(axis.terms)
	}
	var tracers []*tracer
	slant := func(moving []int, bound func(*bounds) *int) {
		if known := s.slanted[len(moving)]; known != nil {
			gauges = append(gauges, gauge{trace: known, bound: bound})
			return
		}
		t := &tracer{trace: &trace{line: s.randomLine(s.random, s.base, moving), common: modular{1}}, random: s.fork(), limit: limit}
		for _, p := range poles {
			q := s.restricted(p.Factor, t.line)
			for range p.Exponent {
				t.common = s.product(t.common, q)
			}
		}
		tracers = append(tracers, t)
		gauges = append(gauges, gauge{trace: t.trace, bound: bound})
	}
	moving, others := s.moving()
	if len(others) > 1 {
		slant(others, func(b *bounds) *int { return &b.others })
	}
	if len(moving) > max(len(others), 1) && points > slantRatio*float64(limit) {
		slant(moving, func(b *bounds) *int { return &b.total })
	}
	if err := s.follow(ctx, tracers...); err != nil {
		return nil, err
	}
	for i := range gauges {
		g := &gauges[i]
		g.differences = newton.Differences(s.Field, g.t, s.weightsOn(g.trace, g.terms)).Rows()
		for _, p := range poles {
			g.degrees = append(g.degrees, s.restricted(p.Factor, g.line).degree())
		}
	}
	return gauges, nil
}

// The total degree seldom cuts much off a grid that has a bound in variable 0 and one in the others. It gets a line
// only if the grid may be slantRatio times as large.
const slantRatio = 64

// worker completes a batch of targets, one in each lane.
func (s *survey) worker(poles []pole, gauges []gauge) parallel.Worker {
	longest := 0
	for _, g := range gauges {
		longest = max(longest, g.terms+1)
	}
	columns := ff.NewBlocks(longest + 1)
	sum := &columns[longest]
	orders, excess := make([][ff.Lanes]int, len(poles)), make([][ff.Lanes]int, len(gauges))

	// countDown gives each lane the start, less the number of rows before the first with a dot product that is not 0.
	countDown := func(counts *[ff.Lanes]int, start int, rows [][]ff.Element, left ff.Mask) {
		clear(counts[:])
		for i := 0; i < len(rows) && left != 0; i++ {
			s.Kernel.Dot(s.Field, sum, rows[i], columns[:len(rows[i])])
			for lanes := newton.Nonzero(sum, left); lanes != 0; lanes &= lanes - 1 {
				counts[firstLane(lanes)] = start - i
				left &^= 1 << firstLane(lanes)
			}
		}
	}
	return func(_ context.Context, batch int) error {
		targets := s.targets[batch*ff.Lanes : min((batch+1)*ff.Lanes, len(s.targets))]
		used := ^ff.Mask(0) >> (ff.Lanes - len(targets))
		for i, g := range gauges {
			for lane, t := range targets {
				for j := range g.terms + 1 {
					columns[j][lane] = g.value(t.index, j)
				}
			}
			countDown(&excess[i], g.terms-1-g.common.degree(), g.differences, used)
			for j, p := range poles {
				if p.axis == i {
					countDown(&orders[j], p.Exponent, p.tests, used)
				}
			}
		}
		for lane, t := range targets {
			t.lowest, t.bounds = make([]int, s.Variables), newBounds(s.Variables)
			for j, p := range poles {
				if order := orders[j][lane]; order > 0 {
					t.powers = append(t.powers, Power{p.Factor, order})
				} else if order < 0 {
					t.lowest[s.free[p.axis]] = -order
				}
			}
			for i, g := range gauges {
				degree := excess[i][lane]
				for j := range poles {
					degree += orders[j][lane] * g.degrees[j]
				}
				*g.bound(&t.bounds) = max(degree, 0)
			}
			t.tighten()
		}
		return nil
	}
}
