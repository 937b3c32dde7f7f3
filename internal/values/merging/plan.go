package merging

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Integrals are some integrals of one list, whose lines are numbers and stand in their normal forms.
// The lines with a positive index in each of them are independent.
type Integrals struct {
	List    *shape.List
	Indices []feynman.Indices
}

// An Order chooses the order of merging. The first is the one that should be fastest.
type Order int

// An OutOfReachError says why some integrals have no chain.
type OutOfReachError struct{ Cause string }

func (e *OutOfReachError) Error() string { return e.Cause }

// Plan returns the chain of some integrals. Each level is kept in the cache as soon as it is known.
func Plan(ctx context.Context, integrals Integrals, order Order, options engine.Options) (*Chain, error) {
	return PlanWithProgress(ctx, integrals, order, options, nil)
}

// PlanWithProgress is Plan, and tells report of each level as it starts, by its number of lines.
func PlanWithProgress(ctx context.Context, integrals Integrals, order Order, options engine.Options, report func(lines int)) (*Chain, error) {
	sums, problems, err := divide(integrals)
	if err != nil {
		return nil, err
	}
	chain, p := &Chain{sums: sums}, planner{ctx: ctx, order: order, options: options, report: report}
	for _, top := range problems {
		l, err := p.ladder(*top)
		if err != nil {
			return nil, err
		}
		chain.ladders = append(chain.ladders, l)
	}
	return chain, nil
}

// Reach returns the *OutOfReachError that the lines of some integrals call for, or nil. It reduces nothing.
func Reach(integrals Integrals) error {
	_, problems, err := divide(integrals)
	for _, top := range problems {
		if err == nil && !top.isEuclidean() {
			_, err = top.towardEuclidean()
		}
	}
	return err
}

// A division shares integrals among problems, each of which has the subsectors of one sector.
type division struct {
	list     *shape.List
	problems []*problem
	tops     map[lines.Mask]int // the problems whose lines are those of the list
	factors  map[string]int     // the others
}

// divide writes each integral as a sum of products of the problems' targets.
func divide(integrals Integrals) (sums [][]product, problems []*problem, err error) {
	d := division{list: integrals.List, tops: map[lines.Mask]int{}, factors: map[string]int{}}
	if d.list.Cut() != 0 {
		return nil, nil, &OutOfReachError{"it has cut lines"}
	}
	positions := make([]int, len(integrals.Indices))
	for i := range positions {
		positions[i] = i
	}
	count := func(i int) int { return sectorOf(integrals.Indices[i]).Count() }
	slices.SortStableFunc(positions, func(a, b int) int { return count(b) - count(a) })
	sums = make([][]product, len(positions))
	for _, i := range positions {
		if sums[i], err = d.add(integrals.Indices[i]); err != nil {
			return nil, nil, err
		}
	}
	return sums, d.problems, nil
}

func (d *division) add(n feynman.Indices) ([]product, error) {
	sector := sectorOf(n)
	if d.list.Scaleless(sector) {
		return nil, nil
	}
	above := len(d.problems)
	for top, position := range d.tops {
		if sector&^top == 0 {
			above = min(above, position)
		}
	}
	if above < len(d.problems) {
		return d.within(above, n), nil
	}
	if err := checkSector(d.list, sector); err != nil {
		return nil, err
	}
	if !hasNumerators(n) && d.list.Factorises(sector) {
		return []product{d.apart(n)}, nil
	}
	var given []shape.Line
	for _, some := range []lines.Mask{sector, numeratorsOf(n), lines.FirstLines(len(d.list.Propagators))} {
		for i := range some.All() {
			given = append(given, d.list.Propagators[i].Line.Times(d.sign(i)))
		}
	}
	d.tops[sector] = above
	d.problems = append(d.problems, &problem{family: family{d.list.Space, d.list.Space.Frame(given)}})
	return d.within(above, n), nil
}

// sign returns the factor that gives a line −i0.
func (d *division) sign(line int) rational.Number {
	return rational.Int(-int64(d.list.Propagators[line].Side()))
}

func checkSector(list *shape.List, sector lines.Mask) error {
	if list.Relation(sector) != nil {
		return &OutOfReachError{"its lines are linearly dependent"}
	}
	for i := range sector.All() {
		p := list.Propagators[i]
		if !list.Linear(sector).Has(i) && list.Space.QuadraticSign(p.Line) != int(p.Side()) {
			return &OutOfReachError{fmt.Sprintf("its line %d is no sum of squares with Feynman's i0", i+1)}
		}
	}
	if !list.IsDefined(sector) {
		return &OutOfReachError{"dimensional regularisation does not define it"}
	}
	return nil
}

// within writes an integral in the frame of a problem.
func (d *division) within(position int, n feynman.Indices) (sum []product) {
	p := d.problems[position]
	terms := combination{{}: rational.Int(1)}
	for i, line := range d.list.Propagators {
		if n[i] == 0 {
			continue
		}
		weights := p.express(line.Line)
		if n[i] < 0 {
			terms = terms.timesLine(weights, -int(n[i]))
		} else {
			terms = terms.shifted(weights.First(), int(n[i]), d.sign(i).Pow(int(n[i])))
		}
	}
	for _, indices := range terms.integrals() {
		sum = append(sum, product{terms[indices].Rat(), big.NewRat(1, 1), []output{{position, p.want(indices)}}})
	}
	return sum
}

// apart gives each factor of an integral without numerators a problem of its own.
func (d *division) apart(n feynman.Indices) product {
	var whole []shape.Line
	for i, p := range d.list.Propagators {
		whole = append(whole, p.Line.Times(d.sign(i)))
	}
	var outputs []output
	weight, jacobian := rational.Int(1), family{d.list.Space, whole}.volume(sectorOf(n)).Inv()
	for _, factor := range d.list.Factors(sectorOf(n)) {
		var own feynman.Indices
		for k, i := range slices.Collect(factor.Places.All()) {
			factor.Lines[k], own[k] = factor.Lines[k].Times(d.sign(i)), n[i]
			weight = weight.Mul(d.sign(i).Pow(int(n[i])))
		}
		f := family{factor.Space, factor.Space.Frame(factor.Lines)}
		jacobian = jacobian.Mul(f.volume(sectorOf(own)))
		name := fmt.Sprint(f, sectorOf(own))
		if _, isKnown := d.factors[name]; !isKnown {
			d.factors[name] = len(d.problems)
			d.problems = append(d.problems, &problem{family: f})
		}
		outputs = append(outputs, output{d.factors[name], d.problems[d.factors[name]].want(own)})
	}
	slices.SortFunc(outputs, func(a, b output) int { return cmp.Compare(a.ladder, b.ladder) })
	return product{weight.Rat(), jacobian.Rat(), outputs}
}
