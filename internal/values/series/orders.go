package series

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/rules"
	"github.com/grinder-ff/grinder-ff/internal/sys/parallel"
)

// An exact series is linear in the orders of its result's coefficients. So each function of the invariants that will be
// printed is a known sum of such orders, and the engine can reconstruct that sum and nothing else. No arithmetic on
// functions is left to do here. The sums follow from a pattern, which the results of a table mostly share.

// ComputeByOrders is [Compute] for exact series of a deferred job's results, of which none redefines an integral.
// It fails with [laurent.ErrUnsuited] if the
// whole coefficients are the better way, as they also are for a series that ends early.
func ComputeByOrders(ctx context.Context, ruleSet *rules.RuleSet, deferred *engine.Deferred, reduced []amplitude.Result, request Request, jobs int) (*Table, error) {
	c, err := newCalculator(ruleSet, reduced, request)
	if err != nil {
		return nil, err
	}
	orders, err := deferred.Expand(reduced, c.Center())
	if err != nil {
		return nil, err
	}
	drafts, patterns := draftsOf(reduced, orders.Lows)
	err = parallel.Do(ctx, jobs, len(patterns), func() parallel.Worker {
		return func(ctx context.Context, i int) error { return c.fill(ctx, patterns[i]) }
	})
	if err != nil {
		return nil, err
	}
	var sums []laurent.Sum
	for i := range drafts {
		sums = drafts[i].appendSums(sums, c.Order)
	}
	functions, err := orders.Functions(sums)
	if err != nil {
		return nil, err
	}
	table := &Table{Request: c.Request, Reduced: withMastersAsSuch(reduced), Results: make([]Result, len(reduced))}
	err = parallel.Spans(ctx, jobs, len(drafts), func(from, to int) {
		for i := from; i < to; i++ {
			table.Results[i] = Result{Name: reduced[i].Name, Terms: drafts[i].terms(functions), Order: c.Order, Symbolic: drafts[i].symbolic}
		}
	})
	if err != nil {
		return nil, err
	}
	table.Obstacles = c.obstacles(table.Results)
	return table, nil
}

// withMastersAsSuch gives a listed integral that is its own master the coefficient 1, in place of a stand-in.
func withMastersAsSuch(reduced []amplitude.Result) []amplitude.Result {
	marked := slices.Clone(reduced)
	for i, result := range marked {
		if len(result.Terms) != 1 || result.Name.Label != "" {
			continue
		}
		if t := result.Terms[0]; t.Master == catalog.MasterOf(result.Name.Integral) && t.Factor.Compare(amplitude.Factor{}) == 0 {
			t.Coefficient = amplitude.InD(Request{}.powerOfEps(0))
			marked[i].Terms = []amplitude.ResultTerm{t}
		}
	}
	return marked
}

// A draft is the series of a result without its functions.
type draft struct {
	*pattern
	// The outputs from firstOutput on are the result's coefficients, which start at lows.
	firstOutput int
	lows        []laurent.Power
	// The sums from firstSum on go into the cells.
	firstSum int
	cells    []cell
}

// A cell is a power of ε in a line of the pattern.
type cell struct {
	power laurent.Power
	line  int32
}

// draftsOf returns the draft of each result, and their distinct patterns, which are still to be filled.
func draftsOf(reduced []amplitude.Result, lows []laurent.Power) (drafts []draft, patterns []*pattern) {
	drafts = make([]draft, len(reduced))
	masters, known := map[feynman.Master]int{}, map[string]*pattern{}
	dependsOnD := func(p amplitude.SymbolPower) bool { return p.Node != nil && p.Node.DependsD }
	var key []byte
	first := 0
	for i := range reduced {
		own := lows[first:][:len(reduced[i].Terms)]
		key = key[:0]
		for k, t := range reduced[i].Terms {
			if _, seen := masters[t.Master]; !seen {
				masters[t.Master] = len(masters)
			}
			var factor string
			if len(t.Factor.Symbols)+len(t.Factor.Scale) > 0 {
				factor = t.Factor.Format(dim.D)
			}
			key = binary.AppendUvarint(key, uint64(masters[t.Master]))
			key = append(binary.AppendUvarint(key, uint64(len(factor))), factor...)
			if slices.ContainsFunc(t.Factor.Symbols, dependsOnD) {
				// Such a factor may start so late that only a pole brings its master into the result.
				key = binary.AppendVarint(key, int64(own[k]))
			}
		}
		p := known[string(key)]
		if p == nil {
			p = &pattern{model: &reduced[i], lowest: slices.Clone(own)}
			known[string(key)], patterns = p, append(patterns, p)
		}
		for k, low := range own {
			p.lowest[k] = min(p.lowest[k], low)
		}
		drafts[i] = draft{pattern: p, firstOutput: first, lows: own}
		first += len(own)
	}
	return drafts, patterns
}

// appendSums finds the cells through an order, and appends the sum in each.
func (d *draft) appendSums(sums []laurent.Sum, order int) []laurent.Sum {
	d.firstSum = len(sums)
	first, count := order+1, 0
	for _, l := range d.lines {
		for _, s := range l.shares {
			start := int(d.lows[s.term]) + s.shift
			first, count = min(first, start), count+max(order-start+1, 0)
		}
	}
	parts := make([]laurent.Part, 0, count)
	for power := first; power <= order; power++ {
		for i, l := range d.lines {
			for _, s := range l.shares {
				if own := power - s.shift; own >= int(d.lows[s.term]) {
					parts = append(parts, laurent.Part{Output: graph.Output(d.firstOutput + s.term), Power: laurent.Power(own), Weight: s.weight})
				}
			}
			if len(parts) > 0 {
				sums, d.cells = append(sums, slices.Clip(parts)), append(d.cells, cell{laurent.Power(power), int32(i)})
				parts = parts[len(parts):]
			}
		}
	}
	return sums
}

// terms puts the functions of the job's sums into the cells. As in [exactSums.terms], the numbers of a place come first.
func (d *draft) terms(functions []amplitude.Coefficient) []Term {
	terms := make([]Term, 0, len(d.cells))
	var numbers []zeta.Term
	start := 0
	for i, c := range d.cells {
		l, function := &d.lines[c.line], functions[d.firstSum+i]
		term := Term{Factor: l.factor, Master: l.group.symbolic, Power: int(c.power)}
		if number, isNumber := function.InD(); !isNumber {
			open := term
			open.Exact, open.Rational = l.constants, function
			terms = append(terms, open)
		} else if !number.IsZero() {
			value, _ := number.At(new(big.Rat))
			numbers = append(numbers, zeta.Term{Coefficient: value, Monomial: l.constants[0].Monomial})
		}
		if i+1 < len(d.cells) && d.cells[i+1].power == c.power && d.lines[d.cells[i+1].line].place == l.place {
			continue
		}
		if len(numbers) > 0 {
			term.Exact = zeta.Sum(numbers...)
			terms = slices.Insert(terms, start, term)
		}
		numbers, start = numbers[:0], len(terms)
	}
	return terms
}
