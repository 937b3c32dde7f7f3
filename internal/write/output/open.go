package output

import (
	"cmp"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// usualVariables is room on the stack for the variables of most jobs.
const usualVariables = 12

// variablesOf appends the spelling of each variable of f.
func (s *infix) variablesOf(dst []string, f *amplitude.OpenFunction) []string {
	dst = append(dst, s.variable)
	for _, name := range f.Invariants {
		dst = append(dst, cmp.Or(s.invariants[name], name))
	}
	return dst
}

// appendOpenNumerator appends the numerator of f, with what its terms share in front. A sum that stands alone needs
// no brackets.
func (s *infix) appendOpenNumerator(dst []byte, f *amplitude.OpenFunction, alone bool) []byte {
	var space [usualVariables]string
	variables := s.variablesOf(space[:0], f)
	n := factorNumerator(f.Numerator())
	if n.rest.Terms() == 1 {
		return s.appendShared(dst, &n, variables)
	}
	if n.sharesOnlySign() && alone {
		n.number = 1
		return s.appendRest(dst, &n, variables)
	}
	if n.sharesOnlySign() {
		dst = appendIf(dst, n.number < 0, "-")
	} else {
		dst = s.appendShared(dst, &n, variables)
		dst = append(dst, s.times...)
	}
	dst = append(dst, '(')
	dst = s.appendRest(dst, &n, variables)
	return append(dst, ')')
}

// appendShared appends all of a numerator but its sum: the number, the monomial, and the linear factors in d.
func (s *infix) appendShared(dst []byte, n *factoredNumerator, variables []string) []byte {
	if n.rest.Terms() == 1 {
		dst = appendIf(dst, n.rest.Sign(0) < 0, "-")
	} else {
		dst = appendIf(dst, n.number < 0, "-")
	}
	digits := len(dst)
	if n.rest.Terms() == 1 {
		dst = s.appendMagnitude(dst, n.rest.Coefficient(0))
	} else {
		dst = strconv.AppendInt(dst, max(n.number, -n.number), 10)
	}
	if string(dst[digits:]) == "1" {
		dst = dst[:digits]
	}
	dst = s.appendMonomial(dst, len(dst) > digits, n.monomial, nil, variables)
	for _, factor := range n.linear {
		dst = s.appendLinear(appendIf(dst, len(dst) > digits, s.times), factor)
	}
	return appendIf(dst, len(dst) == digits, "1")
}

// appendRest appends the sum that is left of a numerator, in as many levels of brackets as it needs.
func (s *infix) appendRest(dst []byte, n *factoredNumerator, variables []string) []byte {
	return s.appendGrouped(dst, 0, n.rest.Terms(), " + ", func(dst []byte, from, to int) []byte {
		return s.appendRestTerms(dst, n, from, to, variables)
	})
}

func (s *infix) appendRestTerms(dst []byte, n *factoredNumerator, from, to int, variables []string) []byte {
	_, coefficients := n.rest.Packed()
	divisor, powers := max(n.number, -n.number), s.powersOf(variables)
	for i := from; i < to; i++ {
		coefficient := coefficients.At(i)
		switch isNegative := coefficient.Negative() != (n.number < 0); {
		case i > from && isNegative:
			dst = append(dst, ' ', '-', ' ')
		case i > from:
			dst = append(dst, ' ', '+', ' ')
		case isNegative:
			dst = append(dst, '-')
		}
		digits := len(dst)
		if divisor > 1 {
			quotient := [1]uint64{coefficient.Word(0) / uint64(divisor)}
			dst = wide.Int(quotient[:]).AppendMagnitude(dst)
		} else {
			dst = s.appendMagnitude(dst, coefficient)
		}
		if string(dst[digits:]) == "1" {
			dst = dst[:digits]
		} else if longer, ok := powers.appendProduct(dst, n.rest.Exponents(i), n.monomial); ok {
			dst = longer
			continue
		}
		dst = s.appendMonomial(dst, len(dst) > digits, n.rest.Exponents(i), n.monomial, variables)
		dst = appendIf(dst, len(dst) == digits, "1")
	}
	return dst
}

// appendMonomial appends the quotient of two monomials, of which the second may be nil. It is empty for 1.
func (s *infix) appendMonomial(dst []byte, followsFactor bool, exponents, divisor []uint16, variables []string) []byte {
	for v, e := range exponents {
		if divisor != nil {
			e -= divisor[v]
		}
		if e == 0 {
			continue
		}
		if followsFactor {
			dst = appendShort(dst, s.times)
		}
		dst = appendShort(dst, variables[v])
		if e > 1 {
			dst = s.appendExponent(dst, int(e))
		}
		followsFactor = true
	}
	return dst
}

// spellDivisor returns a factor in the denominator of f, without brackets. The functions of a job share their few
// factors, so each is spelt once.
func (s *infix) spellDivisor(f *amplitude.OpenFunction, factor *multivariate.Polynomial) string {
	if text, known := s.divisors.Load(factor); known {
		return text.(string)
	}
	text := string(s.appendRest(nil, &factoredNumerator{number: 1, rest: *factor}, s.variablesOf(nil, f)))
	s.divisors.Store(factor, text)
	return text
}

// appendOpenDenominator appends the product of the integer and the powers below f.
func (s *infix) appendOpenDenominator(dst []byte, f *amplitude.OpenFunction) []byte {
	start := len(dst)
	if content := f.Content(); content.Len() > 0 {
		dst = s.appendMagnitude(dst, content.At(0))
	}
	for _, p := range f.Powers() {
		dst = appendIf(dst, len(dst) > start, s.times)
		dst = s.appendOpenDivisor(dst, f, p.Factor)
		dst = s.appendExponent(dst, p.Exponent)
	}
	return dst
}

func (s *infix) appendOpenDivisor(dst []byte, f *amplitude.OpenFunction, factor *multivariate.Polynomial) []byte {
	isSum := factor.Terms() > 1
	dst = appendIf(dst, isSum, "(")
	dst = append(dst, s.spellDivisor(f, factor)...)
	return appendIf(dst, isSum, ")")
}
