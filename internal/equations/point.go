package equations

import (
	"math/rand/v2"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/reconstruct/multivariate"
)

// A point has random values for d and the invariants, modulo a prime.
type point struct {
	ff.Field
	variable   dim.Variable
	d          ff.Element
	invariants map[string]ff.Element
	random     *rand.Rand
}

func newPoint(variable dim.Variable, seed uint64) point {
	const unusedPrime = 40 // The matrices are seldom reconstructed from so many.
	at := point{Field: ff.Prime(unusedPrime), variable: variable, invariants: map[string]ff.Element{}, random: rand.New(rand.NewPCG(seed, 1))}
	at.d = at.Random(at.random)
	return at
}

func (at point) invariant(name string) ff.Element {
	if _, isDrawn := at.invariants[name]; !isDrawn {
		at.invariants[name] = at.Random(at.random)
	}
	return at.invariants[name]
}

func (at point) shifted(step int) point {
	at.d = at.Add(at.d, at.FromInt(int64(step)))
	return at
}

// residues are the values of a square matrix.
type residues [][]ff.Element

func zeros(size int) residues {
	m := make(residues, size)
	for i := range m {
		m[i] = make([]ff.Element, size)
	}
	return m
}

func diagonal(entries []ff.Element) residues {
	m := zeros(len(entries))
	for i, x := range entries {
		m[i][i] = x
	}
	return m
}

func (m residues) equal(other residues) bool { return slices.EqualFunc(m, other, slices.Equal) }

func (at point) addMultiple(sum []ff.Element, c ff.Element, row []ff.Element) {
	for j := 0; c != 0 && j < len(row); j++ {
		sum[j] = at.Add(sum[j], at.Mul(c, row[j]))
	}
}

// A jet is a value, and its derivative by one invariant.
type jet struct{ value, slope ff.Element }

func (at point) plus(a, b jet) jet { return jet{at.Add(a.value, b.value), at.Add(a.slope, b.slope)} }

// timesPower returns a·bⁿ.
func (at point) timesPower(a, b jet, n int) jet {
	if n < 0 {
		inverse := at.Inv(b.value)
		b, n = jet{inverse, at.Neg(at.Mul(b.slope, at.Mul(inverse, inverse)))}, -n
	}
	for range n {
		a = jet{at.Mul(a.value, b.value), at.Add(at.Mul(a.slope, b.value), at.Mul(a.value, b.slope))}
	}
	return a
}

func (at point) jetOf(invariant, by string) jet {
	if invariant == by {
		return jet{at.invariant(invariant), at.FromInt(1)}
	}
	return jet{value: at.invariant(invariant)}
}

// matrix returns the values of a matrix, and of its derivative by an invariant. That is 0 for the empty name.
func (at point) matrix(m *Matrix, by string) (values, slopes residues) {
	values, slopes = zeros(len(m.Rows)), zeros(len(m.Rows))
	for i, row := range m.Rows {
		for j, entry := range row {
			if !entry.IsZero() {
				value := at.coefficient(entry, by)
				values[i][j], slopes[i][j] = value.value, value.slope
			}
		}
	}
	return values, slopes
}

func (at point) coefficient(c amplitude.Coefficient, by string) jet {
	dimension := at.variable.Dimension()
	variables := []jet{{value: at.Mul(at.Sub(at.d, at.FromInt(dimension.A)), at.Inv(at.FromInt(dimension.B)))}}
	if open := c.Open(); open != nil {
		for _, name := range open.Invariants {
			variables = append(variables, at.jetOf(name, by))
		}
	}
	f := c.Among(len(variables))
	value := at.polynomial(f.Numerator(), variables)
	if content := f.Content(); content.Len() > 0 {
		value = at.timesPower(value, jet{value: at.FromBig(content.At(0).Big())}, -1)
	}
	for _, p := range f.Powers() {
		value = at.timesPower(value, at.polynomial(*p.Factor, variables), -p.Exponent)
	}
	return value
}

func (at point) polynomial(p multivariate.Polynomial, variables []jet) (sum jet) {
	for i := range p.Terms() {
		term := jet{value: at.FromBig(p.Coefficient(i).Big())}
		for v, exponent := range p.Exponents(i) {
			term = at.timesPower(term, variables[v], int(exponent))
		}
		sum = at.plus(sum, term)
	}
	return sum
}
