package momenta

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
)

// A frame turns a family's polynomials into terms of lines.
type frame struct {
	*Kinematics
	loops        []string
	externals    []string
	isFreeSymbol func(name string) bool
	isOpen       bool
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
	vectors := slices.Concat(f.loops, f.Vectors)
	for _, t := range value {
		if unusable := f.whyUnusable(t, vectors); unusable != "" {
			return nil, unusable
		}
	}
	done := map[string]bool{}
	for _, t := range value {
		product, _ := t.split(vectors)
		if done[product.String()] {
			continue
		}
		coefficient := value.Coefficient(vectors, Polynomial{{names: product}})
		if !slices.ContainsFunc(coefficient, func(t monomial) bool { return !t.isSimple(nil) }) {
			terms = append(terms, f.term(t, vectors))
			continue
		}
		done[product.String()] = true
		terms = append(terms, f.compound(coefficient.Function(), product)...)
	}
	return terms, ""
}

// isSimple reports whether a term has at most one symbol beside some vectors, and no bracket.
func (t monomial) isSimple(vectors []string) bool {
	_, symbols := t.split(vectors)
	return len(symbols) == 0 || len(symbols) == 1 && !isBracket(symbols[0])
}

func (f frame) whyUnusable(t monomial, vectors []string) string {
	product, symbols := t.split(vectors)
	switch degree := t.degree(vectors); {
	case degree < 0 || degree > 2:
		return "is not linear in the scalar products"
	case len(product) > 0 && t.degree(f.loops) == 0:
		return fmt.Sprintf("has the scalar product %v, for which %s has no rule", product, f.Source)
	case !f.isOpen && !t.isSimple(vectors):
		return custom.NotScaledOut
	}
	for _, name := range (Polynomial{{names: symbols}}).Names() {
		if !f.isFreeSymbol(name) {
			return fmt.Sprintf("depends on %s, a name that means something else in results; rename it", name)
		}
	}
	return ""
}

// compound returns the terms of any function of the invariants times a scalar product.
func (f frame) compound(function rational.Number, product amplitude.Monomial) (terms []custom.Monomial) {
	vectors := slices.Concat(f.loops, f.Vectors)
	unit := monomial{big.NewRat(1, 1), product}
	for _, t := range FromFunction(function) {
		if !t.isSimple(nil) {
			whole := f.term(unit, vectors)
			whole.Function = function
			return []custom.Monomial{whole}
		}
		terms = append(terms, f.term(t.times(unit), vectors))
	}
	return terms
}

// term converts one that is simple.
func (f frame) term(t monomial, vectors []string) (converted custom.Monomial) {
	product, symbols := t.split(vectors)
	if len(symbols) == 1 {
		converted.Symbol, converted.Power = symbols[0].Symbol, symbols[0].Power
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
	return converted
}
