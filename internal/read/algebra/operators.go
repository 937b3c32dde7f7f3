package algebra

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A rider is what only an operator gives to a term. It is never changed.
type rider struct {
	weight   rational.Number // symbolic, or else 1
	restored feynman.Scale   // as in amplitude.Term
}

func (t *amplitudeTerm) riding() rider {
	if t.rider == nil {
		return rider{weight: rational.Int(1)}
	}
	return *t.rider
}

// ride multiplies a term by a weight that is not 0, and a scale that is restored on request.
func (a *Algebra) ride(t *amplitudeTerm, more rider) {
	r := t.riding()
	r = rider{r.weight.Mul(more.weight), r.restored.Times(more.restored)}
	if !r.weight.IsSymbolic() {
		number := r.weight.Rat()
		t.numerator, t.denominator = a.times(t.numerator, number.Num()), a.times(t.denominator, number.Denom())
		r.weight = rational.Int(1)
	}
	t.rider = nil
	if r.weight.IsSymbolic() || len(r.restored) > 0 {
		t.rider = &r
	}
}

// term returns t without its factor.
func (a *Algebra) term(t *amplitudeTerm) amplitude.Term {
	numerator, denominator := a.expand(&t.coefficient)
	term := amplitude.Term{Numerator: nilIfOne(numerator), Denominator: nilIfOne(denominator), Product: t.product}
	if t.rider != nil {
		term.Weight, term.Restored = t.rider.weight, t.rider.restored
	}
	return term
}

// FromSums is the inverse of [Algebra.Sums].
func (a *Algebra) FromSums(sums []amplitude.Sum) (x Value) {
	for _, sum := range sums {
		for _, term := range sum.Terms {
			x = append(x, a.fromTerm(sum.Factor, term))
		}
	}
	return x
}

func (a *Algebra) fromTerm(factor amplitude.Factor, term amplitude.Term) amplitudeTerm {
	t := amplitudeTerm{coefficient: coefficient{numerator: one, denominator: one}, factor: factor, product: term.Product}
	t.numerator = t.take(term.Numerator, 1)
	t.denominator = t.take(term.Denominator, -1)
	if term.Weight.IsZero() {
		term.Weight = rational.Int(1)
	}
	a.ride(&t, rider{term.Weight, term.Restored})
	return t
}

// take multiplies c by a power of a polynomial, of which nil is 1. If that is a number, it is returned instead.
func (c *coefficient) take(p poly.Poly, exponent int) (number *big.Int) {
	for len(p) > 1 && p[0].Sign() == 0 {
		p, c.shift = p[1:], c.shift+exponent
	}
	if len(p) == 1 {
		return p[0]
	}
	if len(p) > 1 {
		c.powers = append(slices.Clip(c.powers), poly.Power{Poly: p, Exponent: exponent})
	}
	return one
}

// Differentiate returns the derivative of x by a symbol. Its error is a *TermError.
func (a *Algebra) Differentiate(x Value, symbol string, operators *operator.Operators) (Value, error) {
	return a.eachTerm(x, func(t amplitudeTerm) (Value, error) {
		r := t.riding()
		pieces, err := operators.Derivative(t.factor.Scale, r.restored, t.product, symbol)
		if err != nil {
			return nil, err
		}
		sum := a.timesPieces(t, pieces)
		if slope := r.weight.Derivative(symbol); !slope.IsZero() {
			u := t
			u.rider = nil
			a.ride(&u, rider{slope, r.restored})
			sum = append(sum, u)
		}
		for i, p := range t.factor.Symbols {
			slope := a.derivative(p.AsNode(), symbol)
			if len(slope) > 0 {
				u := t
				u.factor.Symbols = slices.Concat(t.factor.Symbols[:i], t.factor.Symbols[i+1:])
				sum = append(sum, a.Multiply(slope, Value{u})...)
			}
		}
		return sum, nil
	})
}

// Shift returns x at d + 2·steps. Its error is a *TermError.
func (a *Algebra) Shift(x Value, steps int, operators *operator.Operators) (Value, error) {
	return a.eachTerm(x, func(t amplitudeTerm) (Value, error) {
		pieces, err := operators.Shift(t.factor.Scale, t.riding().restored, t.product, steps)
		if err != nil {
			return nil, err
		}
		above, below := a.expand(&t.coefficient)
		step, symbols := int64(2*steps), t.factor.Symbols
		term := amplitude.Term{Numerator: above.SubstituteLinear(step, 1, 1), Denominator: below.SubstituteLinear(step, 1, 1), Weight: t.riding().weight}
		coefficient := Value{a.fromTerm(amplitude.Factor{Scale: t.factor.Scale}, term)}
		for _, p := range symbols {
			coefficient = a.Multiply(coefficient, a.shiftedSymbol(p, steps))
		}
		var sum Value
		for _, u := range coefficient {
			sum = append(sum, a.timesPieces(u, pieces)...)
		}
		return sum, nil
	})
}

// timesPieces returns t with a sum in the place of its product.
func (a *Algebra) timesPieces(t amplitudeTerm, pieces []operator.Piece) Value {
	t.product, t.integrands, t.powers = catalog.Product{}, 0, slices.Clip(t.powers)
	if t.rider != nil {
		t.rider = &rider{weight: t.rider.weight}
	}
	sum := make(Value, len(pieces))
	for i, piece := range pieces {
		sum[i] = a.fromTerm(amplitude.Factor{Symbols: piece.Symbols}, piece.Term)
		a.multiplyTerm(&sum[i], &t)
	}
	return sum
}

// eachTerm returns the sum of the images of the terms. Like terms are added, or nested operators would multiply them.
func (a *Algebra) eachTerm(x Value, image func(amplitudeTerm) (Value, error)) (Value, error) {
	type likeness struct {
		factor   int
		integral catalog.Integral
		master   feynman.Master
		rest     string
	}
	var sum Value
	var weights []rational.Number
	factors, positions := map[string]int{}, map[likeness]int{}
	for _, t := range x {
		terms, err := image(t)
		if err = cmp.Or(err, a.err); err != nil {
			return nil, &TermError{t.place, err.Error()}
		}
		for _, u := range terms {
			r := u.riding()
			key := likeness{factor: a.position(factors, &u.factor), master: u.product.Master}
			others := u.product.Integrals
			if len(others) > 0 {
				key.integral, others = others[0], others[1:]
			}
			key.rest = fmt.Sprint(u.shift, u.powers, others, r.restored)
			weight := r.weight.Mul(rational.FromRat(new(big.Rat).SetFrac(u.numerator, u.denominator)))
			if i, isKnown := positions[key]; isKnown {
				weights[i] = weights[i].Add(weight)
				continue
			}
			a.spend(stepsPerTerm / 2)
			positions[key] = len(sum)
			u.numerator, u.denominator, u.rider, u.place = one, one, &rider{rational.Int(1), r.restored}, t.place
			u.powers = slices.Clip(u.powers)
			sum, weights = append(sum, u), append(weights, weight)
		}
	}
	kept := sum[:0]
	for i, t := range sum {
		if !weights[i].IsZero() {
			a.ride(&t, rider{weight: weights[i]})
			kept = append(kept, t)
		}
	}
	return kept, a.err
}
