package operator

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Derivative returns the derivative of scale·product by a symbol, divided by the scale.
// The product has the further scale restored in results with all their scales.
func (o *Operators) Derivative(scale, restored feynman.Scale, product catalog.Product, symbol string) ([]Piece, error) {
	restored = restored.Times(optional(product))
	if i := slices.IndexFunc(restored, func(p feynman.ScalePower) bool { return p.Base.Symbol == symbol }); i >= 0 {
		return nil, fmt.Errorf("an integral here is at %v = 1, so it has no derivative by %s; write it in a family or an integrand that has %[2]s", restored[i].Base, symbol)
	}
	var pieces []Piece
	for i, integral := range product.Integrals {
		if !catalog.IsOwn(integral.Family) {
			continue
		}
		if !o.families.IsOpen() {
			scale = scale.Times(catalog.Product{Integrals: product.Integrals[i : i+1]}.Scale(false))
			continue
		}
		scale = scale.Times(requiredInShape(integral))
		own, err := o.inShape(integral, 0, func(f *calculus.Family) ([]calculus.Term, error) { return f.Derivative(&integral.Whole, symbol) })
		if err != nil {
			return nil, fmt.Errorf("cannot differentiate %s: %w", describe(integral), err)
		}
		others := catalog.Product{Integrals: slices.Concat(product.Integrals[:i], product.Integrals[i+1:]), Master: product.Master}
		for _, piece := range own {
			pieces = append(pieces, piece.times(pieceOf(others)))
		}
	}
	if degree := scale.Degree(symbol); degree != (dim.Exponent{}) {
		piece := pieceOf(product)
		piece.Weight, piece.Numerator = rational.New(1, 2), twice(degree)
		piece.Symbols = amplitude.Monomial{{Symbol: symbol, Power: -1}}
		pieces = append(pieces, piece)
	}
	return restore(pieces, restored), nil
}

// twice returns 2e as a polynomial in d.
func twice(e dim.Exponent) poly.Poly { return poly.New(2*int64(e.Whole), int64(e.Halves)) }

// describe names an integral as the user knows it.
func describe(integral catalog.Integral) string {
	if own := integral.Family.Custom(); own != nil && own.Definition.FromIntegrands {
		return own.Integrand(&integral.Whole)
	}
	return integral.String()
}
