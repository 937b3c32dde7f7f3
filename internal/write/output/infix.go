package output

import (
	"math/big"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// usualFactors is room on the stack for the denominators of most tables.
const usualFactors = 48

// A pair is what stands before and after something.
type pair struct{ open, close string }

func (p pair) around(text string) string { return p.open + text + p.close }

// An infix is a way to spell arithmetic.
type infix struct {
	variable             string
	times                string
	power, negativePower pair // around an exponent; the second also takes a sum
	exact                pair // around an integer that might otherwise be divided in floating point
	// longestSum, unless it is 0, is the most terms that may stand in one pair of brackets.
	// Many parsers make a tree as deep as a sum is long, and then walk it recursively.
	longestSum int
	// longestDecimal, unless it is 0, is the number of digits beyond which an integer is written as 0x….
	longestDecimal int

	timesPowers []string // "*d^n" for the usual n, which is a good part of a table's text

	invariants map[string]string           // the spelling of each invariant that is not written as it is
	divisors   *sync.Map                   // from a *multivariate.Polynomial to its text
	lastPowers *atomic.Pointer[powerTable] // nil if too little is written to repay a table
}

const usualDegree = 128

// inVariable returns the syntax for polynomials in the variable that is spelt so.
func (s infix) inVariable(spelling string) infix {
	s.variable, s.timesPowers = spelling, make([]string, usualDegree)
	s.divisors, s.lastPowers = new(sync.Map), new(atomic.Pointer[powerTable])
	for n := range s.timesPowers {
		s.timesPowers[n] = string(s.appendExponent([]byte(s.times+spelling), n))
	}
	return s
}

var usualInfix = infix{variable: "d", times: "*", power: pair{"^", ""}, negativePower: pair{"^(", ")"}}

// appendCoefficient appends a non-zero c as in "-3*s*(d - 3)/(2*(d - 4)^2*(s + t))".
func (s *infix) appendCoefficient(dst []byte, c amplitude.Coefficient) []byte {
	if f, ok := c.InD(); ok {
		return s.appendFunction(dst, f)
	}
	divisors := countDivisors(c)
	dst = s.appendOpenNumerator(dst, c.Open(), divisors == 0)
	dst = appendIf(dst, divisors > 0, "/")
	dst = s.appendOpenDenominator(appendIf(dst, divisors > 1, "("), c.Open())
	return appendIf(dst, divisors > 1, ")")
}

// countDivisors counts the factors of a denominator, with its integer.
func countDivisors(c amplitude.Coefficient) int {
	if f, ok := c.InD(); ok {
		return len(f.Denominator())
	}
	return c.Open().Content().Len() + len(c.Open().Powers())
}

// appendAbove appends the numerator of c. A sum that stands alone needs no brackets.
func (s *infix) appendAbove(dst []byte, c amplitude.Coefficient, alone bool) []byte {
	if f, ok := c.InD(); ok {
		return s.appendNumerator(dst, f.Numerator(), alone)
	}
	return s.appendOpenNumerator(dst, c.Open(), alone)
}

// A divisor is a factor of a denominator, with the brackets that a product needs, and its power.
type divisor struct {
	text      string
	power     int
	isInteger bool
}

// divisorsOf spells the factors in the denominator of c, for the formats that arrange them in their own way.
func (s *infix) divisorsOf(c amplitude.Coefficient) (divisors []divisor) {
	if f, ok := c.InD(); ok {
		for _, factor := range f.Denominator() {
			divisors = append(divisors, divisor{string(appendFactor(s, nil, factor.Polynomial, 1)), factor.Power, factor.Polynomial.Degree() == 0})
		}
		return divisors
	}
	if content := c.Open().Content(); content.Len() > 0 {
		divisors = append(divisors, divisor{string(s.appendMagnitude(nil, content.At(0))), 1, true})
	}
	for _, p := range c.Open().Powers() {
		divisors = append(divisors, divisor{text: string(s.appendOpenDivisor(nil, c.Open(), p.Factor)), power: p.Exponent})
	}
	return divisors
}

func (s *infix) appendDivisors(dst []byte, divisors []divisor) []byte {
	for i, factor := range divisors {
		dst = append(appendIf(dst, i > 0, s.times), factor.text...)
		dst = s.appendExponent(dst, factor.power)
	}
	return dst
}

// appendFunction appends a non-zero f as in "-3*(d - 3)/(2*(d - 4)^2)".
func (s *infix) appendFunction(dst []byte, f reconstruct.Function) []byte {
	var space [usualFactors]reconstruct.Factor
	denominator := f.AppendDenominator(space[:0])
	dst = s.appendNumerator(dst, f.Numerator(), len(denominator) == 0)
	dst = appendIf(dst, len(denominator) > 0, "/")
	dst = s.appendProduct(appendIf(dst, len(denominator) > 1, "("), denominator)
	return appendIf(dst, len(denominator) > 1, ")")
}

func (s *infix) appendProduct(dst []byte, factors []reconstruct.Factor) []byte {
	for i, factor := range factors {
		if i > 0 {
			dst = appendShort(dst, s.times)
		}
		dst = appendFactor(s, dst, factor.Polynomial, factor.Power)
	}
	return dst
}

// appendNumerator appends p, factored if it is small. A sum that stands alone needs no brackets.
func (s *infix) appendNumerator(dst []byte, p reconstruct.Polynomial, alone bool) []byte {
	small, isSmall := toSmall(p)
	switch {
	case p.Degree() == 0:
		dst = append(dst, s.exact.open...)
		dst = appendSum(s, dst, p)
		return append(dst, s.exact.close...)
	case !isSmall && alone:
		return appendSum(s, dst, p)
	case !isSmall:
		dst = append(dst, '(')
		dst = appendSum(s, dst, p)
		return append(dst, ')')
	}
	var space [maxSmallDegree]linearFactor
	content := small.removeContent()
	factors := small.removeLinearFactors(space[:0])
	switch {
	case content == 1 && alone && (len(factors) == 0 || p.Degree() == 1):
		return appendSum(s, dst, p)
	case content == -1:
		dst = append(dst, '-')
	case content != 1:
		dst = strconv.AppendInt(dst, content, 10)
		dst = append(dst, s.times...)
	}
	for i, factor := range factors {
		dst = s.appendLinear(appendIf(dst, i > 0, s.times), factor)
	}
	if small.degree > 0 {
		var words [maxSmallDegree + 1]uint64
		dst = appendFactor(s, appendIf(dst, len(factors) > 0, s.times), small.polynomial(words[:]), 1)
	}
	return dst
}

// appendFactor appends p^power, where p is irreducible or primitive, and has a
// positive leading coefficient. Only a constant and the bare variable go without brackets.
func appendFactor(s *infix, dst []byte, p reconstruct.Polynomial, power int) []byte {
	if row := wide.Row(p); row.Len() == 2 && row.Width() == 1 {
		if a, b := row.Int64(1), row.Int64(0); max(a, b, -b) < 100 {
			return s.appendLinear(dst, linearFactor{a, b, power})
		}
	}
	bracket := p.Degree() > 1 || p.Degree() == 1 && p.Sign(0) != 0
	dst = appendIf(dst, bracket, "(")
	dst = appendSum(s, dst, p)
	dst = appendIf(dst, bracket, ")")
	if power == 1 {
		return dst
	}
	return s.appendExponent(dst, power)
}

// appendLinear is appendFactor for a and |b| below 100, as in nearly every factor of a table.
func (s *infix) appendLinear(dst []byte, f linearFactor) []byte {
	if f.b != 0 {
		dst = append(dst, '(')
	}
	if f.a != 1 {
		dst = appendShort(appendTwoDigits(dst, f.a), s.times)
	}
	dst = appendShort(dst, s.variable)
	if f.b < 0 {
		dst = append(dst, " - "...)
		dst = appendTwoDigits(dst, -f.b)
		dst = append(dst, ')')
	} else if f.b > 0 {
		dst = append(dst, " + "...)
		dst = appendTwoDigits(dst, f.b)
		dst = append(dst, ')')
	}
	if f.power == 1 {
		return dst
	}
	return s.appendExponent(dst, f.power)
}

// appendTwoDigits appends 0 ≤ n < 100.
func appendTwoDigits(dst []byte, n int64) []byte {
	if n < 10 {
		return append(dst, '0'+byte(n))
	}
	return append(dst, '0'+byte(n)/10, '0'+byte(n)%10)
}

// appendSum appends p expanded, from the highest power down.
func appendSum(s *infix, dst []byte, p reconstruct.Polynomial) []byte {
	degree := p.Degree()
	if s.longestSum == 0 || degree < s.longestSum {
		return appendPowers(s, dst, p, degree, 0)
	}
	return appendLongSum(s, dst, p)
}

func appendLongSum(s *infix, dst []byte, p reconstruct.Polynomial) []byte {
	var powers []int
	for i := p.Degree(); i >= 0; i-- {
		if p.Sign(i) != 0 {
			powers = append(powers, i)
		}
	}
	return s.appendGrouped(dst, 0, len(powers), " + ", func(dst []byte, from, to int) []byte {
		return appendPowers(s, dst, p, powers[from], powers[to-1])
	})
}

// appendGrouped appends the terms of a sum, from one position up to another, in as many levels of brackets as they need.
func (s *infix) appendGrouped(dst []byte, from, to int, plus string, appendTerms func(dst []byte, from, to int) []byte) []byte {
	if s.longestSum == 0 || to-from <= s.longestSum {
		return appendTerms(dst, from, to)
	}
	size := s.longestSum
	for size*s.longestSum < to-from {
		size *= s.longestSum
	}
	for first := from; first < to; first += size {
		dst = appendIf(dst, first > from, plus)
		dst = append(dst, '(')
		dst = s.appendGrouped(dst, first, min(to, first+size), plus, appendTerms)
		dst = append(dst, ')')
	}
	return dst
}

// appendPowers appends the terms of p from the power high, which it has, down to low.
func appendPowers(s *infix, dst []byte, p reconstruct.Polynomial, high, low int) []byte {
	for i := high; i >= low; i-- {
		coefficient := wide.Row(p).At(i)
		switch sign := coefficient.Sign(); {
		case sign == 0:
			continue
		case i < high:
			dst = append(dst, ' ', "- +"[sign+1], ' ')
		case sign < 0:
			dst = append(dst, '-')
		}
		digits := len(dst)
		dst = s.appendMagnitude(dst, coefficient)
		switch {
		case i == 0:
		case string(dst[digits:]) == "1":
			dst = s.appendExponent(appendShort(dst[:digits], s.variable), i)
		case i < len(s.timesPowers):
			dst = appendShort(dst, s.timesPowers[i])
		default:
			dst = s.appendExponent(append(dst, s.times+s.variable...), i)
		}
	}
	return dst
}

func (s *infix) appendMagnitude(dst []byte, x wide.Int) []byte {
	digits := len(dst)
	dst = x.AppendMagnitude(dst)
	if s.longestDecimal > 0 && len(dst)-digits > s.longestDecimal {
		n, _ := new(big.Int).SetString(string(dst[digits:]), 10)
		dst = n.Append(append(dst[:digits], "0x"...), 16)
	}
	return dst
}

func (s *infix) appendExponent(dst []byte, exponent int) []byte {
	brackets := &s.power
	switch {
	case exponent == 1:
		return dst
	case exponent < 0:
		brackets = &s.negativePower
	case exponent < 100:
		dst = appendShort(dst, brackets.open)
		dst = appendTwoDigits(dst, int64(exponent))
		return appendShort(dst, brackets.close)
	}
	dst = appendShort(dst, brackets.open)
	dst = strconv.AppendInt(dst, int64(exponent), 10)
	return appendShort(dst, brackets.close)
}

// appendShort spares a byte or two the call that append makes to copy them.
func appendShort(dst []byte, s string) []byte {
	for i := range len(s) {
		dst = append(dst, s[i])
	}
	return dst
}

func appendIf(dst []byte, condition bool, s string) []byte {
	if condition {
		return append(dst, s...)
	}
	return dst
}
