package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// A coefficient with open invariants is expanded in d first, exactly. That makes a group a sum of parts, each a function
// of the invariants times terms in d alone, which are treated like those of any other job. Exact numbers are then
// collected by their constants, so that each product of zeta values gets one function. Decimals cannot be collected. For
// them the functions are made linearly independent, so that whatever cancels does so within one part.

// A weight is what a term has beside its function of d: an open coefficient, unless that is nil, and powers of invariants.
type weight struct {
	open     *amplitude.OpenFunction
	monomial amplitude.Monomial
}

func (w weight) isOpen() bool { return w.open != nil || len(w.monomial) > 0 }

// A part is a function of the invariants times some terms.
type part struct {
	function fractions.Fraction
	terms    []numeric.Term
}

// takeInvariants moves the integer powers of invariants out of a factor, and returns them with the number that the bases
// of scales give. What stays of a scale is 1 at ε = 0 or, for a value, at d = 0.
func (c *calculator) takeInvariants(factor *amplitude.Factor) (taken amplitude.Monomial, number *big.Rat) {
	const largestPower = 1000 // Beyond it a power stays in the factor, to keep the polynomials small.
	isTaken := func(symbol string, power int) bool { return c.field.Has(symbol) && max(power, -power) <= largestPower }
	whole := rational.Int(1)
	var symbols amplitude.Monomial
	for _, p := range factor.Symbols {
		if p.Node == nil && isTaken(p.Symbol, p.Power) {
			taken = append(taken, p)
		} else {
			symbols = append(symbols, p)
		}
	}
	factor.Symbols = symbols
	for _, p := range factor.Scale {
		n := p.Exponent.Whole
		if atCenter, isWhole := wholeAt(p.Exponent, c.Center()); isWhole && c.D == nil {
			n = atCenter
		}
		if isTaken(p.Base.Symbol, n*p.Base.Power) {
			taken = taken.Times(amplitude.Monomial{{Symbol: p.Base.Symbol, Power: p.Base.Power}}.Power(n))
			whole = whole.Mul(rational.New(p.Base.Numerator, p.Base.Denominator).Pow(n))
			factor.Scale = factor.Scale.Times(feynman.Scale{{Base: p.Base, Exponent: dim.Exponent{Whole: -n}}})
		}
	}
	return taken, whole.Rat()
}

// partsOf splits a group as far as the request needs. The terms without invariants come first, if there are any.
func (c *calculator) partsOf(ctx context.Context, g group) (parts []part, err error) {
	plain := part{function: fractions.One()}
	for i, term := range g.terms {
		w := g.weights[i]
		if !w.isOpen() {
			plain.terms = append(plain.terms, term)
			continue
		}
		low, functions := 0, []fractions.Fraction{fractions.One()}
		if w.open != nil {
			if low, functions, err = c.laurent(ctx, w.open, term); err != nil {
				return nil, err
			}
		}
		for k, function := range functions {
			if !function.IsZero() {
				power := term
				power.Coefficient = amplitude.TimesPower(term.Coefficient, c.distance(), low+k)
				power.Low += low + k
				parts = append(parts, part{c.field.Times(function, w.monomial), []numeric.Term{power}})
			}
		}
	}
	if len(plain.terms) > 0 {
		parts = slices.Insert(parts, 0, plain)
	}
	return parts, nil
}

// laurent expands an open coefficient through the last power that the poles of its term bring within the request.
func (c *calculator) laurent(ctx context.Context, open *amplitude.OpenFunction, term numeric.Term) (low int, _ []fractions.Fraction, _ error) {
	last := 0
	if c.D == nil || len(term.Series) > 0 {
		last = c.Order - c.lowestPower(term)
	} else if !isRational(term) {
		_, err := c.numbers.Eval(ctx, []numeric.Term{term}, c.D, 1)
		if pole, ok := errors.AsType[*numeric.PoleError](err); ok {
			last = pole.Order
		} else if err != nil {
			return 0, nil, err
		}
	}
	if last > maxDepth {
		return 0, nil, fmt.Errorf("with open invariants a series has at most %d terms; give them values with --set", maxDepth)
	}
	return c.field.Laurent(ctx, open, c.Center(), last)
}

// isRational reports whether a term is its coefficient alone.
func isRational(t numeric.Term) bool {
	p := t.Prefactor
	return t.Master.IsOne() && len(t.Scales)+len(t.Series)+len(p.Gammas) == 0 && p.Euler == 0 && p.Pi == dim.Exponent{} && p.Constants == zeta.Monomial{}
}

// independent rewrites parts with functions that are linearly independent, and have no number as a factor.
func independent(parts []part) []part {
	functions, numbers := make([]fractions.Fraction, len(parts)), make([]*big.Rat, len(parts))
	for i, p := range parts {
		numbers[i], functions[i] = p.function.Primitive()
	}
	positions, weights := fractions.Basis(functions)
	basis := make([]part, len(positions))
	for j, position := range positions {
		basis[j].function = functions[position]
	}
	for i, p := range parts {
		for j, weight := range weights[i] {
			for _, term := range p.terms {
				if weight.Sign() != 0 {
					term.Coefficient, _ = amplitude.TimesEps(term.Coefficient, new(big.Rat).Mul(weight, numbers[i]), 0) // No denominator is 0.
					basis[j].terms = append(basis[j].terms, term)
				}
			}
		}
	}
	return basis
}

