package algebra

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
)

// A Plain is a number that is not 0 times symbols.
type Plain struct {
	Number  *big.Rat
	Symbols amplitude.Monomial
}

// FromPlain returns a sum of plain terms, and leaves them as they are.
func (a *Algebra) FromPlain(terms []Plain) Value {
	var sum Value
	for _, t := range terms {
		v := a.unit()
		v[0].numerator = t.Number.Num()
		if !t.Number.IsInt() {
			v[0].denominator = t.Number.Denom()
		}
		v[0].factor.Symbols = t.Symbols
		sum = a.Add(sum, v)
	}
	return sum
}

// Plain returns the terms of the value, unless one depends on d or has an integral.
func (v Value) Plain() ([]Plain, bool) {
	isMore := func(t amplitudeTerm) bool {
		return t.shift != 0 || len(t.powers) > 0 || len(t.factor.Scale) > 0 || t.hasIntegral()
	}
	if slices.ContainsFunc(v, isMore) {
		return nil, false
	}
	terms := make([]Plain, len(v))
	for i := range v {
		terms[i] = Plain{new(big.Rat).SetFrac(v[i].numerator, v[i].denominator), v[i].factor.Symbols}
	}
	return terms, true
}

// Holds reports whether the factor of any term passes a test.
func (v Value) Holds(test func(*amplitude.Factor) bool) bool {
	for i := range v {
		if test(&v[i].factor) {
			return true
		}
	}
	return false
}

// HasBareTerm reports whether any term has no integral.
func (v Value) HasBareTerm() bool {
	return slices.ContainsFunc(v, func(t amplitudeTerm) bool { return !t.hasIntegral() })
}

// A Summand is a term with its own factor. It need not have an integral.
type Summand struct {
	amplitude.Term
	Factor amplitude.Factor
	Place  int // as given to Value.Mark
}

// Summands returns the terms of x. Its error is a *TermError.
func (a *Algebra) Summands(x Value) ([]Summand, error) {
	x = a.Collect(x)
	summands := make([]Summand, len(x))
	for i := range x {
		t := &x[i]
		summands[i] = Summand{a.term(t), t.factor, t.place}
		if a.err != nil {
			return nil, &TermError{t.place, a.err.Error()}
		}
	}
	return summands, a.err
}
