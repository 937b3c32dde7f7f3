package amplitude

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A Coefficient is a rational function of the results' variable, d or ε, and perhaps of open invariants.
// It is open only if it does depend on one. The zero value is 0.
type Coefficient struct {
	inD  reconstruct.Function
	open *OpenFunction
}

// An OpenFunction has d or ε as its variable 0, and Invariants[i] as its variable i + 1.
// All those of one job have the same invariants.
type OpenFunction struct {
	multivariate.Function
	Invariants []string
}

// InD returns a function of d or ε alone as a coefficient.
func InD(f reconstruct.Function) Coefficient { return Coefficient{inD: f} }

// Open returns a function of d or ε and some invariants as a coefficient. It keeps the list.
func Open(f multivariate.Function, invariants []string) Coefficient {
	if alone, ok := f.Univariate(); ok {
		return InD(reconstruct.Function(alone))
	}
	return Coefficient{open: &OpenFunction{f, invariants}}
}

// InD returns the function of d or ε, or false if c is open.
func (c Coefficient) InD() (reconstruct.Function, bool) { return c.inD, c.open == nil }

// Apart returns c as a function of d or ε, times an open function or nil. One of the two is all of c.
func (c Coefficient) Apart() (reconstruct.Function, *OpenFunction) {
	if c.open == nil {
		return c.inD, nil
	}
	return one, c.open
}

var one, _ = reconstruct.NewFunction(poly.New(1), poly.New(1))

// Open returns the function of several variables, or nil if c depends on d or ε alone.
func (c Coefficient) Open() *OpenFunction { return c.open }

// Among returns c as a function of so many variables, which must be its own if it is open.
func (c Coefficient) Among(variables int) multivariate.Function {
	if c.open != nil {
		return c.open.Function
	}
	return multivariate.FromUnivariate(univariate.Function(c.inD), variables)
}

// IsZero reports whether c is 0.
func (c Coefficient) IsZero() bool { return c.open == nil && c.inD.IsZero() }

// IsOne reports whether c is 1.
func (c Coefficient) IsOne() bool {
	return c.open == nil && c.inD.Numerator().Degree() == 0 && c.inD.String() == "1"
}

// At returns the value at x, where each invariant has the given value, or false if the denominator vanishes there.
func (c Coefficient) At(x *big.Rat, valueOf func(invariant string) *big.Rat) (*big.Rat, bool) {
	if c.open == nil {
		return c.inD.At(x)
	}
	point := []*big.Rat{x}
	for _, name := range c.open.Invariants {
		point = append(point, valueOf(name))
	}
	return c.open.Eval(point)
}

// Times returns c·number.
func (c Coefficient) Times(number *big.Rat) Coefficient {
	if c.open == nil {
		product, _ := TimesEps(c.inD, number, 0) // No denominator is 0.
		return InD(product)
	}
	numerator := c.open.Numerator()
	below := new(big.Int).Set(number.Denom())
	if content := c.open.Content(); content.Len() > 0 {
		below.Mul(below, content.At(0).Big())
	}
	terms, common := make([]multivariate.Term, numerator.Terms()), new(big.Int).Set(below)
	for i := range terms {
		t := &terms[i]
		t.Coefficient = new(big.Int).Mul(numerator.Coefficient(i).Big(), number.Num())
		common.GCD(nil, nil, common, t.Coefficient)
		for _, e := range numerator.Exponents(i) {
			t.Exponents = append(t.Exponents, int(e))
		}
	}
	for _, t := range terms {
		t.Coefficient.Quo(t.Coefficient, common)
	}
	above := multivariate.NewPolynomial(numerator.Variables(), terms)
	return Open(multivariate.NewFunction(above, below.Quo(below, common), slices.Clone(c.open.Powers())), c.open.Invariants)
}

// InvariantsOf returns the invariants of some results, or nil if no coefficient is open.
func InvariantsOf(results []Result) []string {
	for i := range results {
		for k := range results[i].Terms {
			if open := results[i].Terms[k].Coefficient.open; open != nil {
				return open.Invariants
			}
		}
	}
	return nil
}
