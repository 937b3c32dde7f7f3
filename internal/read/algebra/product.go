package algebra

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Multiply returns x·y.
func (a *Algebra) Multiply(x, y Value) Value {
	if len(x) == 1 && len(y) == 1 {
		a.multiplyTerm(&x[0], &y[0])
		a.release(y)
		return x
	}
	if len(x) > 1 && len(y) > 1 {
		x, y = a.combine(x), a.combine(y)
	}
	swapped := len(x) < len(y)
	if swapped {
		x, y = y, x // A term of the longer sum is the better place to blame.
	}
	if !a.spend(int64(len(x)) * int64(len(y)) * stepsPerTerm) {
		return nil
	}
	product := x[:0]
	if len(y) > 1 {
		product = make(Value, 0, len(x)*len(y))
	}
	for k := range y {
		if x[0].hasIntegral() {
			a.compact(&y[k].coefficient)
		}
		for _, t := range x {
			t.powers = slices.Clip(t.powers)
			u := &y[k]
			if swapped && len(u.factor.Symbols) > 0 { // They need not commute.
				exchanged := *u
				t.factor.Symbols, exchanged.factor.Symbols = u.factor.Symbols, t.factor.Symbols
				u = &exchanged
			}
			a.multiplyTerm(&t, u)
			product = append(product, t)
			if a.err != nil {
				return nil
			}
		}
	}
	return product
}

// multiplyTerm sets t to t·u.
func (a *Algebra) multiplyTerm(t, u *amplitudeTerm) {
	t.numerator, t.denominator = a.times(t.numerator, u.numerator), a.times(t.denominator, u.denominator)
	t.shift = a.exponent(t.shift + u.shift)
	if len(u.powers) > 0 {
		if len(t.powers) == cap(t.powers) {
			a.spend(int64(len(t.powers)))
		}
		a.spend(int64(len(u.powers)))
		t.powers = append(t.powers, u.powers...)
	}
	if len(u.factor.Symbols) > 0 {
		a.multiplySymbols(t, u.factor.Symbols)
	}
	if n := int64(len(u.factor.Scale)); n > 0 && a.spend(8*n*(n+int64(len(t.factor.Scale)))) {
		t.factor.Scale = t.factor.Scale.Times(u.factor.Scale)
		for _, p := range t.factor.Scale {
			a.scaleExponent(p.Exponent, 1)
		}
	}
	if u.rider != nil {
		a.ride(t, *u.rider)
	}
	t.integrands |= u.integrands << len(t.product.Integrals)
	if !t.hasIntegral() {
		t.product = u.product
	} else if u.hasIntegral() {
		a.multiplyProduct(&t.product, u.product)
	}
}

func (a *Algebra) multiplyProduct(p *catalog.Product, q catalog.Product) {
	p.Integrals = slices.Concat(p.Integrals, q.Integrals)
	p.Master = p.Master.Times(q.Master, 1)
	if largestCount(p) > maxIntegrals {
		a.fail(errIntegrals)
	}
}

func (a *Algebra) multiplySymbols(t *amplitudeTerm, m amplitude.Monomial) {
	if len(t.factor.Symbols) == 0 || !a.spend(int64(len(t.factor.Symbols)+len(m))) {
		t.factor.Symbols = m
		return
	}
	a.setSymbols(t, t.factor.Symbols.Times(m))
}

// Power returns x^n.
func (a *Algebra) Power(x Value, n int) Value {
	x = a.combine(x)
	switch {
	case a.exponent(n) == 1 || a.err != nil:
		return x
	case len(x) == 0 && n == 0:
		return a.fail(errors.New("0^0 has no value"))
	case n == 0:
		unit := a.unit()
		for _, t := range x {
			a.multiplySymbols(&unit[0], t.factor.Symbols.Power(0))
		}
		return unit
	case len(x) == 0 && n < 0:
		return a.fail(errors.New("division by zero"))
	case len(x) == 0:
		return nil
	case n < 0 && slices.ContainsFunc(x, func(t amplitudeTerm) bool { return len(t.product.Integrals) > 0 || len(x) > 1 && t.hasIntegral() }):
		return a.fail(errors.New("division by an integral"))
	case len(x) == 1:
		a.raiseTerm(&x[0], n)
		return x
	case n < 0:
		return a.Power(a.AsOneTerm(x), n)
	}
	power := a.unit()
	for i := 0; i < n && a.err == nil; i++ {
		factor := slices.Clone(x)
		for k := range factor {
			factor[k].powers = slices.Clip(factor[k].powers)
		}
		power = a.Multiply(power, factor)
	}
	return a.Collect(power)
}

