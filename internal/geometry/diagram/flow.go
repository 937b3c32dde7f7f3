package diagram

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A momentum is a combination of the loop momenta, with a signed digit for each. So momenta add as numbers do.
type momentum int64

const (
	digitBits = 12
	// largestDigit leaves room for the sum at a vertex.
	largestDigit = 1 << (digitBits - 4)
)

// A flow is what a line carries as an edge.
type flow struct {
	loop momentum
	// odd has a bit for each loop momentum whose coefficient is odd.
	odd uint8
	// external is the rest of a square's momentum. It is nil if there is none.
	external    rational.Vector
	direction   rational.Vector
	massSquared rational.Number
}

// flowOf reports false for a line that can be no edge, such as the product of two loop momenta.
func flowOf(space *shape.Space, p shape.Propagator) (f flow, ok bool) {
	loop := p.Momentum
	if p.Momentum != nil {
		rest := space.NewLine(p.Line[space.Products()])
		space.AddDot(rest, rational.Int(1), p.Momentum, p.Momentum)
		f.massSquared = rest[space.Products()]
		if external := p.Momentum[space.Loops:]; external.First() >= 0 {
			f.external = external
		}
	} else {
		loop, f.direction = factorize(space, p.Line)
	}
	if loop == nil {
		return f, false
	}
	for i, c := range loop[:space.Loops] {
		digit, whole := c.Int64()
		if !whole || max(digit, -digit) > largestDigit {
			return f, false
		}
		f.loop += momentum(digit) << (digitBits * i)
		f.odd |= uint8(digit&1) << i
	}
	return f, true
}

// factorize writes a line as a constant less a positive multiple of q·v, where q and v have coprime integer
// coefficients and the first of v is positive. It returns nil if the line has no such form.
func factorize(space *shape.Space, line shape.Line) (q, v rational.Vector) {
	q = make(rational.Vector, space.Loops)
	for loop := range q {
		gradient := space.Gradient(line, loop)
		first := gradient.First() - space.Loops
		if gradient.First() < 0 {
			continue
		}
		if first < 0 {
			return nil, nil
		}
		external := gradient[space.Loops:]
		size := external.Content().Mul(rational.Int(int64(external[first].Sign())))
		direction := external.Times(size.Inv())
		if v != nil && !v.Equal(direction) {
			return nil, nil
		}
		v, q[loop] = direction, size.Neg()
	}
	if v == nil {
		return nil, nil
	}
	return q.Times(q.Content().Inv()), v
}
