package series

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// Powers says how a series writes the powers of scales, such as (−2ω)^(2 − 2ε).
type Powers uint8

const (
	// KeptPowers leaves them as the reduction has them.
	KeptPowers Powers = iota
	// MergedPowers leaves only the part that is 1 at ε = 0. The rest joins the number and the symbols.
	MergedPowers
	// Logarithms expands them.
	Logarithms
)

// takePower takes a scale that would otherwise stay a factor.
func (r Request) takePower(f *splitFactor, p feynman.ScalePower) {
	switch {
	case r.Powers == MergedPowers && r.D == nil:
		f.mergePower(p, r.Center())
	case r.Powers == Logarithms && r.D == nil:
		if r.hasDecimals() && p.Base.Symbol != "" {
			size := big.NewRat(p.Base.Numerator, p.Base.Denominator)
			p.Base.Numerator, p.Base.Denominator = int64(size.Sign()), 1
			if size.Abs(size).Cmp(big.NewRat(1, 1)) != 0 {
				f.scales = append(f.scales, numeric.Scale{Base: size, Exponent: p.Exponent})
			}
		}
		f.expanded = append(f.expanded, amplitude.ScaleNode(p))
	default:
		f.rest.Scale = append(f.rest.Scale, p)
	}
}

// mergePower takes out of a scale the whole part of its exponent at d.
func (f *splitFactor) mergePower(p feynman.ScalePower, d *big.Rat) {
	const largestPower = 1000 // Beyond it a power stays as it is, to keep the numbers short.
	share := new(big.Rat).Mul(d, big.NewRat(int64(p.Exponent.Halves), 2))
	n := p.Exponent.Whole + int(new(big.Int).Div(share.Num(), share.Denom()).Int64())
	if max(n, -n) > largestPower {
		n = 0
	}
	f.rest.Scale = f.rest.Scale.Times(feynman.Scale{{Base: p.Base, Exponent: p.Exponent.Plus(-n, dim.Exponent{Whole: 1})}})
	f.number = f.number.Mul(rational.New(p.Base.Numerator, p.Base.Denominator).Pow(n))
	if p.Base.Symbol != "" {
		f.rest.Symbols = f.rest.Symbols.Times(amplitude.Monomial{amplitude.NamedPower(p.Base.Symbol, p.Base.Power)}.Power(n))
	}
}
