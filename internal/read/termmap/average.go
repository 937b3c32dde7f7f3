package termmap

import (
	"maps"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/tensor"
	"github.com/grinder-ff/grinder-ff/internal/read/momenta"
)

// An averagePart is a function of d times one term in symbols and scalar products.
type averagePart struct {
	numerator, denominator poly.Poly
	products               momenta.Polynomial
}

// An averageSum multiplies the terms of an average out, and collects them over one denominator.
type averageSum struct {
	denominator poly.Poly
	byNames     map[string]*collectedTerm
	work        int
}

// A collectedTerm has the coefficients of a polynomial in d, from d⁰ up.
type collectedTerm struct {
	names     amplitude.Monomial
	numerator rational.Vector
}

func newAverageSum(terms []tensor.Contraction) *averageSum {
	common := poly.New(1)
	for _, t := range terms {
		if _, divides := common.Div(t.Denominator); !divides {
			common = common.Mul(t.Denominator.ExactDiv(poly.GCD(common, t.Denominator)))
		}
	}
	return &averageSum{denominator: common, byNames: map[string]*collectedTerm{}}
}

// add adds the coefficient of t times some factors, unless that takes too much work.
func (s *averageSum) add(t tensor.Contraction, factors []momenta.Polynomial) bool {
	product := momenta.Integer(1)
	for _, factor := range factors {
		s.work += len(product) * len(factor)
		if s.work > tensor.MaxProducts {
			return false
		}
		product = product.Times(factor)
	}
	// No coefficient grows with d, so no numerator is longer than the denominator.
	numerator := make(rational.Vector, len(s.denominator))
	for i, c := range t.Numerator.Mul(s.denominator.ExactDiv(t.Denominator)) {
		numerator[i] = rational.FromRat(new(big.Rat).SetInt(c))
	}
	for number, names := range product.Terms() {
		key := names.String()
		if s.byNames[key] == nil {
			s.byNames[key] = &collectedTerm{names, make(rational.Vector, len(numerator))}
		}
		s.byNames[key].numerator.AddMultiple(rational.FromRat(number), numerator)
	}
	return true
}

// parts returns the terms that are not 0, in lowest terms.
func (s *averageSum) parts() []averagePart {
	var parts []averagePart
	for _, key := range slices.Sorted(maps.Keys(s.byNames)) {
		t := s.byNames[key]
		content := t.numerator.Content()
		if content.IsZero() {
			continue
		}
		var integers []*big.Int
		for _, c := range t.numerator {
			integers = append(integers, c.Quo(content).Rat().Num())
		}
		products := momenta.Constant(content.Rat())
		for _, p := range t.names {
			products = products.Times(momenta.Factor(p))
		}
		numerator := poly.FromInts(integers...)
		common := poly.GCD(numerator, s.denominator)
		parts = append(parts, averagePart{numerator.ExactDiv(common), s.denominator.ExactDiv(common), products})
	}
	return parts
}
