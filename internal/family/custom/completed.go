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
// With duals, it has further vectors too, if the Gram determinant is 0 without them. The family must have a shape.
func (f *Family) Completed(withDuals bool) Definition {
	g, d := f.general(), f.Definition
	space := g.shape.List.Space
	span := rational.NewSpan(space.Products())
	for _, p := range g.shape.List.Propagators {
		span.Add(p.Line)
	}
	var numbers []int
	for loop := range space.Loops {
		numbers = append(numbers, loop+1)
	}
	for _, external := range d.externalsOf(g.usable) {
		numbers = append(numbers, External(external))
	}
	d.Lines = slices.Clone(d.Lines)
	for a := range space.Loops {
		for b := a; b < space.Vectors(); b++ {
			product := space.NewLine(rational.Number{})
			space.AddProduct(product, rational.Int(1), a, b)
			if span.Add(product) {
				d.appendProduct(numbers[a], numbers[b])
			}
		}
	}
	rows := rational.NewSpan(len(space.Gram))
	for k, row := range space.Gram {
		if withDuals && !rows.Add(row) {
			d.appendDual(External(numbers[space.Loops+k]))
		}
	}
	return d
}

// appendProduct adds the scalar product of two vectors, numbered as in a Monomial, as a line.
func (d *Definition) appendProduct(loop, other int) {
	name := func(vector int) string {
		if vector < 0 {
			return d.Externals[External(vector)]
		}
		return d.LoopMomenta[vector-1]
	}
	term := Monomial{Coefficient: big.NewRat(1, 1), Left: min(loop, other), Right: max(loop, other)}
	d.Lines = append(d.Lines, Line{Terms: []Monomial{term}, Text: name(loop) + "." + name(other), Place: "the end of " + d.Name})
}

// appendDual adds a vector whose product with one external vector is 1, and with any other and itself is 0.
// Its products with the loop momenta become lines.
//
// Once each vector whose row of the Gram matrix depends on earlier rows has a dual, the Gram determinant is, but for
// its sign, that of the independent rows and their columns. In a symmetric matrix, that is not 0.
func (d *Definition) appendDual(external int) {
	name, dual := d.Externals[external]+"Dual", len(d.Externals)
	for slices.Contains(d.Externals, name) || slices.Contains(d.LoopMomenta, name) {
		name += "N"
	}
	gram := make([][]Line, dual+1)
	for i := range gram {
		gram[i] = make([]Line, dual+1)
		if i < dual {
			copy(gram[i], d.Gram[i])
		}
	}
	one := Line{Terms: []Monomial{{Coefficient: big.NewRat(1, 1)}}}
	gram[external][dual], gram[dual][external] = one, one
	d.Externals, d.Gram = append(slices.Clip(d.Externals), name), gram
	for loop := range d.LoopMomenta {
		d.appendProduct(loop+1, External(dual))
	}
}
