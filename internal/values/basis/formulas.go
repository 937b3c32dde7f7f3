package basis

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// formulaOf returns the formula for what a basis integral has beside its Γ functions, or nil.
func formulaOf(core rules.Core) func(point) ball.Series {
	if core.Name == "M3h" {
		return ladder
	}
	return twoLoopFormula(core.TwoLoop)
}

// ladder returns M3h, from its recurrence M3h(d+2) = c(d)·M3h(d) + R(d). With q = (d−1)(d−2)(d−3)(3d−5),
//
//	c = −(2d−7)(2d−5)/(6q(3d−7)),    R = Σ source·Γ product/(12q(3d−10)(3d−8)).
//
// The solution is −Σ_k R(d+2k)/(c(d)c(d+2)…c(d+2k)), plus a solution of the homogeneous equation.
func ladder(p point) ball.Series {
	total := ladderHomogeneous(p)
	total = total.Sub(ladderSum(p, "M3b", func(p point) ball.Series {
		return p.Quo(p.polynomial(849, -9218, 37343, -66930, 44800), p.polynomial(3, -7))
	}))
	total = total.Add(ladderSum(p, "M3c", func(p point) ball.Series {
		return p.Quo(p.polynomial(3897, -42894, 176405, -321366, 218880), p.polynomial(3, -9))
	}))
	return total.Add(ladderSum(p, "M3e", func(p point) ball.Series {
		return p.polynomial(585, -4893, 13570, -12480)
	}))
}

// ladderSum returns one Γ product's part of Σ_k R(d+2k)/(c(d)…c(d+2k)).
//
// The ratio of two terms tends to 27/256 or less. It is a quotient of at most 26 pairs of linear
// factors whose roots are within 3 of d = 1. So from d = 200 on its norm is below
// 27/256·(204/194)²⁶ < 1/2, and the norm of the last term bounds the rest.
func ladderSum(p point, name string, source func(point) ball.Series) ball.Series {
	const halvingFrom = 200
	ruleSet := p.values.ruleSet
	product := ruleSet.Gammas(ruleSet.Master(name))
	weight := p.gammas(product)
	var sum partialSum
	for {
		// The weight is the Γ product over c(d)…c(d+2k), less the last c's factor 6q, which R cancels.
		weight = p.Ratio(weight, factors{p.linear(7, -3)}, factors{p.linear(-7, 2), p.linear(-5, 2)})
		term := p.Ratio(p.Mul(weight, source(p)), nil, factors{p.linear(-20, 6), p.linear(-8, 3)})
		sum.add(term)
		if p.Err() != nil || p.d.Floor() >= halvingFrom && sum.dwarfs(p.Ring, term) {
			return sum.withTail(term, p.Int(1))
		}
		above, below := factors{p.linear(-6, 6), p.linear(-2, 1), p.linear(-3, 1), p.linear(-5, 3)}, factors{}
		for _, f := range product {
			up, down := p.argument(f).Rising(f.Halves, f.Power)
			above, below = append(above, up...), append(below, down...)
		}
		weight = p.Ratio(weight, above, below)
		p.d = p.d.Plus(2)
	}
}

// ladderHomogeneous returns π⁴·w·2^(−d)·Γ(d−7/2)/(Γ(d−3)Γ(3d/2−7/2)). With s(x) = 1/sin(π(d−x)/2),
//
//	w = 8/√3·(s(8/3) + s(10/3)) + 8/3·(s(11/3) − s(13/3)) + 6√2·(s(9/2) − s(7/2)) + s(3)/3 + s(3)³ − cos(πd/2)·s(4)².
//
// The recurrence leaves this periodic factor open. Its coefficients were fitted to the double
// integral in coordinate space, and the tests check them against it and by merging lines; they are not proved.
func ladderHomogeneous(p point) ball.Series {
	sin := func(numerator, denominator int) ball.Series {
		return p.Sin(p.d.PlusFraction(-numerator, denominator).Times(1, 2))
	}
	s := func(numerator, denominator int) ball.Series { return p.Quo(p.One(), sin(numerator, denominator)) }
	root := func(numerator, denominator int64) ball.Ball {
		return p.Exp(p.Log(big.NewRat(numerator, denominator)).Shift(-1))
	}
	w := s(8, 3).Add(s(10, 3)).Scale(root(64, 3)).
		Add(s(11, 3).Sub(s(13, 3)).Scale(p.Rat(big.NewRat(8, 3)))).
		Add(s(9, 2).Sub(s(7, 2)).Scale(root(72, 1))).
		Add(s(3, 1).Scale(p.Rat(big.NewRat(1, 3)))).
		Add(p.MulPower(p.One(), sin(3, 1), -3)).
		Sub(p.MulPower(sin(-1, 1), sin(4, 1), -2))
	gammas := p.gammaRatio(factors{p.d.PlusFraction(-7, 2)}, factors{p.linear(-3, 1), p.linear(-7, 3).Times(1, 2)})
	piSquared := p.Pi().Mul(p.Pi())
	return p.Mul(p.Mul(w, gammas), p.Power(big.NewRat(1, 2), p.d)).Scale(piSquared.Mul(piSquared))
}
