package momenta

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
)

// A frame turns a family's polynomials into terms of lines.
type frame struct {
	*Kinematics
	loops        []string
	externals    []string
	isFreeSymbol func(name string) bool
}

// gram returns the scalar products of the external vectors.
func (f frame) gram() [][]custom.Line {
	gram := make([][]custom.Line, len(f.externals))
	for i, a := range f.externals {
		gram[i] = make([]custom.Line, len(f.externals))
		for j, b := range f.externals {
			entry := &gram[i][j]
			entry.Terms, entry.Unusable = f.terms(Variable(a).Times(Variable(b)).Replaced(f.Vectors, f.Products))
		}
	}
	return gram
}

// terms returns the terms of a line, or else why it is outside the class.
func (f frame) terms(value Polynomial) (terms []custom.Monomial, unusable string) {
	for _, t := range value {
		converted, unusable := f.term(t)
		if unusable != "" {
			return nil, unusable
		}
		terms = append(terms, converted)
	}
	return terms, ""
}

func (f frame) term(t monomial) (converted custom.Monomial, unusable string) {
	vectors := slices.Concat(f.loops, f.Vectors)
	product, symbols := t.split(vectors)
	switch {
	case t.degree(vectors) > 2:
		return converted, "is not linear in the scalar products"
	case len(product) > 0 && t.degree(f.loops) == 0:
		return converted, fmt.Sprintf("has the scalar product %v, for which %s has no rule", product, f.Source)
	case len(symbols) > 1:
		return converted, custom.TwoSymbols(symbols[0].Symbol, symbols[1].Symbol)
	case len(symbols) == 1:
		converted.Symbol, converted.Power = symbols[0].Symbol, symbols[0].Power
		if !f.isFreeSymbol(converted.Symbol) {
			return converted, fmt.Sprintf("depends on %s, a name that means something else in results; rename it", converted.Symbol)
		}
	}
	converted.Coefficient = new(big.Rat).Set(t.coefficient)
	var numbers []int
	for _, factor := range product {
		number := slices.Index(f.loops, factor.Symbol) + 1
		if number == 0 {
			number = custom.External(slices.Index(f.externals, factor.Symbol))
		}
		numbers = append(numbers, slices.Repeat([]int{number}, factor.Power)...)
	}
	if len(numbers) > 0 {
		converted.Left, converted.Right = slices.Min(numbers), slices.Max(numbers)
	}
	return converted, ""
}
