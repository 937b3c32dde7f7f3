// Package series takes the last step of a calculation: from results over the basis to Laurent series in ε, or to
// numbers at one d. Symbols stay symbols, and so do masters without a known value.
// Exact terms are computed here, and decimals by package numeric.
package series

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/panics"
	"github.com/grinder-ff/grinder-ff/internal/values/fractions"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// MaxExactOrder is the last power of ε that can be exact. By then a coefficient has thousands of terms.
const MaxExactOrder = 30

// A Request asks for series through ε^Order or, if D is set, for values there.
type Request struct {
	Order         int
	Normalization numeric.Normalization
	D             *big.Rat
	Digits        int // 0 asks for exact terms alone
	// PlainSymbols keeps pi, Pi, pi_, EulerGamma and mu as factors, like any other symbol.
	PlainSymbols bool
	// Invariants are those of an open job. Their integer powers join the coefficients.
	Invariants []string
}

// A Table is the answer to a request. Results[i] comes from Reduced[i].
type Table struct {
	Request
	Reduced []amplitude.Result
	Results []Result
}

// A Result is the sum of its terms, which are sorted by power and then by factor.
type Result struct {
	Name  amplitude.Name
	Terms []Term
	// Order is the last power that is known. It is below the request's where exact terms end and no digits were asked for,
	// and where the series of a master without a formula ends.
	// It holds for the coefficient of each symbolic master, and not for the product.
	Order int
	// Symbolic lists the masters that stay symbols, also those whose coefficients start after Order.
	Symbolic []feynman.Master
}

// A Term is a number times Rational·Factor·Master·ε^Power. A series has no term that is 0.
type Term struct {
	Factor *amplitude.Factor
	Master feynman.Master // 1, unless it stays a symbol
	Power  int
	Exact  zeta.Polynomial // nil if it is not known
	Value  string          // a decimal, or empty if none was asked for
	// Rational is a function of the open invariants alone. Its zero value stands for 1.
	Rational amplitude.Coefficient
}

// HasNumber reports whether the number must be written, which it need not be if it is exactly 1 before a function.
func (t *Term) HasNumber() bool {
	return t.Rational.IsZero() || t.Exact == nil || t.Exact.String() != "1"
}

// OpenInvariants returns the invariants if some term has a function of them, and otherwise nil.
func (t *Table) OpenInvariants() []string {
	for _, result := range t.Results {
		if slices.ContainsFunc(result.Terms, func(term Term) bool { return !term.Rational.IsZero() }) {
			return t.Invariants
		}
	}
	return nil
}

// Compute answers a request for results whose coefficients are functions of d, on up to jobs goroutines.
func Compute(ctx context.Context, ruleSet *rules.RuleSet, reduced []amplitude.Result, request Request, jobs int) (*Table, error) {
	if invariants := amplitude.InvariantsOf(reduced); invariants != nil {
		request.Invariants = invariants
	}
	if len(request.Invariants) > fractions.MaxInvariants {
		return nil, fmt.Errorf("series and values keep at most %d invariants open; give others values with --set", fractions.MaxInvariants)
	}
	c := newCalculator(ruleSet, request)
	compute := c.expand
	if request.D != nil {
		compute = c.evaluate
	}
	table, faults := &Table{request, reduced, make([]Result, len(reduced))}, make([]error, len(reduced))
	// Results are started in order and always finished, so the fault that is reported does not depend on timing.
	var next atomic.Int64
	var failed atomic.Bool
	var group errgroup.Group
	for range min(jobs, len(reduced)) {
		group.Go(panics.AsError(func() error {
			for !failed.Load() && ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= len(reduced) {
					break
				}
				if table.Results[i], faults[i] = compute(ctx, &reduced[i]); faults[i] != nil {
					faults[i] = fmt.Errorf("%v: %w", reduced[i].Name, faults[i])
					failed.Store(true)
				}
			}
			return nil
		}))
	}
	if err := cmp.Or(group.Wait(), context.Cause(ctx), cmp.Or(faults...)); err != nil {
		return nil, err
	}
	return table, nil
}

