package massless

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// asPropagator returns the momenta of a massless propagator diagram with unit indices, and the square of the momentum
// that flows through it. For any other integral that is 0.
func asPropagator(list *shape.List, indices *feynman.Indices) (momenta []rational.Vector, square rational.Number) {
	for i, p := range list.Propagators {
		if indices[i] == 0 {
			continue
		}
		if indices[i] != 1 || p.Kind != shape.Square || !p.Line.Equal(masslessLine(list.Space, p.Momentum)) {
			return nil, square
		}
		momenta = append(momenta, p.Momentum)
	}
	return momenta, flowingSquare(list.Space, momenta)
}

// recognise returns the diagram that has some momenta.
func recognise(space *shape.Space, momenta []rational.Vector, square rational.Number) (d diagram, ok bool) {
	if space.Loops != mostLoops {
		return d, false
	}
	inUnits := &shape.Space{Loops: space.Loops}
	for _, row := range space.Gram {
		inUnits.Gram = append(inUnits.Gram, row.Times(square.Neg().Inv()))
	}
	signature, ok := signatureOf(inUnits, momenta)
	if ok {
		d, ok = bySignature()[signature]
	}
	return d, ok
}

// masslessLine returns −q².
func masslessLine(space *shape.Space, q rational.Vector) shape.Line {
	line := space.NewLine(rational.Number{})
	space.AddDot(line, rational.Int(-1), q, q)
	return line
}

// flowingSquare returns p², if the momenta are those of a propagator diagram. With its first independent lines as
// the loop momenta, each other line of such a diagram has ±p or nothing beside them.
func flowingSquare(space *shape.Space, momenta []rational.Vector) rational.Number {
	span := rational.NewSpan(space.Loops)
	flows := rational.NewSpan(space.Vectors())
	var independent []rational.Vector
	var square rational.Number
	for _, q := range momenta {
		weights, isDependent := span.Express(q[:space.Loops])
		if !isDependent {
			span.Add(q[:space.Loops])
			independent = append(independent, q)
			continue
		}
		rest := slices.Clone(q)
		for i, k := range independent {
			rest.AddMultiple(weights[i].Neg(), k)
		}
		if flows.Add(rest) {
			square = masslessLine(space, rest)[space.Products()].Neg()
		}
	}
	if flows.Rank() > 1 {
		return rational.Number{}
	}
	return square
}

// signatureOf returns the signature of the sector with these massless lines, if it has one.
func signatureOf(space *shape.Space, momenta []rational.Vector) (shape.Signature, bool) {
	var given []shape.Line
	for _, q := range momenta {
		given = append(given, masslessLine(space, q))
	}
	all := lines.FirstLines(len(given))
	family, err := shape.NewFamily(space, given, nil)
	if err != nil || family.List.Scaleless(all) {
		return shape.Signature{}, false
	}
	sectors, err := shape.NewAtlas().Sectors(context.Background(), []shape.Place{{List: family.List, Lines: all}}, 1)
	if err != nil || sectors[0].Class == nil {
		return shape.Signature{}, false
	}
	return sectors[0].Form.Signature(), true
}
