package numeric

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
)

// A Prefactor is Constants·π^Pi·exp(Euler·γε)·Gammas, where ε = 2 − d/2. The zero value is 1.
type Prefactor struct {
	Constants zeta.Monomial
	Pi        dim.Exponent
	Euler     int
	Gammas    gamma.Product
}

// times returns s times the prefactor, where d is linear in the series' variable.
func (p *Prefactor) times(r ball.Ring, s ball.Series, d ball.Linear) ball.Series {
	at := func(e dim.Exponent) ball.Linear { return d.Times(e.Halves, 2).Plus(e.Whole) }
	timesExp := func(log ball.Ball, z ball.Linear) ball.Series {
		return r.Mul(s, r.ExpSeries(log.Mul(r.Rat(z.B)))).Scale(r.Exp(log.Mul(r.Rat(z.A))))
	}
	if p.Constants != (zeta.Monomial{}) {
		s = s.Scale(p.Constants.Value(r))
	}
	if p.Pi.Halves != 0 {
		s = timesExp(logPi(r), at(p.Pi))
	} else if p.Pi.Whole != 0 {
		s = r.MulPower(s, r.One().Scale(r.Pi()), p.Pi.Whole)
	}
	if p.Euler != 0 {
		s = timesExp(r.Euler(), at(dim.Exponent{Whole: 2 * p.Euler, Halves: -p.Euler}))
	}
	for _, factor := range p.Gammas {
		s = r.MulPower(s, r.Gamma(at(factor.Exponent)), factor.Power)
	}
	return s
}

// logPi takes the logarithm of a fraction q near π. As both exceed 1, it is off by less than |π − q|.
func logPi(r ball.Ring) ball.Ball {
	q, _ := r.Pi().Mid().Rat(nil)
	return r.Log(q).Add(r.Pi().Sub(r.Rat(q)).Spread())
}
