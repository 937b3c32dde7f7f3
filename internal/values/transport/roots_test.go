package transport

import (
	"math/big"
	"math/cmplx"
	"slices"
	"testing"
)

// withRoots returns the polynomial with some real roots, and with the conjugate of each other one too.
func withRoots(zs []complex128) []*big.Rat {
	p := []*big.Rat{big.NewRat(1, 1)}
	for _, z := range zs {
		re, im := new(big.Rat).SetFloat64(-real(z)), new(big.Rat).SetFloat64(imag(z))
		factor := []*big.Rat{re, big.NewRat(1, 1)}
		if im.Sign() != 0 {
			norm := new(big.Rat).Mul(re, re)
			factor = []*big.Rat{norm.Add(norm, im.Mul(im, im)), new(big.Rat).Add(re, re), factor[1]}
		}
		product := make([]*big.Rat, len(p)+len(factor)-1)
		for k := range product {
			product[k] = new(big.Rat)
		}
		for i, a := range p {
			for j, b := range factor {
				product[i+j].Add(product[i+j], new(big.Rat).Mul(a, b))
			}
		}
		p = product
	}
	return p
}

func TestRootsOfAnySize(t *testing.T) {
	for _, want := range [][]complex128{
		{-3},
		{1i},
		{2, -2, 2i},
		{-1e-11, -1e11},
		{-1e-100, 1e100},
		{1e-120, -2e-120, 3e-120i, 1, 1 + 1i, 1e90, -1e90, 1e120 + 1e120i},
		{1, 2, 3, 4, 5, 6, 7, 8},
		{1, 1.001},
	} {
		got, ok := roots(withRoots(want))
		for _, z := range want {
			if !ok || !slices.ContainsFunc(got, func(found complex128) bool { return cmplx.Abs(found/z-1) < 1e-7 }) {
				t.Errorf("the roots %v lack %v", got, z)
			}
		}
	}
	if got, ok := roots(withRoots([]complex128{1, 1e-200})); ok {
		t.Errorf("got the roots %v, which no path can reach", got)
	}
}