type calculator struct {
	Request
	basis   *basis
	numbers *numeric.Evaluator
	field   *fractions.Field
}

func newCalculator(ruleSet *rules.RuleSet, request Request) *calculator {
	masters := &basis{ruleSet: ruleSet, normalization: request.Normalization}
	return &calculator{request, masters, numeric.NewEvaluator(ruleSet), fractions.NewField(request.Invariants)}
}

func (c *calculator) expand(ctx context.Context, reduced *amplitude.Result) (Result, error) {
	list, knownOrder, err := c.groups(reduced.Terms)
	if err != nil {
		return Result{}, err
	}
	result := Result{Name: reduced.Name, Order: knownOrder, Symbolic: symbolicMasters(list)}
	for _, g := range list {
		terms, order, err := c.seriesOf(ctx, g)
		if err != nil {
			return Result{}, err
		}
		result.Terms, result.Order = append(result.Terms, terms...), min(result.Order, order)
	}
	result.Terms = slices.DeleteFunc(result.Terms, func(t Term) bool { return t.Power > result.Order })
	slices.SortStableFunc(result.Terms, func(a, b Term) int { return cmp.Or(a.Power-b.Power, a.Factor.Compare(*b.Factor)) })
	return result, nil
}

// seriesOf returns the terms of a group, and the order through which they are known.
func (c *calculator) seriesOf(ctx context.Context, g group) ([]Term, int, error) {
	if g.isOpen() {
		return c.openTerms(ctx, g)
	}
	terms, order, err := c.exactTerms(ctx, g)
	if err != nil || c.Digits == 0 {
		return terms, order, err
	}
	if err := c.addValues(ctx, terms); err != nil || order == c.Order {
		return terms, c.Order, err
	}
	later, err := c.termsBeyond(ctx, g, order)
	return append(terms, later...), c.Order, err
}

// addValues gives decimals to exact terms.
func (c *calculator) addValues(ctx context.Context, terms []Term) (err error) {
	for i := range terms {
		if terms[i].Value, err = c.numbers.Value(ctx, terms[i].Exact, c.Digits); err != nil {
			return err
		}
	}
	return nil
}

// termsBeyond returns the decimal terms after the last order that is exact.
func (c *calculator) termsBeyond(ctx context.Context, g group, exactOrder int) (terms []Term, err error) {
	coefficients, err := c.numbers.Expand(ctx, g.terms, c.Order, c.Digits, c.Normalization)
	for _, coefficient := range coefficients {
		if coefficient.Power > exactOrder && coefficient.Value != "0" {
			terms = append(terms, Term{Factor: g.factor, Master: g.symbolic, Power: coefficient.Power, Value: coefficient.Value})
		}
	}
	return terms, err
}

func (c *calculator) evaluate(ctx context.Context, reduced *amplitude.Result) (Result, error) {
	list, _, err := c.groups(reduced.Terms)
	if err != nil {
		return Result{}, err
	}
	result := Result{Name: reduced.Name, Symbolic: symbolicMasters(list)}
	for _, g := range list {
		terms := make([]Term, 1)
		if g.isOpen() {
			terms, err = c.openValue(ctx, g)
		} else {
			terms[0], err = c.value(ctx, g)
		}
		if err != nil {
			return Result{}, err
		}
		result.Terms = append(result.Terms, terms...)
	}
	return result, nil
}

// value returns the term of a group without invariants, at the request's d.
func (c *calculator) value(ctx context.Context, g group) (Term, error) {
	value, err := c.numbers.Eval(ctx, g.terms, c.D, c.Digits)
	if pole, ok := errors.AsType[*numeric.PoleError](err); ok {
		err = fmt.Errorf("%s a pole of order %d at d = %s", g.subject(), pole.Order, c.D.RatString())
	}
	return Term{Factor: g.factor, Master: g.symbolic, Value: value}, err
}
