package integrand

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/check/echelon"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// On the maximal cut of a sector, an integral that lacks one of its lines is 0. The masters of the sector are then
// a basis of its integrals modulo the identities and symmetries. One Laporta elimination finds them: it takes every
// identity at every seed up to some excess, which is the number of dots plus the powers of the numerators.
// Near that limit integrals stay unreduced for want of seeds. So the masters are those below the first excess at
// which all integrals are reduced. Too few seeds can only make that count too high.

// A Cut is the maximal cut of a sector.
type Cut struct {
	// family has the sector's lines, then those that higher sectors add, and then numerators that complete them.
	family       *Family
	lines        []int // the sector's, in the family that it is from
	higher       int   // counts the added lines
	permutations []permutation
}

// A permutation is a symmetry of a cut. Each dot on a reflected line gives it a factor −1.
type permutation struct {
	images    []int
	reflected lines.Mask
}

// Cut returns the cut of a sector. It also takes the identities of each sector that has one of the higher lines too.
func (g *Group) Cut(p Place, higher lines.Mask) *Cut {
	f := p.Family
	c := &Cut{lines: slices.Collect(p.Sector.All()), higher: higher.Count()}
	var forms []vector
	spanned := span{width: f.products}
	for _, line := range slices.Concat(c.lines, slices.Collect(higher.All())) {
		forms = append(forms, f.lines[line].times(f.normalisations[line].inverseFactor))
		spanned.add(slices.Clone(f.lines[line]))
	}
	for position := range f.products {
		if spanned.add(unit(f.products+1, position)) {
			forms = append(forms, unit(f.products+1, position))
		}
	}
	if len(forms) > feynman.MaxIndices && higher != 0 {
		return g.Cut(p, higher&(higher-1))
	}
	c.family = newFamily(f.space, forms)
	for count := range f.deltas().Count() + 1 {
		for deltas := range f.deltas().Subsets(count) {
			for s := range g.symmetries(Place{f.reflected(deltas), p.Sector}, p, c.lines) {
				c.addPermutation(s, deltas)
			}
		}
	}
	return c
}

func (c *Cut) addPermutation(s *symmetry, deltas lines.Mask) {
	var p permutation
	for place, line := range c.lines {
		p.images = append(p.images, slices.Index(c.lines, s.images[line]))
		if deltas.Has(line) {
			p.reflected |= 1 << place
		}
	}
	c.permutations = append(c.permutations, p)
}

// A Count is the outcome of an elimination.
type Count struct {
	Masters int
	// Dotted has those masters that have no numerator, in the family that the sector is from.
	Dotted []feynman.Indices
	// OthersReach is the largest excess of the others, or 0 if there are none.
	OthersReach int
}

const (
	// usualDepth reaches two steps beyond integrals with two dots, which some of them need.
	usualDepth = 4
	// leastDepth is taken whatever it costs.
	leastDepth = 2
	// overdraft is by how much the seeds may pass their limit, as long as no excess is wholly reduced.
	overdraft = 8
)

// Count counts the masters, with about so many seeds at most. It looks at least as far as the excess reach.
func (c *Cut) Count(ctx context.Context, d element, seeds, reach int) (Count, error) {
	for depth := max(leastDepth, reach+1); ; depth++ {
		free, err := c.eliminate(ctx, d, depth)
		if err != nil {
			return Count{}, err
		}
		gap := reach + 1
		for gap < depth && len(free[gap]) > 0 {
			gap++
		}
		count := c.count(slices.Concat(free[:gap]...))
		isSettled, next := len(free[gap]) == 0, c.seedsUpTo(depth+1)
		if isSettled && (count.Masters == 0 || depth >= usualDepth || next > seeds) || next > overdraft*seeds {
			return count, nil
		}
	}
}

func (c *Cut) count(masters []feynman.Indices) Count {
	count := Count{Masters: len(masters)}
	for _, n := range masters {
		if slices.Min(n[:]) < 0 {
			count.OthersReach = max(count.OthersReach, Excess(n))
			continue
		}
		var inFamily feynman.Indices
		for i, line := range c.lines {
			inFamily[line] = n[i]
		}
		count.Dotted = append(count.Dotted, inFamily)
	}
	return count
}

