package series

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A taylor is the first coefficients of a power series in ε, over the integers.
type taylor []big.Int

// times multiplies t by other, keeping its length. Coefficients that other lacks are 0.
func (t taylor) times(other taylor) {
	var product big.Int
	for n := len(t) - 1; n >= 0; n-- {
		t[n].Mul(&t[n], &other[0])
		for k := 1; k <= n && k < len(other); k++ {
			t[n].Add(&t[n], product.Mul(&t[n-k], &other[k]))
		}
	}
}

// inEps writes bⁿ·p(a/b − 2ε) as ε^low·t, for a non-zero p of degree n. The first coefficient of t is not 0.
func inEps(p reconstruct.Polynomial, center *big.Rat) (low int, t taylor) {
	t = make(taylor, p.Degree()+1)
	// With d = x/b, the polynomial is shifted to x = a + y, and then y = −2bε.
	power := big.NewInt(1)
	for i := len(t) - 1; i >= 0; i-- {
		t[i].Mul(p.Coefficient(i), power)
		power.Mul(power, center.Denom())
	}
	slope := new(big.Int).Mul(center.Denom(), big.NewInt(-2))
	power.SetInt64(1)
	var product big.Int
	for k := range t {
		for i := len(t) - 2; i >= k; i-- {
			t[i].Add(&t[i], product.Mul(&t[i+1], center.Num()))
		}
		t[k].Mul(&t[k], power)
		power.Mul(power, slope)
	}
	for t[low].Sign() == 0 {
		low++
	}
	return low, t[low:]
}

// A ratio is ε^low·Π above/Π below, where each polynomial starts with a non-zero coefficient.
type ratio struct {
	low          int
	above, below []taylor
}

// multiply multiplies r by (ε^low·t)^power.
func (r *ratio) multiply(low int, t taylor, power int) {
	r.low += low * power
	for range power {
		r.above = append(r.above, t)
	}
	for range -power {
		r.below = append(r.below, t)
	}
}

// multiplyLinear multiplies r by (a + b·ε)^power.
func (r *ratio) multiplyLinear(a, b, power int) {
	t := make(taylor, 2)
	t[0].SetInt64(int64(a))
	t[1].SetInt64(int64(b))
	if a == 0 {
		r.multiply(1, t[1:], power)
	} else {
		r.multiply(0, t, power)
	}
}

// timesFunction returns r·f(center − 2ε).
func (r ratio) timesFunction(f reconstruct.Function, center *big.Rat) ratio {
	product := ratio{r.low, append([]taylor(nil), r.above...), append([]taylor(nil), r.below...)}
	low, t := inEps(f.Numerator(), center)
	product.multiply(low, t, 1)
	degree := f.Numerator().Degree()
	for _, factor := range f.Denominator() {
		low, t := inEps(factor.Polynomial, center)
		product.multiply(low, t, -factor.Power)
		degree -= factor.Power * factor.Polynomial.Degree()
	}
	if !center.IsInt() {
		b := make(taylor, 1)
		b[0].Set(center.Denom())
		product.multiply(0, b, -degree)
	}
	return product
}

// expand returns the first count > 0 coefficients of r/ε^low, over one denominator.
func (r ratio) expand(count int) (numerators taylor, denominator *big.Int) {
	a, b := productOf(r.above, count), productOf(r.below, count)
	// Over the denominator b₀^count, each step of the long division is exact.
	denominator = new(big.Int).Exp(&b[0], big.NewInt(int64(count)), nil)
	var product big.Int
	for n := range a {
		a[n].Mul(&a[n], denominator)
		for k := 1; k <= n; k++ {
			a[n].Sub(&a[n], product.Mul(&a[n-k], &b[k]))
		}
		a[n].Quo(&a[n], &b[0])
	}
	// Most of that denominator is not needed, and would slow all that follows.
	common := new(big.Int).Set(denominator)
	for n := len(a) - 1; n >= 0; n-- {
		common.GCD(nil, nil, common, &a[n])
	}
	for n := range a {
		a[n].Quo(&a[n], common)
	}
	return a, denominator.Quo(denominator, common)
}

func productOf(factors []taylor, count int) taylor {
	product := make(taylor, count)
	product[0].SetInt64(1)
	for _, factor := range factors {
		product.times(factor)
	}
	return product
}

// includeDivisor makes multiple the least common multiple of itself and n.
func includeDivisor(multiple, n *big.Int) {
	missing := new(big.Int).GCD(nil, nil, multiple, n)
	multiple.Mul(multiple, missing.Quo(n, missing))
}
