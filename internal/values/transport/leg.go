package transport

import (
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// A leg is a system that is followed from its start to 0. It gives the terms x⁰ that are wanted AtZero,
// and for an Integral the part from 0 to the start. It leaves out what is wanted AtInfinity.
type leg struct{ *System }

// legs returns those whose results add up to the wanted numbers.
func (s *System) legs() (legs []leg) {
	for _, system := range []*System{s, s.inverted()} {
		if slices.ContainsFunc(system.Wanted, func(w Wanted) bool { return w.Operation != AtInfinity }) {
			legs = append(legs, leg{system})
		}
	}
	return legs
}

func (l leg) follow(ctx context.Context, dimensions []*big.Rat, start [][]Value, route Route) ([]*multiword.Number, error) {
	s := newSample(ctx, l.System, dimensions, route)
	poles := s.poles()
	if s.err != nil {
		return nil, s.err
	}
	blocks := s.blocks()
	values := s.numbers(start, len(l.Derivatives))
	wanted := make([]*row, len(l.Wanted))
	results := make([]*multiword.Number, len(l.Wanted))
	for w, number := range l.Wanted {
		results[w] = multiword.Zero
		if number.Operation != AtInfinity {
			wanted[w] = s.row(number.Row)
		}
	}

	from, _ := l.Start.Float64()
	here := s.Rat(l.Start)
	points := shortestPath(from, poles.all(), l.Degree, route.Variant)
	for i := 1; i < len(points) && s.running(); i++ {
		there := s.Complex(points[i])
		d := s.newDisc(between(points[i-1], points[i]), here, there, poles)
		functions := s.solve(d, blocks, values)
		for f := range values {
			values[f] = s.value(functions[f], d.exit)
		}
		for w, number := range l.Wanted {
			if number.Operation == Integral {
				results[w] = s.Add(results[w], d.integral(wanted[w], functions))
			}
		}
		s.discard(functions...)
		here = there
	}

	o := s.newOrigin(points[len(points)-1], here)
	functions := s.solve(o, blocks, values)
	for w, number := range l.Wanted {
		switch number.Operation {
		case AtZero:
			results[w] = o.constantTerm(wanted[w], functions)
		case Integral:
			results[w] = s.Add(results[w], o.integral(wanted[w], functions))
		case AtInfinity:
		}
	}
	return results, s.err
}

// numbers puts the values of so many functions into lanes.
func (s *sample) numbers(values [][]Value, count int) []*multiword.Number {
	numbers := make([]*multiword.Number, count)
	for f := range numbers {
		var re, im []*big.Float
		for _, lane := range values {
			re = append(re, lane[f].Re)
			im = append(im, lane[f].Im)
		}
		numbers[f] = s.Floats(re, im)
	}
	return numbers
}

// inverted returns the system in 1/x. Its ends have changed places, and its integrals are the same.
func (s *System) inverted() *System {
	t := &System{Start: new(big.Rat).Inv(s.Start), Degree: s.Degree}
	for _, f := range s.Factors {
		t.Factors = append(t.Factors, f.reversed())
	}
	for _, derivative := range s.Derivatives {
		r := s.invertedRow(derivative)
		for i := range r {
			r[i].Divisor = r[i].Divisor.Neg()
		}
		t.Derivatives = append(t.Derivatives, r)
	}
	opposite := [...]Operation{AtZero: AtInfinity, AtInfinity: AtZero, Integral: Integral}
	for _, w := range s.Wanted {
		t.Wanted = append(t.Wanted, Wanted{Operation: opposite[w.Operation], Row: s.invertedRow(w.Row)})
	}
	return t
}

func (s *System) invertedRow(r Row) Row {
	r = slices.Clone(r)
	for i := range r {
		e := &r[i]
		e.Shift = -e.Shift - e.Numerator.degree()
		for _, p := range e.Denominator {
			e.Shift += p.Exponent * s.Factors[p.Factor].degree()
		}
		e.Numerator = e.Numerator.reversed()
	}
	return r
}

func (p Polynomial) degree() int { return len(p) - 1 }

// reversed returns xⁿ·p(1/x), where n is the degree of p.
func (p Polynomial) reversed() Polynomial {
	p = slices.Clone(p)
	slices.Reverse(p)
	for len(p) > 0 && p[len(p)-1].IsZero() {
		p = p[:len(p)-1]
	}
	return p
}
