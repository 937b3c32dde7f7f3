package shape

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A sector factorises if the momenta of its lines fall into groups that are independent of each other.
// Its integrals are then products of integrals with fewer loops.

// loopBasis is the first independent momenta in the lines of a sector that is not scaleless.
type loopBasis struct {
	momenta []rational.Vector
	span    *rational.Span
	// factors has, for each line, the momenta of the factor that it is in.
	factors [MaxLines]lines.Mask
}

func (l *List) loopBasis(sector lines.Mask) *loopBasis {
	b := &loopBasis{span: rational.NewSpan(l.Space.Loops)}
	for i := range sector.All() {
		var held lines.Mask
		for _, q := range l.Space.loopMomentaIn(l.Propagators[i].Line) {
			if b.span.Add(q) {
				b.momenta = append(b.momenta, q)
			}
			weights, _ := b.span.Express(q)
			for k, weight := range weights {
				if !weight.IsZero() {
					held |= 1 << k
				}
			}
		}
		b.join(i, held)
	}
	return b
}

// join adds a line that holds some of the momenta, and makes one factor of all that have any of them.
func (b *loopBasis) join(line int, held lines.Mask) {
	b.factors[line] = held
	for _, factor := range b.factors {
		if factor&held != 0 {
			b.factors[line] |= factor
		}
	}
	for i, factor := range b.factors {
		if factor&held != 0 {
			b.factors[i] = b.factors[line]
		}
	}
}

// loopMomentaIn returns the combination of loop momenta that multiplies each vector in a line.
func (s *Space) loopMomentaIn(line Line) []rational.Vector {
	momenta := make([]rational.Vector, s.Vectors())
	for loop := range s.Loops {
		for vector, c := range s.Gradient(line, loop) {
			momenta[vector] = append(momenta[vector], c)
		}
	}
	return momenta
}

// Factorises reports whether a sector that is not scaleless has more than one factor.
func (l *List) Factorises(sector lines.Mask) bool {
	factors := l.loopBasis(sector).factors
	return !slices.Contains(factors[:], lines.FirstLines(l.Space.Loops))
}

// AtUnitEnergy returns the list's lines after the momenta of each factor of a sector are multiplied by its −2ω,
// and that number for each loop. Should the factors be plain HQET diagrams, they are then all at −2ω = 1.
// It returns false if some factor has no such energy, or a line is cut.
func (l *List) AtUnitEnergy(sector lines.Mask) (stretched *Family, energies rational.Vector, ok bool) {
	b, energies := l.loopBasis(sector), make(rational.Vector, l.Space.Loops)
	for line := range sector.All() {
		if l.Propagators[line].Kind != Heavy {
			continue
		}
		for k := range b.factors[line].All() {
			energies[k] = l.energyOf(sector, line)
		}
	}
	if l.cut != 0 || slices.ContainsFunc(energies, func(e rational.Number) bool { return e.Sign() <= 0 }) {
		return nil, nil, false
	}
	routing := make(Routing, l.Space.Vectors())
	for i := range routing {
		routing[i] = rational.Unit(len(routing), i)
	}
	for loop := range l.Space.Loops {
		weights, _ := b.span.Express(routing[loop])
		routing[loop] = make(rational.Vector, len(routing))
		for k, weight := range weights {
			routing[loop].AddMultiple(weight.Mul(energies[k]), b.momenta[k])
		}
	}
	given := make([]Line, len(l.Propagators))
	for i, p := range l.Propagators {
		given[i] = l.Space.Reroute(p.Line, routing)
	}
	return newFamily(l.Space, given, l.Sides(lines.FirstLines(len(given))), nil), energies, true
}

// energyOf returns the −2ω of a heavy line, or 0. In a plain HQET diagram, in any momenta, F holds −2ω·U·x for that line.
func (l *List) energyOf(sector lines.Mask, line int) rational.Number {
	p := l.polynomialAbove(sector).within(sector)
	i := slices.IndexFunc(p, func(t term) bool { return t.monomial == p[0].monomial.times(line) })
	if i < 0 {
		return rational.Number{}
	}
	return p[i].coefficient.Quo(p[0].coefficient)
}
