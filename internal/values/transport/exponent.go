package transport

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/multiword"
)

// exponentUnit is a multiple of the denominator of every exponent that five loops can give.
const exponentUnit = 60

// An exponent is (whole + slope·d)/exponentUnit.
type exponent struct{ whole, slope int }

func integer(n int) exponent { return exponent{whole: n * exponentUnit} }

func (e exponent) plus(f exponent) exponent { return exponent{e.whole + f.whole, e.slope + f.slope} }

func (e exponent) minus(f exponent) exponent { return exponent{e.whole - f.whole, e.slope - f.slope} }

// split writes the exponent as an integer, and a class that all share which differ from it by integers.
func (e exponent) split() (class exponent, power int) {
	class = exponent{whole: (e.whole%exponentUnit + exponentUnit) % exponentUnit, slope: e.slope}
	return class, (e.whole - class.whole) / exponentUnit
}

// at returns the exponent as a fraction, which may not be in lowest terms.
func (e exponent) at(d *big.Rat) (above, below *big.Int) {
	above = new(big.Int).Mul(d.Num(), big.NewInt(int64(e.slope)))
	above.Add(above, new(big.Int).Mul(d.Denom(), big.NewInt(int64(e.whole))))
	return above, new(big.Int).Mul(d.Denom(), big.NewInt(exponentUnit))
}

// reciprocal returns 1/e.
func (s *sample) reciprocal(e exponent) *multiword.Number {
	if s.reciprocals[e] == nil {
		above, below := make([]*big.Int, len(s.dimensions)), make([]*big.Int, len(s.dimensions))
		for lane, d := range s.dimensions {
			if above[lane], below[lane] = e.at(d); above[lane].Sign() == 0 {
				s.special(lane)
				return multiword.Zero
			}
		}
		s.reciprocals[e] = s.Quotients(below, above)
	}
	return s.reciprocals[e]
}

// checkApart fails if a dimension makes an integer of an exponent that depends on d. The term x⁰ is then not defined.
func (s *sample) checkApart(e exponent) {
	for lane, d := range s.dimensions {
		if above, below := e.at(d); e.slope != 0 && above.Rem(above, below).Sign() == 0 {
			s.special(lane)
		}
	}
}

// These bound the exponents that are tried.
const (
	mostWhole = 130 * exponentUnit
	mostSlope = 8 * exponentUnit
)

// eigenvalue returns one of a matrix of residues at the generic d, if it has one of the form of an exponent.
func eigenvalue(matrix [][]ff.Element) (exponent, bool) {
	characteristic := characteristicPolynomial(matrix)
	unit := field.Inv(field.FromInt(exponentUnit))
	// The common ones come first.
	for _, step := range []int{exponentUnit / 2, exponentUnit / 12, 1} {
		for size := 0; size <= mostWhole; size += step {
			for slope := -mostSlope; slope <= mostSlope; slope += step {
				for _, whole := range [2]int{size, -size} {
					x := field.Mul(unit, field.Add(field.FromInt(int64(whole)), field.Mul(field.FromInt(int64(slope)), genericD)))
					if residueAt(characteristic, x) == 0 {
						return exponent{whole, slope}, true
					}
				}
			}
		}
	}
	return exponent{}, false
}

func residueAt(p []ff.Element, x ff.Element) (value ff.Element) {
	for _, c := range slices.Backward(p) {
		value = field.Add(field.Mul(value, x), c)
	}
	return value
}

// characteristicPolynomial follows Faddeev and LeVerrier.
func characteristicPolynomial(a [][]ff.Element) []ff.Element {
	size := len(a)
	p := make([]ff.Element, size+1)
	p[size] = field.FromInt(1)
	power := square[ff.Element](size)
	for k := 1; k <= size; k++ {
		for i := range size {
			power[i][i] = field.Add(power[i][i], p[size-k+1])
		}
		next := square[ff.Element](size)
		var trace ff.Element
		for i := range size {
			for j := range size {
				for l := range size {
					next[i][j] = field.Add(next[i][j], field.Mul(a[i][l], power[l][j]))
				}
			}
			trace = field.Add(trace, next[i][i])
		}
		power = next
		p[size-k] = field.Mul(trace, field.Inv(field.FromInt(int64(-k))))
	}
	return p
}

func square[T any](size int) [][]T {
	matrix := make([][]T, size)
	for i := range matrix {
		matrix[i] = make([]T, size)
	}
	return matrix
}
