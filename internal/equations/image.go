package equations

import (
	"fmt"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/amplitude/operator"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// image returns what an operator makes of an element.
func (d *derivation) image(o Operator, e Element) (s amplitude.Statement, err error) {
	var pieces []operator.Piece
	product, number := d.productFor(e.Master)
	if o.By != "" {
		pieces, err = d.operators.Derivative(e.Factor.Scale, nil, product, o.By)
		if slope := d.sumsSlope(&e.Factor, o.By); !slope.IsZero() {
			pieces = append(pieces, operator.Piece{Term: amplitude.Term{Numerator: poly.New(0, 1), Weight: slope, Product: product}})
		}
	} else {
		pieces, err = d.operators.Shift(e.Factor.Scale, nil, product, o.Shift/2)
		for _, sum := range d.sumsIn(&e.Factor) {
			number = number.Mul(sum.Base.Pow(sum.Power * o.Shift))
		}
	}
	s.Name.Label = fmt.Sprintf("%v of %s", o, strings.TrimPrefix(e.Factor.Format(dim.D)+"*"+e.Master.String(), "*"))
	for _, piece := range pieces {
		factor := amplitude.Factor{Symbols: piece.Symbols.Times(e.Factor.Symbols), Scale: e.Factor.Scale}
		i := slices.IndexFunc(s.Sums, func(sum amplitude.Sum) bool { return sum.Factor.Compare(factor) == 0 })
		if i < 0 {
			i, s.Sums = len(s.Sums), append(s.Sums, amplitude.Sum{Factor: factor})
		}
		piece.Weight = piece.Weight.Mul(number)
		s.Sums[i].Terms = append(s.Sums[i].Terms, piece.Term)
	}
	return s, err
}

// sumsIn returns the sums that a factor has to a multiple of d as the power.
func (d *derivation) sumsIn(factor *amplitude.Factor) (sums []amplitude.NumberPower) {
	for _, p := range factor.Symbols {
		if sum, isSum := p.Sum(d.families.Invariants()); isSum {
			sum, _ = sum.Evaluate(func(s mpoly.Symbol) rational.Number { return d.families.Symbol(s.Name) }) // Only signs change.
			sums = append(sums, amplitude.NumberPower{Base: sum, Power: p.Power})
		}
	}
	return sums
}

// sumsSlope returns the derivative of the logarithm of those powers, divided by d.
func (d *derivation) sumsSlope(factor *amplitude.Factor, by string) (slope rational.Number) {
	for _, sum := range d.sumsIn(factor) {
		slope = slope.Add(sum.Base.Derivative(by).Quo(sum.Base).Mul(rational.Int(int64(sum.Power))))
	}
	return slope
}
