package merging

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A division shares integrals among problems. Each of those serves the subsectors of one sector.
type division struct {
	problems []*problem
	origins  map[string]*origin
	splits   int // that the integral under way has taken
}

// An origin is a family that integrals come from, with the problems that its sectors have led to.
type origin struct {
	family
	list     *shape.List
	tops     []lines.Mask
	problems []int // by top
}

// divide writes each integral as a sum of products of the problems' targets.
func divide(integrals Integrals) (sums [][]product, problems []*problem, err error) {
	list := integrals.List
	if list.Cut() != 0 {
		return nil, nil, &OutOfReachError{"it has a cut line"}
	}
	given := family{space: list.Space}
	for _, p := range list.Propagators {
		given.lines = append(given.lines, p.Line.Times(rational.Int(-int64(p.Side()))))
	}
	positions := make([]int, len(integrals.Indices))
	for i := range positions {
		positions[i] = i
	}
	count := func(i int) int { return sectorOf(integrals.Indices[i]).Count() }
	slices.SortStableFunc(positions, func(a, b int) int { return count(b) - count(a) })

	d := division{origins: map[string]*origin{}}
	sums = make([][]product, len(positions))
	for _, i := range positions {
		n, sign := integrals.Indices[i], rational.Int(1)
		for k, p := range list.Propagators {
			sign = sign.Mul(rational.Int(-int64(p.Side())).Pow(int(n[k])))
		}
		d.splits = 0
		if sums[i], err = d.add(given, n, sign); err != nil {
			return nil, nil, err
		}
	}
	return sums, d.problems, nil
}

// add returns a multiple of an integral.
func (d *division) add(f family, n feynman.Indices, weight rational.Number) ([]product, error) {
	o, err := d.origin(f)
	sector := sectorOf(n)
	if err != nil || o.list.Scaleless(sector) {
		return nil, err
	}
	if i := slices.IndexFunc(o.tops, func(top lines.Mask) bool { return sector&^top == 0 }); i >= 0 {
		return d.within(o.problems[i], f, n, weight), nil
	}
	if err := o.check(sector); err != nil {
		return nil, err
	}
	if !hasNumerators(n) && o.list.Factorises(sector) {
		return d.apart(o, n, weight)
	}
	if opposed, isFound := o.opposedLines(sector); isFound {
		return d.split(f, n, weight, opposed)
	}
	var preferred []shape.Line
	for _, some := range []lines.Mask{sector, numeratorsOf(n), lines.FirstLines(len(f.lines))} {
		for i := range some.All() {
			preferred = append(preferred, f.lines[i])
		}
	}
	o.tops, o.problems = append(o.tops, sector), append(o.problems, len(d.problems))
	d.problems = append(d.problems, &problem{family: family{f.space, f.space.Frame(preferred)}})
	return d.within(len(d.problems)-1, f, n, weight), nil
}

func (d *division) origin(f family) (*origin, error) {
	name := f.String()
	if d.origins[name] == nil {
		normal, err := f.shape()
		if err != nil {
			return nil, err
		}
		d.origins[name] = &origin{family: f, list: normal.List}
	}
	return d.origins[name], nil
}

// check tells why the lines of a sector cannot be merged, or returns nil. If the sector is defined, so are those of all its
// levels: their Newton polytopes are projections of its own, and so have no new facet through the origin.
func (o *origin) check(sector lines.Mask) error {
	if o.list.Relation(sector) != nil {
		return &OutOfReachError{"its lines are dependent"}
	}
	for i := range (sector &^ o.list.Linear(sector)).All() {
		if o.space.QuadraticSign(o.lines[i]) >= 0 {
			return &OutOfReachError{fmt.Sprintf("its line %d is neither linear nor a sum of squares with Feynman's i0", i+1)}
		}
	}
	if !o.list.IsDefined(sector) {
		return &OutOfReachError{"dimensional regularisation does not define it, or a part of it"}
	}
	return nil
}

// within writes an integral in the lines of a problem, among which are its denominators.
func (d *division) within(position int, f family, n feynman.Indices, weight rational.Number) (sum []product) {
	p := d.problems[position]
	var denominators feynman.Indices
	for i := range sectorOf(n).All() {
		denominators[p.express(f.lines[i]).First()] = n[i]
	}
	terms := combination{denominators: weight}
	for i := range numeratorsOf(n).All() {
		terms = terms.timesLine(p.express(f.lines[i]), -int(n[i]))
	}
	for _, indices := range terms.integrals() {
		sum = append(sum, product{terms[indices].Rat(), big.NewRat(1, 1), []output{{position, p.want(indices)}}})
	}
	return sum
}

// apart multiplies the factors of an integral without numerators.
func (d *division) apart(o *origin, n feynman.Indices, weight rational.Number) ([]product, error) {
	sum := []product{{weight: weight.Rat(), jacobian: o.volume(sectorOf(n)).Inv().Rat()}}
	for _, factor := range o.list.Factors(sectorOf(n)) {
		var own feynman.Indices
		for k, i := range slices.Collect(factor.Places.All()) {
			normal := o.list.Propagators[i].Line
			multiple := o.lines[i][normal.First()].Quo(normal[normal.First()])
			factor.Lines[k], own[k] = factor.Lines[k].Times(multiple), n[i]
		}
		f := family{factor.Space, factor.Lines}
		terms, err := d.add(f, own, rational.Int(1))
		if err != nil {
			return nil, err
		}
		volume := product{weight: big.NewRat(1, 1), jacobian: f.volume(sectorOf(own)).Rat()}
		var next []product
		for _, p := range sum {
			for _, q := range terms {
				next = append(next, p.times(q).times(volume))
			}
		}
		sum = next
	}
	return sum, nil
}

func (p product) times(q product) product {
	return product{new(big.Rat).Mul(p.weight, q.weight), new(big.Rat).Mul(p.jacobian, q.jacobian), slices.Concat(p.factors, q.factors)}
}
