package computed

import (
	"math"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// size returns the binary logarithm of a value's modulus, to within a half.
func size(v transport.Value) float64 { return max(log2(v.Re), log2(v.Im)) }

// distance returns the size of a − b.
func distance(a, b transport.Value) float64 {
	return size(transport.Value{Re: new(big.Float).Sub(a.Re, b.Re), Im: new(big.Float).Sub(a.Im, b.Im)})
}

var nothing = math.Inf(-1)

// column returns the values of one integral in the batches of a grid.
func column(batches []samples, integral int) (values []transport.Value) {
	for _, b := range batches {
		for _, row := range b.Values {
			values = append(values, row[integral])
		}
	}
	return values
}

// fit returns so many terms of the Laurent polynomial from ε^low upward that has the values at the first samples.
func (g grid) fit(values []transport.Value, low, terms int) []transport.Value {
	if g.samples == 1 {
		return values
	}
	var re, im []*big.Float
	for _, v := range values {
		re = append(re, v.Re)
		im = append(im, v.Im)
	}
	re = g.fitReal(re, low, terms)
	im = g.fitReal(im, low, terms)
	fitted := make([]transport.Value, terms)
	for k := range fitted {
		fitted[k] = transport.Value{Re: re[k], Im: im[k]}
	}
	return fitted
}

// fitReal interpolates by Newton's formula in u = ε·scale, whose nodes are small integers.
func (g grid) fitReal(values []*big.Float, low, terms int) []*big.Float {
	precision := uint(transport.Route{Bits: g.bits}.Precision() + 2*len(values))
	number := func(n int) *big.Float { return new(big.Float).SetPrec(precision).SetInt64(int64(n)) }
	differences := make([]*big.Float, len(values))
	for j, value := range values {
		differences[j] = power(number(g.node(j)), -low)
		differences[j].Mul(differences[j], value)
	}
	for order := 1; order < len(values); order++ {
		for j := len(values) - 1; j >= order; j-- {
			differences[j].Sub(differences[j], differences[j-1])
			differences[j].Quo(differences[j], number(g.node(j)-g.node(j-order)))
		}
	}
	coefficients := make([]*big.Float, terms)
	for k := range coefficients {
		coefficients[k] = number(0)
	}
	for j := len(values) - 1; j >= 0; j-- {
		node := number(-g.node(j))
		for k := terms - 1; k >= 0; k-- {
			carried := differences[j]
			if k > 0 {
				carried = coefficients[k-1]
			}
			coefficients[k].Mul(coefficients[k], node)
			coefficients[k].Add(coefficients[k], carried)
		}
	}
	scale := number(0).SetInt(g.scale)
	for k, c := range coefficients {
		c.Mul(c, power(scale, low+k))
	}
	return coefficients
}

// power returns xⁿ with the precision of x.
func power(x *big.Float, n int) *big.Float {
	product := new(big.Float).SetPrec(x.Prec()).SetInt64(1)
	for ; n > 0; n-- {
		product.Mul(product, x)
	}
	for ; n < 0; n++ {
		product.Quo(product, x)
	}
	return product
}
