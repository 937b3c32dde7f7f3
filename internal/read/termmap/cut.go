package termmap

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// Cut returns the line of cut(D) or cut(D, q), to the power −1. It is another line than that of den(D).
// If D is a square, q or else the momentum that is squared in it has a positive energy.
func (m *Mapper) Cut(call *amplitude.Node) (Scalar, error) {
	if len(call.Parts) != 1 && len(call.Parts) != 2 {
		return nil, errors.New("cut takes a denominator and, if you like, the momentum whose energy is positive, as in cut(k.k - m^2, k)")
	}
	form, err := m.evaluate(call.Parts[0])
	if err != nil {
		return nil, err
	}
	if !m.isLinear(form) || !slices.ContainsFunc(form.Names(), m.isMovingProduct) {
		return nil, fmt.Errorf("%.60s cannot be cut: it must have a loop momentum, and be linear in the scalar products", call.Parts[0])
	}
	written := call.Parts[1:]
	if len(written) == 0 {
		written = factorsOfProducts(call.Parts[0])
	}
	side, isSquare := shape.Cut, false
	var momentum momenta.Polynomial
	for _, n := range written {
		momentum, err = m.momentum(n)
		if err != nil {
			return nil, err
		}
		if flow := momenta.Flow(inVectors(form), []momenta.Polynomial{momentum}, m.Loops); flow != 0 {
			side, isSquare = shape.Cut*shape.Side(flow), true
			break
		}
	}
	if !isSquare && len(call.Parts) == 2 {
		return nil, fmt.Errorf("%.60s is no multiple of the square of %.60s, less a mass", call.Parts[0], call.Parts[1])
	}
	a := m.newAtom(form, int(side))
	if isSquare {
		a.line.momentum = momentum
	}
	if isSquare && (len(momentum) > 1 || side == shape.CutBackward) {
		a.line.direction = ", " + momentum.String()
	}
	symbol := a.symbol[0]
	symbol.Power = -1
	return Scalar{{Number: big.NewRat(1, 1), Symbols: amplitude.Monomial{symbol}}}, nil
}

// factorsOfProducts returns the first vector of each scalar product in an expression.
func factorsOfProducts(n *amplitude.Node) (vectors []*amplitude.Node) {
	if IsProduct(n) {
		return n.Parts[:1]
	}
	for _, part := range n.Parts {
		vectors = append(vectors, factorsOfProducts(part)...)
	}
	return vectors
}

func (l *line) isCut() bool { return shape.Side(l.side).IsCut() }

// stated returns the line as the readers of families have it. The text of a cut line is the arguments of its call.
func (l *line) stated() momenta.Line {
	stated := momenta.Line{Line: custom.Line{Text: l.text + l.direction, Side: l.side}, Value: inVectors(l.form)}
	if l.isCut() {
		stated.Side, stated.Cut, stated.Squared = 0, true, []momenta.Polynomial{l.momentum}
	}
	return stated
}

// cutLines returns those of a sector. A family has no integral but 0 without its own, so its sectors must agree in them.
func (s *sector) cutLines() []*line {
	return slices.DeleteFunc(slices.Clone(s.denominators), func(l *line) bool { return !l.isCut() })
}
