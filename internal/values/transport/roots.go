package transport

import (
	"math"
	"math/big"
	"math/cmplx"
)

// widestRoot is the largest |log₂ z| of a root. Paths are planned with the squares of such numbers, in float64.
const widestRoot = 480

// A widePolynomial has coefficients beyond the range of float64, which a ratio of scales soon makes.
type widePolynomial []wideFloat

// A wideFloat is mantissa·2^exponent.
type wideFloat struct {
	mantissa float64
	exponent int
}

func (x wideFloat) log2() float64 { return math.Log2(math.Abs(x.mantissa)) + float64(x.exponent) }

// roots finds those of a polynomial by Aberth's iteration, well enough to keep away from them.
// Neither its first nor its last coefficient is 0. It fails if a root is too small or too large.
func roots(coefficients []*big.Rat) (zs []complex128, ok bool) {
	p := make(widePolynomial, len(coefficients))
	for k, c := range coefficients {
		x := new(big.Float).SetRat(c)
		p[k].exponent = x.MantExp(x)
		p[k].mantissa, _ = x.Float64()
	}
	if zs, ok = p.guesses(); !ok {
		return nil, false
	}
	for round, isSettled := 0, false; !isSettled && round < 1000; round++ {
		isSettled = true
		for i, z := range zs {
			push, isRoot := p.logDerivative(z)
			if isRoot {
				continue
			}
			isSettled = false
			for j, other := range zs {
				if j != i {
					push -= 1 / (z - other)
				}
			}
			if step := 1 / push; !cmplx.IsNaN(step) && !cmplx.IsInf(step) {
				zs[i] -= step
			}
		}
	}
	return zs, true
}

// guesses returns points with about the sizes of the roots. An edge of Newton's polygon that spans n powers stands for
// n roots, whose size is that at which its two terms are equal.
func (p widePolynomial) guesses() (zs []complex128, ok bool) {
	for from := 0; from < len(p)-1; {
		to, log2Size := from, math.Inf(1)
		for k := from + 1; k < len(p); k++ {
			if equalAt := (p[from].log2() - p[k].log2()) / float64(k-from); equalAt <= log2Size {
				to, log2Size = k, equalAt
			}
		}
		if math.Abs(log2Size) > widestRoot {
			return nil, false
		}
		for i := range to - from {
			// The turn keeps the points off the real axis, and those of two edges apart.
			turn := 0.7 + 2*math.Pi*float64(from)/float64(len(p))
			zs = append(zs, cmplx.Rect(math.Exp2(log2Size), turn+2*math.Pi*float64(i)/float64(to-from)))
		}
		from = to
	}
	return zs, true
}

// logDerivative returns p′(z)/p(z), and whether z is as close to a root as is needed, or as rounding allows.
func (p widePolynomial) logDerivative(z complex128) (quotient complex128, isRoot bool) {
	const closeEnough, rounding = 1e-9, 1e-15
	_, unit := math.Frexp(cmplx.Abs(z) * math.Sqrt2 / 2)
	u := z * complex(math.Ldexp(1, -unit), 0)
	largest := math.MinInt
	for k, c := range p {
		if c.mantissa != 0 {
			largest = max(largest, c.exponent+k*unit)
		}
	}
	var value, slope complex128
	size, total := cmplx.Abs(u), 0.0
	for k := len(p) - 1; k >= 0; k-- {
		c := math.Ldexp(p[k].mantissa, p[k].exponent+k*unit-largest)
		slope = slope*u + value
		value = value*u + complex(c, 0)
		total = total*size + math.Abs(c)
	}
	return slope * u / value / z, cmplx.Abs(value) <= max(closeEnough*cmplx.Abs(slope), rounding*total)
}
