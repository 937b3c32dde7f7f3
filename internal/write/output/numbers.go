package output

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// A numberSyntax is how a system writes the numbers in series and values. A constant that it lacks becomes a symbol.
type numberSyntax struct {
	pi, eulerGamma, zeta53 string
	zeta                   pair // around an odd integer
	// fraction stands around a numerator and a denominator. The default is a slash.
	fraction *statement
	// decimal spells mantissa·10^exponent, where the mantissa has a point. The default is an exact fraction.
	decimal func(s *script, mantissa string, exponent int) string
	// precision, if there is one, is the statement that makes the system keep a number of digits.
	precision func(digits int) string
	// remainder, if there is one, stands around the power of ε that ends a series. A comment states it in any case.
	remainder pair
}

// leastPrecision keeps a file with few digits from lowering a system's usual precision.
const leastPrecision = 20

// nameConstants spells the constants that the table uses, and declares those that are symbols.
func (s *script) nameConstants() {
	s.constants = map[zeta.Constant]string{}
	if s.table.Digits > 0 {
		return
	}
	for _, result := range s.table.Results {
		for _, term := range result.Terms {
			for _, t := range term.Exact {
				for c, power := range t.Monomial {
					if power > 0 {
						s.constants[zeta.Constant(c)] = ""
					}
				}
			}
		}
	}
	for _, c := range slices.Sorted(maps.Keys(s.constants)) {
		s.constants[c] = s.builtInConstant(c)
		if s.constants[c] == "" {
			name := s.names.own(strings.NewReplacer("(", "", ")", "").Replace(c.Name()))
			s.spelt[name], _ = s.spell(name, symbolRole)
			s.addSymbol(name, s.spelt[name])
			s.constants[c] = s.spelt[name]
			if c == zeta.Zeta53 {
				s.tableNotes = append(s.tableNotes, name+" is the sum of 1/(m^5*n^3) over m > n > 0.")
			}
		}
	}
}

func (s *script) builtInConstant(c zeta.Constant) string {
	own := s.numbers
	spelling, special := map[zeta.Constant]string{zeta.PiSquared: own.pi, zeta.EulerGamma: own.eulerGamma, zeta.Zeta53: own.zeta53}[c]
	if !special && own.zeta != (pair{}) {
		spelling = own.zeta.around(strconv.Itoa(c.Weight()))
	}
	if function, _, _ := strings.Cut(spelling, "("); s.names.taken[function] {
		return "" // The user's name might hide the system's.
	}
	return s.inModule(spelling)
}

// describeTable states in comments what the numbers are, and where each series ends.
func (s *script) describeTable() {
	t := s.table
	var notes []string
	if t.D != nil {
		notes = append(notes, fmt.Sprintf("Values at d = %s.", t.D.RatString()))
	} else {
		perLoop := [...]string{numeric.ExpGamma: "exp(EulerGamma*eps)", numeric.GammaFunction: "1/Gamma(1 + eps)", numeric.None: "1"}
		around := ""
		if center := otherCenter(t); center != "" {
			around = " around d = " + center
		}
		notes = append(notes, fmt.Sprintf("Series%s up to %s, with the factor %s for each loop.", around, remainder(t.Order), perLoop[t.Normalization]))
	}
	if t.Digits > 0 {
		notes = append(notes, fmt.Sprintf("Numbers are rounded to %d digits.", t.Digits))
	}
	s.tableNotes = slices.Concat(notes, t.Caveats(), s.tableNotes)
	if t.Digits > 0 && s.numbers.precision != nil {
		s.preamble += s.numbers.precision(max(t.Digits, leastPrecision))
	}
	for _, entries := range [][]entry{s.assignments, s.rules} {
		for i, e := range entries {
			if order := t.Results[e.position].Order; order < t.Order {
				entries[i].before += s.remark(fmt.Sprintf("%v is known only up to %s.", e.Name, remainder(order)))
			}
		}
	}
}

