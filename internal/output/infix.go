package output

import (
	"strconv"

	"github.com/grinder-ff/grinder-ff/reconstruct"
)

const variable = "d"

// usualFactors is room on the stack for the denominators of most tables.
const usualFactors = 48

// A polynomial has integer coefficients, and is not zero.
type polynomial interface {
	Degree() int
	Sign(i int) int
	AppendCoefficient(dst []byte, i int) []byte
}

// appendFunction appends a non-zero f as in "-3*(d - 3)/(2*(d - 4)^2)".
func appendFunction(dst []byte, f reconstruct.Function) []byte {
	var space [usualFactors]reconstruct.Factor
	denominator := f.AppendDenominator(space[:0])
	dst = appendNumerator(dst, f.Numerator(), len(denominator) == 0)
	dst = appendIf(dst, len(denominator) > 0, "/")
	dst = appendIf(dst, len(denominator) > 1, "(")
	for i, factor := range denominator {
		dst = appendIf(dst, i > 0, "*")
		dst = appendFactor(dst, factor.Polynomial, factor.Power)
	}
	return appendIf(dst, len(denominator) > 1, ")")
}

// appendNumerator appends p, factored if it is small. A sum that stands alone needs no brackets.
func appendNumerator(dst []byte, p reconstruct.Polynomial, alone bool) []byte {
	small, isSmall := toSmall(p)
	switch {
	case p.Degree() == 0 || !isSmall && alone:
		return appendSum(dst, p)
	case !isSmall:
		return append(appendSum(append(dst, '('), p), ')')
	}
	var space [maxSmallDegree]linearFactor
	content := small.removeContent()
	factors := small.removeLinearFactors(space[:0])
	switch {
	case content == 1 && alone && (len(factors) == 0 || p.Degree() == 1):
		return appendSum(dst, p)
	case content == -1:
		dst = append(dst, '-')
	case content != 1:
		dst = append(strconv.AppendInt(dst, content, 10), '*')
	}
	for i, factor := range factors {
		dst = appendIf(dst, i > 0, "*")
		dst = appendFactor(dst, factor.base(), factor.power)
	}
	if small.degree > 0 {
		dst = appendFactor(appendIf(dst, len(factors) > 0, "*"), small, 1)
	}
	return dst
}

// appendFactor appends p^power, where p is irreducible or primitive, and has a
// positive leading coefficient. Only a constant and the bare variable go without brackets.
func appendFactor[P polynomial](dst []byte, p P, power int) []byte {
	bracket := p.Degree() > 1 || p.Degree() == 1 && p.Sign(0) != 0
	dst = appendIf(appendSum(appendIf(dst, bracket, "("), p), bracket, ")")
	return appendExponent(dst, power)
}

// appendSum appends p expanded, from the highest power down.
func appendSum[P polynomial](dst []byte, p P) []byte {
	degree := p.Degree()
	for i := degree; i >= 0; i-- {
		sign := p.Sign(i)
		switch {
		case sign == 0:
			continue
		case i == degree:
		case sign > 0:
			dst = append(dst, " + "...)
		default:
			dst = append(dst, " -"...)
		}
		digits := len(dst)
		dst = p.AppendCoefficient(dst, i)
		if sign < 0 {
			if i < degree {
				dst[digits] = ' ' // " --5" becomes " - 5" without moving the digits.
			}
			digits++
		}
		if i == 0 {
			break
		}
		if string(dst[digits:]) == "1" {
			dst = append(dst[:digits], variable...)
		} else {
			dst = append(dst, "*"+variable...)
		}
		dst = appendExponent(dst, i)
	}
	return dst
}

func appendExponent(dst []byte, exponent int) []byte {
	if exponent == 1 {
		return dst
	}
	return strconv.AppendInt(append(dst, '^'), int64(exponent), 10)
}

func appendIf(dst []byte, condition bool, s string) []byte {
	if condition {
		return append(dst, s...)
	}
	return dst
}
