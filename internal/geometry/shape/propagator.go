package shape

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Kind tells how a line passes its pole. A change of momenta can only turn a line into one of its own kind.
type Kind uint8

const (
	// Square is m² − q² − i0, for a momentum q. Every multiple of it is the same line.
	Square Kind = iota
	// Heavy is c − 2q·v − i0 with c > 0, for an external vector v. Every multiple of it is the same line.
	Heavy
	// Oriented is D + i0, for any other D, such as q·v. Only its positive multiples are the same line.
	Oriented
	// Conjugate is m² − q² + i0, a Square that passes its poles on the other side.
	Conjugate
	// Delta is δ(D), for a cut line that is no square. This kind and those after it are cut.
	Delta
	// CutSquare is δ(m² − q²)·θ(q⁰).
	CutSquare
	// FinalState is a CutSquare whose momentum and those of some others add up to an external one.
	FinalState
)

// A Side is the sign of the i0 that is added to a line.
type Side int

// Unstated leaves the side to the conventions: a line whose quadratic part has one sign is a multiple of
// Σq² − m² + i0, a linear line with a constant is Heavy, and any other has +i0 as it is written.
const Unstated Side = 0

// A cut line is the difference of its two sides. If it is a square, the momentum with a positive energy has a positive
// multiple of its first loop momentum for Cut, and a negative one for CutBackward.
const (
	Cut         Side = 2
	CutBackward Side = -2
)

// Plus returns the side of a sum of two lines. It is unstated if theirs are opposite, as neither then makes a pinch.
func (s Side) Plus(other Side) Side { return (s + other) / 2 }

// A Propagator is a line in the normal form of its kind, in which its loop momenta have coprime integer coefficients.
type Propagator struct {
	Line Line
	Kind Kind
	// Momentum is the q of a square, cut or not.
	Momentum rational.Vector
}

// Side returns that of the normal form.
func (p Propagator) Side() Side {
	if p.Kind.IsCut() {
		return cutSide(p.Momentum)
	}
	if p.Kind == Square || p.Kind == Heavy {
		return -1
	}
	return 1
}

// Sides returns those of the lines of a sector, in order.
func (l *List) Sides(sector lines.Mask) (sides []Side) {
	for i := range sector.All() {
		sides = append(sides, l.Propagators[i].Side())
	}
	return sides
}

// Normalize writes a line whose side is unstated as a multiple of a propagator.
func (s *Space) Normalize(line Line) (p Propagator, factor rational.Number) {
	return s.normalize(line, Unstated)
}

// normalize writes line + side·i0 as a multiple of a propagator.
func (s *Space) normalize(line Line, side Side) (p Propagator, factor rational.Number) {
	if side.IsCut() {
		return s.normalizeCut(line, side)
	}
	p.Momentum, factor = s.asSquare(line)
	if p.Momentum == nil {
		p.Kind, factor = s.orient(line)
	}
	if side != Unstated && side != p.Side()*Side(factor.Sign()) {
		switch p.Kind {
		case Square:
			p.Kind = Conjugate
		case Heavy:
			p.Kind = Oriented
		default:
			factor = factor.Neg()
		}
	}
	p.Line = line.Times(factor.Inv())
	return p, factor
}

// asSquare returns q and c if the line is a constant less c·q².
func (s *Space) asSquare(line Line) (q rational.Vector, c rational.Number) {
	for loop := range s.Loops {
		diagonal := line[s.position(loop, loop)]
		if diagonal.IsZero() {
			continue
		}
		gradient := s.Gradient(line, loop)
		q = gradient.Times(gradient[:s.Loops].Content().Inv())
		c = diagonal.Quo(q[loop].Mul(q[loop])).Neg()
		rest := slices.Clone(line)
		s.AddDot(rest, c, q, q)
		if rest[:s.Products()].First() < 0 {
			return q, c
		}
		break
	}
	return nil, c
}

// orient returns the kind of a line that is no square, and the factor by which it differs from its normal form.
func (s *Space) orient(line Line) (Kind, rational.Number) {
	content, constant := line[:s.Products()].Content(), line[s.Products()]
	if content.IsZero() {
		return Oriented, rational.Int(1)
	}
	factor := content.Mul(rational.New(1, 2))
	switch {
	case s.QuadraticSign(line) < 0:
		return Oriented, factor.Neg()
	case s.isQuadratic(line) || constant.IsZero():
		return Oriented, factor
	}
	return Heavy, factor.Mul(rational.Int(int64(constant.Sign())))
}

// QuadraticSign returns 1 if the products of loop momenta in a line are a sum of squares, −1 if they are minus
// such a sum, and 0 if they are neither or there are none. It completes one square after another.
func (s *Space) QuadraticSign(line Line) (sign int) {
	rest := slices.Clone(line)
	for loop := range s.Loops {
		diagonal := rest[s.position(loop, loop)]
		if diagonal.IsZero() {
			continue
		}
		if sign == -diagonal.Sign() {
			return 0
		}
		sign = diagonal.Sign()
		gradient := s.Gradient(rest, loop)
		s.AddDot(rest, diagonal.Quo(gradient[loop].Mul(gradient[loop])).Neg(), gradient, gradient)
	}
	if s.isQuadratic(rest) {
		return 0
	}
	return sign
}

func (s *Space) isQuadratic(line Line) bool {
	for a, b := range s.products() {
		if b < s.Loops && !line[s.position(a, b)].IsZero() {
			return true
		}
	}
	return false
}
