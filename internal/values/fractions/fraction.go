// Package fractions is exact arithmetic on rational functions of the open invariants, and expands a result's
// coefficients in them around a value of d. Denominators stay factored, so lowest terms take only trial divisions.
package fractions

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A Field is the rational functions of some invariants. It is safe for concurrent use.
type Field struct {
	invariants []string
	primes     sync.Map // from its text to a *prime
	factored   sync.Map // from the text of a polynomial to its product
}

// NewField returns the functions of the invariants that the open coefficients of a job have.
func NewField(invariants []string) *Field { return &Field{invariants: invariants} }

// A prime is an irreducible polynomial, primitive and with a positive leading term. A field has one of each.
type prime struct {
	poly   mpoly.Poly
	packed multivariate.Polynomial
}

func (f *Field) primeOf(p mpoly.Poly) *prime {
	key := p.String()
	known, ok := f.primes.Load(key)
	if !ok {
		known, _ = f.primes.LoadOrStore(key, &prime{p, f.pack(p)})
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
func (p product) over(q product) mpoly.Poly {
	quotient := mpoly.Integer(new(big.Int).Quo(p.integer, q.integer))
	for factor, power := range p.powers {
		for range power - q.powers[factor] {
			quotient = quotient.Mul(factor.poly)
		}
	}
	return quotient
}

// A Fraction is a function of the invariants, not always in lowest terms. It is never changed.
type Fraction struct {
	above mpoly.Poly
	below product
}

// One returns the fraction 1.
func One() Fraction { return Fraction{mpoly.Int(1), integerProduct(big.NewInt(1))} }

// IsZero reports whether x is 0.
func (x Fraction) IsZero() bool { return x.above.IsZero() }

// Has reports whether a symbol is one of the field's invariants.
func (f *Field) Has(symbol string) bool { return slices.Contains(f.invariants, symbol) }

// Times returns x times a monomial in the field's invariants.
func (f *Field) Times(x Fraction, monomial amplitude.Monomial) Fraction {
	for _, p := range monomial {
		variable := mpoly.Variable(symbolOf(1 + slices.Index(f.invariants, p.Symbol)))
		for range p.Power {
			x.above = x.above.Mul(variable)
		}
		x.below = x.below.times(product{big.NewInt(1), map[*prime]int{f.primeOf(variable): 1}}, max(0, -p.Power))
	}
	return x
}

// Sum returns Σ weights[i]·terms[i].
func Sum(weights []*big.Rat, terms []Fraction) Fraction {
	weighted := make([]Fraction, len(terms))
	for i, x := range terms {
		weighted[i] = Fraction{x.above.Mul(mpoly.Integer(weights[i].Num())), x.below.times(integerProduct(weights[i].Denom()), 1)}
	}
	numerators, below := overOneDenominator(weighted)
	sum := Fraction{below: below}
	for _, numerator := range numerators {
		sum.above = sum.above.Add(numerator)
	}
	return sum
}

func overOneDenominator(terms []Fraction) (numerators []mpoly.Poly, below product) {
	below = integerProduct(big.NewInt(1))
	for _, x := range terms {
		below = below.lcm(x.below)
	}
	for _, x := range terms {
		numerators = append(numerators, x.above.Mul(below.over(x.below)))
	}
	return numerators, below
}

// Primitive writes a non-zero x as a number times a fraction in lowest terms, whose numerator is primitive and has a
// positive leading term, and whose denominator has no integer.
func (x Fraction) Primitive() (*big.Rat, Fraction) {
	content := contentOf(x.above)
	rest := Fraction{below: integerProduct(big.NewInt(1))}
	rest.above, _ = x.above.Quo(mpoly.Integer(content))
	for factor, power := range x.below.powers {
		for ; power > 0; power-- {
			quotient, exact := rest.above.Quo(factor.poly)
			if !exact {
				rest.below.powers[factor] = power
				break
			}
			rest.above = quotient
		}
	}
	return new(big.Rat).SetFrac(content, x.below.integer), rest
}

// contentOf returns the common divisor of the coefficients of a non-zero p, with the sign of the leading one.
func contentOf(p mpoly.Poly) *big.Int {
	content := new(big.Int)
	for c := range p.Terms() {
		if content.GCD(nil, nil, content, c).BitLen() == 1 {
			break
		}
	}
	if p.LeadingSign() < 0 {
		content.Neg(content)
	}
	return content
}

// Coefficient returns x in its normal form. It is open unless x is a number.
func (f *Field) Coefficient(x Fraction) amplitude.Coefficient {
	if x.IsZero() {
		return amplitude.Coefficient{}
	}
	number, rest := x.Primitive()
	var powers []multivariate.Power
	for factor, power := range rest.below.powers {
		powers = append(powers, multivariate.Power{Factor: &factor.packed, Exponent: power})
	}
	above := f.pack(rest.above.Mul(mpoly.Integer(number.Num())))
	return amplitude.Open(multivariate.NewFunction(above, number.Denom(), powers), f.invariants)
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
	numerators, _ := overOneDenominator(all)
	columns := map[string]int{}
	for _, numerator := range numerators {
		vector := make(rational.Vector, len(columns))
		for c, powers := range numerator.Terms() {
			key := fmt.Sprint(powers)
			if _, known := columns[key]; !known {
				columns[key] = len(vector)
				vector = append(vector, rational.Number{})
			}
			vector[columns[key]] = rational.FromRat(new(big.Rat).SetInt(c))
		}
		vectors = append(vectors, vector)
	}
	for i, vector := range vectors {
		vectors[i] = append(vector, make(rational.Vector, len(columns)-len(vector))...)
	}
	return vectors, len(columns)
}
