package output

import (
	"maps"
	"math"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// appendFormOpen is appendFormCoefficient for a function of several variables.
func appendFormOpen(s *script, dst []byte, f *amplitude.OpenFunction) []byte {
	dst = appendFormOpenNumerator(s, dst, f)
	if content := f.Content(); content.Len() > 0 {
		dst = s.appendMagnitude(append(dst, '/'), content.At(0))
	}
	den := "*" + s.names.own("den") + "("
	for _, p := range f.Powers() {
		dst = append(dst, den...)
		dst = append(dst, s.spellDivisor(f, p.Factor)...)
		dst = s.appendExponent(append(dst, ')'), p.Exponent)
	}
	return dst
}

func appendFormOpenNumerator(s *script, dst []byte, f *amplitude.OpenFunction) []byte {
	p, num := f.Numerator(), s.names.own("num")+"("
	step := max(1, wordsPerNum/openTermWords(p.Variables(), digitsOf(p)))
	if p.Terms() <= step {
		if p.Terms() == 1 && p.TotalDegree() == 0 {
			num = "("
		}
		dst = s.appendOpenNumerator(append(dst, num...), f, true)
		return append(dst, ')')
	}
	n, variables := factorNumerator(p), s.variablesOf(nil, f)
	if n.sharesOnlySign() {
		n.number = 1
	} else {
		dst = s.appendShared(append(dst, num...), &n, variables)
		dst = append(dst, ")*"...)
	}
	dst = append(dst, '(')
	for from := 0; from < n.rest.Terms(); from += step {
		dst = appendIf(dst, from > 0, "\n      + ")
		dst = s.appendRestTerms(append(dst, num...), &n, from, min(from+step, n.rest.Terms()), variables)
		dst = append(dst, ')')
	}
	return append(dst, ')')
}

// openTermWords is termWords for a term in several variables, each of which takes a word for its name and its power.
func openTermWords(variables int, digits float64) int {
	return termWords(int(digits)+1) + 2*(variables-1)
}

// digitsOf bounds the decimal logarithm of the coefficients.
func digitsOf(p multivariate.Polynomial) float64 {
	_, coefficients := p.Packed()
	return float64(coefficients.MaxBitLen()) * math.Log10(2)
}

// A growth is what one power of a factor adds to a product that is multiplied out.
type growth struct {
	digits float64
	// spreads has the highest power of each free variable less its lowest, and degree their highest total power.
	spreads []int
	degree  int
}

// mostExpandedWords bounds the size of any of some functions, with its denominator multiplied out.
func mostExpandedWords(functions []*amplitude.OpenFunction) (most int) {
	if len(functions) == 0 {
		return 0
	}
	growths := map[*multivariate.Polynomial]growth{}
	for _, f := range functions {
		for _, p := range f.Powers() {
			growths[p.Factor] = growth{}
		}
	}
	variables := functions[0].Numerator().Variables()
	free := freeVariables(slices.Collect(maps.Keys(growths)), variables)
	for factor := range growths {
		growths[factor] = growthOf(*factor, free)
	}
	spreads := make([]int, len(free))
	for _, f := range functions {
		clear(spreads)
		digits, degree := float64(f.Content().MaxBitLen())*math.Log10(2), 0
		for _, p := range f.Powers() {
			g := growths[p.Factor]
			digits += float64(p.Exponent) * g.digits
			degree += p.Exponent * g.degree
			for v, spread := range g.spreads {
				spreads[v] += p.Exponent * spread
			}
		}
		// The monomials lie in a box, and in a simplex.
		box, simplex := 1.0, 1.0
		for v, spread := range spreads {
			box *= float64(spread + 1)
			simplex *= float64(degree+v+1) / float64(v+1)
		}
		above := f.Numerator().Terms() * openTermWords(variables, digitsOf(f.Numerator()))
		most = max(most, above+int(min(box, simplex, math.MaxInt32))*openTermWords(variables, digits))
	}
	return most
}

// freeVariables returns variables whose powers fix those of the rest, in any product of the factors.
// As the factors have a mass dimension, that is mostly all but one.
func freeVariables(factors []*multivariate.Polynomial, variables int) (free []int) {
	columns := make([]rational.Vector, variables)
	for _, p := range factors {
		for i := 1; i < p.Terms(); i++ {
			for v := range columns {
				columns[v] = append(columns[v], rational.Int(int64(p.Exponent(i, v)-p.Exponent(0, v))))
			}
		}
	}
	span := rational.NewSpan(len(columns[0]))
	for v, column := range columns {
		if span.Add(column) {
			free = append(free, v)
		}
	}
	return free
}

func growthOf(p multivariate.Polynomial, free []int) growth {
	if p.Terms() == 1 {
		return growth{}
	}
	g := growth{digits: digitsOf(p) + math.Log10(float64(p.Terms()))}
	totals := make([]int, p.Terms())
	for _, v := range free {
		lowest := p.Degree(v)
		for i := range totals {
			lowest = min(lowest, p.Exponent(i, v))
			totals[i] += p.Exponent(i, v)
		}
		g.spreads = append(g.spreads, p.Degree(v)-lowest)
	}
	g.degree = slices.Max(totals)
	return g
}
