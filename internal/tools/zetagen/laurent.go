package main

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
)

// A field is the rational numbers, or their residues, with which thousands of integrals can be looked at quickly.
type field[T any] interface {
	Add(a, b T) T
	Sub(a, b T) T
	Mul(a, b T) T
	Inv(a T) T
	FromBig(n *big.Int) T
}

var residues = ff.Prime(0)

type rationals struct{}

func (rationals) Add(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func (rationals) Sub(a, b *big.Rat) *big.Rat  { return new(big.Rat).Sub(a, b) }
func (rationals) Mul(a, b *big.Rat) *big.Rat  { return new(big.Rat).Mul(a, b) }
func (rationals) Inv(a *big.Rat) *big.Rat     { return new(big.Rat).Inv(a) }
func (rationals) FromBig(n *big.Int) *big.Rat { return new(big.Rat).SetInt(n) }

func residueOf(q *big.Rat) ff.Element {
	return residues.Mul(residues.FromBig(q.Num()), residues.Inv(residues.FromBig(q.Denom())))
}

// A fraction is ε^low·above/below, where neither polynomial in ε starts with 0.
type fraction struct {
	low          int
	above, below poly.Poly
}

func newFraction(above, below poly.Poly) (f fraction) {
	for ; above[0].Sign() == 0; f.low++ {
		above = above[1:]
	}
	for ; below[0].Sign() == 0; f.low-- {
		below = below[1:]
	}
	return fraction{f.low, above, below}
}

func unit() fraction { return newFraction(poly.New(1), poly.New(1)) }

// linear returns (a + b·ε)^power.
func linear(a, b, power int) fraction {
	base := poly.New(int64(a), int64(b))
	return newFraction(base.Pow(max(power, 0)), base.Pow(max(-power, 0)))
}

func (f fraction) times(g fraction) fraction {
	return fraction{f.low + g.low, f.above.Mul(g.above), f.below.Mul(g.below)}
}

// taylor returns the first coefficients of f/ε^low.
func taylor[T any](k field[T], f fraction, count int) []T {
	above, below := make([]T, count), make([]T, count)
	for i := range count {
		above[i], below[i] = k.FromBig(f.above.Coefficient(i)), k.FromBig(f.below.Coefficient(i))
	}
	return quotient(k, above, below)
}

// quotient divides two power series, to the length of the first.
func quotient[T any](k field[T], above, below []T) []T {
	result := make([]T, len(above))
	if len(above) == 0 {
		return result
	}
	inverse := k.Inv(below[0])
	for n, rest := range above {
		for j := range n {
			rest = k.Sub(rest, k.Mul(result[j], below[n-j]))
		}
		result[n] = k.Mul(rest, inverse)
	}
	return result
}

func constant(q *big.Rat) zeta.Polynomial { return zeta.Sum(zeta.Term{Coefficient: q}) }

func scaled(p zeta.Polynomial, q *big.Rat) zeta.Polynomial {
	return zeta.AppendProduct(nil, p, constant(q))
}

// convolution returns the coefficient of εⁿ in a product of two power series. Terms that they lack count as 0.
func convolution(a, b []zeta.Polynomial, n int) zeta.Polynomial {
	var products []zeta.Term
	for k := max(0, n-len(b)+1); k <= min(n, len(a)-1); k++ {
		products = zeta.AppendProduct(products, a[k], b[n-k])
	}
	return zeta.Sum(products...)
}

// weightOf returns the highest weight in a polynomial that is not 0.
func weightOf(p zeta.Polynomial) int { return p[len(p)-1].Monomial.Weight() }

// weightAt returns the weight that a power of ε should have in a series that is not 0: it rises by one with each power.
func weightAt(s zeta.Series, power int) (weight int) {
	for i, p := range s.Terms {
		if p != nil {
			weight = max(weight, weightOf(p)+power-s.Low-i)
		}
	}
	return weight
}
