package custom

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// CheckShape tells why an integral is none of the family's shape, or returns nil. The paper's rules may still take it.
func (f *Family) CheckShape(whole *feynman.Indices) error {
	return f.checkGeneral(whole, new(feynman.Indices))
}

// Completed returns the definition with the scalar products that its lines do not span as further lines.
// The family must have a shape.
func (f *Family) Completed() Definition {
	g, d := f.general(), f.Definition
	space := g.shape.List.Space
	span := rational.NewSpan(space.Products())
	for _, p := range g.shape.List.Propagators {
		span.Add(p.Line)
	}
	var numbers []int
	names := slices.Clone(d.LoopMomenta)
	for loop := range space.Loops {
		numbers = append(numbers, loop+1)
	}
	for _, external := range d.externalsOf(g.usable) {
		numbers, names = append(numbers, External(external)), append(names, d.Externals[external])
	}
	d.Lines = slices.Clone(d.Lines)
	for a := range space.Loops {
		for b := a; b < space.Vectors(); b++ {
			product := space.NewLine(rational.Number{})
			space.AddProduct(product, rational.Int(1), a, b)
			if span.Add(product) {
				term := Monomial{Coefficient: big.NewRat(1, 1), Left: min(numbers[a], numbers[b]), Right: max(numbers[a], numbers[b])}
				d.Lines = append(d.Lines, Line{Terms: []Monomial{term}, Text: names[a] + "." + names[b], Place: "the end of " + d.Name})
			}
		}
	}
	return d
}
