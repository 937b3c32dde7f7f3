package amplitude

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Times returns f·g as a factor and a number. A power of a symbol joins the scale that g brings.
func (f *Factor) Times(g *Factor) (*Factor, rational.Number) {
	product, number := Factor{f.Symbols.Times(g.Symbols), f.Scale}.withScale(g.Scale)
	return &product, number
}

// withScale returns f·scale as a factor and a number. A power of the residual energy's symbol joins the scale, so that
// the terms of an amplitude with one mass dimension are added up, and can cancel.
func (f Factor) withScale(scale feynman.Scale) (Factor, rational.Number) {
	number := rational.Int(1)
	f.Scale = f.Scale.Times(scale)
	for _, p := range scale {
		i := slices.IndexFunc(f.Symbols, func(s SymbolPower) bool { return s.Symbol == p.Base.Symbol })
		if i < 0 || p.Base.Power != 1 {
			continue
		}
		power := f.Symbols[i].Power
		f.Symbols = slices.Concat(f.Symbols[:i], f.Symbols[i+1:])
		f.Scale = f.Scale.Times(feynman.Scale{{Base: p.Base, Exponent: dim.Exponent{Whole: power}}})
		number = number.Mul(numberOf(p.Base).Pow(-power))
	}
	return f, number
}

func numberOf(base feynman.Base) rational.Number {
	return rational.New(base.Numerator, base.Denominator)
}

// symbolOf returns a power of the symbol in a base.
func symbolOf(base feynman.Base, power int) Monomial {
	return Monomial{{Symbol: base.Symbol, Power: base.Power}}.Power(power)
}

// Over returns f/scale as a factor and a number. An integer power that is left of a base becomes one of its symbol.
func (f *Factor) Over(scale feynman.Scale) (*Factor, rational.Number) {
	quotient, number := &Factor{Symbols: f.Symbols}, rational.Int(1)
	for _, p := range f.Scale.Times(scale.Power(-1)) {
		divided := slices.ContainsFunc(scale, func(q feynman.ScalePower) bool { return q.Base == p.Base })
		if !divided || p.Exponent.Halves != 0 || p.Base.Symbol == "" {
			quotient.Scale = append(quotient.Scale, p)
			continue
		}
		quotient.Symbols = quotient.Symbols.Times(symbolOf(p.Base, p.Exponent.Whole))
		number = number.Mul(numberOf(p.Base).Pow(p.Exponent.Whole))
	}
	return quotient, number
}

// Irrational writes the factor as a number times a text that all its rational multiples share.
func (f *Factor) Irrational() (text string, number rational.Number) {
	text, number, size := f.WithoutNumbers()
	return size.String() + " " + text, number
}

// WithoutNumbers writes the factor as number·size^(d/2) times a text. It takes the integer powers and the sizes out of the bases.
func (f *Factor) WithoutNumbers() (text string, number, size rational.Number) {
	const largestExponent = 1000 // Beyond it a base stays as it is, to keep the numbers short.
	number = rational.Int(1)
	size = rational.Int(1)
	rest := Factor{Symbols: f.Symbols}
	for _, p := range f.Scale {
		if whole, halves := p.Exponent.Whole, p.Exponent.Halves; max(whole, -whole, halves, -halves) <= largestExponent {
			base := numberOf(p.Base)
			sign := int64(base.Sign())
			number = number.Mul(base.Pow(whole))
			size = size.Mul(base.Mul(rational.Int(sign)).Pow(halves))
			if p.Base.Symbol != "" {
				rest.Symbols = rest.Symbols.Times(symbolOf(p.Base, whole))
			}
			p.Base.Numerator, p.Base.Denominator, p.Exponent.Whole = sign, 1, 0
		}
		if p.Base != (feynman.Base{Numerator: 1, Denominator: 1}) {
			rest.Scale = rest.Scale.Times(feynman.Scale{p})
		}
	}
	return rest.Format(dim.D), number, size
}

// MultiplyByMasterScale undoes the division by a master's scale. An integer power of a symbol joins the term's
// symbols, so that the terms of a result get one factor, whatever their masters.
func (t *ResultTerm) MultiplyByMasterScale(scale feynman.Scale) {
	factor := *t.Factor
	for _, p := range scale {
		isScale := slices.ContainsFunc(factor.Scale, func(q feynman.ScalePower) bool { return q.Base == p.Base })
		if !isScale && p.Base.Symbol != "" {
			factor.Symbols = factor.Symbols.Times(symbolOf(p.Base, p.Exponent.Whole))
			t.Coefficient = t.Coefficient.Times(numberOf(p.Base).Pow(p.Exponent.Whole).Rat())
			p.Exponent.Whole = 0
		}
		factor.Scale = factor.Scale.Times(feynman.Scale{p})
	}
	t.Factor = &factor
}
