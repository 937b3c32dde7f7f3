package given

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
)

// This file takes the hidden symbols out of series and values again, and with them all that they leave open.

// guardDigits are computed beyond the request's where decimals are multiplied and added up.
const guardDigits = 20

// A shortfall is where a result first lacks something, and a sentence about it.
type shortfall struct {
	missing int // orders, which count before digits
	text    string
}

func (s *solver) compute(ctx context.Context, results []amplitude.Result) (*series.Table, string, error) {
	request := s.request
	hasDecimals := request.Digits > 0 && slices.ContainsFunc(results, func(r amplitude.Result) bool {
		return slices.ContainsFunc(r.Terms, func(t amplitude.ResultTerm) bool { return s.decimalIn(t.Factor) != nil })
	})
	if hasDecimals {
		request.Digits += guardDigits
	}
	if request.D != nil {
		results = slices.Clone(results)
		if err := s.dropRemainders(ctx, results); err != nil {
			return nil, "", err
		}
	}
	table, err := s.Compute(ctx, results, request)
	if err != nil && hasDecimals && request.D != nil && strings.Contains(err.Error(), "a pole of order") {
		err = fmt.Errorf("%w, unless it cancels within the decimals of your values; expand --digits shows that", err)
	}
	if err != nil {
		return nil, "", err
	}
	table.Digits, table.Reduced = s.request.Digits, withoutHiddenSymbols(table.Reduced)
	var worst shortfall
	for i := range table.Results {
		result := &table.Results[i]
		lack := s.truncate(result)
		if hasDecimals {
			lostDigits, err := s.round(result)
			if err != nil {
				return nil, "", err
			}
			lack = cmp.Or(lack, lostDigits)
		}
		if lack.missing > 0 {
			result.Limit = lack.text
		}
		if worst.text == "" || lack.missing > worst.missing {
			worst = lack
		}
	}
	return table, worst.text, nil
}

// withoutHiddenSymbols returns results from which a format can learn the names that it must declare.
func withoutHiddenSymbols(results []amplitude.Result) []amplitude.Result {
	results = slices.Clone(results)
	for i := range results {
		terms := slices.Clone(results[i].Terms)
		for k, t := range terms {
			terms[k].Factor = &amplitude.Factor{Symbols: slices.DeleteFunc(slices.Clone(t.Factor.Symbols), isHiddenPower), Scale: t.Factor.Scale}
		}
		results[i].Terms = terms
	}
	return results
}

func isHiddenPower(p amplitude.SymbolPower) bool { return entry.IsHidden(p.Symbol) }

// remainderIn returns the entry and the n of an O(εⁿ) in a factor, or nil.
func (s *solver) remainderIn(factor *amplitude.Factor) (e *entry.Entry, order int) {
	for _, p := range factor.Symbols {
		if e := s.owners[p.Symbol]; e != nil {
			if order, ok := e.Remainders[p.Symbol]; ok {
				return e, order
			}
		}
	}
	return nil, 0
}

// decimalIn returns the entry of a decimal in a factor, or nil.
func (s *solver) decimalIn(factor *amplitude.Factor) *entry.Entry {
	for _, p := range factor.Symbols {
		if e := s.owners[p.Symbol]; e != nil && e.Decimals[p.Symbol].Middle != nil {
			return e
		}
	}
	return nil
}

// dropRemainders takes them out of results that are wanted at one d, where each must vanish.
func (s *solver) dropRemainders(ctx context.Context, results []amplitude.Result) error {
	request := s.request
	request.Digits, request.Statements = 1, nil
	isNotZero := func(t series.Term) bool { return t.Value != "0" }
	for i, result := range results {
		var kept []amplitude.ResultTerm
		remainders := map[*entry.Entry][]amplitude.ResultTerm{}
		for _, t := range result.Terms {
			if e, _ := s.remainderIn(t.Factor); e != nil {
				remainders[e] = append(remainders[e], t)
			} else {
				kept = append(kept, t)
			}
		}
		results[i].Terms = kept
		for k := range s.Entries {
			e := &s.Entries[k]
			if remainders[e] == nil {
				continue
			}
			table, err := s.Compute(ctx, []amplitude.Result{{Terms: remainders[e]}}, request)
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			if err != nil || slices.ContainsFunc(table.Results[0].Terms, isNotZero) {
				return e.Errorf("the value of %v at d = %s needs more terms of the series of %s about that d", result.Name, request.D.RatString(), e.Name)
			}
		}
	}
	return nil
}

