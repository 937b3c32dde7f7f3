package multivariate

import (
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
)

// Most factors are linear, or hold one variable, and have small coefficients. Those show on the axes, and take no
// further samples. A wrong guess is irreducible too, and the results that rest on it fail their check.

// findFactors adds to the known factors until they explain the common denominator on every axis.
func (s *survey) findFactors(ctx context.Context) error {
	steps := []func(rests []modular) error{
		func(rests []modular) error { s.guessLinear(rests); return nil },
		func(rests []modular) error { s.guessUnivariate(rests); return nil },
		func([]modular) error { return s.interpolateFactors(ctx) },
		func([]modular) error { return errUnlucky },
	}
	for _, step := range steps {
		s.known = s.Factors.in(s.chart)
		rests := make([]modular, len(s.axes))
		for i, axis := range s.axes {
			rests[i] = s.unexplained(axis.common, axis.line)
		}
		if !slices.ContainsFunc(rests, func(rest modular) bool { return rest.degree() > 0 }) {
			break
		}
		if err := step(rests); err != nil {
			return err
		}
	}
	return nil
}

// guessLinear matches the roots on the axes. If g = c + Σ cᵥ·xᵥ, its root on the axis of xᵥ lies at −g(base)/cᵥ from
// the base. So the roots of one factor are those whose distances have small ratios.
func (s *survey) guessLinear(rests []modular) {
	lifter := newSmallLifter(s.margin(), s.Field)
	inverses := make([][]ff.Element, len(rests)) // of the distances that no factor has taken
	for i, rest := range rests {
		for _, root := range s.roots(rest, s.random) {
			inverses[i] = append(inverses[i], s.Inv(s.Sub(root, s.base[s.free[i]])))
		}
	}
	for first := range inverses {
		for _, inverse := range inverses[first] {
			distance := s.Inv(inverse)
			constant := s.Neg(s.Add(distance, s.base[s.free[first]]))
			exponents, residues := one(s.Variables), []ff.Element{0}
			for i := first + 1; i < len(inverses); i++ {
				j := slices.IndexFunc(inverses[i], func(other ff.Element) bool {
					return lifter.lift([]ff.Element{s.Mul(distance, other), 1}) != nil
				})
				if j < 0 {
					continue
				}
				slope := s.Mul(distance, inverses[i][j])
				inverses[i] = slices.Delete(inverses[i], j, j+1)
				constant = s.Sub(constant, s.Mul(slope, s.base[s.free[i]]))
				exponents.add(s.symbols[s.free[i]].exponents)
				residues = append(residues, slope)
			}
			residues[0] = constant
			exponents.add(s.symbols[s.free[first]].exponents)
			if coefficients := lifter.lift(append(residues, 1)); coefficients != nil {
				terms := slices.DeleteFunc(termsOf(coefficients, exponents), func(t Term) bool { return t.Coefficient.Sign() == 0 })
				s.Factors.add(s.restored(terms))
			}
		}
	}
}

// guessUnivariate takes what has small coefficients on an axis for a polynomial in that variable alone.
func (s *survey) guessUnivariate(rests []modular) {
	lifter := newSmallLifter(s.margin(), s.Field)
	for i, rest := range rests {
		for _, part := range s.byMultiplicity(s.radical(rest), rest) {
			_, factors := poly.Factor(lifter.lift(part))
			for _, factor := range factors {
				s.Factors.add(s.restored(inVariable(s.Variables, s.free[i], factor.Poly...)))
			}
		}
	}
}

// smallLifter lifts fractions that no witness will check, and so believes only those with bits to spare.
type smallLifter struct {
	*wide.Lifter
	margin
}

// A margin is a number of bits to spare. The slim one is enough for numbers at random, but 2⁶³ is small modulo each of
// the primes. Only a whole prime to spare rules that out.
type margin int

const (
	slim  margin = 20
	ample        = slim + primeBits
)

func newSmallLifter(m margin, fields ...ff.Field) smallLifter {
	return smallLifter{wide.NewBasis(fields).NewLifter(), m}
}

// margin returns the slim margin, unless it may have misled an earlier survey.
func (s *survey) margin() margin {
	if slices.ContainsFunc(s.targets, func(t *target) bool { return s.histories[t.index].misfits > 0 }) {
		return ample
	}
	return slim
}

// lift takes fractions modulo each prime, of which the last is 1. It returns their least multiple in integers, or nil.
func (l smallLifter) lift(residues ...[]ff.Element) []*big.Int {
	words, outcome := l.Lift(residues)
	if outcome != wide.Lifted {
		return nil
	}
	row := wide.NewRow(words, len(residues))
	if row.MaxBitLen()+row.At(row.Len()-1).BitLen()+int(l.margin) > l.BitLen() {
		return nil
	}
	integers := make([]*big.Int, row.Len())
	for i := range integers {
		integers[i] = row.At(i).Big()
	}
	return integers
}