func (c *Cut) seedsUpTo(depth int) int {
	count := 1
	for excess := 1; excess <= depth; excess++ {
		count = count * (len(c.family.lines) + excess) / excess
	}
	return count
}

// relations yields all that is known at the seeds.
func (c *Cut) relations(d element, depth int) iter.Seq[[]Multiple] {
	return func(yield func([]Multiple) bool) {
		sector := lines.FirstLines(len(c.lines))
		seeds := slices.Collect(c.family.Around(sector, depth))
		for line := range c.higher {
			seeds = slices.AppendSeq(seeds, c.family.Around(sector|1<<(len(c.lines)+line), leastDepth))
		}
		slices.SortFunc(seeds, func(a, b feynman.Indices) int { return weigh(a).compare(weigh(b)) })
		for _, seed := range seeds {
			for _, r := range append(c.family.Identities(seed, d), c.symmetry(seed)) {
				if !yield(r.Terms) {
					return
				}
			}
		}
	}
}

// symmetry equates an integral that has only dots with the first of its images.
func (c *Cut) symmetry(n feynman.Indices) Relation {
	if slices.ContainsFunc(n[len(c.lines):], func(index int16) bool { return index != 0 }) {
		return Relation{}
	}
	first, firstSign := n, 1
	for _, p := range c.permutations {
		var image feynman.Indices
		sign := 1
		for line, to := range p.images {
			image[to] = n[line]
			if p.reflected.Has(line) && n[line]%2 == 0 {
				sign = -sign
			}
		}
		if cmp.Or(slices.Compare(image[:], first[:]), sign-firstSign) < 0 {
			first, firstSign = image, sign
		}
	}
	return Relation{"symmetry", []Multiple{{integer(1), c.family, n}, {integer(-firstSign), c.family, first}}}
}

// A weight orders the integrals on a cut, so that the simplest stay unreduced.
type weight struct {
	lines, excess, numerators int
	indices                   feynman.Indices
}

func weigh(n feynman.Indices) weight {
	w := weight{indices: n, excess: Excess(n), lines: SectorOf(n).Count()}
	for _, index := range n {
		w.numerators += max(-int(index), 0)
	}
	return w
}

func (w weight) compare(other weight) int {
	if order := cmp.Or(w.lines-other.lines, w.excess-other.excess, w.numerators-other.numerators); order != 0 {
		return order
	}
	return slices.Compare(w.indices[:], other.indices[:])
}

// eliminate returns the integrals of the sector that stay unreduced, by their excess.
func (c *Cut) eliminate(ctx context.Context, d element, depth int) ([][]feynman.Indices, error) {
	numbers := map[feynman.Indices]int{} // in the order in which they were met
	number := func(n feynman.Indices) int {
		i, known := numbers[n]
		if !known {
			i = len(numbers)
			numbers[n] = i
		}
		return i
	}
	for n := range c.family.Around(lines.FirstLines(len(c.lines)), depth) {
		number(n)
	}
	var rows []echelon.Row
	for terms := range c.relations(d, depth) {
		var row echelon.Row
		for _, t := range terms {
			if slices.Min(t.Indices[:len(c.lines)]) > 0 {
				row = append(row, echelon.Entry{Column: number(t.Indices), Value: t.Coefficient})
			}
		}
		rows = append(rows, row)
	}
	var weights []weight
	for n := range numbers {
		weights = append(weights, weigh(n))
	}
	slices.SortFunc(weights, weight.compare)
	columns := make([]int, len(weights))
	for column, w := range weights {
		columns[numbers[w.indices]] = column
	}
	system := echelon.New(len(columns))
	for _, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i := range row {
			row[i].Column = columns[row[i].Column]
		}
		system.Add(row)
	}
	free := make([][]feynman.Indices, depth+1)
	for column, w := range weights {
		if w.lines == len(c.lines) && w.excess <= depth && !system.IsSolved(column) {
			free[w.excess] = append(free[w.excess], w.indices)
		}
	}
	return free, nil
}
