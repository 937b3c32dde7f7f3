package ball

import "math/big"

// A Linear is the exact, immutable function A + B·ε.
type Linear struct{ A, B *big.Rat }

// Add returns z + w.
func (z Linear) Add(w Linear) Linear {
	return Linear{new(big.Rat).Add(z.A, w.A), new(big.Rat).Add(z.B, w.B)}
}

// Sub returns z − w.
func (z Linear) Sub(w Linear) Linear { return z.Add(w.Times(-1, 1)) }

// Plus returns z + n.
func (z Linear) Plus(n int) Linear { return z.PlusFraction(n, 1) }

// PlusFraction returns z + p/q.
func (z Linear) PlusFraction(p, q int) Linear {
	return Linear{new(big.Rat).Add(z.A, big.NewRat(int64(p), int64(q))), z.B}
}

// Times returns z·p/q.
func (z Linear) Times(p, q int) Linear {
	factor := big.NewRat(int64(p), int64(q))
	return Linear{new(big.Rat).Mul(z.A, factor), new(big.Rat).Mul(z.B, factor)}
}

// Floor returns the greatest integer up to A, which must fit an int.
func (z Linear) Floor() int { return int(new(big.Int).Div(z.A.Num(), z.A.Denom()).Int64()) }

// Range returns integers below and above the real part of z for all complex |ε| ≤ 1.
func (z Linear) Range() (low, high int) {
	reach := Linear{A: new(big.Rat).Abs(z.B)}.Floor() + 1
	return z.Floor() - reach, z.Floor() + 1 + reach
}

// integers returns a, b and c with z = (a + b·ε)/c. Balls multiply faster by short integers than by fractions.
func (z Linear) integers() (a, b, c *big.Int) {
	return new(big.Int).Mul(z.A.Num(), z.B.Denom()), new(big.Int).Mul(z.B.Num(), z.A.Denom()), new(big.Int).Mul(z.A.Denom(), z.B.Denom())
}

// Linear returns z as a series.
func (r Ring) Linear(z Linear) Series { return r.polynomial(r.Rat(z.A), r.Rat(z.B)) }

// Ratio returns s·Π above/Π below.
func (r Ring) Ratio(s Series, above, below []Linear) Series {
	scale := r.Int(1)
	for _, z := range above {
		a, b, c := z.integers()
		s, scale = r.Mul(s, r.polynomial(r.BigInt(a), r.BigInt(b))), scale.Quo(r.BigInt(c))
	}
	for _, z := range below {
		a, b, c := z.integers()
		s, scale = r.Quo(s, r.polynomial(r.BigInt(a), r.BigInt(b))), scale.Mul(r.BigInt(c))
	}
	return s.Scale(scale)
}

// Rising returns s·(Γ(z+n)/Γ(z))^power, for n and power of either sign.
func (r Ring) Rising(s Series, z Linear, n, power int) Series {
	if n < 0 {
		z, n, power = z.Plus(n), -n, -power
	}
	for k := 0; k < n && r.running(); k++ {
		factor := []Linear{z.Plus(k)}
		for range power {
			s = r.Ratio(s, factor, nil)
		}
		for range -power {
			s = r.Ratio(s, nil, factor)
		}
	}
	return s
}

// Polynomial returns Σ coefficients[i]·zⁱ, which must not be 0. It is expanded exactly, so the order of a zero is exact.
func (r Ring) Polynomial(coefficients []*big.Int, z Linear) Series {
	// The shifted coefficients are first those of c^degree times the polynomial in y = c·z. Each
	// division by y − a leaves the next Taylor coefficient as its remainder.
	a, b, c := z.integers()
	degree := len(coefficients) - 1
	shifted := make([]big.Int, degree+1)
	denominator := big.NewInt(1)
	for i := degree; i >= 0; i-- {
		if shifted[i].Mul(coefficients[i], denominator); i > 0 {
			denominator.Mul(denominator, c)
		}
	}
	var taylor []Ball
	var product big.Int
	scale, slope := r.Int(1).Quo(r.BigInt(denominator)), r.BigInt(b)
	for k, kept := 0, 0; k <= degree && kept < r.length && r.running(); k++ {
		for i := degree - 1; i >= k; i-- {
			shifted[i].Add(&shifted[i], product.Mul(&shifted[i+1], a))
		}
		taylor = append(taylor, r.BigInt(&shifted[k]).Mul(scale))
		scale = scale.Mul(slope)
		if kept > 0 || shifted[k].Sign() != 0 {
			kept++
		}
	}
	return r.polynomial(taylor...)
}
