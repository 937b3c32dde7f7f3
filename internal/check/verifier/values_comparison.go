package verifier

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/ball"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/basis"
	"github.com/grinder-ff/grinder-ff/internal/values/computed"
	"github.com/grinder-ff/grinder-ff/internal/values/merging"
)

// A probe is the computed value of a master at d + shift, by an order of merging.
type probe struct {
	element feynman.Element
	order   merging.Order
	shift   int64
}

// A comparison says that a probe is a sum of masters at d. A term without a factor is its master alone.
type comparison struct {
	suite, identity string
	left            probe
	right           []amplitude.ResultTerm
	// takesFormulas tells that the masters in the sum are computed only if they have no formula.
	takesFormulas bool
}

// A complexBall is re + i·im.
type complexBall struct{ re, im ball.Ball }

func (x complexBall) times(y complexBall) complexBall {
	return complexBall{x.re.Mul(y.re).Sub(x.im.Mul(y.im)), x.re.Mul(y.im).Add(x.im.Mul(y.re))}
}

func (x complexBall) scaled(c ball.Ball) complexBall { return complexBall{x.re.Mul(c), x.im.Mul(c)} }

// A valueTable has the probes of one attempt, without their scales, and the causes of those that are missing.
type valueTable struct {
	*valueRun
	ring     ball.Ring
	formulas *basis.Values
	scales   *computed.Calculator
	values   map[probe]complexBall
	causes   map[probe]error
}

// settle concludes the comparisons that values with so many bits decide, and returns the others.
func (r *valueRun) settle(ctx context.Context, comparisons []comparison, bits int, isLast bool) (undecided []comparison, err error) {
	table, err := r.newTable(ctx, comparisons, bits)
	if err != nil {
		return nil, err
	}
	for _, c := range comparisons {
		left, difference, cause := table.sides(c)
		size := max(left.re.Log2(), left.im.Log2())
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case cause != nil:
			r.conclude(c, cause.Error())
		case !difference.re.MayBeZero() || !difference.im.MayBeZero():
			r.conclude(c, fmt.Sprintf("%s at d = %s, by 2^%d of their size", sidesDiffer, r.d.RatString(), max(difference.re.Log2(), difference.im.Log2())-size))
		case max(difference.re.Log2(), difference.im.Log2()) < size-comparedBits:
			r.conclude(c, "")
		case isLast:
			r.conclude(c, "its terms cancel too deeply to be compared")
		default:
			undecided = append(undecided, c)
		}
	}
	return undecided, nil
}

func (r *valueRun) newTable(ctx context.Context, comparisons []comparison, bits int) (*valueTable, error) {
	families := r.in.Families()
	t := &valueTable{
		valueRun: r, ring: ball.NewConstants(2*bits).Ring(ctx, 1), formulas: basis.NewValues(families.RuleSet(), r.d),
		scales: computed.NewCalculator(families, computed.Options{}), values: map[probe]complexBall{}, causes: map[probe]error{},
	}
	var byOrder [2][]probe
	want := func(one probe) {
		if !slices.Contains(byOrder[one.order], one) {
			byOrder[one.order] = append(byOrder[one.order], one)
		}
	}
	for _, c := range comparisons {
		want(c.left)
		for _, term := range c.right {
			for element := range term.Master.Factors() {
				if !c.takesFormulas || !r.hasFormula(element) {
					want(probe{element: element})
				}
			}
		}
	}
	for order, probes := range byOrder {
		var requests []computed.Request
		for _, one := range probes {
			requests = append(requests, computed.Request{Element: one.element, Center: t.dimensionOf(one), Bits: bits})
		}
		series, causes, err := r.source(ctx, merging.Order(order), requests)
		if err != nil {
			return nil, err
		}
		for i, one := range probes {
			if t.causes[one] = causes[i]; causes[i] != nil {
				continue
			}
			value := complexBall{re: series[i].Re.At(0)}
			if series[i].Im != nil {
				value.im = series[i].Im.At(0)
			}
			t.values[one] = value
		}
	}
	return t, nil
}

func (t *valueTable) dimensionOf(one probe) *big.Rat {
	return new(big.Rat).Add(t.d, big.NewRat(one.shift, 1))
}