// appendSeries appends the terms of a series or of a value, each on a line, the first after the indent.
func (s *script) appendSeries(dst []byte, result *series.Result, indent, plus string) []byte {
	dst = appendIf(append(dst, indent...), len(result.Terms) == 0, s.exact.around("0"))
	dst = s.appendGrouped(dst, 0, len(result.Terms), plus, func(dst []byte, from, to int) []byte {
		for i := from; i < to; i++ {
			dst = s.appendSeriesTerm(appendIf(dst, i > from, plus), &result.Terms[i])
		}
		return dst
	})
	if s.table.D == nil && s.numbers.remainder != (pair{}) {
		rest := plus + s.numbers.remainder.around(strconv.Itoa(result.Order+1))
		dst = append(dst, rest...)
		for _, master := range result.Symbolic {
			dst = append(dst, rest+s.times+s.masters[master]...)
		}
	}
	return dst
}

func (s *script) appendSeriesTerm(dst []byte, term *series.Term) []byte {
	if term.HasNumber() {
		dst = s.appendNumber(dst, term)
	}
	if !term.Rational.IsZero() {
		dst = s.appendOperand(appendIf(dst, term.HasNumber(), s.times), term.Rational, s.coefficient)
	}
	dst = s.appendFactorOfTerm(dst, term.Factor)
	if !term.Master.IsOne() {
		dst = append(dst, s.times+s.masters[term.Master]...)
	}
	if term.Power != 0 {
		dst = append(dst, s.times+s.spellPower(s.in.String(), term.Power)...)
	}
	return dst
}

func (s *script) appendNumber(dst []byte, term *series.Term) []byte {
	dst = append(dst, '(')
	if term.Value != "" {
		dst = append(dst, s.spellDecimal(term.Value)...)
	} else {
		dst = s.appendExact(dst, term.Exact)
	}
	return append(dst, ')')
}

func (s *script) appendExact(dst []byte, p zeta.Polynomial) []byte {
	constant := func(c zeta.Constant, power int) string {
		return string(s.appendExponent([]byte(s.constants[c]), power))
	}
	return s.appendGrouped(dst, 0, len(p), " + ", func(dst []byte, from, to int) []byte {
		for i, t := range p[from:to] {
			if negative := t.Coefficient.Sign() < 0; i == 0 {
				dst = appendIf(dst, negative, "-")
			} else {
				dst = append(dst, ' ', "- +"[t.Coefficient.Sign()+1], ' ')
			}
			size, monomial := s.spellRational(new(big.Rat).Abs(t.Coefficient)), t.Monomial.Spell(s.times, constant)
			if size != s.exact.around("1") || monomial == "" {
				dst = appendIf(append(dst, size...), monomial != "", s.times)
			}
			dst = append(dst, monomial...)
		}
		return dst
	})
}

func (s *script) spellRational(r *big.Rat) string {
	integer := func(n *big.Int) string {
		if text := n.String(); s.longestDecimal == 0 || len(text) <= s.longestDecimal {
			return text
		}
		return fmt.Sprintf("%#x", n)
	}
	numerator := s.exact.around(integer(r.Num()))
	if r.IsInt() {
		return numerator
	}
	bar := cmp.Or(s.numbers.fraction, &statement{between: "/"})
	return bar.open + numerator + bar.between + integer(r.Denom()) + bar.close
}

// spellExponent spells the exponent of a scale, with d put in if the table is at one.
func (s *script) spellExponent(e dim.Exponent) string {
	if s.table != nil && s.table.D != nil {
		return s.spellRational(e.At(s.table.D))
	}
	return s.spellLinear(e)
}

// spellDecimal spells a number such as "-0.1250" or "2e+01".
func (s *script) spellDecimal(value string) string {
	if value == "0" {
		return s.exact.around(value)
	}
	mantissa, power, _ := strings.Cut(value, "e")
	exponent, _ := strconv.Atoi(cmp.Or(power, "0"))
	whole, fraction, _ := strings.Cut(mantissa, ".")
	if s.numbers.decimal != nil {
		return s.numbers.decimal(s, whole+"."+fraction, exponent)
	}
	digits, _ := new(big.Int).SetString(whole+fraction, 10)
	exponent -= len(fraction)
	switch {
	case exponent < 0:
		return fmt.Sprintf("%v/10^%d", digits, -exponent)
	case exponent > 0:
		return fmt.Sprintf("%v*10^%d", digits, exponent)
	}
	return digits.String()
}

// scaled appends a power of ten to a mantissa, unless it is 1.
func scaled(mantissa string, ten pair, exponent int) string {
	if exponent == 0 {
		return mantissa
	}
	return mantissa + ten.around(strconv.Itoa(exponent))
}
