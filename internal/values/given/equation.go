package given

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/given/entry"
	"github.com/grinder-ff/grinder-ff/internal/values/series"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// An equation is terms that add up to 0, or to a master for which they were solved.
// Its masters have no factor for each loop.
type equation struct {
	terms []amplitude.ResultTerm
	// entries are those that it follows from, with its own first.
	entries []*entry.Entry
}

func (q equation) own() *entry.Entry { return q.entries[0] }

// Check returns an error for the first entry that a request cannot use, whatever the results are.
func Check(entries []entry.Entry, request series.Request) error {
	for i := range entries {
		e := &entries[i]
		if e.Kind == entry.Number && request.D == nil {
			return e.Errorf("the value of %s has neither d nor an O() term; end a series with its O(eps^n), or give a number at one d to eval", e.Name)
		}
		if e.Kind == entry.Number && e.D != "" && e.D != request.D.RatString() {
			return e.Errorf("the file has the value of %s at d = %s, and not at d = %s", e.Name, e.D, request.D.RatString())
		}
		if err := request.CheckEpsilon(e.HasEps || e.Kind == entry.Series); err != nil {
			return e.Errorf("a series about d = %s needs the value of %s as a formula in d, without eps", request.Around.RatString(), e.Name)
		}
		if _, err := e.CheckScale(); err != nil {
			return err
		}
		for _, sum := range slices.Concat(e.Left, e.Right) {
			for _, p := range sum.Factor.Symbols {
				alone := amplitude.Statement{Sums: []amplitude.Sum{{Factor: amplitude.Factor{Symbols: amplitude.Monomial{p}}}}}
				if request.Check([]amplitude.Statement{alone}) != nil {
					return e.Errorf("cannot %s %.80s in the value of %s; Gamma takes n + a*eps with integers 2*n and a, and a sum in a denominator must be free of Gamma",
						verb(request), p.Symbol, e.Name)
				}
			}
		}
	}
	return nil
}

func verb(request series.Request) string {
	if request.D != nil {
		return "evaluate"
	}
	return "expand"
}

// newEquation takes a reduced entry from the file's normalization to none.
func (s *solver) newEquation(e *entry.Entry, reduced amplitude.Result) equation {
	loops := 0
	for _, t := range reduced.Terms {
		loops = max(loops, s.loops(t.Master))
	}
	q := equation{s.timesLoops(reduced.Terms, loops, factorOfLoop(s.normalizationOf(e)).Power(-1)), []*entry.Entry{e}}
	if e.Kind == entry.Number {
		// Near the request's d a number has a remainder too, which shows if a pole multiplies it.
		distance, _ := reconstruct.NewFunction(poly.Poly{new(big.Int).Neg(s.request.D.Num()), s.request.D.Denom()}, poly.New(1))
		for symbol := range e.Remainders {
			factor := &amplitude.Factor{Symbols: amplitude.Monomial{{Symbol: symbol, Power: 1}}}
			q.terms = append(q.terms, amplitude.ResultTerm{Factor: factor, Coefficient: amplitude.InD(distance)})
		}
	}
	return q
}

// lowestPower returns the power of ε at which a coefficient starts.
func lowestPower(c amplitude.Coefficient) int {
	open := c.Open()
	if open == nil {
		open = &amplitude.OpenFunction{Function: c.Among(1)}
	}
	return fractions.LowestPower(open, four)
}

// rank is lower for the kind of entry that is of more use to the request.
func (s *solver) rank(e *entry.Entry) int {
	switch {
	case e.Kind == entry.Formula && len(e.Decimals) == 0:
		return 0
	case e.Kind == entry.Series && s.request.D != nil && s.request.D.Cmp(four) != 0:
		return 3
	case len(e.Decimals) > 0 && s.request.Digits == 0:
		return 2
	}
	return 1
}

// compareUse is the order in which equations are solved. Of two that reach equally far, the earlier counts.
func (s *solver) compareUse(a, b equation) int {
	hasDecimals := func(q equation) int { return min(len(q.own().Decimals), 1) }
	return cmp.Or(s.rank(a.own())-s.rank(b.own()), hasDecimals(a)-hasDecimals(b), len(mastersOf(a.terms))-len(mastersOf(b.terms)))
}

// mastersOf lists the masters that are factors in some terms, in the order of the basis.
func mastersOf(terms []amplitude.ResultTerm) (masters []feynman.Element) {
	for _, t := range terms {
		for element := range t.Master.Factors() {
			masters = append(masters, element)
		}
	}
	slices.SortFunc(masters, feynman.Element.Compare)
	return slices.Compact(masters)
}