// with returns a group that has the terms of a part.
func (g group) with(p part) group {
	return group{factor: g.factor, symbolic: g.symbolic, terms: p.terms}
}

// openTerms returns the series of a group with invariants, and the order through which that is known.
func (p *pass) openTerms(ctx context.Context, g group) (terms []Term, order int, err error) {
	parts, err := p.partsOf(ctx, g)
	if err != nil {
		return nil, 0, err
	}
	exactOrder := min(p.order, MaxExactOrder)
	var sums exactSums
	for _, part := range parts {
		own, known, err := p.exactTerms(ctx, g.with(part))
		if err != nil {
			return nil, 0, err
		}
		exactOrder = min(exactOrder, known)
		sums.add(own, part.function)
	}
	terms = sums.terms(p.field, exactOrder)
	if p.Digits == 0 {
		return terms, exactOrder, nil
	}
	if err := p.addValues(ctx, terms); err != nil || exactOrder == p.order {
		return terms, exactOrder, err
	}
	order = p.order
	for _, part := range independent(parts) {
		later, known, err := p.termsBeyond(ctx, g.with(part), exactOrder)
		if err != nil {
			return nil, 0, err
		}
		terms, order = append(terms, p.times(later, part.function)...), min(order, known)
	}
	return terms, order, nil
}

// times gives terms a function that has no number as a factor.
func (c *calculator) times(terms []Term, function fractions.Fraction) []Term {
	if coefficient := c.field.Coefficient(function); !coefficient.IsOne() {
		for i := range terms {
			terms[i].Rational = coefficient
		}
	}
	return terms
}

// openValue returns the value of a group with invariants. It is exact if that is a rational function.
func (p *pass) openValue(ctx context.Context, g group) (terms []Term, err error) {
	parts, err := p.partsOf(ctx, g)
	if err != nil {
		return nil, err
	}
	var sums exactSums
	isExact := !slices.ContainsFunc(g.terms, func(t numeric.Term) bool { return !isRational(t) })
	for _, part := range independent(parts) {
		if number, ok := p.rationalValue(part.terms); ok && isExact {
			sums.add([]Term{{Factor: g.factor, Master: g.symbolic, Exact: zeta.Sum(zeta.Term{Coefficient: number})}}, part.function)
			continue
		}
		value, err := p.value(ctx, g.with(part))
		if err != nil {
			return nil, err
		}
		if value.Value != "0" {
			terms = append(terms, p.times([]Term{value}, part.function)...)
		}
	}
	exact := sums.terms(p.field, 0)
	if len(terms)+len(exact) == 0 {
		return []Term{{Factor: g.factor, Master: g.symbolic, Value: "0"}}, nil
	}
	err = p.addValues(ctx, exact)
	return append(terms, exact...), err
}

// rationalValue returns the sum of some terms' coefficients at the request's d, or false if that is a pole.
func (c *calculator) rationalValue(terms []numeric.Term) (*big.Rat, bool) {
	sum := terms[0].Coefficient
	for _, term := range terms[1:] {
		sum, _ = amplitude.AddCoefficients(sum, term.Coefficient) // No denominator is 0.
	}
	return sum.At(c.D)
}

// exactSums collects exact terms times functions of the invariants, by their power and factor, in the order of arrival.
type exactSums []exactSum

// An exactSum is a term without its number, and what multiplies each product of constants in it.
type exactSum struct {
	Term
	numbers   map[zeta.Monomial][]*big.Rat
	functions map[zeta.Monomial][]fractions.Fraction
}

func (s *exactSums) add(terms []Term, function fractions.Fraction) {
	for _, term := range terms {
		i := slices.IndexFunc(*s, func(sum exactSum) bool { return sum.Power == term.Power && sum.Factor.Compare(*term.Factor) == 0 })
		if i < 0 {
			i = len(*s)
			*s = append(*s, exactSum{term, map[zeta.Monomial][]*big.Rat{}, map[zeta.Monomial][]fractions.Fraction{}})
		}
		sum := &(*s)[i]
		for _, t := range term.Exact {
			sum.numbers[t.Monomial] = append(sum.numbers[t.Monomial], t.Coefficient)
			sum.functions[t.Monomial] = append(sum.functions[t.Monomial], function)
		}
	}
}

// terms returns the sums through an order. Each gives a term for all that is free of invariants, and then one for each
// other product of constants.
func (s exactSums) terms(field *fractions.Field, order int) (terms []Term) {
	for _, sum := range s {
		if sum.Power > order {
			continue
		}
		var all, constant []zeta.Term
		for monomial := range sum.numbers {
			all = append(all, zeta.Term{Coefficient: big.NewRat(1, 1), Monomial: monomial})
		}
		var open []Term
		for _, t := range zeta.Sum(all...) {
			coefficient := field.Coefficient(fractions.Sum(sum.numbers[t.Monomial], sum.functions[t.Monomial]))
			if number, ok := coefficient.InD(); ok {
				t.Coefficient, _ = number.At(new(big.Rat))
				constant = append(constant, t)
				continue
			}
			term := sum.Term
			term.Exact, term.Rational = zeta.Polynomial{t}, coefficient
			open = append(open, term)
		}
		if sum.Exact = zeta.Sum(constant...); len(sum.Exact) > 0 {
			terms = append(terms, sum.Term)
		}
		terms = append(terms, open...)
	}
	return terms
}
