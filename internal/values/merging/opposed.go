package merging

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Two linear lines along one vector v may carry a loop momentum in opposite directions, as those of a static quark and its
// antiquark do. Then F has v²·(y₁ − y₂)², for their parameters y. No Euclidean point removes the negative coefficient, and the
// merged integrals would be singular at a positive x. So the integral is split where y₁ = y₂. With C = A + D, that is
//
//	1/(A·D) = 1/(A·C) + 1/(C·D).

// opposedLines returns two lines of a sector for which F has such a term, if there are any.
func (o *origin) opposedLines(sector lines.Mask) (pair, bool) {
	linear := o.list.Linear(sector)
	if linear.Count() < 2 {
		return pair{}, false
	}
	_, f := o.space.Symanzik(o.lines, sector)
	for _, p := range pairsOf(linear) {
		sign := o.commonSquare(p).Sign()
		for monomial, c := range f {
			if monomial[p.a] == 1 && monomial[p.d] == 1 && c.Sign() == -sign {
				return p, true
			}
		}
	}
	return pair{}, false
}

// commonSquare returns a positive multiple of v², if two linear lines are along one vector v, and else 0.
func (f family) commonSquare(p pair) rational.Number {
	span, square := rational.NewSpan(f.space.Vectors()), f.space.NewLine(rational.Number{})
	for _, line := range []shape.Line{f.lines[p.a], f.lines[p.d]} {
		for loop := range f.space.Loops {
			v := f.space.Gradient(line, loop)
			span.Add(v)
			f.space.AddDot(square, rational.Int(1), v, v)
		}
	}
	if span.Rank() > 1 {
		return rational.Number{}
	}
	return square[f.space.Products()]
}

// split writes an integral with two opposed lines in those that have their sum in the place of one.
func (d *division) split(f family, n feynman.Indices, weight rational.Number, opposed pair) (sum []product, err error) {
	const mostSplits = 1000
	if d.splits++; d.splits > mostSplits {
		return nil, &OutOfReachError{"its linear lines have too many orders in time"}
	}
	both := plus(f.lines[opposed.a], rational.Int(1), f.lines[opposed.d])
	for _, side := range []struct{ kept, replaced int }{{opposed.a, opposed.d}, {opposed.d, opposed.a}} {
		a, b := int(n[side.kept]), int(n[side.replaced])
		for k := range a {
			part := n
			part[side.kept], part[side.replaced] = int16(a-k), int16(b+k)
			terms, err := d.add(f.with(side.replaced, both), part, weight.Mul(binomial(b-1+k, k)))
			if err != nil {
				return nil, err
			}
			sum = append(sum, terms...)
		}
	}
	return sum, nil
}
