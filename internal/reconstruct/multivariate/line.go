package multivariate

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/newton"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// A line is the points origin + t·direction.
type line struct{ origin, direction []ff.Element }

// axisThrough returns the line on which one variable is t, and the others are those of a point.
func axisThrough(point []ff.Element, variable int) line {
	l := line{slices.Clone(point), make([]ff.Element, len(point))}
	l.origin[variable], l.direction[variable] = 0, 1
	return l
}

// randomLine returns a line on which all but some variables are those of a point.
func (k ring) randomLine(random *rand.Rand, point []ff.Element, moving []int) line {
	l := line{slices.Clone(point), make([]ff.Element, len(point))}
	for _, v := range moving {
		l.origin[v], l.direction[v] = k.Random(random), k.Random(random)
	}
	return l
}

func (k ring) pointOn(l line, t ff.Element) []ff.Element {
	x := slices.Clone(l.origin)
	k.addMultiple(x, t, l.direction)
	return x
}

// fill writes random points of a line to the lanes of points, and returns their t.
func (k ring) fill(points []ff.Block, l line, random *rand.Rand) []ff.Element {
	ts := k.randoms(random, ff.Lanes)
	for v := range points {
		for lane, t := range ts {
			points[v][lane] = k.Add(l.origin[v], k.Mul(t, l.direction[v]))
		}
	}
	return ts
}

// restricted returns p on a line, as a polynomial in t.
func (k ring) restricted(p *Polynomial, l line) modular {
	total := make(modular, p.TotalDegree()+1)
	for i := range p.Terms() {
		term := modular{k.residue(p.Coefficient(i))}
		for v, e := range p.Exponents(i) {
			for range e {
				term = k.product(term, modular{l.origin[v], l.direction[v]})
			}
		}
		k.addMultiple(total, 1, term)
	}
	return total.trimmed()
}

// A trace is the values of the functions on a line, at enough points to determine them.
type trace struct {
	line
	t      []ff.Element // of the regular points
	places []int        // of those points among all the lanes of the sheets
	sheets [][]ff.Block
	// All the functions are polynomials with at most so many terms over the common denominator.
	terms  int
	common modular
}

// add takes the regular points of a block, and reports whether it has any.
func (tr *trace) add(ts []ff.Element, values []ff.Block, singular ff.Mask) bool {
	if ^singular == 0 {
		return false
	}
	for regular := ^singular; regular != 0; regular &= regular - 1 {
		tr.t = append(tr.t, ts[firstLane(regular)])
		tr.places = append(tr.places, len(tr.sheets)*ff.Lanes+firstLane(regular))
	}
	tr.sheets = append(tr.sheets, values)
	return true
}

func (tr *trace) value(function, point int) ff.Element {
	place := uint(tr.places[point])
	return tr.sheets[place/ff.Lanes][function][place%ff.Lanes]
}

// A mixture is a random combination of some functions.
type mixture struct {
	functions []int // in ascending order, as the sheets have them
	weights   []ff.Element
}

// some returns the part of a mixture whose functions are chosen.
func (m mixture) some(isChosen func() bool) (part mixture) {
	for i, function := range m.functions {
		if isChosen() {
			part.functions, part.weights = append(part.functions, function), append(part.weights, m.weights[i])
		}
	}
	return part
}

// on returns the values of the mixture on a sheet.
func (m mixture) on(kernel ff.Kernel, k ring, sheet []ff.Block) ff.Block {
	const chunk = 32
	var blocks [1 + chunk]ff.Block // the sum so far, and the next terms
	weights := [1 + chunk]ff.Element{1}
	for first := 0; first < len(m.functions); first += chunk {
		n := copy(weights[1:], m.weights[first:])
		for i, function := range m.functions[first:][:n] {
			blocks[1+i] = sheet[function]
		}
		kernel.Dot(k.Field, &blocks[0], weights[:1+n], blocks[:1+n])
	}
	return blocks[0]
}

// sums returns the values of a mixture at the points of the trace, from its values on each sheet.
func (tr *trace) sums(sheets []ff.Block) []ff.Element {
	sums := make([]ff.Element, len(tr.places))
	for i, place := range tr.places {
		sums[i] = sheets[place/ff.Lanes][place%ff.Lanes]
	}
	return sums
}

