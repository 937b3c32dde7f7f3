package amplitude

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Scaled returns the statement's sums in order, with the scale of each product moved into the factor:
// all of it, or only what is required.
func (s Statement) Scaled(all bool) []Sum {
	if len(s.Sums) == 1 && len(s.Sums[0].Terms) == 1 && s.Sums[0].Terms[0].Product.Scale(all) == nil && s.Sums[0].Terms[0].Restored == nil {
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

// withScale returns a term as a sum, with its product's scale in the factor.
func withScale(factor Factor, term []Term, scale feynman.Scale) Sum {
	factor, number := factor.withScale(scale)
	if !number.Equal(rational.Int(1)) {
		above, below := times(term[0].Numerator, number.Rat().Num()), times(term[0].Denominator, number.Rat().Denom())
		term = []Term{{Numerator: above, Denominator: below, Weight: term[0].Weight, Product: term[0].Product}}
	}
	return Sum{factor, term}
}

// times returns p·n, where a nil p is 1.
func times(p poly.Poly, n *big.Int) poly.Poly {
	if p == nil {
		return poly.Poly{n}
	}
	return p.Scale(n)
}
