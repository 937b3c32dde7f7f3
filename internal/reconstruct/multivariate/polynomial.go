package multivariate

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// MaxDegree is the highest power of a variable in a Polynomial.
const MaxDegree = math.MaxUint16

// A Polynomial has integer coefficients, and never changes. Its terms descend in lexicographic order: by the exponent
// of variable 0, then by that of variable 1, and so on. No coefficient is zero. The zero value is 0.
type Polynomial struct {
	variables    int
	exponents    []uint16 // of one term after another
	coefficients wide.Row // in the least width that will do
}

// A Term is an integer times powers of the variables.
type Term struct {
	Coefficient *big.Int
	Exponents   []int // by variable; those that are left out are 0
}

// NewPolynomial returns the sum of some terms, which may come in any order. It panics if an exponent is negative, above
// MaxDegree, or that of no variable.
func NewPolynomial(variables int, terms []Term) Polynomial {
	type padded struct {
		coefficient *big.Int
		exponents   []uint16
	}
	all := make([]padded, len(terms))
	for i, t := range terms {
		all[i] = padded{t.Coefficient, make([]uint16, variables)}
		for v, e := range t.Exponents {
			if e < 0 || e > MaxDegree {
				panic("multivariate: an exponent is out of range")
			}
			all[i].exponents[v] = uint16(e)
		}
	}
	slices.SortFunc(all, func(a, b padded) int { return slices.Compare(b.exponents, a.exponents) })

	p := Polynomial{variables: variables}
	var sums []*big.Int
	for len(all) > 0 {
		sum, exponents := new(big.Int), all[0].exponents
		for ; len(all) > 0 && slices.Equal(all[0].exponents, exponents); all = all[1:] {
			sum.Add(sum, all[0].coefficient)
		}
		if sum.Sign() != 0 {
			sums = append(sums, sum)
			p.exponents = append(p.exponents, exponents...)
		}
	}
	p.coefficients = wide.Pack(sums...)
	return p
}

// PolynomialOf puts together a polynomial from what [Polynomial.Packed] returned, and keeps both arguments.
// It returns false if they are not in the normal form.
func PolynomialOf(variables int, exponents []uint16, coefficients wide.Row) (Polynomial, bool) {
	p := Polynomial{variables, exponents, coefficients}
	if variables < 0 || len(exponents) != variables*p.Terms() {
		return Polynomial{}, false
	}
	for i := range p.Terms() {
		if p.Sign(i) == 0 || i > 0 && slices.Compare(p.Exponents(i-1), p.Exponents(i)) <= 0 {
			return Polynomial{}, false
		}
	}
	return p, true
}

// Packed returns views of the exponents, term after term, and of the coefficients.
func (p Polynomial) Packed() (exponents []uint16, coefficients wide.Row) {
	return p.exponents, p.coefficients
}

// Variables returns the number of exponents in a term.
func (p Polynomial) Variables() int { return p.variables }

// Terms returns the number of terms.
func (p Polynomial) Terms() int { return p.coefficients.Len() }

// Exponents returns a view of the exponents of a term, by variable.
func (p Polynomial) Exponents(term int) []uint16 { return p.exponents[term*p.variables:][:p.variables] }

// Exponent returns the power of a variable in a term.
func (p Polynomial) Exponent(term, variable int) int {
	if variable >= p.variables {
		return 0
	}
	return int(p.exponents[term*p.variables+variable])
}

// Sign returns the sign of a term's coefficient.
func (p Polynomial) Sign(term int) int { return p.coefficients.At(term).Sign() }

// Coefficient returns a view of a term's coefficient.
func (p Polynomial) Coefficient(term int) wide.Int { return p.coefficients.At(term) }

// AppendCoefficient appends a term's coefficient in decimal, with its sign if it is negative.
func (p Polynomial) AppendCoefficient(dst []byte, term int) []byte {
	return p.coefficients.At(term).AppendDecimal(dst)
}

// Degree returns the highest power of a variable, which is 0 for the zero polynomial too.
func (p Polynomial) Degree(variable int) (degree int) {
	for i := range p.Terms() {
		degree = max(degree, p.Exponent(i, variable))
	}
	return degree
}

// TotalDegree returns the highest sum of the exponents of a term.
func (p Polynomial) TotalDegree() (degree int) {
	for i := range p.Terms() {
		degree = max(degree, sum(p.Exponents(i)))
	}
	return degree
}

func sum(exponents []uint16) (total int) {
	for _, e := range exponents {
		total += int(e)
	}
	return total
}

// IsUnivariate reports whether p holds no variable but variable 0.
func (p Polynomial) IsUnivariate() bool {
	for i := range p.Terms() {
		if sum(p.Exponents(i)) != p.Exponent(i, 0) {
			return false
		}
	}
	return true
}

// Compare gives the order of the factors in a denominator, for polynomials in the same variables. Those in variable 0
// alone come first, and bare variables before sums. The rest is decided by the total degree, then by the leading term,
// in which an earlier variable goes first, and then by the other terms from the last one up.
func (p Polynomial) Compare(q Polynomial) int {
	if pAlone := p.IsUnivariate(); pAlone != q.IsUnivariate() {
		if pAlone {
			return -1
		}
		return 1
	}
	if p.Terms() == 0 || q.Terms() == 0 || !p.IsUnivariate() && (p.Terms() == 1) != (q.Terms() == 1) {
		return cmp.Compare(p.Terms(), q.Terms())
	}
	compareTerms := func(i, j int) int {
		if c := slices.Compare(q.Exponents(j), p.Exponents(i)); c != 0 {
			return c
		}
		return p.Coefficient(i).Big().Cmp(q.Coefficient(j).Big())
	}
	c := cmp.Or(cmp.Compare(p.TotalDegree(), q.TotalDegree()), compareTerms(0, 0))
	for k := 1; c == 0 && k < min(p.Terms(), q.Terms()); k++ {
		c = compareTerms(p.Terms()-k, q.Terms()-k)
	}
	return cmp.Or(c, cmp.Compare(p.Terms(), q.Terms()))
}

// Equal reports whether p and q, in the same variables, are the same polynomial.
func (p Polynomial) Equal(q Polynomial) bool {
	return slices.Equal(p.exponents, q.exponents) && slices.Equal(p.coefficients.Words(), q.coefficients.Words())
}

// Eval returns the value at a point, which has a number for each variable.
func (p Polynomial) Eval(point []*big.Rat) *big.Rat {
	// With x = a/b and n the degree in x, x^e is a^e·b^(n−e)/b^n, so the sum needs only integers.
	below := big.NewInt(1)
	powers := make([][]*big.Int, p.variables)
	for v := range powers {
		n := p.Degree(v)
		above, under := integerPowers(point[v].Num(), n), integerPowers(point[v].Denom(), n)
		for e := range above {
			above[e].Mul(above[e], under[n-e])
		}
		powers[v] = above
		below.Mul(below, under[n])
	}
	total := new(big.Int)
	for i := range p.Terms() {
		term := p.Coefficient(i).Big()
		for v, e := range p.Exponents(i) {
			term.Mul(term, powers[v][e])
		}
		total.Add(total, term)
	}
	return new(big.Rat).SetFrac(total, below)
}

// integerPowers returns x⁰ to xⁿ.
func integerPowers(x *big.Int, n int) []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for e := range n {
		powers = append(powers, new(big.Int).Mul(powers[e], x))
	}
	return powers
}
