package series

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/arith/zeta"
	"github.com/grinder-ff/grinder-ff/internal/engine/replay/laurent"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/values/numeric"
	"github.com/grinder-ff/grinder-ff/reconstruct"
)

// A pattern says where the orders of the coefficients go, in results that have the same factors and masters.
type pattern struct {
	model  *amplitude.Result
	lowest []laurent.Power // by term, over all the results

	lines    []line // in the order of a series' terms with one power
	symbolic []feynman.Master
}

// A line is what multiplies one factor, one master that stays a symbol, and one product of constants.
type line struct {
	factor    *amplitude.Factor
	group     group
	constants zeta.Polynomial
	// place is the same for lines that differ only in their constants.
	place  int
	shares []share
}

// A share is weight·ε^shift times the coefficient of a term.
type share struct {
	term, shift int
	weight      *laurent.Weight
}

func (l *line) comparePlace(other *line) int {
	return cmp.Or(l.factor.Compare(*other.factor), l.group.compare(other.group))
}

func (l *line) compare(other *line) int {
	return cmp.Or(l.comparePlace(other), l.constants[0].Monomial.Compare(other.constants[0].Monomial))
}

// fill finds a pattern from the series of each term, with its lowest power of ε in place of its coefficient.
func (c *calculator) fill(ctx context.Context, p *pattern) error {
	model := amplitude.Result{Terms: slices.Clone(p.model.Terms)}
	for k := range model.Terms {
		model.Terms[k].Coefficient = amplitude.InD(c.powerOfEps(int(p.lowest[k])))
	}
	var groups []group
	var single []*line
	for _, t := range c.valuedTerms(&model, c.choose(&model, nil)) {
		alone := &pass{calculator: c, order: c.Order}
		if alone.addTerm(&t) != nil || len(alone.shortOfOrders) > 0 {
			return laurent.ErrUnsuited // The usual way names the fault, or goes on with another value.
		}
		for _, g := range alone.groups {
			own, err := alone.linesOf(ctx, g, t.position, int(p.lowest[t.position]))
			if err != nil {
				return err
			}
			groups, single = append(groups, g), append(single, own...)
		}
	}
	p.symbolic = symbolicMasters(groups)
	slices.SortStableFunc(single, (*line).compare)
	for i, l := range single {
		if i > 0 && l.compare(single[i-1]) == 0 {
			last := &p.lines[len(p.lines)-1]
			last.shares = append(last.shares, l.shares...)
			continue
		}
		if l.place = i; i > 0 && l.comparePlace(single[i-1]) == 0 {
			l.place = p.lines[len(p.lines)-1].place
		}
		p.lines = append(p.lines, *l)
	}
	return nil
}

// linesOf returns a line for each share in a group, which comes from a term with the coefficient ε^low.
func (p *pass) linesOf(ctx context.Context, g group, term, low int) (lines []*line, err error) {
	for i, w := range g.weights {
		terms, known, err := p.exactTerms(ctx, g.with(part{terms: []numeric.Term{g.terms[i]}}))
		if err != nil {
			return nil, err
		} else if known < p.Order {
			return nil, laurent.ErrUnsuited
		}
		for _, t := range terms {
			for _, multiple := range t.Exact {
				lines = append(lines, &line{
					factor: t.Factor, group: g.with(part{}), constants: zeta.Polynomial{{Coefficient: big.NewRat(1, 1), Monomial: multiple.Monomial}},
					shares: []share{{term, t.Power - low, &laurent.Weight{Number: multiple.Coefficient, Invariants: w.monomial}}},
				})
			}
		}
	}
	return lines, nil
}

// powerOfEps returns εⁿ as a function of d, for any n.
func (r Request) powerOfEps(n int) reconstruct.Function {
	one, _ := reconstruct.NewFunction(poly.New(1), poly.New(1)) // The denominator is not 0.
	slope := rational.FromRat(new(big.Rat).SetInt(r.Center().Denom())).Mul(rational.Int(-2))
	return r.timesEps(amplitude.TimesPower(one, r.distance(), n), slope.Pow(-n).Rat(), 0)
}
