package amplitude

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Scaled returns the statement's sums in order, with the scale of each product moved into the factor:
// all of it, or only what is required.
func (s Statement) Scaled(all bool) []Sum {
	if len(s.Sums) == 1 && len(s.Sums[0].Terms) == 1 && s.Sums[0].Terms[0].Product.Scale(all) == nil {
		return s.Sums // an entry of a list
	}
	var split []Sum
	for _, sum := range s.Sums {
		for i, term := range sum.Terms {
			scale := term.Product.Scale(all)
			if all && term.Restored != nil {
				scale = scale.Times(term.Restored)
			}
			split = append(split, withScale(sum.Factor, sum.Terms[i:i+1:i+1], scale))
		}
	}
	slices.SortStableFunc(split, func(a, b Sum) int { return a.Factor.Compare(b.Factor) })
	merged := split[:0]
	for _, sum := range split {
		if last := len(merged) - 1; last >= 0 && merged[last].Factor.Compare(sum.Factor) == 0 {
			merged[last].Terms = append(merged[last].Terms, sum.Terms...)
		} else {
			merged = append(merged, sum)
		}
	}
	return merged
}

// withScale returns a term as a sum, with its product's scale in the factor. A power of the residual energy's symbol
// joins that scale, so that the terms of an amplitude with one mass dimension are added up, and can cancel.
func withScale(factor Factor, term []Term, scale feynman.Scale) Sum {
	factor.Scale = factor.Scale.Times(scale)
	for _, p := range scale {
		i := slices.IndexFunc(factor.Symbols, func(s SymbolPower) bool { return s.Symbol == p.Base.Symbol })
		if i < 0 || p.Base.Power != 1 {
			continue
		}
		n, above, below := factor.Symbols[i].Power, p.Base.Denominator, p.Base.Numerator
		if n < 0 {
			above, below = below, above
		}
		factor.Symbols = slices.Concat(factor.Symbols[:i], factor.Symbols[i+1:])
		factor.Scale = factor.Scale.Times(feynman.Scale{{Base: p.Base, Exponent: dim.Exponent{Whole: n}}})
		n = max(n, -n)
		term = []Term{{
			Numerator: timesPower(term[0].Numerator, above, n), Denominator: timesPower(term[0].Denominator, below, n), Product: term[0].Product,
		}}
	}
	return Sum{factor, term}
}

// timesPower returns p·base^n, where a nil p is 1.
func timesPower(p poly.Poly, base int64, n int) poly.Poly {
	power := poly.Poly{new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(n)), nil)}
	if p == nil {
		return power
	}
	return p.Mul(power)
}
