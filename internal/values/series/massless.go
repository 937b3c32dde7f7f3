package series

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/massless"
)

// A valuedTerm is a term of a result in which the user's massless masters have given way to their values.
// It has the further factors gammas and, unless that is nil, Σ series[n]·εⁿ, whose later terms are not known.
type valuedTerm struct {
	amplitude.ResultTerm
	gammas gamma.Product
	series []zeta.Polynomial
}

func (c *calculator) withMasslessValues(t amplitude.ResultTerm) valuedTerm {
	valued := valuedTerm{ResultTerm: t}
	for element, power := range t.Master.Factors() {
		if _, isOwn := element.Integral(); !isOwn {
			continue
		}
		value := c.basis.massless.get(element, func(element feynman.Element) *massless.Value {
			value, _ := massless.ValueOf(c.basis.ruleSet, element)
			return value
		})
		if value == nil || value.Series != nil && c.D != nil {
			continue
		}
		for range power {
			valued.replace(element, value)
		}
	}
	return valued
}

// replace puts in a value for one power of a master.
func (t *valuedTerm) replace(element feynman.Element, value *massless.Value) {
	t.Master = t.Master.Times(element.Master(), -1).Times(value.Master, 1)
	t.gammas = t.gammas.Times(value.Gammas, 1)
	t.series = seriesProduct(t.series, value.Series)
	t.MultiplyByMasterScale(value.Units)
	t.Factor = &amplitude.Factor{Symbols: t.Factor.Symbols, Scale: t.Factor.Scale.Times(value.Flow)}
	t.Coefficient = t.Coefficient.Times(value.Number)
}

// seriesProduct multiplies the known terms of two series. A nil series is 1.
func seriesProduct(a, b []zeta.Polynomial) []zeta.Polynomial {
	if a == nil || b == nil {
		return slices.Concat(a, b)
	}
	product := make([]zeta.Polynomial, min(len(a), len(b)))
	for n := range product {
		product[n] = convolution(a, b, n)
	}
	return product
}

// A piece is number·constants·ε^power.
type piece struct {
	zeta.Term
	power int
}

// pieces returns the terms of the series, or a single 1.
func (t *valuedTerm) pieces() []piece {
	if t.series == nil {
		return []piece{{Term: zeta.Term{Coefficient: big.NewRat(1, 1)}}}
	}
	var list []piece
	for power, p := range t.series {
		for _, term := range p {
			list = append(list, piece{term, power})
		}
	}
	return list
}
