package shape

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Exponents has the power of each line's Feynman parameter.
type Exponents [MaxLines]uint8

// A Parametric is a polynomial in Feynman parameters. No coefficient is 0.
type Parametric map[Exponents]rational.Number

// Symanzik returns U and F for some lines as they are given, with the signs that make them positive for Euclidean lines m² − q².
func (s *Space) Symanzik(given []Line, sector lines.Mask) (u, f Parametric) {
	l := &List{Space: s}
	for _, line := range given {
		l.Propagators = append(l.Propagators, Propagator{Line: line})
	}
	u, f = Parametric{}, Parametric{}
	sign := rational.Int(-1).Pow(s.Loops)
	for _, t := range l.symanzik(sector) {
		var exponents Exponents
		for m := t.monomial; m != 0; m = m.rest() {
			exponents[m.first()]++
		}
		if t.monomial.degree() == s.Loops {
			u[exponents] = t.coefficient.Mul(sign)
		} else {
			f[exponents] = t.coefficient.Mul(sign)
		}
	}
	return u, f
}

// Frame returns a basis of the scalar products: each of some lines that is independent of those before it, and then numerators.
func (s *Space) Frame(given []Line) (frame []Line) {
	given = slices.Clone(given)
	for a, b := range s.products() {
		given = append(given, s.standIn(a, b))
	}
	span := rational.NewSpan(s.Products())
	return slices.DeleteFunc(given, func(line Line) bool { return !span.Add(line) })
}

// A Factor is some lines of a sector, in loop momenta of their own.
type Factor struct {
	Space *Space
	// Lines has the lines at the Places of the list, in order.
	Lines  []Line
	Places lines.Mask
}

// Factors returns those of a sector that is not scaleless. The change of momenta may have a Jacobian, which U shows.
func (l *List) Factors(sector lines.Mask) (factors []Factor) {
	b := l.loopBasis(sector)
	for sector != 0 {
		own := b.factors[slices.Collect(sector.All())[0]]
		f := Factor{Space: &Space{Loops: own.Count(), Gram: l.Space.Gram}}
		routing := make(Routing, l.Space.Vectors())
		for vector := range routing {
			if vector >= l.Space.Loops {
				routing[vector] = rational.Unit(f.Space.Vectors(), vector-l.Space.Loops+f.Space.Loops)
				continue
			}
			weights, _ := b.span.Express(rational.Unit(l.Space.Loops, vector))
			routing[vector] = make(rational.Vector, f.Space.Vectors())
			for loop, k := range slices.Collect(own.All()) {
				routing[vector][loop] = weights[k]
			}
		}
		for i := range sector.All() {
			if b.factors[i] == own {
				f.Lines = append(f.Lines, l.Space.rerouteInto(f.Space, l.Propagators[i].Line, routing))
				f.Places |= 1 << i
			}
		}
		factors, sector = append(factors, f), sector&^f.Places
	}
	return factors
}
