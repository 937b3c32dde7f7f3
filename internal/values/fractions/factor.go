package fractions

import (
	"context"
	"errors"
	"math/big"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// productOf factors a polynomial in the invariants that is not 0, unless it is known to be a prime.
func (f *Field) productOf(ctx context.Context, p mpoly.Poly, isPrime bool) (product, error) {
	if isPrime {
		return product{big.NewInt(1), map[*prime]int{f.primeOf(p): 1}}, nil
	}
	if constant := p.Constant(); constant != nil {
		return integerProduct(constant), nil
	}
	key := p.String()
	if known, ok := f.factored.Load(key); ok {
		return known.(product), nil
	}
	// The reconstruction of 1/p has the factors. A job needs it once for each factor that mixes d with invariants.
	box := multivariate.Box{BlackBox: reciprocal{p}, Variables: 1 + len(f.invariants), Count: 1}
	functions, _, err := multivariate.Functions(ctx, box, multivariate.Options{})
	if err != nil {
		return product{}, err
	}
	found := integerProduct(contentOf(p))
	for _, power := range functions[0].Powers() {
		found.powers[f.primeOf(byPowersOfD(*power.Factor)[0])] = power.Exponent
	}
	if !found.over(One().below).Equal(p) {
		return product{}, errors.New("the factors of a denominator fail their check")
	}
	f.factored.Store(key, found)
	return found, nil
}

// A reciprocal is the black box of 1/p.
type reciprocal struct{ p mpoly.Poly }

func (r reciprocal) Evaluate(_ context.Context, field ff.Field, points, values []ff.Block) (singular ff.Mask, err error) {
	for lane := range values[0] {
		ring := mpoly.Ring[ff.Element]{
			Integer: field.FromBig,
			Symbol:  func(s mpoly.Symbol) ff.Element { return points[variableOf(s)][lane] },
			MulAdd:  func(a, b, c ff.Element) ff.Element { return field.Add(field.Mul(a, b), c) },
		}
		if values[0][lane] = ring.Value(r.p); values[0][lane] == 0 {
			singular |= 1 << lane
		} else {
			values[0][lane] = field.Inv(values[0][lane])
		}
	}
	return singular, nil
}
