package reconstruct

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// MultivariateFunction is an immutable rational function of several variables. Its zero value is 0.
//
// Its normal form is that of a [Function]. The terms of a polynomial descend by the power of the first variable, then by
// that of the second, and so on, and the first of them is the leading one.
type MultivariateFunction multivariate.Function

func (f MultivariateFunction) parts() multivariate.Function { return multivariate.Function(f) }

// variables returns their number, which 0 does not keep.
func (f MultivariateFunction) variables() int { return f.parts().Numerator().Variables() }

// Term is an integer times a power of each variable.
type Term struct {
	Coefficient *big.Int
	Exponents   []int
}

// MultivariateFactor is a power of a sum of terms in a denominator.
type MultivariateFactor struct {
	Terms []Term
	Power int
}

// Numerator returns a copy of the terms of the numerator, which carries the sign. It has none if f is 0.
func (f MultivariateFunction) Numerator() []Term { return termsOf(f.parts().Numerator()) }

// Denominator returns a copy of the factors of the denominator. The integer comes first, unless it is 1.
func (f MultivariateFunction) Denominator() (factors []MultivariateFactor) {
	if content := f.parts().Content(); content.Len() > 0 {
		factors = append(factors, MultivariateFactor{[]Term{{content.At(0).Big(), make([]int, f.variables())}}, 1})
	}
	for _, p := range f.parts().Powers() {
		factors = append(factors, MultivariateFactor{termsOf(*p.Factor), p.Exponent})
	}
	return factors
}

func termsOf(p multivariate.Polynomial) (terms []Term) {
	for i := range p.Terms() {
		term := Term{p.Coefficient(i).Big(), make([]int, p.Variables())}
		for v := range term.Exponents {
			term.Exponents[v] = p.Exponent(i, v)
		}
		terms = append(terms, term)
	}
	return terms
}

// At returns the value of f, or ok = false if its denominator vanishes. It panics unless it gets a number for each variable.
func (f MultivariateFunction) At(point ...*big.Rat) (value *big.Rat, ok bool) {
	if f.variables() > 0 && len(point) != f.variables() {
		panic(fmt.Sprintf("reconstruct: %d numbers for %d variables", len(point), f.variables()))
	}
	return f.parts().Eval(point)
}

// String writes f in the variables x0, x1 and so on. Two functions are equal exactly when their strings are.
func (f MultivariateFunction) String() string { return f.Text() }

// Text is like String, with names for the first variables: "(s*t - 4)/(2*s^2*(s + t))".
func (f MultivariateFunction) Text(names ...string) string {
	factors := f.Denominator()
	if len(factors) == 0 {
		return sumText(f.Numerator(), names)
	}
	operand := func(terms []Term) string {
		if len(terms) > 1 {
			return "(" + sumText(terms, names) + ")"
		}
		return sumText(terms, names)
	}
	var powers []string
	for _, factor := range factors {
		powers = append(powers, string(appendPower([]byte(operand(factor.Terms)), factor.Power)))
	}
	if len(powers) > 1 {
		return operand(f.Numerator()) + "/(" + strings.Join(powers, "*") + ")"
	}
	return operand(f.Numerator()) + "/" + powers[0]
}

func sumText(terms []Term, names []string) string {
	var text strings.Builder
	for i, term := range terms {
		switch isNegative := term.Coefficient.Sign() < 0; {
		case i > 0 && isNegative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		case isNegative:
			text.WriteString("-")
		}
		text.WriteString(magnitudeText(term, names))
	}
	return cmp.Or(text.String(), "0")
}

func magnitudeText(term Term, names []string) string {
	factors := []string{new(big.Int).Abs(term.Coefficient).String()}
	for v, e := range term.Exponents {
		name := fmt.Append(nil, "x", v)
		if v < len(names) {
			name = []byte(names[v])
		}
		if e > 0 {
			factors = append(factors, string(appendPower(name, e)))
		}
	}
	if len(factors) > 1 && factors[0] == "1" {
		factors = factors[1:]
	}
	return strings.Join(factors, "*")
}
