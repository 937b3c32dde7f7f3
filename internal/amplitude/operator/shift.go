package operator

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/calculus"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// MaxShift bounds the size of a shift of d.
const MaxShift = 40

// mostPieces bounds the shift of one product.
const mostPieces = 1 << 20

// Shift returns scale·product at d + 2·steps, divided by the scale at d.
// The product has the further scale restored in results with all their scales.
func (o *Operators) Shift(scale, restored feynman.Scale, product catalog.Product, steps int) ([]Piece, error) {
	restored = shifted(restored.Times(optional(product)), steps)
	first, cores, err := o.shiftMaster(product.Master, steps)
	if err != nil {
		return nil, err
	}
	pieces := []Piece{first.times(Power(shifted(scale, steps).Times(scale.Power(-1))))}
	for _, integral := range slices.Concat(product.Integrals, cores) {
		own, err := o.inShape(integral, steps, func(f *calculus.Family) ([]calculus.Term, error) {
			return f.Shift(&integral.Whole, &integral.Halves, steps)
		})
		if err == nil && len(pieces)*len(own) > mostPieces {
			err = calculus.ErrTooLarge
		}
		if err != nil {
			return nil, fmt.Errorf("cannot shift %s: %w", describe(integral), err)
		}
		var products []Piece
		for _, p := range pieces {
			for _, q := range own {
				products = append(products, p.times(q))
			}
		}
		pieces = products
	}
	return restore(pieces, restored), nil
}

// shifted returns a scale at d + 2·steps.
func shifted(scale feynman.Scale, steps int) feynman.Scale {
	scale = slices.Clone(scale)
	for i := range scale {
		scale[i].Exponent.Whole += steps * scale[i].Exponent.Halves
	}
	return scale
}

// shiftMaster shifts the basis integrals that are products of Γ functions, and returns the others as integrals.
func (o *Operators) shiftMaster(master feynman.Master, steps int) (piece Piece, cores []catalog.Integral, err error) {
	piece = pieceOf(catalog.Product{})
	for element, power := range master.Factors() {
		basis := o.families.RuleSet().BasisAt(element.Rank)
		if !basis.Irreducible {
			piece = piece.times(pieceOf(catalog.Product{Master: feynman.Master{}.Times(element.Master(), power)}))
			for _, factor := range basis.Gammas {
				piece = piece.times(gammaRatio(factor.Exponent, factor.Halves*steps, factor.Power*power))
			}
			continue
		}
		if power < 0 {
			return piece, nil, fmt.Errorf("division by the integral %s", basis.Name)
		}
		core := o.families.Builtin(o.families.RuleSet().DiagramOf(basis))
		cores = append(cores, slices.Repeat([]catalog.Integral{core}, power)...)
	}
	return piece, cores, nil
}

// gammaRatio returns (Γ(x + n)/Γ(x))^power.
func gammaRatio(x dim.Exponent, n, power int) Piece {
	product := poly.New(1)
	for k := min(n, 0); k < max(n, 0); k++ {
		product = product.Mul(twice(x.Plus(k, dim.Exponent{Whole: 1})))
	}
	piece := pieceOf(catalog.Product{})
	piece.Weight = rational.Int(2).Pow(-n * power)
	if n*power > 0 {
		piece.Numerator = product.Pow(max(power, -power))
	} else {
		piece.Denominator = product.Pow(max(power, -power))
	}
	return piece
}
