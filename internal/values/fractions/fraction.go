// Package fractions is exact arithmetic on rational functions of the open invariants, and expands a result's
// coefficients in them around a value of d. Denominators stay factored, so lowest terms take only trial divisions.
package fractions

import (
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A Field is the rational functions of some invariants. It is safe for concurrent use.
type Field struct {
	invariants []string
	primes     sync.Map // from its key to a *prime
	factored   sync.Map // from the key of a polynomial to its product
}

// NewField returns the functions of the invariants that the open coefficients of a job have.
func NewField(invariants []string) *Field { return &Field{invariants: invariants} }

// A prime is an irreducible polynomial, primitive and with a positive leading term. A field has one of each.
type prime struct {
	poly   polynomial
	packed multivariate.Polynomial
}

func (f *Field) primeOf(p polynomial) *prime {
	key := p.key()
	known, ok := f.primes.Load(key)
	if !ok {
		known, _ = f.primes.LoadOrStore(key, &prime{p, p.pack(len(f.invariants))})
	}
	return known.(*prime)
}

// A product is an integer that is not 0, times powers of primes. It is never changed.
type product struct {
	integer *big.Int
	powers  map[*prime]int
}

func integerProduct(n *big.Int) product { return product{n, map[*prime]int{}} }

// times returns p·qⁿ, for n ≥ 0.
func (p product) times(q product, n int) product {
	integer := new(big.Int).Exp(q.integer, big.NewInt(int64(n)), nil)
	powers := maps.Clone(p.powers)
	for factor, power := range q.powers {
		powers[factor] += n * power
	}
	return product{integer.Mul(integer, p.integer), powers}
}

// lcm returns a least common multiple.
func (p product) lcm(q product) product {
	integer := new(big.Int).GCD(nil, nil, p.integer, q.integer)
	integer.Quo(q.integer, integer)
	powers := maps.Clone(p.powers)
	for factor, power := range q.powers {
		powers[factor] = max(powers[factor], power)
	}
	return product{integer.Mul(integer, p.integer), powers}
}

// over returns p/q multiplied out, where q divides p.
func (p product) over(q product) polynomial {
	quotient := constant(new(big.Int).Quo(p.integer, q.integer))
	for factor, power := range p.powers {
		for range power - q.powers[factor] {
			quotient = quotient.times(factor.poly)
		}
	}
	return quotient
}

// A Fraction is a function of the invariants, not always in lowest terms. It is never changed.
type Fraction struct {
	above polynomial
	below product
}

// One returns the fraction 1.
func One() Fraction { return Fraction{constant(big.NewInt(1)), integerProduct(big.NewInt(1))} }

// IsZero reports whether x is 0.
func (x Fraction) IsZero() bool { return len(x.above) == 0 }

// Has reports whether a symbol is one of the field's invariants.
func (f *Field) Has(symbol string) bool { return slices.Contains(f.invariants, symbol) }

// Times returns x times a monomial in the field's invariants.
func (f *Field) Times(x Fraction, powers amplitude.Monomial) Fraction {
	for _, p := range powers {
		invariant, one := slices.Index(f.invariants, p.Symbol), big.NewInt(1)
		if p.Power > 0 {
			x.above = x.above.times(polynomial{{powerOf(invariant, p.Power), one}})
		} else {
			variable := f.primeOf(polynomial{{powerOf(invariant, 1), one}})
			x.below = x.below.times(product{one, map[*prime]int{variable: 1}}, -p.Power)
		}
	}
	return x
}

// Sum returns Σ weights[i]·terms[i].
func Sum(weights []*big.Rat, terms []Fraction) Fraction {
	denominators, common := make([]product, len(terms)), One().below
	for i, x := range terms {
		denominators[i] = x.below.times(integerProduct(weights[i].Denom()), 1)
		common = common.lcm(denominators[i])
	}
	var m merger
	for i, x := range terms {
		m.addProduct(x.above, common.over(denominators[i]).times(constant(weights[i].Num())))
	}
	return Fraction{m.sum(), common}
}

// cancelled returns a non-zero x without the primes that divide its numerator.
func (x Fraction) cancelled() Fraction {
	rest := Fraction{x.above, integerProduct(x.below.integer)}
	for factor, power := range x.below.powers {
		var divisions int
		if rest.above, divisions = factor.divide(rest.above, power); divisions < power {
			rest.below.powers[factor] = power - divisions
		}
	}
	return rest
}

// divide divides a non-zero p as often as that is exact, up to a limit.
func (f *prime) divide(p polynomial, limit int) (quotient polynomial, divisions int) {
	if len(f.poly) == 1 {
		invariant := slices.Index(f.packed.Exponents(0), 1) - 1
		for i := len(p) - 1; i >= 0 && limit > 0; i-- {
			limit = min(limit, p[i].exponent(invariant))
		}
		return p.overTerm(term{powerOf(invariant, limit), big.NewInt(1)}), limit
	}
	for ; divisions < limit; divisions++ {
		next, exact := p.over(f.poly)
		if !exact {
			break
		}
		p = next
	}
	return p, divisions
}

// Primitive writes a non-zero x as a number times a fraction in lowest terms, whose numerator is primitive and has a
// positive leading term, and whose denominator has no integer.
func (x Fraction) Primitive() (*big.Rat, Fraction) {
	rest := x.cancelled()
	content := rest.above.content()
	rest.above, rest.below.integer = rest.above.overTerm(term{number: content}), big.NewInt(1)
	return new(big.Rat).SetFrac(content, x.below.integer), rest
}

// Coefficient returns x in its normal form. It is open unless x is a number.
func (f *Field) Coefficient(x Fraction) amplitude.Coefficient {
	if x.IsZero() {
		return amplitude.Coefficient{}
	}
	x = x.cancelled()
	common := x.above.commonDivisor(x.below.integer)
	if x.below.integer.Sign() < 0 {
		common.Neg(common)
	}
	var powers []multivariate.Power
	for factor, power := range x.below.powers {
		powers = append(powers, multivariate.Power{Factor: &factor.packed, Exponent: power})
	}
	above := x.above.overTerm(term{number: common}).pack(len(f.invariants))
	return amplitude.Open(multivariate.NewFunction(above, new(big.Int).Quo(x.below.integer, common), powers), f.invariants)
}

// Basis returns the positions of the first fractions that are linearly independent over the numbers and span all,
// and the weights that give each fraction in those. A list of weights may end early.
func Basis(all []Fraction) (positions []int, weights [][]*big.Rat) {
	if len(all) == 1 {
		return []int{0}, [][]*big.Rat{{big.NewRat(1, 1)}}
	}
	vectors, width := vectorsOf(all)
	span := rational.NewSpan(width)
	weights = make([][]*big.Rat, len(all))
	for i, vector := range vectors {
		if span.Add(vector) {
			positions = append(positions, i)
		}
		own, _ := span.Express(vector)
		for _, weight := range own {
			weights[i] = append(weights[i], weight.Rat())
		}
	}
	return positions, weights
}

// vectorsOf returns the coefficients of the numerators over one denominator.
func vectorsOf(all []Fraction) (vectors []rational.Vector, width int) {
	common, columns := One().below, map[monomial]int{}
	for _, x := range all {
		common = common.lcm(x.below)
	}
	for _, x := range all {
		vector := make(rational.Vector, len(columns))
		for _, t := range x.above.times(common.over(x.below)) {
			if _, known := columns[t.monomial]; !known {
				columns[t.monomial] = len(vector)
				vector = append(vector, rational.Number{})
			}
			vector[columns[t.monomial]] = rational.FromRat(new(big.Rat).SetInt(t.number))
		}
		vectors = append(vectors, vector)
	}
	for i, vector := range vectors {
		vectors[i] = append(vector, make(rational.Vector, len(columns)-len(vector))...)
	}
	return vectors, len(columns)
}
