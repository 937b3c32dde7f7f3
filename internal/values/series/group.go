package series

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A group is the terms of a result that multiply one factor, and one master that stays a symbol.
type group struct {
	factor   *amplitude.Factor
	symbolic feynman.Master
	terms    []numeric.Term
	weights  []weight // one for each term
	// isImaginary tells that every term comes from the imaginary part of a master.
	isImaginary bool
}

func (g group) isOpen() bool { return slices.ContainsFunc(g.weights, weight.isOpen) }

// addTerm puts a term into the groups of what stays of its factor, in order. The rest of the factor moves into the term.
func (p *pass) addTerm(t *valuedTerm) error {
	f, whole, open, err := p.prepare(t)
	if err != nil || whole.Coefficient.IsZero() {
		return err
	}
	length := 1
	if len(f.expanded)+len(t.series) > 0 {
		low := p.lowestPower(whole)
		whole.Low = low
		for _, series := range t.series {
			whole.Low -= series.Low()
		}
		low += p.lowestOpenPower(open)
		p.limitOrder(t, low)
		length = p.Order - low + 1
	}
	coefficients, err := p.factorSeries(&f, length)
	if err != nil {
		return err
	}
	for power, coefficient := range coefficients {
		for _, m := range coefficient {
			term := whole
			m = p.takeConstants(m, &term.Prefactor)
			key := group{factor: p.keptFactor(m.symbols, f.rest.Scale, &term.Prefactor), symbolic: t.symbolic, isImaginary: t.isImaginary}
			invariants, number := p.takeInvariants(key.factor)
			term.Coefficient = p.timesEps(term.Coefficient, number.Mul(number, m.number), power)
			term.Low += power
			p.groups = addToGroup(p.groups, key, term, weight{open, invariants})
		}
	}
	return nil
}

// prepare parts a term into its factor, what is a function of d alone, and an open coefficient or nil.
func (c *calculator) prepare(t *valuedTerm) (f splitFactor, whole numeric.Term, open *amplitude.OpenFunction, err error) {
	if f, err = c.split(t.Factor); err != nil {
		return f, whole, nil, err
	}
	inD, open := t.Coefficient.Apart()
	for _, function := range t.functions {
		above, below := amplitude.Fraction(function)
		inD = amplitude.TimesPower(amplitude.TimesPower(inD, above, 1), below, -1)
	}
	f.numbers.Gammas = append(f.numbers.Gammas, t.gammas...)
	f.numbers.Pi.Whole += t.pi
	if c.basis.halvesAreExact {
		f.takeHalves(c.basis.reducibleGammas(t.Master).Times(f.numbers.Gammas, 1), c.Center())
	}
	f.takeRootsOfPi()
	if t.root != nil && c.hasDecimals() {
		f.scales = append(f.scales, numeric.Scale{Base: t.root, HasRoot: true})
	} else if t.root != nil {
		root := amplitude.NewCall("sqrt", false, amplitude.Multiple(t.root.Num()))
		f.rest.Symbols = f.rest.Symbols.Times(amplitude.Monomial{amplitude.Carried(root, 1)})
	}
	whole = numeric.Term{Master: t.Master, Coefficient: inD, Prefactor: f.numbers, Scales: f.scales, Series: t.series}
	whole.Loops = t.loops + f.loops - c.basis.ruleSet.Loops(t.Master)
	return f, whole, open, nil
}

// distance returns b·d − a, where the center is a/b. That is −2bε.
func (r Request) distance() poly.Poly {
	return poly.Poly{new(big.Int).Neg(r.Center().Num()), r.Center().Denom()}
}

// timesEps returns f·number·εⁿ.
func (r Request) timesEps(f reconstruct.Function, number *big.Rat, n int) reconstruct.Function {
	slope := new(big.Int).Mul(r.Center().Denom(), big.NewInt(-2))
	number = new(big.Rat).Quo(number, new(big.Rat).SetInt(slope.Exp(slope, big.NewInt(int64(n)), nil)))
	f, _ = amplitude.TimesEps(amplitude.TimesPower(f, r.distance(), n), number, 0) // No denominator is 0.
	return f
}

// lowestPower returns a power of ε below which a term is 0. About d = 4 it starts there, unless it has computed masters.
func (c *calculator) lowestPower(t numeric.Term) int {
	return c.basis.master(t).rational.timesFunction(t.Coefficient, c.Center()).low
}

// lowestOpenPower returns the power of ε at which an open coefficient starts, or 0 for none.
func (r Request) lowestOpenPower(open *amplitude.OpenFunction) int {
	if open == nil {
		return 0
	}
	return fractions.LowestPower(open, r.Center())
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
	list[i].isImaginary = list[i].isImaginary && key.isImaginary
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
