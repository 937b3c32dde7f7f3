package series

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/known"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
)

// A pass finds the terms of a result with one value for each master, as far as those reach.
type pass struct {
	*calculator
	task    *task
	skipped map[feynman.Element]int
	values  choice
	groups  []group
	owners  map[*known.Series]feynman.Element
	// The pass gives the powers from first through order.
	first, order int
	// shortOfOrders has the last power that is needed of each master whose series ends before it,
	// and shortOfBits the further bits.
	shortOfOrders, shortOfBits map[feynman.Element]depth
}

// A partial is a result that may still lack its later terms.
type partial struct {
	Result
	// scales are the powers that stay factors, and depend on d.
	scales []feynman.ScalePower
}

func (c *calculator) newPass(t *task, skipped map[feynman.Element]int) (*pass, error) {
	p := &pass{calculator: c, task: t, skipped: maps.Clone(skipped), values: c.choose(t.reduced, skipped), first: numeric.AllPoles, order: c.Order}
	terms := c.valuedTerms(t.reduced, p.values)
	for i := range terms {
		if err := p.addTerm(&terms[i]); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// valuedTerms returns the terms of a result with the values in place of their masters.
func (c *calculator) valuedTerms(reduced *amplitude.Result, values choice) (terms []valuedTerm) {
	for position, term := range reduced.Terms {
		for _, valued := range values.substitute(c.basis.ruleSet, term, c.AllScales) {
			valued.position = position
			terms = append(terms, valued)
		}
	}
	if values.hasOwnScales() {
		c.writeAlike(terms)
	}
	return terms
}

// limitOrder ends the pass where the series in a term that starts at ε^low do.
func (p *pass) limitOrder(t *valuedTerm, low int) {
	if p.owners == nil {
		p.owners, p.shortOfOrders, p.shortOfBits = map[*known.Series]feynman.Element{}, map[feynman.Element]depth{}, map[feynman.Element]depth{}
	}
	for i, series := range t.series {
		owner := t.owners[i]
		p.owners[series] = owner
		last := p.Order - low + series.Low()
		if last < series.End() {
			continue
		}
		p.order = min(p.order, low+series.End()-series.Low()-1)
		if needed, seen := p.shortOfOrders[owner]; !seen || needed.last < last {
			p.shortOfOrders[owner] = depth{last: last}
		}
	}
}

// extend adds the terms of the pass to those before it. Those count only if they have the same scales, for otherwise
// the two series differ by logarithms.
func (p *pass) extend(ctx context.Context, before *partial) (*partial, error) {
	next := &partial{Result{Name: p.task.reduced.Name, Symbolic: symbolicMasters(p.groups)}, scalesOf(p.groups)}
	isComparable := before != nil && slices.Equal(before.Symbolic, next.Symbolic)
	continues := isComparable && slices.Equal(before.scales, next.scales)
	if continues && before.Order >= p.order {
		return before, nil
	}
	compute := p.evaluate
	if p.D == nil {
		compute = p.expand
	}
	if continues && p.D == nil {
		p.first, next.Terms = before.Order+1, slices.Clip(before.Terms)
	}
	terms, err := compute(ctx)
	if err != nil {
		return nil, err
	}
	if isComparable && before.Order >= p.order {
		return before, nil
	}
	next.Terms, next.Order = append(next.Terms, terms...), p.order
	return next, nil
}

func scalesOf(groups []group) (scales []feynman.ScalePower) {
	for _, g := range groups {
		for _, power := range g.factor.Scale {
			power.Exponent.Whole = 0
			if power.Exponent.Halves != 0 && !slices.Contains(scales, power) {
				scales = append(scales, power)
			}
		}
	}
	slices.SortFunc(scales, func(a, b feynman.ScalePower) int { return feynman.Scale{a}.Compare(feynman.Scale{b}) })
	return scales
}

// limit says why the pass ends early, if a master's value is the cause.
func (p *pass) limit() string {
	short, lack := p.shortOfBits, "has too few digits"
	if len(short) == 0 {
		short, lack = p.shortOfOrders, "has too few terms"
	}
	if len(short) == 0 {
		return ""
	}
	element := slices.MinFunc(slices.Collect(maps.Keys(short)), feynman.Element.Compare)
	text := fmt.Sprintf("%s %s for %s", p.values[element].Origin, lack, element.Name)
	if cause := p.computation.cause(element); cause != "" && p.hasDecimals() {
		text += ", and " + cause
	}
	return text
}

func (p *pass) expand(ctx context.Context) (all []Term, err error) {
	order := p.order
	for _, g := range p.groups {
		terms, known, err := p.seriesOf(ctx, g)
		if err != nil {
			return nil, err
		}
		all, order = append(all, terms...), min(order, known)
	}
	p.order = order
	all = slices.DeleteFunc(all, func(t Term) bool { return t.Power < p.first || t.Power > order })
	slices.SortStableFunc(all, func(a, b Term) int { return cmp.Or(a.Power-b.Power, a.Factor.Compare(*b.Factor)) })
	return all, nil
}

// seriesOf returns the terms of a group, and the order through which they are known.
func (p *pass) seriesOf(ctx context.Context, g group) ([]Term, int, error) {
	if g.isOpen() {
		return p.openTerms(ctx, g)
	}
	terms, order, err := p.exactTerms(ctx, g)
	if err != nil || p.Digits == 0 {
		return terms, order, err
	}
	if err := p.addValues(ctx, terms); err != nil || order == p.order {
		return terms, order, err
	}
	later, order, err := p.termsBeyond(ctx, g, order)
	return append(terms, later...), order, err
}

// addValues gives decimals to exact terms.
func (p *pass) addValues(ctx context.Context, terms []Term) (err error) {
	for i := range terms {
		if terms[i].Value, err = p.numbers.Value(ctx, terms[i].Exact, p.Digits); err != nil {
			return err
		}
	}
	return nil
}

// termsBeyond returns the decimal terms after the last order that is exact, and the order through which they are known.
func (p *pass) termsBeyond(ctx context.Context, g group, exactOrder int) (terms []Term, order int, err error) {
	request := p.numericRequest()
	request.First = max(p.first, exactOrder+1)
	coefficients, err := p.numbers.Series(ctx, g.terms, request)
	for _, coefficient := range coefficients {
		if coefficient.Value != "0" {
			terms = append(terms, Term{Factor: g.factor, Master: g.symbolic, Power: coefficient.Power, Value: coefficient.Value})
		}
	}
	if short, ok := p.noteShort(err); ok {
		return terms, short.Power - 1, nil
	}
	return terms, p.order, err
}

func (p *pass) numericRequest() numeric.Request {
	request := numeric.Request{Center: p.Center(), Order: p.order, Digits: p.Digits, Normalization: p.Normalization}
	if len(p.owners) > 0 {
		request.Height = p.height()
	}
	return request
}

// noteShort notes the bits that masters lack, if that is what the error says.
func (p *pass) noteShort(err error) (*numeric.ShortError, bool) {
	short, ok := errors.AsType[*numeric.ShortError](err)
	if !ok {
		return nil, false
	}
	for series, bits := range short.Bits {
		owner := p.owners[series]
		p.shortOfBits[owner] = depth{last: series.End() - 1, bits: max(bits, p.shortOfBits[owner].bits)}
	}
	return short, true
}

// evaluate returns the terms at the request's d. If the pass does not reach that far, its order is below 0.
func (p *pass) evaluate(ctx context.Context) (all []Term, err error) {
	if p.order < 0 {
		return nil, nil
	}
	for _, g := range p.groups {
		terms := make([]Term, 1)
		if g.isOpen() {
			terms, err = p.openValue(ctx, g)
		} else {
			terms[0], err = p.value(ctx, g)
		}
		if _, isShort := p.noteShort(err); isShort {
			p.order = -1
			continue
		}
		if err != nil {
			return nil, err
		}
		if !g.isImaginary || terms[0].Value != "0" {
			all = append(all, terms...)
		}
	}
	return all, nil
}

// value returns the term of a group without invariants, at the request's d.
func (p *pass) value(ctx context.Context, g group) (Term, error) {
	value, err := p.numbers.ValueAt(ctx, g.terms, p.numericRequest())
	if pole, ok := errors.AsType[*numeric.PoleError](err); ok {
		err = fmt.Errorf("%s a pole of order %d at d = %s", g.subject(), pole.Order, p.D.RatString())
	}
	return Term{Factor: g.factor, Master: g.symbolic, Value: value}, err
}

// statement returns what the user wrote for the result, if the request has that.
func (p *pass) statement() *amplitude.Statement {
	if p.task.position < len(p.Statements) {
		return &p.Statements[p.task.position]
	}
	return &amplitude.Statement{}
}