// tracer is a trace under way. A random combination of the functions has their common denominator, and the highest of
// their degrees. Thiele's method finds both; if the denominator is given, half as many points show the degree.
type tracer struct {
	*trace
	random *rand.Rand
	mixed  []ff.Block         // the survey's mixture, by sheet
	thiele *univariate.Thiele // nil if the denominator is given
	limit  int                // on the points that it then takes
	blank  int
}

func (s *survey) newTracer(l line) *tracer {
	return &tracer{trace: &trace{line: l}, random: s.fork(), thiele: univariate.NewThiele(s.Field)}
}

// A sheet is the values at a block of points on a line.
type sheet struct {
	tracer         *tracer
	ts             []ff.Element
	points, values []ff.Block
	mixed          ff.Block
	singular       ff.Mask
}

// follow samples some lines until each is determined.
func (s *survey) follow(ctx context.Context, tracers ...*tracer) error {
	defer s.timed(&s.stats.Sampling)()
	for left := slices.Clone(tracers); len(left) > 0; left = slices.DeleteFunc(left, func(t *tracer) bool { return t.terms > 0 }) {
		// Goroutines that have no line of their own sample ahead, though never farther than the line has come.
		var sheets []sheet
		for _, t := range left {
			for range min((s.Jobs+len(left)-1)/len(left), 1+len(t.sheets)) {
				points := ff.NewBlocks(s.Variables)
				sheets = append(sheets, sheet{tracer: t, ts: s.fill(points, t.line, t.random), points: points})
			}
		}
		err := parallel.Do(ctx, s.Jobs, len(sheets), func() parallel.Worker {
			return func(ctx context.Context, i int) error { return s.sample(ctx, &sheets[i]) }
		})
		for i := 0; i < len(sheets) && err == nil; i++ {
			if t := sheets[i].tracer; t.terms == 0 {
				err = s.advance(t, &sheets[i])
			}
		}
		if err != nil {
			return err
		}
		s.report()
		if err := s.checkRoom(); err != nil {
			return err
		}
	}
	return nil
}

func (s *survey) sample(ctx context.Context, next *sheet) (err error) {
	next.values = ff.NewBlocks(s.Count)
	next.singular, err = s.evaluate(ctx, s.BlackBox, s.ring, next.points, next.values)
	next.mixed = s.mixture.on(s.Kernel, s.ring, next.values)
	return err
}

// checkRoom returns an error if the axes alone take too much memory. It names the degrees that they have shown so far.
func (s *survey) checkRoom() error {
	b, points := newBounds(s.Variables), 0
	for i, axis := range s.axes {
		b.degrees[s.free[i]] = cmp.Or(axis.terms, len(axis.t)/2+1) - 1
		points += len(axis.sheets) * ff.Lanes
	}
	return s.fits(int64(points)*int64(s.Count)*elementBytes, b)
}

// advance adds a sheet, and sets the trace's terms if its points were enough.
func (s *survey) advance(t *tracer, next *sheet) error {
	if !t.add(next.ts, next.values, next.singular) {
		if t.blank++; t.blank == maxBlankBlocks {
			return errUnlucky
		}
		return nil
	}
	t.blank = 0
	t.mixed = append(t.mixed, next.mixed)
	sums := t.sums(t.mixed)

	if t.thiele != nil {
		if t.thiele.Feed(t.t, sums) {
			above, below := t.thiele.Fraction()
			t.terms, t.common = max(len(above), 1), below
		}
		return nil
	}
	var highest ff.Element
	for j, w := range s.weightsOn(t.trace, len(t.t)) {
		highest = s.Add(highest, s.Mul(w, sums[j]))
	}
	if highest == 0 {
		t.terms = len(t.t) - 1
	} else if len(t.t) > t.limit {
		return errUnlucky
	}
	return nil
}

// weightsOn returns the weights whose dot product with n values is the highest divided difference of a function times
// the common denominator.
func (s *survey) weightsOn(tr *trace, n int) []ff.Element {
	weights := newton.Weights(s.Kernel, s.Field, tr.t[:n])
	for j := range weights {
		weights[j] = s.Mul(weights[j], s.value(tr.common, tr.t[j]))
	}
	return weights
}