func (a *Algebra) raiseTerm(t *amplitudeTerm, n int) {
	size, sign := n, 1
	if n < 0 {
		size, sign = -n, -1
		t.numerator, t.denominator = t.denominator, t.numerator
	}
	t.numerator, t.denominator = a.raise(t.numerator, size), a.raise(t.denominator, size)
	t.shift = a.exponent(t.shift * n)
	a.spend(int64(len(t.powers) + len(t.factor.Symbols) + len(t.factor.Scale)))
	t.powers = slices.Clone(t.powers)
	t.factor.Scale = slices.Clone(t.factor.Scale)
	for i, p := range t.powers {
		t.powers[i].Exponent = a.exponent(p.Exponent * n)
	}
	if _, ordered := t.factor.Symbols.Split(); len(ordered) < 2 || a.spend(int64(len(ordered)*size)*stepsPerTerm) {
		a.setSymbols(t, t.factor.Symbols.Power(n))
	}
	for i, p := range t.factor.Scale {
		t.factor.Scale[i].Exponent = a.scaleExponent(p.Exponent, n)
	}
	if t.rider != nil {
		t.rider = &rider{t.rider.weight.Pow(n), t.rider.restored.Power(n)}
	}
	if t.hasIntegral() {
		base := catalog.Product{Integrals: t.product.Integrals, Master: feynman.Master{}.Times(t.product.Master, sign)}
		t.product = base
		for i, marks := 1, t.integrands; i < size && a.err == nil; i++ {
			t.integrands |= marks << len(t.product.Integrals)
			a.multiplyProduct(&t.product, base)
		}
	}
}

func (a *Algebra) scaleExponent(e dim.Exponent, n int) dim.Exponent {
	return dim.Exponent{Whole: a.exponent(e.Whole * n), Halves: a.exponent(e.Halves * n)}
}

// scale returns x^e, for the base of a scale and an exponent that depends on d.
func (a *Algebra) scale(x Value, e dim.Exponent) Value {
	number := new(big.Rat).SetFrac(x[0].numerator, x[0].denominator)
	base := feynman.Base{Numerator: number.Num().Int64(), Denominator: number.Denom().Int64()}
	for _, p := range x[0].factor.Symbols {
		base.Symbol, base.Power = p.Symbol, p.Power
	}
	v := a.unit()
	if base != (feynman.Base{Numerator: 1, Denominator: 1}) {
		v[0].factor.Scale = feynman.Scale{{Base: base, Exponent: a.scaleExponent(e, 1)}}
	}
	return v
}

// Linear writes x as an integer plus an integer times d/2, if it is one. Integers far past any limit are cut to fit.
func (a *Algebra) Linear(x Value) (e dim.Exponent, ok bool) {
	x = a.combine(x)
	if len(x) != 1 || !x[0].isFunctionOfD() {
		return e, len(x) == 0
	}
	numerator, denominator := a.expand(&x[0].coefficient)
	a.release(x)
	if a.err != nil || len(numerator) > len(denominator)+1 || !a.spend(int64(len(numerator))*productSteps(longest(numerator), longest(denominator))) {
		return e, false
	}
	twice, ok := a.scaled(numerator, a.integer(2), 0).Div(denominator)
	if !ok || twice[0].Bit(0) != 0 {
		return e, false
	}
	return dim.Exponent{Whole: clamp(twice, 0) / 2, Halves: clamp(twice, 1)}, true
}

func clamp(p poly.Poly, power int) int {
	c := p.Coefficient(power)
	if !isShort(c) {
		return c.Sign() * math.MaxInt32
	}
	return int(c.Int64())
}

// largestCount returns the number of integrals in a product, or the size of a power of a basis integral if that is more.
func largestCount(p *catalog.Product) int {
	largest := len(p.Integrals)
	for _, power := range p.Master.Factors() {
		largest = max(largest, power, -power)
	}
	return largest
}
