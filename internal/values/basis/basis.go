// Package basis computes the Laurent series of the basis integrals around any rational d, with error bounds.
package basis

import (
	"fmt"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
)

// Dimension returns d = center − 2ε.
func Dimension(center *big.Rat) ball.Linear { return ball.Linear{A: center, B: big.NewRat(-2, 1)} }

// HasValue reports whether an element is one of a rule set's basis, and a product of Γ functions or known by a formula.
func HasValue(ruleSet *rules.RuleSet, element feynman.Element) bool {
	integral := ruleSet.BasisAt(element.Rank)
	if integral == nil || integral.Name != element.Name {
		return false
	}
	return !integral.Irreducible || formulaOf(integral.Core) != nil
}

// Source returns the source of the basis integrals that have a value.
func Source(ruleSet *rules.RuleSet) known.Source {
	return func(element feynman.Element) []known.Value {
		if !HasValue(ruleSet, element) {
			return nil
		}
		return []known.Value{{Products: []known.Product{{Master: element.Master()}}, Origin: "the formula"}}
	}
}

// Values computes masters around one d, and keeps the series that are costly. It serves rings of one
// precision, and is not safe for concurrent use.
type Values struct {
	ruleSet     *rules.RuleSet
	d           ball.Linear
	irreducible map[rules.Core]ball.Series
}

// NewValues returns the values of a rule set's basis at d = center − 2ε.
func NewValues(ruleSet *rules.RuleSet, center *big.Rat) *Values {
	return &Values{ruleSet, Dimension(center), map[rules.Core]ball.Series{}}
}

// Series returns as many coefficients of a master as the ring's length. The first ones may be poles that cancel.
func (v *Values) Series(r ball.Ring, m feynman.Master) (ball.Series, error) {
	product := point{r, v, v.d}.gammas(v.ruleSet.Gammas(m))
	for integral, power := range v.ruleSet.Factors(m) {
		if !integral.Irreducible {
			continue
		}
		if power < 0 {
			return ball.Series{}, fmt.Errorf("%s has no numerical value: only products of Gamma functions can be divisors", m.String())
		}
		factor, err := v.irreducibleFactor(r, integral)
		if err != nil {
			return ball.Series{}, err
		}
		product = r.MulPower(product, factor, power)
	}
	return product, r.Err()
}

// irreducibleFactor returns a basis integral divided by the Γ functions that the rule set lists for it.
func (v *Values) irreducibleFactor(r ball.Ring, integral *rules.BasisIntegral) (ball.Series, error) {
	if known := v.irreducible[integral.Core]; len(known.Coefficients) >= r.Length() {
		return known, nil
	}
	formula := formulaOf(integral.Core)
	if formula == nil {
		return ball.Series{}, fmt.Errorf("no formula is known for the basis integral %s", integral.Name)
	}
	series := formula(point{r, v, v.d})
	if err := r.Err(); err != nil {
		return ball.Series{}, err
	}
	v.irreducible[integral.Core] = series
	return series, nil
}

// A point is what a formula is evaluated with.
type point struct {
	ball.Ring
	values *Values
	d      ball.Linear
}

// linear returns a + b·d.
func (p point) linear(a, b int) ball.Linear { return p.d.Times(b, 1).Plus(a) }

// polynomial returns the polynomial in d with these coefficients, highest power first.
func (p point) polynomial(coefficients ...int64) ball.Series {
	ascending := make([]*big.Int, len(coefficients))
	for i, c := range coefficients {
		ascending[len(coefficients)-1-i] = big.NewInt(c)
	}
	return p.Polynomial(ascending, p.d)
}

func (p point) index(n dim.Exponent) ball.Linear { return p.d.Times(n.Halves, 2).Plus(n.Whole) }

func (p point) argument(f gamma.Factor) ball.Linear { return p.index(f.Exponent) }

func (p point) gammas(product gamma.Product) ball.Series {
	s := p.One()
	for _, f := range product {
		s = p.MulPower(s, p.Gamma(p.argument(f)), f.Power)
	}
	return s
}

// gammaRatio returns Π Γ(above)/Π Γ(below).
func (p point) gammaRatio(above, below factors) ball.Series {
	s := p.One()
	for _, z := range above {
		s = p.Mul(s, p.Gamma(z))
	}
	for _, z := range below {
		s = p.Quo(s, p.Gamma(z))
	}
	return s
}

type factors = []ball.Linear
