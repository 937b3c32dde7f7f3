package series

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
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

// inPrimes returns a scale with primes and signed symbols as its bases, if the request is for logarithms.
func (r Request) inPrimes(scale feynman.Scale) feynman.Scale {
	if r.Powers != Logarithms {
		return scale
	}
	var product feynman.Scale
	for _, p := range scale {
		size := big.NewRat(p.Base.Numerator, p.Base.Denominator)
		p.Base.Numerator, p.Base.Denominator = int64(size.Sign()), 1
		if p.Base.Symbol != "" || size.Sign() < 0 {
			product = product.Times(feynman.Scale{p})
		}
		size.Abs(size)
		product = product.Times(powerOfPrimes(size.Num(), p.Exponent))
		product = product.Times(powerOfPrimes(size.Denom(), p.Exponent).Power(-1))
	}
	return product
}

func powerOfPrimes(n *big.Int, exponent dim.Exponent) (scale feynman.Scale) {
	for _, prime := range integer.Factors(n) {
		scale = scale.Times(feynman.Scale{{Base: feynman.Base{Numerator: prime.Int64(), Denominator: 1}, Exponent: exponent}})
	}
	return scale
}

// takePower takes a scale that would otherwise stay a factor.
func (r Request) takePower(f *splitFactor, p feynman.ScalePower) {
	if r.Powers != KeptPowers {
		p.Exponent.Whole -= f.takeWholePower(p, r.Center())
	}
	switch {
	case p.Exponent == dim.Exponent{}:
	case r.Powers == Logarithms:
		f.expanded = append(f.expanded, amplitude.ScaleNode(p))
	default:
		f.rest.Scale = append(f.rest.Scale, p)
	}
}

// takeWholePower takes the base to the whole part of a scale's exponent at d, and returns that part.
func (f *splitFactor) takeWholePower(p feynman.ScalePower, d *big.Rat) int {
	const largestPower = 1000 // Beyond it a power stays as it is, to keep the numbers short.
	exponent := p.Exponent.At(d)
	n := int(new(big.Int).Div(exponent.Num(), exponent.Denom()).Int64())
	if max(n, -n) > largestPower {
		return 0
	}
	f.number = f.number.Mul(rational.New(p.Base.Numerator, p.Base.Denominator).Pow(n))
	if p.Base.Symbol != "" {
		f.rest.Symbols = f.rest.Symbols.Times(amplitude.Monomial{{Symbol: p.Base.Symbol, Power: p.Base.Power}}.Power(n))
	}
	return n
}
