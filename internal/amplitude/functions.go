package amplitude

import (
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// AddCoefficients returns f + g.
func AddCoefficients(f, g reconstruct.Function) (reconstruct.Function, error) {
	belowF, belowG := denominatorOf(f), denominatorOf(g)
	left := unpack(f.Numerator()).Mul(belowG)
	right := unpack(g.Numerator()).Mul(belowF)
	return reconstruct.NewFunction(left.Add(right), belowF.Mul(belowG))
}

// TimesEps returns f·number·εⁿ, for a function of d and n ≥ 0.
func TimesEps(f reconstruct.Function, number *big.Rat, n int) (reconstruct.Function, error) {
	if n == 0 && number.IsInt() && number.Num().IsInt64() && number.Num().Int64() == 1 {
		return f, nil
	}
	above := poly.New(4, -1).Pow(n).Mul(poly.Poly{number.Num()})
	below := poly.Poly{new(big.Int).Lsh(number.Denom(), uint(n))}
	return reconstruct.NewFunction(unpack(f.Numerator()).Mul(above), denominatorOf(f).Mul(below))
}

// TimesPower returns f·pⁿ, for a polynomial that is not 0.
func TimesPower(f reconstruct.Function, p poly.Poly, n int) reconstruct.Function {
	if n == 0 {
		return f
	}
	product, _ := reconstruct.NewFunction(unpack(f.Numerator()).Mul(p.Pow(max(n, 0))), denominatorOf(f).Mul(p.Pow(max(-n, 0))))
	return product
}

func denominatorOf(f reconstruct.Function) poly.Poly {
	product := poly.New(1)
	for _, factor := range f.Denominator() {
		product = product.Mul(unpack(factor.Polynomial).Pow(factor.Power))
	}
	return product
}

func unpack(p reconstruct.Polynomial) poly.Poly {
	coefficients := make(poly.Poly, p.Degree()+1)
	for i := range coefficients {
		coefficients[i] = p.Coefficient(i)
	}
	return coefficients
}

// Fraction returns the numerator of f, and its denominator multiplied out.
func Fraction(f reconstruct.Function) (above, below poly.Poly) {
	return unpack(f.Numerator()), denominatorOf(f)
}
