package series

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// A logarithm is split into those of primes and of single symbols, so that equal sums of logarithms cancel.
// Every argument is taken to be positive. That gives a sign to each symbol that is the only odd power in one of them.

// A logSplitter splits the logarithms in one expansion.
type logSplitter struct {
	expander
	signs map[string]int
	split map[string]expansion // by the text of a logarithm
}

// splitLogarithms returns an expansion with its logarithms split.
func (r Request) splitLogarithms(x expansion) (expansion, error) {
	s := logSplitter{expander: expander{length: 1}, signs: map[string]int{}, split: map[string]expansion{}}
	var logarithms []amplitude.SymbolPower
	for _, m := range slices.Concat(x...) {
		for _, p := range m.symbols {
			if _, isSeen := s.split[p.Symbol]; !isSeen && isLogarithm(p) {
				s.split[p.Symbol] = nil
				logarithms = append(logarithms, p)
			}
		}
	}
	arguments := make([]sum, len(logarithms))
	for i, p := range logarithms {
		arguments[i] = s.expand(p.Node.Parts[0])[0]
		s.noteSigns(arguments[i], r.isPositive)
	}
	for i, p := range logarithms {
		s.split[p.Symbol] = expansion{s.logarithm(arguments[i])}
	}
	result := make(expansion, len(x))
	for n, coefficient := range x {
		var terms []multiple
		for _, m := range coefficient {
			terms = append(terms, s.substitute(m)...)
		}
		result[n] = collected(terms)
	}
	return result, s.err
}

func isLogarithm(p amplitude.SymbolPower) bool {
	return p.Node != nil && p.Node.Function() == amplitude.LogFunction && !p.Node.Ordered && p.Power > 0
}

// isPositive reports whether a symbol is π or a renormalization scale.
func (r Request) isPositive(symbol string) bool {
	return amplitude.IsPi(symbol) && !r.isPlain(symbol) || !r.PlainSymbols && slices.Contains(renormalizationScales, symbol)
}

func (s *logSplitter) noteSigns(argument sum, isPositive func(symbol string) bool) {
	if len(argument) != 1 {
		return
	}
	var odd []string
	for _, p := range argument[0].symbols {
		if isPositive(p.Symbol) {
			s.signs[p.Symbol] = 1
		} else if p.Power%2 != 0 {
			odd = append(odd, p.Symbol)
		}
	}
	if len(odd) == 1 && s.signs[odd[0]] == 0 {
		s.signs[odd[0]] = argument[0].number.Sign()
	}
}

func (s *logSplitter) substitute(m multiple) sum {
	product := expansion{{{m.number, slices.DeleteFunc(slices.Clone(m.symbols), isLogarithm)}}}
	for _, p := range m.symbols {
		if isLogarithm(p) {
			product = s.multiply(product, s.power(s.split[p.Symbol], p.Power))
		}
	}
	return product[0]
}

func (s *logSplitter) logarithm(argument sum) sum {
	if len(argument) == 0 {
		return s.fail(errSingular)[0]
	}
	var size rational.Number
	for _, m := range argument {
		size = rational.GCD(size, rational.FromRat(m.number))
	}
	rest := make(sum, len(argument))
	for i, m := range argument {
		rest[i] = multiple{new(big.Rat).Quo(m.number, size.Rat()), m.symbols}
	}
	terms := slices.Concat(logOfInteger(size.Rat().Num(), 1), logOfInteger(size.Rat().Denom(), -1))
	if len(rest) > 1 {
		slices.SortFunc(rest, func(a, b multiple) int {
			return amplitude.Factor{Symbols: a.symbols}.Compare(amplitude.Factor{Symbols: b.symbols})
		})
		return collected(append(terms, timesLog(1, rest)))
	}
	return collected(append(terms, s.logOfMonomial(rest[0].number.Sign(), rest[0].symbols)...))
}

func logOfInteger(n *big.Int, times int) (terms []multiple) {
	for _, prime := range integer.Factors(n) {
		terms = append(terms, timesLog(times, sum{{number: new(big.Rat).SetInt(prime)}}))
	}
	return terms
}

// logOfMonomial returns log(sign·symbols). Symbols whose signs are not settled stay together.
func (s *logSplitter) logOfMonomial(sign int, symbols amplitude.Monomial) (terms []multiple) {
	whole := sum{{big.NewRat(int64(sign), 1), symbols}}
	// take adds the logarithm of a power of a symbol, as a multiple of that of sign·symbol^step.
	take := func(p amplitude.SymbolPower, sign, step int) {
		times := p.Power / step
		p.Power = step
		terms = append(terms, timesLog(times, sum{{big.NewRat(int64(sign), 1), amplitude.Monomial{p}}}))
	}
	var unsettled amplitude.Monomial
	for _, p := range symbols {
		if own := s.signs[p.Symbol]; own == 0 {
			unsettled = append(unsettled, p)
		} else if take(p, own, 1); p.Power%2 != 0 {
			sign *= own
		}
	}
	var rest amplitude.Monomial
	for _, p := range unsettled {
		switch {
		case p.Power%2 == 0 && sign > 0:
			take(p, 1, 2)
		case p.Power%4 != 0 && p.Power%2 == 0 && len(unsettled) == 1: // −p², for a vector p
			take(p, -1, 2)
			sign = 1
		default:
			rest = append(rest, p)
		}
	}
	if sign < 0 && len(rest) == 0 && len(symbols) > 0 {
		// The signs contradict each other. Split off, log(−1) would get the wrong side of its cut from most programs.
		return []multiple{timesLog(1, whole)}
	}
	if sign < 0 || len(rest) > 0 {
		terms = append(terms, timesLog(1, sum{{big.NewRat(int64(sign), 1), rest}}))
	}
	return terms
}

func timesLog(times int, argument sum) multiple {
	return multiple{big.NewRat(int64(times), 1), amplitude.Monomial{amplitude.Carried(amplitude.NewCall("log", false, argument.node()), 1)}}
}
