package transport

import (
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
			zs, ok := roots(coefficients)
			if !ok {
				s.fail(ErrRange)
				return nil
			}
			found[f] = append(found[f], zs)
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
