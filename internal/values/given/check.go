package given

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// One number has many spellings, such as 3^ε and 1 + ε·log(3) + …. So the terms of an equation are added up in floating
// point, at one value of the invariants. A constant that the program cannot evaluate is NaN, and contradicts nothing.

const (
	// checkedOrders is how far a formula is checked, and mostOrders how far a series is.
	checkedOrders, mostOrders = 3, 8
	// tolerance is relative to the sum of the sizes of the terms.
	tolerance   = 1e-12
	floatDigits = 17
)

// exactRequest asks for all that the program knows without a computation.
func (s *solver) exactRequest(order int) series.Request {
	return series.Request{Order: order, Normalization: numeric.None, PlainSymbols: s.request.PlainSymbols, HasZeta53: true,
		Invariants: s.request.Invariants, AllScales: s.request.AllScales}
}

// check returns an error if an equation whose masters all have exact series is false.
func (s *solver) check(ctx context.Context, q equation) error {
	if s.hasUnknown(q) {
		return nil
	}
	r, err := s.residualOf(ctx, q)
	if err != nil || len(r.terms) == 0 {
		return err
	}
	power, difference, differs := s.firstDifference(r)
	if !differs {
		return nil
	}
	e, where := q.own(), "at eps^"+strconv.Itoa(power)
	if r.isAtOneD {
		where = "at d = " + s.request.D.RatString()
	}
	other := "the value that the program knows"
	if len(q.entries) > 1 {
		other = "that of " + places(q.entries[1:])
	}
	return e.Errorf("the value of %s, read with %s for each loop, contradicts %s: they differ %s, by %.3g",
		e.Name, loopFactors[s.normalizationOf(e)], other, where, cmplx.Abs(difference))
}

// A residual is the terms of an equation at or about some d, with decimals. They must cancel through the power last.
type residual struct {
	terms    []series.Term
	last     int
	d        float64
	isAtOneD bool
}

func (s *solver) residualOf(ctx context.Context, q equation) (r residual, err error) {
	order, isSeries := checkedOrders, false
	for _, e := range q.entries {
		r.isAtOneD, isSeries = r.isAtOneD || e.Kind == entry.Number, isSeries || e.Kind == entry.Series
		for _, n := range e.Remainders {
			order = max(order, min(n, mostOrders))
		}
	}
	request := s.exactRequest(order)
	r.d = 4
	if r.isAtOneD {
		request.Order, request.D, request.Digits = 0, s.request.D, floatDigits
		r.d, _ = request.D.Float64()
	}
	table, err := s.Compute(ctx, []amplitude.Result{{Terms: q.terms}}, request)
	if err != nil || r.isAtOneD && isSeries || len(table.Results[0].Symbolic) > 0 {
		return r, context.Cause(ctx) // What cannot be computed is not compared.
	}
	r.last = table.Results[0].Order
	numbers := numeric.NewEvaluator(s.Families.RuleSet())
	for _, t := range table.Results[0].Terms {
		if t.Value == "" {
			if t.Value, err = numbers.Value(ctx, t.Exact, floatDigits); err != nil {
				return r, err
			}
		}
		if e, _ := s.remainderIn(t.Factor); e == nil {
			r.terms = append(r.terms, t)
		} else if t.Value != "0" {
			r.last = min(r.last, t.Power-1)
		}
	}
	return r, nil
}

// firstDifference tries each choice of signs for the invariants, until all logarithms and roots are real.
func (s *solver) firstDifference(r residual) (power int, difference complex128, differs bool) {
	const mostSigns = 6
	symbols := []string{s.Families.EnergyName()}
	for _, family := range s.Families.Own() {
		symbols = append(symbols, family.Definition.Symbols()...)
	}
	slices.Sort(symbols)
	symbols = slices.Compact(symbols)
	for signs := range 1 << min(len(symbols), mostSigns) {
		at := point{values: map[string]complex128{feynman.Momentum.Symbol: 1.3i}, plainSymbols: s.request.PlainSymbols}
		for i, symbol := range symbols {
			at.values[symbol] = complex(math.Sqrt(float64(i)+2.3)*float64(1-signs>>i&1*2), 0)
		}
		power, difference, differs = s.differenceAt(&at, r)
		if !at.isOnCut {
			return power, difference, differs
		}
	}
	return 0, 0, false
}

func (s *solver) differenceAt(at *point, r residual) (power int, difference complex128, differs bool) {
	first, last := r.terms[0].Power, r.last
	sums, slack := make([]complex128, max(last-first+1, 0)), make([]float64, max(last-first+1, 0))
	for _, t := range r.terms {
		decimals, factor := s.takeDecimals(t.Factor)
		number, _ := strconv.ParseFloat(t.Value, 64)
		value, slope := at.factor(factor, r.d)
		value *= complex(number, 0) * at.coefficient(t.Rational)
		middle, _ := decimals.Middle.Float64()
		radius, _ := decimals.Radius.Float64()
		for n := t.Power; n <= last; n++ {
			sums[n-first] += value * complex(middle, 0)
			slack[n-first] += cmplx.Abs(value) * (radius + tolerance*math.Abs(middle))
			value *= slope / complex(float64(n-t.Power+1), 0)
		}
	}
	for i, sum := range sums {
		if cmplx.Abs(sum) > slack[i] {
			return first + i, sum, true
		}
	}
	return 0, 0, false
}
