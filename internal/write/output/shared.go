package output

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// maxSmallTerms is the most terms of a small numerator in several variables. It is part of the output format.
const maxSmallTerms = 100

// A factoredNumerator is number·monomial·Π linear·(rest/(number·monomial)). The quotient is taken as the terms are
// written, so that a long numerator is never copied.
type factoredNumerator struct {
	// number has the sign of the leading term. It is the common divisor if each coefficient fits in a word, and else ±1.
	number   int64
	monomial []uint16 // nil for 1
	linear   []linearFactor
	rest     multivariate.Polynomial
}

// factorNumerator finds what is cheap to find of the factors that all terms of a non-zero p share.
func factorNumerator(p multivariate.Polynomial) factoredNumerator {
	n := factoredNumerator{monomial: commonMonomial(p)}
	n.rest, n.linear = withoutLinearFactors(p)
	n.number = commonDivisor(n.rest) * int64(n.rest.Sign(0))
	return n
}

func (n *factoredNumerator) sharesOnlySign() bool {
	return max(n.number, -n.number) == 1 && n.monomial == nil && len(n.linear) == 0
}

func commonDivisor(p multivariate.Polynomial) (divisor int64) {
	_, coefficients := p.Packed()
	if coefficients.Width() > 1 {
		return 1
	}
	for i := 0; i < p.Terms() && divisor != 1; i++ {
		divisor = integer.GCD(coefficients.Int64(i), divisor)
	}
	return divisor
}

func commonMonomial(p multivariate.Polynomial) []uint16 {
	var monomial []uint16
	for v := range p.Variables() {
		least := p.Exponent(0, v)
		for i := p.Terms() - 1; i > 0 && least > 0; i-- {
			least = min(least, p.Exponent(i, v))
		}
		if least == 0 {
			continue
		}
		if monomial == nil {
			monomial = make([]uint16, p.Variables())
		}
		monomial[v] = uint16(least)
	}
	return monomial
}

// A slice is the polynomial in d that multiplies one monomial of the invariants.
type slice struct {
	smallPolynomial
	invariants []uint16
}

// withoutLinearFactors divides a small p by its small factors a·d + b, where b is not 0.
func withoutLinearFactors(p multivariate.Polynomial) (multivariate.Polynomial, []linearFactor) {
	if _, coefficients := p.Packed(); p.Terms() > maxSmallTerms || p.Exponent(0, 0) > maxSmallDegree || coefficients.Width() > 1 {
		return p, nil
	}
	var space [maxSmallTerms / 2]slice
	all := smallSlices(space[:0], p)
	if len(all) == 0 {
		return p, nil
	}
	lowest := all[0].smallPolynomial
	for i := range all {
		if all[i].degree < lowest.degree {
			lowest = all[i].smallPolynomial
		}
	}
	lowest.removeContent()
	var factors []linearFactor
	for _, candidate := range lowest.removeLinearFactors(nil) {
		factor := linearFactor{a: candidate.a, b: candidate.b}
		for factor.b != 0 && factor.power < candidate.power && divideAll(all, factor.a, factor.b) {
			factor.power++
		}
		if factor.power > 0 {
			factors = append(factors, factor)
		}
	}
	if len(factors) == 0 {
		return p, nil
	}
	return joinSlices(all, p.Variables()), factors
}

// findSlice returns the position of a monomial's slice, or −1. The search goes round from a likely place.
func findSlice(all []slice, invariants []uint16, from int) int {
	for range all {
		if from >= len(all) {
			from = 0
		}
		if slices.Equal(all[from].invariants, invariants) {
			return from
		}
		from++
	}
	return -1
}

// smallSlices appends the slices of a short p. It gives none if a coefficient is large, or p plainly has no factor a·d + b.
func smallSlices(all []slice, p multivariate.Polynomial) []slice {
	_, coefficients := p.Packed()
	k := 0
	for i := range p.Terms() {
		c, power, invariants := coefficients.Int64(i), p.Exponent(i, 0), p.Exponents(i)[1:]
		k = findSlice(all, invariants, k+1) // Each power of d has its monomials in the same order.
		if max(c, -c) > maxSmallCoefficient || k < 0 && power == 0 {
			return nil
		}
		if k < 0 {
			k = len(all)
			all = append(all, slice{smallPolynomial{degree: power}, invariants})
		}
		all[k].coefficients[power] = c
	}
	return all
}

// divideAll divides each slice by a·d + b if that is exact for all, and reports whether it is.
func divideAll(all []slice, a, b int64) bool {
	for i := range all {
		if all[i].degree == 0 || !all[i].divide(a, b) {
			for k := range all[:i] {
				all[k].multiply(a, b)
			}
			return false
		}
	}
	return true
}

func joinSlices(all []slice, variables int) multivariate.Polynomial {
	slices.SortFunc(all, func(a, b slice) int { return slices.Compare(b.invariants, a.invariants) })
	degree, terms := 0, 0
	for i := range all {
		degree, terms = max(degree, all[i].degree), terms+all[i].degree+1
	}
	exponents, words := make([]uint16, 0, variables*terms), make([]uint64, 0, terms)
	for power := degree; power >= 0; power-- {
		for i := range all {
			if c := all[i].coefficients[power]; c != 0 {
				exponents = append(exponents, uint16(power))
				exponents = append(exponents, all[i].invariants...)
				words = append(words, 0)
				wide.Int(words[len(words)-1:]).SetInt64(c)
			}
		}
	}
	p, _ := multivariate.PolynomialOf(variables, exponents, wide.NewRow(words, 1))
	return p
}
