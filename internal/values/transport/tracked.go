package transport

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

var (
	field    = ff.Prime(0)
	genericD = field.FromUint(0x3c6ef372fe94f82b)
)

// A tracked number is a function of d. Beside its values it has residues modulo a prime, which tell exactly when it is 0:
// the first at a generic d, and then one for each lane. The zero value is 0.
type tracked struct {
	value    *multiword.Number
	residues [1 + Lanes]ff.Element
}

func (x tracked) isZero() bool { return x.residues[0] == 0 }

func residueOf(q *big.Rat) ff.Element {
	return field.Mul(field.FromBig(q.Num()), field.Inv(field.FromBig(q.Denom())))
}

// track returns the tracked form of p/divisor.
func (s *sample) track(p Polynomial, divisor poly.Poly, low int) laurent {
	points := []ff.Element{genericD}
	for _, d := range s.dimensions {
		points = append(points, residueOf(d))
	}
	residues := func(c poly.Poly) (at [1 + Lanes]ff.Element) {
		reduced := make([]ff.Element, len(c))
		for k := range c {
			reduced[k] = field.FromBig(c[k])
		}
		for i, d := range points {
			at[i] = residueAt(reduced, d)
		}
		return at
	}
	scale := s.inverse(tracked{value: s.One, residues: residues(divisor)})
	result := laurent{low: low}
	for k, value := range s.quotient(p, divisor) {
		result.terms = append(result.terms, s.mul(scale, tracked{value: value, residues: residues(p[k])}))
	}
	return result.trimmed()
}

func (s *sample) trackExponent(e exponent) tracked {
	return s.track(Polynomial{poly.New(int64(e.whole), int64(e.slope))}, poly.New(exponentUnit), 0).at(0)
}

// mulAdd returns x + y·z.
func (s *sample) mulAdd(x, y, z tracked) tracked {
	if y.isZero() || z.isZero() {
		return x
	}
	if x.isZero() {
		x.value = multiword.Zero
	}
	for i := range 1 + len(s.dimensions) {
		x.residues[i] = field.Add(x.residues[i], field.Mul(y.residues[i], z.residues[i]))
	}
	if x.isZero() {
		return tracked{}
	}
	x.value = s.Dot(multiword.Pair{X: s.One, Y: x.value}, multiword.Pair{X: y.value, Y: z.value})
	return x
}

func (s *sample) mul(x, y tracked) tracked { return s.mulAdd(tracked{}, x, y) }

func (s *sample) neg(x tracked) tracked {
	if x.isZero() {
		return x
	}
	for i := range x.residues {
		x.residues[i] = field.Neg(x.residues[i])
	}
	x.value = s.Neg(x.value)
	return x
}

func (s *sample) inverse(x tracked) tracked {
	for i := range 1 + len(s.dimensions) {
		if x.residues[i] == 0 {
			s.special(max(i-1, 0))
			continue
		}
		x.residues[i] = field.Inv(x.residues[i])
	}
	x.value = s.Inverse(x.value)
	return x
}

// A laurent is x^low·Σ terms[k]·xᵏ. Its first and last terms are not 0, and it never changes.
type laurent struct {
	low   int
	terms []tracked
}

func constant(x tracked) laurent { return laurent{terms: []tracked{x}}.trimmed() }

func (p laurent) isZero() bool { return len(p.terms) == 0 }

func (p laurent) end() int { return p.low + len(p.terms) }

func (p laurent) at(power int) tracked {
	if power < p.low || power >= p.end() {
		return tracked{}
	}
	return p.terms[power-p.low]
}

func (p laurent) shifted(by int) laurent { return laurent{low: p.low + by, terms: p.terms} }

func (p laurent) trimmed() laurent {
	for !p.isZero() && p.terms[len(p.terms)-1].isZero() {
		p.terms = p.terms[:len(p.terms)-1]
	}
	if first := slices.IndexFunc(p.terms, func(x tracked) bool { return !x.isZero() }); first > 0 {
		p.low, p.terms = p.low+first, p.terms[first:]
	}
	return p
}

// addProduct returns p + q·r.
func (s *sample) addProduct(p, q, r laurent) laurent {
	if q.isZero() || r.isZero() {
		return p
	}
	low, end := q.low+r.low, q.end()+r.end()-1
	if !p.isZero() {
		low, end = min(low, p.low), max(end, p.end())
	}
	terms := make([]tracked, end-low)
	for k := range terms {
		terms[k] = p.at(low + k)
	}
	for i, y := range q.terms {
		for j, z := range r.terms {
			k := q.low + i + r.low + j - low
			terms[k] = s.mulAdd(terms[k], y, z)
		}
	}
	return laurent{low: low, terms: terms}.trimmed()
}

// rowOf returns the row with some numerators, one for each column.
func rowOf(numerators []laurent, below denominator) *row {
	r := &row{denominator: below}
	for column, p := range numerators {
		if p.isZero() {
			continue
		}
		e := entry{column: column, low: p.low}
		for _, x := range p.terms {
			if x.isZero() {
				x.value = multiword.Zero
			}
			e.numerator = append(e.numerator, x.value)
		}
		r.entries = append(r.entries, e)
	}
	return r
}
