package amplitude

import (
	"cmp"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// One returns the term 1.
func One() ResultTerm { return Scalar(rational.Int(1), nil) }

// Scalar returns the term number·scale, without a master. An integer power of a base becomes one of its symbol.
func Scalar(number rational.Number, scale feynman.Scale) ResultTerm {
	t := ResultTerm{Factor: &Factor{}, Coefficient: Fraction(poly.Poly{number.Rat().Num()}, poly.Poly{number.Rat().Denom()})}
	t.divide(scale.Power(-1))
	return t
}

// Fraction returns above/below, where below is not 0.
func Fraction(above, below poly.Poly) reconstruct.Function {
	f, err := reconstruct.NewFunction(above, below)
	if err != nil {
		panic(err)
	}
	return f
}

// Times returns the product of the term with each term of a sum. As in [Statement.Scaled], a power of a symbol joins
// the scale that the sum brings.
func (t ResultTerm) Times(sum []ResultTerm) []ResultTerm {
	product := make([]ResultTerm, len(sum))
	for i, u := range sum {
		coefficient := Term{
			Numerator:   unpack(t.Coefficient.Numerator()).Mul(unpack(u.Coefficient.Numerator())),
			Denominator: denominatorOf(t.Coefficient).Mul(denominatorOf(u.Coefficient)),
		}
		joined := withScale(Factor{t.Factor.Symbols.Times(u.Factor.Symbols), t.Factor.Scale}, []Term{coefficient}, u.Factor.Scale)
		product[i] = ResultTerm{&joined.Factor, t.Master.Times(u.Master, 1), Fraction(joined.Terms[0].Numerator, joined.Terms[0].Denominator)}
	}
	return product
}

// Replaced returns the result with sums in place of masters. For each master, values returns a factor of it and
// the sum that this factor is, or 1 if the master stays.
func (r Result) Replaced(values func(feynman.Master) (factor feynman.Master, value []ResultTerm)) Result {
	hasValue := func(t ResultTerm) bool {
		factor, _ := values(t.Master)
		return !factor.IsOne()
	}
	if !slices.ContainsFunc(r.Terms, hasValue) {
		return r
	}
	var terms []ResultTerm
	for _, t := range r.Terms {
		factor, value := values(t.Master)
		if factor.IsOne() {
			terms = append(terms, t)
			continue
		}
		t.Master = t.Master.Times(factor, -1)
		terms = append(terms, t.Times(value)...)
	}
	r.Terms = collected(terms)
	return r
}

// sortTerms brings terms to the order of a result, and lets those with one factor share its pointer.
func sortTerms(terms []ResultTerm) {
	slices.SortStableFunc(terms, func(a, b ResultTerm) int {
		return cmp.Or(a.Factor.Compare(*b.Factor), a.Master.Compare(b.Master))
	})
	for i := 1; i < len(terms); i++ {
		if previous := terms[i-1].Factor; previous.Compare(*terms[i].Factor) == 0 {
			terms[i].Factor = previous
		}
	}
}

// Collect adds up the terms of one master whose factors differ by a rational number, as (4)^(d) and (2)^(2*d - 1) do.
func (r *Result) Collect() {
	if !slices.ContainsFunc(r.Terms, func(t ResultTerm) bool { return len(t.Factor.Scale) > 0 }) {
		return
	}
	var factors []*Factor
	for i, t := range r.Terms {
		if i == 0 || t.Factor != r.Terms[i-1].Factor {
			factors = append(factors, t.Factor)
		}
	}
	if len(factors) < 2 {
		return
	}
	seen := map[string]bool{}
	for _, factor := range factors {
		seen[essenceOf(factor).text] = true
	}
	if len(seen) < len(factors) {
		r.Terms = collected(r.Terms)
	}
}

// collected adds each term to the first that it is a multiple of. It reorders its argument.
func collected(terms []ResultTerm) []ResultTerm {
	type key struct {
		essence string
		master  feynman.Master
	}
	sortTerms(terms)
	var sum []ResultTerm
	var numbers []rational.Number
	positions := map[key]int{}
	for _, t := range terms {
		e := essenceOf(t.Factor)
		i, seen := positions[key{e.text, t.Master}]
		if !seen {
			positions[key{e.text, t.Master}] = len(sum)
			sum, numbers = append(sum, t), append(numbers, e.number)
			continue
		}
		ratio := e.number.Quo(numbers[i]).Rat()
		above, below := unpack(t.Coefficient.Numerator()).Scale(ratio.Num()), denominatorOf(t.Coefficient).Scale(ratio.Denom())
		before := denominatorOf(sum[i].Coefficient)
		sum[i].Coefficient = Fraction(unpack(sum[i].Coefficient.Numerator()).Mul(below).Add(above.Mul(before)), before.Mul(below))
	}
	return slices.DeleteFunc(sum, func(t ResultTerm) bool { return t.Coefficient.IsZero() })
}

// An essence writes a factor as a number times a text that all its rational multiples share.
type essence struct {
	number rational.Number
	text   string
}

// essenceOf takes the integer powers and the sizes out of the bases. The sizes make one number, with the exponent d/2.
func essenceOf(f *Factor) essence {
	const largestExponent = 1000 // Beyond it a base stays as it is, to keep the numbers short.
	number, size, rest := rational.Int(1), rational.Int(1), Factor{Symbols: f.Symbols}
	for _, p := range f.Scale {
		if whole, halves := p.Exponent.Whole, p.Exponent.Halves; max(whole, -whole, halves, -halves) <= largestExponent {
			base := rational.New(p.Base.Numerator, p.Base.Denominator)
			sign := int64(base.Sign())
			number = number.Mul(base.Pow(whole))
			size = size.Mul(base.Mul(rational.Int(sign)).Pow(halves))
			if p.Base.Symbol != "" {
				rest.Symbols = rest.Symbols.Times(Monomial{{Symbol: p.Base.Symbol, Power: p.Base.Power}}.Power(whole))
			}
			p.Base.Numerator, p.Base.Denominator, p.Exponent.Whole = sign, 1, 0
		}
		if p.Base != (feynman.Base{Numerator: 1, Denominator: 1}) {
			rest.Scale = rest.Scale.Times(feynman.Scale{p})
		}
	}
	return essence{number, size.String() + " " + rest.Format(dim.D)}
}
