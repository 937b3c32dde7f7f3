package output

import (
	_ "embed" // for the names of types
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

const fricasKeywords = `add and break by case catch default define do else exquo export finally for free from generate
	goto has if import in inline is isnt iterate leave local macro mod not or pretend quo rem repeat return rule
	then try until where while with yield true false nil NIL`

// fricasCalled has the functions that loading and applying a file calls. A variable of that name would hide them.
const fricasCalled = "cons empty eval operator reverse"

// fricasOperators has the operators that an expression knows by name, and would evaluate.
const fricasOperators = `abs acos acosh acot acoth acsc acsch airyAi airyBi asec asech asin asinh atan atanh besselI besselJ
	besselK besselY Beta binomial box conjugate cos cosh cot coth csc csch digamma dilog erf erfi exp factorial Gamma integral
	li log nthRoot paren permutation pi polygamma polylog product rootOf sec sech sign sin sinh summation tan tanh`

// fricasTypes has the constructors and their abbreviations, which can't be assigned to. A test holds it against the system.
//
//go:embed reserved/fricas.txt
var fricasTypes string

// fricasMostArguments is the most that an operator can be called with, other than as a list.
const fricasMostArguments = 9

func fricasSystem() *system {
	return &system{
		infix: limited(), comment: pair{"-- ", ""}, arguments: roundBrackets, firstLineEnd: " _", lineEnd: " _",
		numbers: numberSyntax{pi: "%pi", zeta: pair{"riemannZeta(", "::Expression(Integer))"}},
		// The underscore escapes the next character. A quote keeps a symbol from being read as a type or a function.
		spell: func(name string, as role) (string, bool) {
			spelling, ok := strings.ReplaceAll(name, "_", "__"), withUnderscores(name) && !listed(fricasKeywords, name)
			if as == symbolRole {
				return "'" + spelling, ok
			}
			ok = ok && (as != familyRole || !listed(fricasOperators, name))
			return spelling, ok && !listed(fricasCalled, name) && !listed(fricasTypes, name)
		},
		integral: func(s *script, family catalog.Family, indices []string) string {
			text := strings.Join(indices, ",")
			if len(indices) > fricasMostArguments {
				text = "[" + text + "]"
			}
			return s.spellHead(family) + s.arguments.around(text)
		},
		coefficient: appendFricasCoefficient, sum: appendFricasSum,
		// Each rule is a statement, since the interpreter would compile a whole list as one expression.
		frame: func(s *script) {
			const field = "Expression(Integer)"
			for _, head := range s.heads() {
				s.preamble += fmt.Sprintf("%s := operator('%[1]s);\n", head)
			}
			list := s.listName()
			s.assignment = statement{"", " := (", ")::" + field + ";"}
			s.rule = statement{list + " := cons(", " = (", ")::" + field + ", " + list + ");"}
			s.ruleList = pair{list + " := empty()$List(Equation(" + field + "));\n", list + " := reverse(" + list + ");\n"}
		},
	}
}

// appendFricasDivisor appends the division by an integer. As a plain number it would make a
// Polynomial(Fraction(Integer)), and converting a long one to an expression overflows the stack.
func appendFricasDivisor(dst []byte, integer divisor) []byte {
	return append(dst, "/("+integer.text+"::Polynomial(Integer))"...)
}

func appendFricasCoefficient(s *script, dst []byte, c amplitude.Coefficient) []byte {
	dst = append(dst, '(')
	if below := s.divisorsOf(c); len(below) == 1 && below[0].isInteger {
		dst = s.appendAbove(dst, c, false)
		dst = appendFricasDivisor(dst, below[0])
		return append(dst, ')')
	}
	dst = s.appendCoefficient(dst, c)
	return append(dst, ')')
}

// fricasMostFractions is the most terms that FriCAS is left to bring over one denominator. It takes a gcd in all
// the variables at each addition, and on an amplitude of a hundred terms that runs it out of memory.
const fricasMostFractions = 16

// appendFricasSum appends a long sum as a sum of polynomials over their least common denominator.
func appendFricasSum(s *script, dst []byte, terms []amplitude.ResultTerm) []byte {
	if len(terms) <= fricasMostFractions {
		return s.appendTerms(dst, terms, appendFricasCoefficient)
	}
	var common []divisor
	positions := map[string]int{}
	for _, term := range terms {
		for _, factor := range s.divisorsOf(term.Coefficient) {
			if i, known := positions[factor.text]; known {
				common[i].power = max(common[i].power, factor.power)
			} else if !factor.isInteger {
				positions[factor.text] = len(common)
				common = append(common, factor)
			}
		}
	}
	overCommon := func(s *script, dst []byte, c amplitude.Coefficient) []byte {
		dst = s.appendAbove(append(dst, '('), c, false)
		missing := slices.Clone(common)
		for _, factor := range s.divisorsOf(c) {
			if factor.isInteger {
				dst = appendFricasDivisor(dst, factor)
			} else {
				missing[positions[factor.text]].power -= factor.power
			}
		}
		missing = slices.DeleteFunc(missing, func(factor divisor) bool { return factor.power == 0 })
		dst = s.appendDivisors(appendIf(dst, len(missing) > 0, ")*("), missing)
		return append(dst, ')')
	}
	// A scale is no polynomial, so each one multiplies the sum of its terms.
	dst = append(dst, '(')
	for i, group := range byScale(terms) {
		dst = appendIf(dst, i > 0, s.lineEnd+"\n  + ")
		dst = append(dst, '(')
		dst = s.appendTerms(dst, group.terms, overCommon)
		dst = append(dst, ')')
		dst = s.appendScale(dst, group.scale)
	}
	dst = appendIf(dst, len(common) > 0, ")/(")
	dst = s.appendDivisors(dst, common)
	return append(dst, ')')
}

// A scaleGroup is some terms, and the scale that was taken out of them.
type scaleGroup struct {
	scale feynman.Scale
	terms []amplitude.ResultTerm
}

func byScale(terms []amplitude.ResultTerm) (groups []scaleGroup) {
	places := map[string]int{}
	for _, term := range terms {
		key := fmt.Sprint([]feynman.ScalePower(term.Factor.Scale))
		i, known := places[key]
		if !known {
			i = len(groups)
			places[key] = i
			groups = append(groups, scaleGroup{scale: term.Factor.Scale})
		}
		term.Factor = &amplitude.Factor{Symbols: term.Factor.Symbols}
		groups[i].terms = append(groups[i].terms, term)
	}
	return groups
}
