package amplitude

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// DivideByMasterScales takes a result whose masters are numbers, as in the units of the reduction, to one in which
// the user's masters are the true integrals. Their scales are all of them, or only what is required.
func (r *Result) DivideByMasterScales(all bool) {
	changed := false
	for i := range r.Terms {
		if scale := catalog.MasterScale(r.Terms[i].Master, all); len(scale) > 0 {
			r.Terms[i].divide(scale)
			changed = true
		}
	}
	if changed {
		sortTerms(r.Terms)
	}
}

// divide divides the term by a scale. An integer power that is left of a base becomes one of its symbol.
func (t *ResultTerm) divide(scale feynman.Scale) {
	factor := &Factor{Symbols: t.Factor.Symbols}
	for _, p := range t.Factor.Scale.Times(scale.Power(-1)) {
		divided := slices.ContainsFunc(scale, func(q feynman.ScalePower) bool { return q.Base == p.Base })
		if !divided || p.Exponent.Halves != 0 || p.Base.Symbol == "" {
			factor.Scale = append(factor.Scale, p)
			continue
		}
		factor.Symbols = factor.Symbols.Times(Monomial{{Symbol: p.Base.Symbol, Power: p.Base.Power}}.Power(p.Exponent.Whole))
		t.Coefficient = timesFraction(t.Coefficient, p.Base.Numerator, p.Base.Denominator, p.Exponent.Whole)
	}
	t.Factor = factor
}

// MultiplyByMasterScale undoes the division by a master's scale. An integer power of a symbol joins the term's
// symbols, so that the terms of a result get one factor, whatever their masters.
func (t *ResultTerm) MultiplyByMasterScale(scale feynman.Scale) {
	factor := *t.Factor
	for _, p := range scale {
		isScale := slices.ContainsFunc(factor.Scale, func(q feynman.ScalePower) bool { return q.Base == p.Base })
		if !isScale && p.Base.Symbol != "" {
			factor.Symbols = factor.Symbols.Times(Monomial{{Symbol: p.Base.Symbol, Power: p.Base.Power}}.Power(p.Exponent.Whole))
			t.Coefficient = timesFraction(t.Coefficient, p.Base.Numerator, p.Base.Denominator, p.Exponent.Whole)
			p.Exponent.Whole = 0
		}
		factor.Scale = factor.Scale.Times(feynman.Scale{p})
	}
	t.Factor = &factor
}

// timesFraction returns f·(above/below)ⁿ.
func timesFraction(f reconstruct.Function, above, below int64, n int) reconstruct.Function {
	if above == below {
		return f
	}
	if n < 0 {
		above, below = below, above
		n = -n
	}
	denominator := timesPower(denominatorOf(f), below, n)
	product, err := reconstruct.NewFunction(timesPower(unpack(f.Numerator()), above, n), denominator)
	if err != nil {
		panic(err) // The denominator is not 0.
	}
	return product
}
