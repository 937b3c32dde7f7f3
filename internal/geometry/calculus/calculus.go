// Package calculus writes an integral's derivative by an invariant, and its value in another dimension, as sums of
// integrals of the same lines. The measure is dᵈk/(iπ^(d/2)) for each loop, and the metric is Minkowski's.
package calculus

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// ErrIncomplete tells that a result needs a numerator that is no sum of the lines.
var ErrIncomplete = errors.New("the lines do not span the scalar products")

// A Term is Weight·Numerator/Denominator times the integral with the indices Whole. A nil polynomial in d is 1.
type Term struct {
	Weight                 rational.Number
	Numerator, Denominator poly.Poly
	Whole                  feynman.Indices
}

// A Family is some lines as they were given, with the operators that have been worked out for them.
// It is for one goroutine.
type Family struct {
	space *shape.Space
	lines []shape.Line

	derivatives map[derivativeKey]polynomial
	raisings    map[raisingKey]*raising
}

// New returns the operators of a family.
func New(family *shape.Family) *Family {
	f := &Family{space: family.List.Space, derivatives: map[derivativeKey]polynomial{}, raisings: map[raisingKey]*raising{}}
	for i, p := range family.List.Propagators {
		f.lines = append(f.lines, p.Line.Times(family.Multiple(i)))
	}
	return f
}

// signs returns the lines with a positive index, and those with any but 0.
func signs(whole, halves *feynman.Indices) (denominators, used lines.Mask) {
	for i, n := range whole {
		if n > 0 || halves[i] != 0 {
			denominators |= 1 << i
		}
		if n != 0 || halves[i] != 0 {
			used |= 1 << i
		}
	}
	return denominators, used
}

// A frame is independent lines of a family, in which numerators are written.
type frame struct {
	*Family
	span   *rational.Span
	chosen []int
}

// frameFor takes the denominators first, so that a numerator cancels them where it can.
func (f *Family) frameFor(denominators lines.Mask) *frame {
	fr := &frame{Family: f, span: rational.NewSpan(f.space.Products())}
	for _, batch := range []lines.Mask{denominators, lines.FirstLines(len(f.lines)) &^ denominators} {
		for i := range batch.All() {
			if fr.span.Add(f.lines[i]) {
				fr.chosen = append(fr.chosen, i)
			}
		}
	}
	return fr
}

// numerator returns the operator that multiplies an integrand by a line.
func (fr *frame) numerator(line shape.Line) (polynomial, error) {
	weights, ok := fr.span.Express(line)
	if !ok {
		return nil, ErrIncomplete
	}
	last, p := fr.space.Products(), polynomial{}
	p.add(feynman.Indices{}, line[last])
	for k, weight := range weights {
		p.add(step(fr.chosen[k], -1), weight)
		p.add(feynman.Indices{}, weight.Mul(fr.lines[fr.chosen[k]][last]).Neg())
	}
	return p, nil
}
