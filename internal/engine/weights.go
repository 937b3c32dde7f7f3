package engine

import (
	"maps"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/univariate"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// weightOf records the coefficient of a result.
func (j *job) weightOf(c amplitude.Coefficient) graph.Scalar {
	if f, ok := c.InD(); ok {
		return j.scalarOf(f)
	}
	table, f := j.walker.Table, c.Open()
	product := j.openPolynomial(f.Numerator(), f.Invariants)
	if content := f.Content(); content.Len() > 0 {
		product = table.Times(product, table.Reciprocal(poly.Poly{content.At(0).Big()}))
	}
	for _, p := range f.Powers() {
		if _, known := j.reciprocals[p.Factor]; !known {
			j.reciprocals[p.Factor] = table.Define(graph.One, graph.Inverted, ff.Term{A: 1, X: j.openPolynomial(*p.Factor, f.Invariants)})
		}
		for range p.Exponent {
			product = table.Times(product, j.reciprocals[p.Factor])
		}
	}
	return product
}

// openPolynomial records a polynomial in the results' variable and some invariants, as a sum over the monomials in those.
func (j *job) openPolynomial(p multivariate.Polynomial, invariants []string) graph.Scalar {
	table := j.walker.Table
	symbols := make([]graph.Scalar, len(invariants))
	for i, name := range invariants {
		symbols[i] = table.Number(rational.Symbol(name, false))
	}
	byMonomial := map[graph.Scalar]poly.Poly{}
	for term := range p.Terms() {
		monomial := graph.One
		for i, symbol := range symbols {
			for range p.Exponent(term, 1+i) {
				monomial = table.Times(monomial, symbol)
			}
		}
		alone := append(slices.Repeat(poly.Poly{new(big.Int)}, p.Exponent(term, 0)), p.Coefficient(term).Big())
		byMonomial[monomial] = byMonomial[monomial].Add(alone)
	}
	var terms []ff.Term
	for _, monomial := range slices.Sorted(maps.Keys(byMonomial)) {
		inD, excess := j.inDimension(byMonomial[monomial])
		multiple := table.Times(table.Polynomial(inD), table.Power(rational.Int(j.dimension.B), -excess))
		terms = append(terms, ff.Term{A: 1, X: table.Times(multiple, monomial)})
	}
	return table.Sum(graph.One, terms...)
}

// scalarOf records a function of the results' variable.
func (j *job) scalarOf(f reconstruct.Function) graph.Scalar {
	table, parts := j.walker.Table, univariate.Function(f)
	above, excess := j.inDimension(univariate.Unpacked(parts.Numerator()))
	product := table.Polynomial(above)
	for _, factor := range f.Denominator() {
		below, own := j.inDimension(univariate.Unpacked(wide.Row(factor.Polynomial)))
		for range factor.Power {
			product, excess = table.Times(product, table.Reciprocal(below)), excess-own
		}
	}
	return table.Times(product, table.Number(rational.Int(j.dimension.B).Pow(-excess)))
}

// inDimension returns p(x)·Bⁿ as a polynomial in d = A + B·x, and n.
func (j *job) inDimension(p poly.Poly) (image poly.Poly, n int) {
	if j.dimension == dim.D.Dimension() {
		return p, 0
	}
	power := big.NewInt(1)
	for _, c := range slices.Backward(p) {
		image = image.Mul(poly.New(-j.dimension.A, 1)).Add(poly.FromInts(new(big.Int).Mul(c, power)))
		power.Mul(power, big.NewInt(j.dimension.B))
	}
	return image, p.Degree()
}
