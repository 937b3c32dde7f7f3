package shape

import (
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// Give line i the Feynman parameter xᵢ. Then Σ xᵢ·Dᵢ = k·A·k + 2 k·B·p + C, and an integral without numerators is
// determined by the polynomial U + F, where
//
//	U = det A,   F = U·C − Σ pₐ·p_b (Bᵀ·adj A·B)ₐ_b.
//
// So two sectors whose polynomials differ by the names of the xᵢ hold the same such integrals.
// A subsector's polynomial is that of the sector, without the terms of the missing lines.

// A polynomial is a sum of distinct terms that are not 0.
type polynomial []term

type term struct {
	monomial    monomial
	lines       lines.Mask // those in the monomial
	coefficient rational.Number
}

// A monomial has a byte for each factor, its line counted from 1, with the smallest in the lowest byte.
type monomial uint64

// A term of F has a factor for each loop, and one more.
const _ = uint(8 - MaxLoops - 1)

// first returns the line of the first factor.
func (m monomial) first() int { return int(m&0xff) - 1 }

// rest returns the monomial without its first factor.
func (m monomial) rest() monomial { return m >> 8 }

func (m monomial) times(line int) monomial {
	if m == 0 || line <= m.first() {
		return m<<8 | monomial(line+1)
	}
	return m.rest().times(line)<<8 | m&0xff
}

// A linearForm has the coefficient of each parameter.
type linearForm = rational.Vector

// A sum collects terms.
type sum struct {
	terms     polynomial
	positions map[monomial]int
}

// addProduct adds c·form·p.
func (s *sum) addProduct(c rational.Number, form linearForm, p polynomial) {
	for line, x := range form {
		if x.IsZero() {
			continue
		}
		for _, t := range p {
			s.add(term{t.monomial.times(line), t.lines | 1<<line, c.Mul(x).Mul(t.coefficient)})
		}
	}
}

func (s *sum) add(t term) {
	if i, seen := s.positions[t.monomial]; seen {
		s.terms[i].coefficient = s.terms[i].coefficient.Add(t.coefficient)
		return
	}
	if s.positions == nil {
		s.positions = map[monomial]int{}
	}
	s.positions[t.monomial] = len(s.terms)
	s.terms = append(s.terms, t)
}

func (s *sum) polynomial() polynomial {
	return slices.DeleteFunc(s.terms, func(t term) bool { return t.coefficient.IsZero() })
}

// minors computes the minors of the symmetric matrix that has A and B in the rows of the loop momenta, and
// zeros where two external vectors meet.
type minors struct {
	matrix [][]linearForm
	known  map[[2]lines.Mask]polynomial
}

func (l *List) minors(sector lines.Mask) *minors {
	m := &minors{known: map[[2]lines.Mask]polynomial{{}: {{coefficient: rational.Int(1)}}}}
	for range l.Space.Vectors() {
		m.matrix = append(m.matrix, make([]linearForm, l.Space.Vectors()))
	}
	for a, b := range l.Space.products() {
		form := l.column(sector, l.Space.position(a, b))
		if a != b {
			form = form.Times(rational.New(1, 2))
		}
		m.matrix[a][b] = form
		m.matrix[b][a] = form
	}
	return m
}

// column returns one coefficient of each line of a sector.
func (l *List) column(sector lines.Mask, position int) linearForm {
	form := make(linearForm, len(l.Propagators))
	for i := range sector.All() {
		form[i] = l.Propagators[i].Line[position]
	}
	return form
}

// at expands a minor along its last row.
func (m *minors) at(rows, columns lines.Mask) polynomial {
	if p, known := m.known[[2]lines.Mask{rows, columns}]; known {
		return p
	}
	last := bits.Len32(uint32(rows)) - 1
	sign := rational.Int(-1).Pow(rows.Count() - 1)
	var s sum
	for column := range columns.All() {
		if entry := m.matrix[last][column]; entry.First() >= 0 {
			s.addProduct(sign, entry, m.at(rows&^(1<<last), columns&^(1<<column)))
		}
		sign = sign.Neg()
	}
	p := s.polynomial()
	m.known[[2]lines.Mask{rows, columns}] = p
	return p
}

// symanzik returns U + F. A bordered minor is the second term of F, with its sign.
func (l *List) symanzik(sector lines.Mask) polynomial {
	m, loops := l.minors(sector), lines.FirstLines(l.Space.Loops)
	u := m.at(loops, loops)
	var s sum
	for _, t := range u {
		s.add(t)
	}
	s.addProduct(rational.Int(1), l.column(sector, l.Space.Products()), u)
	for a, row := range l.Space.Gram {
		for b, product := range row {
			if product.IsZero() {
				continue
			}
			for _, t := range m.at(loops|1<<(l.Space.Loops+a), loops|1<<(l.Space.Loops+b)) {
				t.coefficient = t.coefficient.Mul(product)
				s.add(t)
			}
		}
	}
	if len(u) == 0 {
		return nil // Some loop momentum stands in no square.
	}
	return s.polynomial()
}

// within returns the polynomial of a subsector.
func (p polynomial) within(sector lines.Mask) polynomial {
	var kept polynomial
	for _, t := range p {
		if t.lines&^sector == 0 {
			kept = append(kept, t)
		}
	}
	return kept
}

// isScaleless is Lee's criterion (arXiv:1310.1145), for a subsector: it is scaleless if some rescaling
// xᵢ → t^wᵢ·xᵢ multiplies U + F by t. It is also if U is 0.
func (p polynomial) isScaleless(sector lines.Mask) bool {
	// The scalings are a basis of those that multiply each term so far by t to the last entry.
	const power = MaxLines
	scalings := make([][power + 1]int64, 0, MaxLines+1)
	for i := range (sector | 1<<power).All() {
		scalings = append(scalings, [power + 1]int64{})
		scalings[len(scalings)-1][i] = 1
	}
	var excess [power + 1]int64
	for _, t := range p {
		if t.lines&^sector != 0 {
			continue
		}
		pivot := -1
		for k := range scalings {
			excess[k] = -scalings[k][power]
			for m := t.monomial; m != 0; m = m.rest() {
				excess[k] += scalings[k][m.first()]
			}
			if pivot < 0 && excess[k] != 0 {
				pivot = k
			}
		}
		if pivot < 0 {
			continue
		}
		for k := pivot + 1; k < len(scalings); k++ {
			if excess[k] != 0 {
				eliminate(scalings[k][:], excess[pivot], scalings[pivot][:], excess[k])
			}
		}
		scalings = slices.Delete(scalings, pivot, pivot+1)
	}
	scales := slices.ContainsFunc(scalings, func(w [power + 1]int64) bool { return w[power] != 0 })
	return scales || !p.hasU(sector)
}

// hasU reports whether a subsector keeps a term of U, which has the lowest degree and comes first.
func (p polynomial) hasU(sector lines.Mask) bool {
	first := slices.IndexFunc(p, func(t term) bool { return t.lines&^sector == 0 })
	return first >= 0 && p[first].monomial.degree() == p[0].monomial.degree()
}

func (m monomial) degree() int { return (bits.Len64(uint64(m)) + 7) / 8 }

// eliminate replaces a row by keep·row − take·other, in lowest terms. The entries stay minors of a matrix whose
// rows add up to at most MaxLoops + 2, and in practice have one digit.
func eliminate(row []int64, keep int64, other []int64, take int64) {
	var common int64
	for i := range row {
		row[i] = keep*row[i] - take*other[i]
		if common != 1 && row[i] != 0 {
			common = integer.GCD(common, row[i])
		}
	}
	if common > 1 {
		for i := range row {
			row[i] /= common
		}
	}
}