// sides returns the left side of a comparison, and the difference of the two.
func (t *valueTable) sides(c comparison) (left, difference complexBall, cause error) {
	at := t.newPoint(c)
	if left, cause = t.read(c.left, at); cause != nil {
		return left, difference, cause
	}
	difference = left
	for _, term := range c.right {
		value, cause := t.term(term, c.takesFormulas, at)
		if cause != nil {
			return left, difference, cause
		}
		difference = complexBall{difference.re.Sub(value.re), difference.im.Sub(value.im)}
	}
	return left, difference, nil
}

// read returns a probe with its scale.
func (t *valueTable) read(one probe, at symbolPoint) (complexBall, error) {
	if cause := t.causes[one]; cause != nil {
		return complexBall{}, fmt.Errorf("%s has no value: %w", one.element.Name, cause)
	}
	scale, err := t.scales.Scale(one.element)
	if err != nil {
		return complexBall{}, err
	}
	return t.values[one].times(at.scale(t.ring, scale, t.dimensionOf(one))), nil
}

func (t *valueTable) term(term amplitude.ResultTerm, takesFormulas bool, at symbolPoint) (value complexBall, err error) {
	value.re = t.ring.Int(1)
	if term.Factor != nil {
		coefficient, isFinite := term.Coefficient.At(t.d, func(name string) *big.Rat { return at.value(name).Rat() })
		if !isFinite {
			return value, errors.New("a coefficient has a pole at this point: give another --seed")
		}
		number := rational.FromRat(coefficient)
		for _, symbol := range term.Factor.Symbols {
			number = number.Mul(at.value(symbol.Symbol).Pow(symbol.Power))
		}
		value = at.scale(t.ring, term.Factor.Scale, t.d).scaled(t.ring.Rat(number.Rat()))
	}
	var known feynman.Master
	for element, power := range term.Master.Factors() {
		if takesFormulas && t.hasFormula(element) {
			known = known.Times(element.Master(), power)
			continue
		}
		factor, err := t.read(probe{element: element}, at)
		if err != nil {
			return value, err
		}
		for range power {
			value = value.times(factor)
		}
	}
	series, err := t.formulas.Series(t.ring, known)
	if err != nil {
		return value, err
	}
	return value.scaled(series.At(0)), nil
}

// A symbolPoint gives each symbol a value other than ±1, so that a check sees its powers too.
type symbolPoint map[string]rational.Number

// newPoint gives each symbol of a comparison the sign that the job assumes.
func (t *valueTable) newPoint(c comparison) symbolPoint {
	at, families := symbolPoint{}, t.in.Families()
	for _, name := range families.Invariants() {
		at.settle(name, int64(families.Symbol(name).Sign()))
	}
	scales, _ := t.scales.Scale(c.left.element)
	for _, term := range c.right {
		if term.Factor != nil {
			scales = slices.Concat(term.Factor.Scale, scales)
		}
	}
	for _, power := range scales {
		if power.Base.Power%2 != 0 {
			at.settle(power.Base.Symbol, power.Base.Numerator/max(power.Base.Numerator, -power.Base.Numerator))
		}
	}
	return at
}

func (at symbolPoint) settle(symbol string, sign int64) {
	if _, isSettled := at[symbol]; !isSettled {
		at[symbol] = rational.New(sign*int64(5+7*len(at)), 7)
	}
}

func (at symbolPoint) value(symbol string) rational.Number {
	at.settle(symbol, 1)
	return at[symbol]
}

// scale returns the value of a scale, in which a negative base has −i0.
func (at symbolPoint) scale(r ball.Ring, scale feynman.Scale, d *big.Rat) complexBall {
	product := complexBall{re: r.Int(1)}
	for _, power := range scale {
		base := rational.New(power.Base.Numerator, power.Base.Denominator)
		if power.Base.Power != 0 {
			base = base.Mul(at.value(power.Base.Symbol).Pow(power.Base.Power))
		}
		exponent := basis.Dimension(d).Times(power.Exponent.Halves, 2).Plus(power.Exponent.Whole)
		product = product.scaled(r.Power(new(big.Rat).Abs(base.Rat()), exponent).At(0))
		switch {
		case base.Sign() > 0:
		case power.Exponent.Halves == 0:
			product = product.scaled(r.Rat(rational.Int(-1).Pow(power.Exponent.Whole).Rat()))
		default:
			product = product.times(complexBall{r.Sin(exponent.PlusFraction(1, 2)).At(0), r.Sin(exponent).At(0).Neg()})
		}
	}
	return product
}
