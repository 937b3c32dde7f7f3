package fractions

import (
	"unicode/utf8"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// symbolOf names a variable by its position, so that both kinds of polynomials order their terms alike.
func symbolOf(variable int) mpoly.Symbol { return mpoly.Symbol{Name: string(rune('A' + variable))} }

func variableOf(s mpoly.Symbol) int {
	letter, _ := utf8.DecodeRuneInString(s.Name)
	return int(letter - 'A')
}

func (f *Field) pack(p mpoly.Poly) multivariate.Polynomial {
	variables, terms, bits := 1+len(f.invariants), 0, 0
	for c := range p.Terms() {
		terms++
		bits = max(bits, c.BitLen())
	}
	exponents := make([]uint16, terms*variables)
	coefficients := wide.NewRow(make([]uint64, terms*wide.Width(bits)), wide.Width(bits))
	term := 0
	for c, powers := range p.Terms() {
		coefficients.At(term).SetBig(c)
		for _, power := range powers {
			if power.Exponent > multivariate.MaxDegree {
				panic("fractions: an exponent is out of range")
			}
			exponents[term*variables+variableOf(power.Symbol)] = uint16(power.Exponent)
		}
		term++
	}
	packed, _ := multivariate.PolynomialOf(variables, exponents, coefficients)
	return packed
}

// byPowersOfD returns the polynomials in the invariants that multiply d⁰, d¹ and so on.
func byPowersOfD(p multivariate.Polynomial) []mpoly.Poly { return byPowers(p, 0, 0, p.Terms()) }

// byPowers returns the coefficients in a variable of some terms, which agree in the variables before it.
func byPowers(p multivariate.Polynomial, variable, from, to int) []mpoly.Poly {
	coefficients := make([]mpoly.Poly, p.Exponent(from, variable)+1)
	for from < to {
		power, end := p.Exponent(from, variable), from+1
		for end < to && p.Exponent(end, variable) == power {
			end++
		}
		if variable+1 < p.Variables() {
			coefficients[power] = mpoly.FromCoefficients(symbolOf(variable+1), byPowers(p, variable+1, from, end))
		} else {
			coefficients[power] = mpoly.Integer(p.Coefficient(from).Big())
		}
		from = end
	}
	return coefficients
}
