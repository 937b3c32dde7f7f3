package fractions

import (
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// At d = a/b the series are in u = b·d − a, so that a polynomial keeps integer coefficients. A factor M(u) of a
// denominator is irreducible, so unless it is u itself, M(0) is a polynomial in the invariants that is not 0. With a common
// multiple L of all those, M(L·v)/M(0) is a polynomial in v that starts with 1, and dividing by it takes no fractions.
// The coefficient of uⁿ is then that of vⁿ, over Lⁿ.

// A taylor is the first coefficients of a power series.
type taylor []polynomial

// Laurent returns the coefficients of f in u = b·d − a, where center = a/b, from u^low through u^last. Any may be 0.
func (f *Field) Laurent(ctx context.Context, of *amplitude.OpenFunction, center *big.Rat, last int) (low int, terms []Fraction, err error) {
	powers := slices.Clone(of.Powers())
	excess := of.Numerator().Degree(0) // Each shift multiplies by b to the degree.
	for _, p := range powers {
		excess -= p.Exponent * p.Factor.Degree(0)
	}
	if i := slices.IndexFunc(powers, func(p multivariate.Power) bool { return vanishesAt(*p.Factor, center) }); i >= 0 {
		low = -powers[i].Exponent
		excess += powers[i].Exponent // The factor is u as it stands.
		powers = slices.Delete(powers, i, i+1)
	}
	count := last - low + 1
	if count <= 0 {
		return low, nil, nil
	}
	below := integerProduct(new(big.Int).Exp(center.Denom(), big.NewInt(int64(max(excess, 0))), nil))
	if content := of.Content(); content.Len() > 0 {
		below = below.times(integerProduct(content.At(0).Big()), 1)
	}
	divisors, err := f.divisorsOf(ctx, powers, center, count)
	if err != nil {
		return 0, nil, err
	}
	common := integerProduct(big.NewInt(1))
	for _, divisor := range divisors {
		below = below.times(divisor.first, divisor.power)
		if divisor.varies() {
			common = common.lcm(divisor.first)
		}
	}
	above := constant(new(big.Int).Exp(center.Denom(), big.NewInt(int64(max(-excess, 0))), nil))
	multiple := common.over(One().below)
	series := shifted(of.Numerator(), center, count).stretched(above, multiple)
	for _, divisor := range divisors {
		if !divisor.varies() {
			continue
		}
		rest := divisor.series[1:].stretched(common.over(divisor.first).times(constant(big.NewInt(-1))), multiple)
		for range divisor.power {
			series.divide(rest)
		}
		if ctx.Err() != nil {
			return 0, nil, context.Cause(ctx)
		}
	}
	for n, numerator := range series {
		terms = append(terms, Fraction{numerator, below.times(common, n)})
	}
	return low, terms, nil
}

// LowestPower returns the first power in the series of f around a value of d whose coefficient is not 0.
func LowestPower(f *amplitude.OpenFunction, center *big.Rat) int {
	if i := slices.IndexFunc(f.Powers(), func(p multivariate.Power) bool { return vanishesAt(*p.Factor, center) }); i >= 0 {
		return -f.Powers()[i].Exponent
	}
	low := 0
	for len(shifted(f.Numerator(), center, low+1)[low]) == 0 {
		low++
	}
	return low
}

func vanishesAt(p multivariate.Polynomial, center *big.Rat) bool {
	return p.IsUnivariate() && len(shifted(p, center, 1)[0]) == 0
}

// A divisor is a power of a series, with its first coefficient factored.
type divisor struct {
	series taylor
	first  product
	power  int
}

func (d divisor) varies() bool {
	return slices.ContainsFunc(d.series[1:], func(p polynomial) bool { return len(p) > 0 })
}

// divisorsOf expands the factors of a denominator. Those in d alone, which are many and cheap, become one.
func (f *Field) divisorsOf(ctx context.Context, powers []multivariate.Power, center *big.Rat, count int) ([]divisor, error) {
	var divisors []divisor
	inD := make(taylor, count)
	inD[0] = One().above
	for _, p := range powers {
		series := shifted(*p.Factor, center, count)
		if p.Factor.IsUnivariate() {
			for range p.Exponent {
				inD.multiply(series)
			}
			continue
		}
		first, err := f.productOf(ctx, series[0], p.Factor.Degree(0) == 0)
		if err != nil {
			return nil, err
		}
		divisors = append(divisors, divisor{series, first, p.Exponent})
	}
	return append(divisors, divisor{inD, integerProduct(inD[0][0].number), 1}), nil
}

// shifted returns bⁿ·p as a series in u = b·d − a, where n is the degree of p in d.
func shifted(p multivariate.Polynomial, center *big.Rat, count int) taylor {
	coefficients := byPowersOfD(p)
	// Each power of d has its own weight in each power of u: bⁿ·dᵏ is bⁿ⁻ᵏ·(u + a)ᵏ.
	mergers, weights := make([]merger, count), make([]*big.Int, count)
	for i := range weights {
		weights[i] = new(big.Int)
	}
	weights[0].Exp(center.Denom(), big.NewInt(int64(len(coefficients)-1)), nil)
	for k, coefficient := range coefficients {
		for i := count - 1; i >= 0 && k > 0; i-- {
			weight := new(big.Int).Mul(weights[i], center.Num())
			if i > 0 {
				weight.Add(weight, weights[i-1])
			}
			weights[i] = weight.Quo(weight, center.Denom())
		}
		for i := range mergers {
			mergers[i].addProduct(constant(weights[i]), coefficient)
		}
	}
	t := make(taylor, count)
	for i := range t {
		t[i] = mergers[i].sum()
	}
	return t
}

// stretched returns factor·t(multiple·v).
func (t taylor) stretched(factor, multiple polynomial) taylor {
	image := make(taylor, len(t))
	for n := range t {
		if n > 0 {
			factor = factor.times(multiple)
		}
		image[n] = t[n].times(factor)
	}
	return image
}

// multiply multiplies t by a series of the same length.
func (t taylor) multiply(other taylor) {
	var m merger
	for n := range slices.Backward(t) {
		for k := range n + 1 {
			m.addProduct(t[n-k], other[k])
		}
		t[n] = m.sum()
	}
}

// divide divides t by 1 − v·rest.
func (t taylor) divide(rest taylor) {
	var m merger
	for n := 1; n < len(t); n++ {
		m.addProduct(t[n], One().above)
		for k := 1; k <= n; k++ {
			m.addProduct(t[n-k], rest[k-1])
		}
		t[n] = m.sum()
	}
}
