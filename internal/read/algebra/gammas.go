package algebra

import (
	"cmp"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// withGammas puts Γ functions in place of the integrals that keep a term from being reduced, where there is a formula.
func (a *Algebra) withGammas(x Value, families *catalog.Catalog) (sum Value) {
	for _, t := range x {
		if families.CheckProduct(t.product) == nil {
			sum = append(sum, t)
			continue
		}
		closed := families.TakeGammas(t.product)
		if closed.Number.IsZero() {
			continue
		}
		t.product = closed.Product
		a.ride(&t, rider{closed.Number, closed.Restored})
		for _, f := range closed.Gammas {
			a.multiplyGamma(&t, f)
		}
		sum = append(sum, t)
	}
	return sum
}

// multiplyGamma multiplies a term by a power of Γ(n + kε). Only Γ(1 + kε) is carried along, so that terms add up.
func (a *Algebra) multiplyGamma(t *amplitudeTerm, f gamma.Factor) {
	n, k := f.Whole+2*f.Halves, -f.Halves
	if k != 0 {
		call := amplitude.NewCall("Gamma", false, a.onePlusEps(k))
		a.multiplySymbols(t, amplitude.Monomial{amplitude.Carried(call, f.Power)})
	}
	power := f.Power
	if n < 1 {
		power = -power
	}
	for j := min(n, 1); j < max(n, 1); j++ {
		// j + kε = (2j + 4k − k·d)/2
		factor := amplitudeTerm{coefficient: coefficient{denominator: a.integer(2)}}
		factor.numerator = factor.take(poly.New(int64(2*j+4*k), int64(-k)), 1)
		a.raiseTerm(&factor, power)
		a.multiplyTerm(t, &factor)
	}
}

// onePlusEps returns 1 + kε, written in d.
func (a *Algebra) onePlusEps(k int) *amplitude.Node {
	slope := big.NewRat(int64(-k), 2)
	timesD := amplitude.Multiple(slope.Num(), amplitude.Leaf(amplitude.DimensionNode, cmp.Or(a.Dimension, dim.D.String())))
	if !slope.IsInt() {
		timesD = amplitude.NewNode(amplitude.ProductNode, timesD, amplitude.NewNode(amplitude.InverseNode, amplitude.Multiple(slope.Denom())))
	}
	return amplitude.NewNode(amplitude.SumNode, amplitude.Multiple(big.NewInt(int64(1+2*k))), timesD)
}
