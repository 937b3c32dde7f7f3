package basis

import (
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/bubble"
)

// twoLoopFormula returns the formula for a two-loop integral with non-integer indices, or nil.
func twoLoopFormula(core bubble.TwoLoop) func(point) ball.Series {
	n := core.Indices
	switch {
	case core == bubble.WithMiddle("I", n[4]):
		return func(p point) ball.Series { return lightInsertion(p, p.index(n[4])) }
	case core == bubble.WithMiddle("G", n[4]):
		return func(p point) ball.Series { return masslessInsertion(p, p.index(n[4])) }
	case core.Family == "J" && (n[0] == bubble.One || n[2] == bubble.One):
		return func(p point) ball.Series { return heavyInsertion(p, n) }
	}
	return nil
}

// lightInsertion returns I(1,1,1,1,n). With a = n − d + 3, Beneke and Braun's formula is
//
//	Γ(d/2−1)Γ(d/2−n−1)/Γ(d−2) · [2Γ(2n−d+3)Γ(2a)/(aΓ(2a+n))·₃F₂(a, a, 2a; a+1, 2a+n; 1) − Γ(d−n−2)Γ(a)²].
//
// With s = d − 2, Thomae's relation makes that ₃F₂ into aΓ(2a+n)Γ(s)/(Γ(s+a)Γ(s+2a))·₃F₂(1, a+n, s; s+a, s+2a; 1).
func lightInsertion(p point, n ball.Linear) ball.Series {
	d, half := p.d, p.d.Times(1, 2)
	a, s := n.Sub(d).Plus(3), d.Plus(-2)
	c, e := s.Add(a), s.Add(a).Add(a)
	first := p.Mul(p.gammaRatio(factors{a.Add(n), a.Add(a), s}, factors{c, e}), hypergeometric(p.Ring, a.Add(n), s, c, e))
	bracket := first.Scale(p.Int(2)).Sub(p.gammaRatio(factors{s.Sub(n), a, a}, nil))
	return p.Mul(bracket, p.gammaRatio(factors{half.Plus(-1), half.Sub(n).Plus(-1)}, factors{s}))
}

// heavyInsertion returns J(n1,…,n5), where n1 or n3 is 1. In coordinate space it is an integral over the lengths of
// the heavy lines. With a = n1 + n3 + 2n4 − d and b = d − 2n5, expanding the second light line makes it
//
//	Γ(a+n2−b)Γ(d/2−n4)Γ(d/2−n5)/(Γ(n4)Γ(n5)) · Γ(a)/(Γ(n1+n3)Γ(a+n2)) · ₃F₂(n1, a, b; n1+n3, a+n2; 1).
//
// With s = n2 + n3 − b, Thomae's relation makes what follows the first dot
// Γ(a)Γ(s)/(Γ(n1)Γ(s+a)Γ(s+b))·₃F₂(n3, a+n2−n1, s; s+a, s+b; 1).
func heavyInsertion(p point, n [5]dim.Exponent) ball.Series {
	n1, n2, n3, n4, n5 := p.index(n[0]), p.index(n[1]), p.index(n[2]), p.index(n[3]), p.index(n[4])
	half := p.d.Times(1, 2)
	a, b := n1.Add(n3).Add(n4.Times(2, 1)).Sub(p.d), p.d.Sub(n5.Times(2, 1))
	common := p.gammaRatio(factors{a.Add(n2).Sub(b), half.Sub(n4), half.Sub(n5), a}, factors{n4, n5})
	if n[0] == bubble.One {
		c, e := n1.Add(n3), a.Add(n2)
		return p.Mul(p.Mul(common, p.gammaRatio(nil, factors{c, e})), hypergeometric(p.Ring, b, a, c, e))
	}
	s := n2.Add(n3).Sub(b)
	c, e := s.Add(a), s.Add(b)
	return p.Mul(p.Mul(common, p.gammaRatio(factors{s}, factors{n1, c, e})), hypergeometric(p.Ring, a.Add(n2).Sub(n1), s, c, e))
}

// masslessInsertion returns G(1,1,1,1,n). With b = n + 2 − d/2, Kotikov's formula is
//
//	−2Γ(d/2−1)Γ(1−b)Γ(n−d+3) · [Γ(d/2−1)/(bΓ(n+1)Γ(d−2−b))·₃F₂(1, d−2, b; n+1, b+1; 1) + π·cot(π(d−n))/Γ(d−2)].
func masslessInsertion(p point, n ball.Linear) ball.Series {
	s, light := p.d.Plus(-2), p.d.Times(1, 2).Plus(-1)
	b, angle := n.Sub(light).Plus(1), p.d.Sub(n)
	weight := p.Ratio(p.gammaRatio(factors{light}, factors{n.Plus(1), s.Sub(b)}), nil, factors{b})
	first := p.Mul(weight, hypergeometric(p.Ring, s, b, n.Plus(1), b.Plus(1)))
	cotangent := p.Quo(p.Sin(angle.PlusFraction(1, 2)), p.Sin(angle))
	bracket := first.Add(p.Quo(cotangent, p.Gamma(s)).Scale(p.Pi()))
	return p.Mul(bracket, p.gammaRatio(factors{light, light.Sub(n), n.Sub(p.d).Plus(3)}, nil)).Scale(p.Int(-2))
}