// truncate ends a series before the first term with a remainder or, if it is exact, with a decimal.
func (s *solver) truncate(result *series.Result) (lack shortfall) {
	for i, t := range result.Terms {
		missing := s.request.Order - t.Power + 1
		ends := fmt.Sprintf("%v end at eps^%d, before eps^%d", result.Name, t.Power-1, s.request.Order)
		if e, order := s.remainderIn(t.Factor); e != nil {
			lack.text = fmt.Sprintf("the known terms of %s; the series of %s at %s has O(eps^%d), and is needed through eps^%d",
				ends, e.Name, e.Place, order, order+missing-1)
		} else if e := s.decimalIn(t.Factor); e != nil && s.request.Digits == 0 {
			lack.text = fmt.Sprintf("the exact terms of %s; the value of %s at %s has decimals, which --digits K takes", ends, e.Name, e.Place)
		} else {
			continue
		}
		first := slices.IndexFunc(result.Terms[:i+1], func(other series.Term) bool { return other.Power == t.Power })
		result.Terms, result.Order = result.Terms[:first], t.Power-1
		return shortfall{missing, lack.text}
	}
	return lack
}

// takeDecimals returns the product of the decimals in a factor, and the rest of it.
func (s *solver) takeDecimals(factor *amplitude.Factor) (entry.Interval, *amplitude.Factor) {
	product, rest := entry.Exactly(big.NewRat(1, 1)), &amplitude.Factor{Scale: factor.Scale}
	for _, p := range factor.Symbols {
		e := s.owners[p.Symbol]
		if e == nil {
			rest.Symbols = append(rest.Symbols, p)
			continue
		}
		for range p.Power {
			product = product.Times(e.Decimals[p.Symbol])
		}
	}
	return product, rest
}

// A total is the terms of a result that differ only in their numbers.
type total struct {
	series.Term
	sum entry.Interval
	// source has a decimal in the sum. If it is nil, the sum is one number of the program's.
	source *entry.Entry
}

func (s *solver) totals(terms []series.Term) (totals []total) {
	all := make([]total, len(terms))
	for i, t := range terms {
		decimals, factor := s.takeDecimals(t.Factor)
		all[i] = total{t, numberOf(t).Times(decimals), s.decimalIn(t.Factor)}
		all[i].Factor = factor
		if all[i].source != nil {
			all[i].Exact = nil
		}
	}
	slices.SortStableFunc(all, total.compare)
	first := 0
	for _, t := range all {
		if len(totals) > 0 && t.compare(totals[first]) != 0 {
			first = len(totals)
		}
		i := slices.IndexFunc(totals[first:], func(other total) bool { return isSameFunction(t.Rational, other.Rational) })
		if i < 0 {
			totals = append(totals, t)
			continue
		}
		same := &totals[first+i]
		same.sum, same.source, same.Exact = same.sum.Plus(t.sum), cmp.Or(same.source, t.source), nil
	}
	return totals
}

func (t total) compare(other total) int {
	return cmp.Or(t.Power-other.Power, t.Factor.Compare(*other.Factor), t.Master.Compare(other.Master))
}

// isSameFunction compares the functions of two terms, each of which is open or absent.
func isSameFunction(f, g amplitude.Coefficient) bool {
	if f.Open() == nil || g.Open() == nil {
		return f.Open() == g.Open()
	}
	return f.Open().Equal(g.Open().Function)
}

// numberOf returns the number of a term, without any error if that is known to be a fraction.
func numberOf(t series.Term) entry.Interval {
	if len(t.Exact) == 1 && t.Exact[0].Monomial.Weight() == 0 {
		return entry.Exactly(t.Exact[0].Coefficient)
	}
	if t.Value == "0" {
		return entry.Exactly(new(big.Rat))
	}
	number, _ := entry.ParseDecimal(t.Value)
	if mantissa, _, _ := strings.Cut(t.Value, "e"); strings.HasSuffix(mantissa, strings.Repeat("0", guardDigits)) {
		number.Radius = new(big.Rat) // Else a decimal times 1 would lose its last digit.
	}
	return number
}

// round puts in the decimals, and keeps of each number the digits that they determine.
func (s *solver) round(result *series.Result) (lack shortfall, err error) {
	totals, fewest := s.totals(result.Terms), s.request.Digits
	result.Terms = nil
	for _, t := range totals {
		if t.source == nil {
			t.sum.Radius = new(big.Rat) // It lies twenty digits further on.
		}
		text, digits := t.sum.Decimal(s.request.Digits)
		subject := result.Name.String()
		if s.request.D == nil {
			subject = fmt.Sprintf("the coefficient of eps^%d in %s", t.Power, subject)
		}
		switch {
		case text == "" && s.request.D != nil:
			return lack, t.source.Errorf("the decimals of %s determine no digit of %s", t.source.Name, subject)
		case text == "":
			result.Terms = slices.DeleteFunc(result.Terms, func(other series.Term) bool { return other.Power == t.Power })
			result.Order = t.Power - 1
			text := fmt.Sprintf("the decimals of %s at %s determine no digit of %s", t.source.Name, t.source.Place, subject)
			return shortfall{s.request.Order - result.Order, text}, nil
		case digits > 0 && digits < fewest:
			fewest = digits
			lack.text = fmt.Sprintf("the decimals of %s at %s determine only %d of the %d digits of %s",
				t.source.Name, t.source.Place, digits, s.request.Digits, subject)
		}
		t.Value = text
		result.Terms = append(result.Terms, t.Term)
	}
	return lack, nil
}
