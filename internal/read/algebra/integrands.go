package algebra

import (
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
)

// Marks has a bit for each integral of a product, in order.
type Marks uint32

// Has reports whether the integral at a position is marked.
func (m Marks) Has(position int) bool { return m>>position&1 != 0 }

// Integrand returns an integral that is marked as standing for its integrand, as LiteRed's j does.
func (a *Algebra) Integrand(integral catalog.Integral) Value {
	v := a.Product(catalog.Product{Integrals: []catalog.Integral{integral}})
	v[0].integrands = 1
	return v
}

// A Body is the symbols and the integrals of a term. Callers must not change them.
type Body struct {
	Symbols    amplitude.Monomial
	Integrals  []catalog.Integral
	Integrands Marks
	Place      int // as given to Value.Mark
}

func (t *amplitudeTerm) body() Body {
	return Body{t.factor.Symbols, t.product.Integrals, t.integrands, t.place}
}

// HoldsBody reports whether any term passes a test.
func (v Value) HoldsBody(test func(Body) bool) bool {
	for i := range v {
		if test(v[i].body()) {
			return true
		}
	}
	return false
}

// Rewrite puts a value in the place of the body of each term that is chosen, and keeps the rest of that term as a factor.
func (a *Algebra) Rewrite(x Value, isChosen func(Body) bool, rewrite func(Body) (Value, error)) (Value, error) {
	if !x.HoldsBody(isChosen) {
		return x, nil
	}
	var sum Value
	for _, t := range x {
		body := t.body()
		if !isChosen(body) {
			sum = append(sum, t)
			continue
		}
		value, err := rewrite(body)
		if err != nil {
			return nil, &TermError{t.place, err.Error()}
		}
		t.factor.Symbols, t.product.Integrals, t.integrands = nil, nil, 0
		if len(value) > 0 {
			value = a.Multiply(value, Value{t})
		}
		for i := range value {
			value[i].place = t.place
		}
		sum = append(sum, value...)
	}
	return sum, a.err
}

// Substitute puts values in the place of some symbols, whose powers must be positive.
func (a *Algebra) Substitute(x Value, valueOf func(symbol string) (value Value, hasValue bool, err error)) (Value, error) {
	var sum Value
	for _, t := range x {
		var kept amplitude.Monomial
		var factors []Value
		for _, s := range t.factor.Symbols {
			switch value, hasValue, err := valueOf(s.Symbol); {
			case err != nil:
				return nil, err
			case hasValue:
				factors = append(factors, a.Power(value, s.Power))
			default:
				kept = append(kept, s)
			}
		}
		t.factor.Symbols = kept
		product := Value{t}
		for _, factor := range factors {
			product = a.Multiply(product, factor)
		}
		for i := range product {
			product[i].place = t.place
		}
		sum = append(sum, product...)
	}
	return sum, nil
}
