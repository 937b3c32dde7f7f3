package fractions

import (
	"context"
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// productOf factors a polynomial in the invariants that is not 0, unless it is known to be a prime.
func (f *Field) productOf(ctx context.Context, p polynomial, isPrime bool) (product, error) {
	if isPrime {
		return product{big.NewInt(1), map[*prime]int{f.primeOf(p): 1}}, nil
	}
	if p[0].monomial == (monomial{}) {
		return integerProduct(p[0].number), nil
	}
	key := p.key()
	if known, ok := f.factored.Load(key); ok {
		return known.(product), nil
	}
	// The reconstruction of 1/p has the factors. A job needs it once for each factor that mixes d with invariants.
	box := multivariate.Box{BlackBox: reciprocal{p}, Variables: 1 + len(f.invariants), Count: 1}
	functions, _, err := multivariate.Functions(ctx, box, multivariate.Options{})
	if err != nil {
		return product{}, err
	}
	found := integerProduct(p.content())
	for _, power := range functions[0].Powers() {
		found.powers[f.primeOf(byPowersOfD(*power.Factor)[0])] = power.Exponent
	}
	if found.over(One().below).key() != key {
		return product{}, errors.New("the factors of a denominator fail their check")
	}
	f.factored.Store(key, found)
	return found, nil
}

// A reciprocal is the black box of 1/p.
type reciprocal struct{ p polynomial }

func (r reciprocal) Evaluate(_ context.Context, field ff.Field, points, values []ff.Block) (singular ff.Mask, err error) {
	for lane := range values[0] {
		var value ff.Element
		for _, t := range r.p {
			summand := field.FromBig(t.number)
			for invariant := range points[1:] {
				for range t.exponent(invariant) {
					summand = field.Mul(summand, points[1+invariant][lane])
				}
			}
			value = field.Add(value, summand)
		}
		if values[0][lane] = value; value == 0 {
			singular |= 1 << lane
		} else {
			values[0][lane] = field.Inv(value)
		}
	}
	return singular, nil
}
