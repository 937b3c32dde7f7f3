package transport

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"
)

// poles has the roots of each factor, at each dimension.
type poles [][][]complex128

func (s *sample) poles() poles {
	found := make(poles, len(s.factors))
	for f, factor := range s.system.Factors {
		for lane, d := range s.dimensions {
			coefficients := make([]*big.Rat, len(factor))
			atStart := new(big.Rat)
			for k, c := range slices.Backward(factor) {
				coefficients[k] = c.Eval(d)
				atStart.Mul(atStart, s.system.Start)
				atStart.Add(atStart, coefficients[k])
			}
			if atStart.Sign() == 0 || coefficients[0].Sign() == 0 || coefficients[factor.degree()].Sign() == 0 {
				s.special(lane)
				return nil
			}
			found[f] = append(found[f], roots(coefficients))
		}
	}
	return found
}

// all lists the poles, and of those that are close together only one.
func (p poles) all() (distinct []complex128) {
	for _, lanes := range p {
		for _, z := range slices.Concat(lanes...) {
			if !slices.ContainsFunc(distinct, func(w complex128) bool { return cmplx.Abs(z-w) < 1e-4*cmplx.Abs(z) }) {
				distinct = append(distinct, z)
			}
		}
	}
	return distinct
}

// roots finds those of a polynomial by Aberth's iteration, well enough to keep away from them.
func roots(coefficients []*big.Rat) []complex128 {
	degree := len(coefficients) - 1
	// In the unit of the roots' mean size, the coefficients fit into float64.
	ratio := new(big.Rat).Quo(coefficients[0], coefficients[degree])
	unit := (ratio.Num().BitLen() - ratio.Denom().BitLen()) / degree
	scaled := make([]complex128, degree+1)
	for k, c := range coefficients {
		x := new(big.Float).SetRat(new(big.Rat).Quo(c, coefficients[0]))
		value, _ := x.SetMantExp(x, k*unit).Float64()
		scaled[k] = complex(value, 0)
	}
	zs := make([]complex128, degree)
	for i := range zs {
		zs[i] = cmplx.Rect(1, 0.7+2*math.Pi*float64(i)/float64(degree))
	}
	for round, moved := 0, true; moved && round < 1000; round++ {
		moved = false
		for i, z := range zs {
			push := logDerivative(scaled, z)
			for j, other := range zs {
				if j != i {
					push -= 1 / (z - other)
				}
			}
			if step := 1 / push; !cmplx.IsNaN(step) && !cmplx.IsInf(step) {
				zs[i] -= step
				moved = moved || cmplx.Abs(step) > 1e-9*cmplx.Abs(z)
			}
		}
	}
	for i := range zs {
		zs[i] *= complex(math.Ldexp(1, unit), 0)
	}
	return zs
}

// logDerivative returns p′(z)/p(z). Outside the unit circle it uses 1/z, whose powers do not overflow.
func logDerivative(p []complex128, z complex128) complex128 {
	var value, slope complex128
	if cmplx.Abs(z) <= 1 {
		for _, c := range slices.Backward(p) {
			value, slope = value*z+c, slope*z+value
		}
		return slope / value
	}
	for _, c := range p {
		value, slope = value/z+c, slope/z+value
	}
	return (complex(float64(len(p)-1), 0) - slope/(value*z)) / z
}
