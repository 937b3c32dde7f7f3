package zeta

import "github.com/grinder-ff/grinder-ff/internal/arith/ball"

// Value returns the monomial as a number.
func (m Monomial) Value(r ball.Ring) ball.Ball {
	product := r.Int(1)
	for c, power := range m {
		for range power {
			product = product.Mul(Constant(c).value(r))
		}
	}
	return product
}

func (c Constant) value(r ball.Ring) ball.Ball {
	switch c {
	case EulerGamma:
		return r.Euler()
	case PiSquared:
		return r.Pi().Mul(r.Pi())
	case Zeta53:
		return r.Zeta(5, 3)
	}
	return r.Zeta(c.Weight())
}
