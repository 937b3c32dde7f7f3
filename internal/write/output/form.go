package output

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// FORM keeps a function's arguments inside one term, whose size is limited by MaxTermSize, in words of 32 bits.
// So a denominator stays factored, as den(…)^n, and a long numerator is a sum of several num(…).
const (
	defaultMaxTermSize = 40000
	wordsPerNum        = 4000
	digitsPerWord      = 9
	// polyRatFunRoom is how many times its own size a coefficient needs while PolyRatFun adds up its pieces.
	polyRatFunRoom = 4
)

func formSystem() *system {
	return &system{
		infix: usualInfix, comment: pair{"* ", ""}, arguments: roundBrackets, numbers: numberSyntax{pi: "pi_"},
		spell: func(name string, _ role) (string, bool) {
			if alphanumeric(name) {
				return name, true
			}
			// A name that ends in an underscore is one of FORM's own, such as i_, which brackets would make another.
			return "[" + name + "]", withUnderscores(name) && !strings.HasSuffix(name, "_")
		},
		frame:       func(s *script) { frameForm(s, s.heads()) },
		coefficient: appendFormCoefficient,
		symbolicPower: func(s *script, base, exponent string) string {
			return s.names.own("pow") + "(" + base + ", " + exponent + ")"
		},
	}
}

var formID = statement{"id ", " = (", ");"}

func frameForm(s *script, heads []string) {
	var functions []string
	if s.hasCoefficients() {
		functions = []string{s.names.own("num"), s.names.own("den")}
		s.notes = []string{fmt.Sprintf("%s(x) is x, and %s(x) is 1/x.", functions[0], functions[1])}
	}
	if s.hasPowers {
		functions = append(functions, s.names.own("pow"))
		s.notes = append(s.notes, s.names.own("pow")+"(x,y) is x^y.")
	}
	if s.hasCoefficients() {
		s.notes = append(s.notes, fmt.Sprintf("MaxTermSize %d is enough for each coefficient, also in a PolyRatFun.", maxTermSize(s)))
	}
	// A module takes declarations first and statements last. With modules of its own, the file can be included anywhere.
	s.ending = ".sort\n"
	s.preamble = ".sort\n"
	s.declareFormSymbols()
	s.declare("CFunctions", append(functions, heads...))
	s.assignment, s.rule = statement{"Local ", " = (", ");"}, formID
}

func formTableSystem() *system {
	tables := formSystem()
	tables.frame = frameFormTables
	// A table has one number of indices, so families that share a name get their number of loops.
	tables.head = func(s *script, family catalog.Family) string {
		name := family.Name()
		if catalog.SharesName(family) {
			name += strconv.Itoa(family.Loops())
		}
		return s.names.own(name)
	}
	return tables
}

func frameFormTables(s *script) {
	frameForm(s, nil)
	for _, family := range s.families {
		count := family.Signature().Indices
		s.preamble += fmt.Sprintf("CTable sparse, %s(%d);\n", s.spellHead(family), count)
	}
	s.rule.open = "Fill "
	if len(s.assignments) > 0 {
		s.ruleList.open = ".sort\n"
	}

	// A table has no place for a non-integer index, or for fewer indices. Those rules come last, in a procedure.
	var fills, others []entry
	for _, e := range s.rules {
		if !e.Name.Integral.HasIntegerIndices() || e.isShort {
			e.frame = &formID
			others = append(others, e)
		} else {
			fills = append(fills, e)
		}
	}
	if len(others) > 0 {
		others[0].before, s.ending = "#procedure noninteger\n", "#endprocedure\n"+s.ending
		s.notes = append(s.notes, "#call noninteger replaces the integrals with non-integer indices.")
		if slices.ContainsFunc(others, func(e entry) bool { return e.isShort }) {
			s.notes = append(s.notes, "It also replaces those that were typed without all their numerator powers.")
		}
	}
	s.rules = slices.Concat(fills, others)
}

func appendFormCoefficient(s *script, dst []byte, c amplitude.Coefficient) []byte {
	f, ok := c.InD()
	if !ok {
		return appendFormOpen(s, dst, c.Open())
	}
	if p := f.Numerator(); p.Degree() == 0 {
		dst = append(dst, '(')
		dst = appendSum(&s.infix, dst, p)
		dst = append(dst, ')')
	} else {
		dst = appendFormNumerator(s, dst, p)
	}
	var space [usualFactors]reconstruct.Factor
	den := "*" + s.names.own("den") + "("
	for _, factor := range f.AppendDenominator(space[:0]) {
		if factor.Polynomial.Degree() == 0 {
			dst = appendSum(&s.infix, append(dst, '/'), factor.Polynomial)
		} else {
			dst = append(dst, den...)
			dst = appendSum(&s.infix, dst, factor.Polynomial)
			dst = append(dst, ')')
		}
		dst = s.appendExponent(dst, factor.Power)
	}
	return dst
}

func appendFormNumerator(s *script, dst []byte, p reconstruct.Polynomial) []byte {
	num := s.names.own("num") + "("
	if _, small := toSmall(p); small {
		dst = append(dst, num...)
		dst = s.appendNumerator(dst, p, true)
		return append(dst, ')')
	}
	step := max(1, wordsPerNum/termWords(mostDigits(p)))
	several := step <= p.Degree()
	dst = appendIf(dst, several, "(")
	for high := p.Degree(); high >= 0; high-- {
		if p.Sign(high) != 0 {
			low := max(0, high-step+1)
			dst = appendIf(dst, high < p.Degree(), "\n      + ")
			dst = append(dst, num...)
			dst = appendPowers(&s.infix, dst, p, high, low)
			dst = append(dst, ')')
			high = low
		}
	}
	return appendIf(dst, several, ")")
}

// termWords bounds the size of c·dⁿ. FORM gives the denominator of c as many words as its numerator.
func termWords(digits int) int { return 8 + 2*(digits/digitsPerWord) }

func mostDigits(p reconstruct.Polynomial) (most int) {
	var digits []byte
	for i := range p.Degree() + 1 {
		digits = p.AppendCoefficient(digits[:0], i)
		most = max(most, len(digits))
	}
	return most
}

// maxTermSize returns a MaxTermSize with room for any one coefficient, with its denominator multiplied out.
func maxTermSize(s *script) int {
	words := 0
	var open []*amplitude.OpenFunction
	for c := range s.coefficients {
		if f, ok := c.InD(); ok {
			words = max(words, expandedWords(f))
		} else {
			open = append(open, c.Open())
		}
	}
	size := max(defaultMaxTermSize, polyRatFunRoom*max(words, mostExpandedWords(open)))
	const round = 10000
	return (size + round - 1) / round * round
}

// expandedWords bounds the size of f, with its denominator multiplied out.
func expandedWords(f reconstruct.Function) int {
	degree, digits := 0, 0.0
	for _, factor := range f.Denominator() {
		p := factor.Polynomial
		degree += factor.Power * p.Degree()
		digits += float64(factor.Power) * (float64(mostDigits(p)) + math.Log10(float64(p.Degree()+1)))
	}
	p := f.Numerator()
	return (p.Degree()+1)*termWords(mostDigits(p)) + (degree+1)*termWords(int(digits))
}
