package found

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// An identity is a combination of a frame's. Its coefficients are coprime integers, unless it is long.
type identity struct {
	terms []identityTerm // the hardest first
	// The unshifted term is d·timesD + Σ nⱼ·timesIndex[j].
	timesD     coefficient
	timesIndex []lineMultiple
	isLong     bool
}

// A coefficient is an integer times a formula, where nil stands for none.
type coefficient struct {
	times  int64
	factor *formula
}

// An identityTerm is coefficient·n[raised]·raised⁺·lowered⁻.
type identityTerm struct {
	raised  uint8
	lowered int8 // −1 for none
	coefficient
	shift Shift
	rank  rank
}

type lineMultiple struct {
	line uint8
	coefficient
}

// maxCoefficient keeps a sum of multiples of all the indices within an int64.
const maxCoefficient = 1 << 48

// residueOf returns a multiple of the coefficient at the search's point.
func (c coefficient) residueOf(multiple int) ff.Element {
	r := field.FromInt(c.times * int64(multiple))
	if c.factor != nil {
		return field.Mul(r, c.factor.residue)
	}
	return r
}

// adapt returns the frame's identities in a form that suits the sector. Elimination between them, the hardest terms
// first, leaves most hard terms in one identity each, and brings out those that have none, like the triangle rule.
func (s *Sector) adapt(f *Frame) ([]identity, error) {
	width := f.lines + 1
	terms := make([]identityTerm, f.lines*width)
	var order []int
	for position := range terms {
		terms[position] = s.identityTerm(position/width, position%width)
		if f.holders[position] > 0 {
			order = append(order, position)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return terms[b].rank.compare(terms[a].rank) })
	order = append(order, len(terms))

	var numbers algebra
	rows := make([][]*formula, len(f.identities))
	for i, original := range f.identities {
		rows[i] = make([]*formula, len(order))
		for column, position := range order {
			rows[i][column] = numbers.number(original[position])
		}
	}
	numbers.reduceRows(rows)

	identities := make([]identity, len(rows))
	for i, row := range rows {
		id := &identities[len(rows)-1-i]
		for column, c := range coefficientsOf(row) {
			switch {
			case c.times == 0:
			case order[column] == len(terms):
				id.timesD = c
			default:
				id.add(terms[order[column]], c)
			}
			id.isLong = id.isLong || c.factor != nil
		}
	}
	return identities, numbers.err
}

// coefficientsOf returns a multiple of a row in coprime integers, or else the row's own formulas.
func coefficientsOf(row []*formula) []coefficient {
	coefficients := make([]coefficient, len(row))
	if integers, ok := coprimeIntegers(row); ok {
		for i, times := range integers {
			coefficients[i].times = times
		}
		return coefficients
	}
	for i, f := range row {
		if f != nil {
			coefficients[i] = coefficient{1, f}
		}
	}
	return coefficients
}

func coprimeIntegers(row []*formula) ([]int64, bool) {
	numbers := make(rational.Vector, 0, 64)
	for _, f := range row {
		if f == nil {
			continue
		}
		if !f.isShort() {
			return nil, false
		}
		numbers = append(numbers, f.number)
	}
	integers, content := make([]int64, len(row)), numbers.Content()
	for i, f := range row {
		if f == nil {
			continue
		}
		times, fits := f.number.Quo(content).Int64()
		if !fits || max(times, -times) > maxCoefficient {
			return nil, false
		}
		integers[i] = times
	}
	return integers, true
}

func (s *Sector) identityTerm(raised, lowered int) identityTerm {
	t := identityTerm{raised: uint8(raised), lowered: -1, shift: ShiftOf(raised, 1)}
	t.rank = t.rank.plus(s.sign(raised), s.units[raised])
	if lowered < len(s.units) {
		t.lowered = int8(lowered)
		t.shift = t.shift.Plus(ShiftOf(lowered, -1))
		t.rank = t.rank.plus(-s.sign(lowered), s.units[lowered])
	}
	return t
}

func (id *identity) add(t identityTerm, c coefficient) {
	if int8(t.raised) == t.lowered {
		id.timesIndex = append(id.timesIndex, lineMultiple{t.raised, c})
		return
	}
	t.coefficient = c
	id.terms = append(id.terms, t)
}

// unshifted returns the part of the unshifted term that is free of d, for an identity that is not long.
func (id *identity) unshifted(seed Key) int64 {
	var sum int64
	for _, m := range id.timesIndex {
		sum += m.times * int64(seed.At(int(m.line)))
	}
	return sum
}

// unshiftedResidue returns the unshifted term at the search's point.
func (id *identity) unshiftedResidue(seed Key) ff.Element {
	if !id.isLong {
		return residue(id.unshifted(seed), id.timesD.times)
	}
	sum := field.Mul(id.timesD.residueOf(1), searchDimension)
	for _, m := range id.timesIndex {
		sum = field.Add(sum, m.residueOf(seed.At(int(m.line))))
	}
	return sum
}

// value returns a multiple of a coefficient.
func (r *Recording) value(c coefficient, multiple int) value {
	m := r.multiple(c.factor)
	m.A *= c.times * int64(multiple)
	return value{m, c.residueOf(multiple)}
}

// unshifted returns the unshifted term of an identity at a seed.
func (r *Recording) unshifted(id *identity, seed Key) value {
	if !id.isLong {
		return linearValue(id.unshifted(seed), id.timesD.times)
	}
	var terms []Multiple
	if m := r.value(id.timesD, 1); m.A != 0 {
		terms = append(terms, Multiple{B: m.A, X: m.X})
	}
	for _, own := range id.timesIndex {
		if index := seed.At(int(own.line)); index != 0 {
			terms = append(terms, r.value(own.coefficient, index).Multiple)
		}
	}
	if len(terms) == 0 {
		return value{}
	}
	sum := value{Multiple{A: 1, X: r.Sum(One, terms...)}, id.unshiftedResidue(seed)}
	if sum.residue == 0 {
		r.MustVanish(sum.X)
	}
	return sum
}
