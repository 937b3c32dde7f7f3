package series

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// A group is the terms of a result that multiply one factor, and one master that stays a symbol.
type group struct {
	factor   *amplitude.Factor
	symbolic feynman.Master
	terms    []numeric.Term
	weights  []weight // one for each term
}

func (g group) isOpen() bool { return slices.ContainsFunc(g.weights, weight.isOpen) }

// groups splits terms by what stays of their factors, in order. The rest of each factor moves into the terms.
// The groups hold through the order that is returned: the request's, unless a master is known only by a shorter series.
func (c *calculator) groups(terms []amplitude.ResultTerm) (list []group, order int, err error) {
	order = c.Order
	for _, reduced := range terms {
		t := c.withMasslessValues(reduced)
		inD, open := t.Coefficient.Apart()
		f, err := c.split(t.Factor)
		if err != nil {
			return nil, 0, err
		}
		f.numbers.Gammas = append(f.numbers.Gammas, t.gammas...)
		known, symbolic := split(c.basis.ruleSet, t.Master)
		whole := numeric.Term{Master: known, Coefficient: inD, Prefactor: f.numbers, Scales: f.scales}
		length := 1
		if len(f.expanded) > 0 {
			length = c.Order - c.lowestPower(whole) - lowestOpenPower(open) + 1
		}
		if t.series != nil {
			order = min(order, c.lowestPower(whole)+lowestOpenPower(open)+len(t.series)-1)
		}
		coefficients, err := f.series(length)
		if err != nil {
			return nil, 0, err
		}
		for power, coefficient := range coefficients {
			for _, m := range coefficient {
				term := whole
				m = c.takeConstants(m, &term.Prefactor)
				key := group{factor: c.keptFactor(m.symbols, f.rest.Scale, &term.Prefactor), symbolic: symbolic}
				invariants, number := c.takeInvariants(key.factor)
				number.Mul(number, m.number)
				for _, p := range t.pieces() {
					piece := term
					piece.Prefactor.Constants = term.Prefactor.Constants.Times(p.Monomial)
					piece.Coefficient, err = amplitude.TimesEps(term.Coefficient, new(big.Rat).Mul(number, p.Coefficient), power+p.power)
					if err != nil {
						return nil, 0, err
					}
					list = addToGroup(list, key, piece, weight{open, invariants})
				}
			}
		}
	}
	return list, order, nil
}

func (c *calculator) lowestPower(t numeric.Term) int {
	return c.basis.master(t).rational.timesFunction(t.Coefficient).low
}

// lowestOpenPower returns the power of ε at which an open coefficient starts, or 0 for none.
func lowestOpenPower(open *amplitude.OpenFunction) int {
	if open == nil {
		return 0
	}
	return fractions.LowestPower(open, big.NewRat(4, 1))
}

// keptFactor returns the factor of a group. It takes from numbers the power of π that an exact number cannot hold.
func (c *calculator) keptFactor(symbols amplitude.Monomial, scale feynman.Scale, numbers *numeric.Prefactor) *amplitude.Factor {
	factor := &amplitude.Factor{Symbols: symbols, Scale: scale}
	if pi := &numbers.Pi; !c.hasDecimals() && (pi.Whole%2 != 0 || max(pi.Whole, -pi.Whole) > maxConstantPower) {
		kept := keptPowerOfPi(pi.Whole)
		factor.Symbols = factor.Symbols.Times(powerOfPi(kept))
		pi.Whole -= kept
	}
	return factor
}

// keptPowerOfPi returns how much of πⁿ stays a factor: exact numbers hold only even powers, and no huge ones.
func keptPowerOfPi(n int) int {
	if max(n, -n) > maxConstantPower {
		return n
	}
	return n & 1
}

func powerOfPi(n int) amplitude.Monomial {
	return amplitude.Monomial{{Symbol: zeta.PiSquared.Name(), Power: 1}}.Power(n)
}

func addToGroup(list []group, key group, term numeric.Term, w weight) []group {
	i, found := slices.BinarySearchFunc(list, key, group.compare)
	if !found {
		list = slices.Insert(list, i, key)
	}
	list[i].terms = append(list[i].terms, term)
	list[i].weights = append(list[i].weights, w)
	return list
}

func (g group) compare(other group) int {
	return cmp.Or(g.factor.Compare(*other.factor), g.symbolic.Compare(other.symbolic))
}

// subject starts a sentence about what the group has.
func (g group) subject() string {
	factor := strings.Trim(g.factor.Symbols.String()+"*"+g.factor.Scale.Format(dim.D), "*")
	if !g.symbolic.IsOne() {
		factor = strings.TrimPrefix(factor+"*"+g.symbolic.String(), "*")
	}
	if factor == "" {
		return "there is"
	}
	return "the coefficient of " + factor + " has"
}
