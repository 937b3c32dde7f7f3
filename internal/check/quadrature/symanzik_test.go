package quadrature

import (
	"maps"
	"math"
	"slices"
)

const mostLines = 5

// A polynomial in the Feynman parameters has exact coefficients, so that nothing cancels in floating point.
type polynomial map[exponents]int

type exponents [mostLines]int

func (a polynomial) addProduct(c int, b, other polynomial) {
	for first, x := range b {
		for second, y := range other {
			for i := range second {
				second[i] += first[i]
			}
			if a[second] += c * x * y; a[second] == 0 {
				delete(a, second)
			}
		}
	}
}

// symanzik returns 4·U and 16·F. The sum of the lines, each times its parameter and without its multiple,
// is c − k·Q·k − 2k·b. Then U = det Q and F = U·(c + b·Q⁻¹·b). A one-loop family has Q₂₂ = 1.
func (f family) symanzik(kin kinematics) (u, scaled polynomial) {
	sumOver := func(coefficient func(line) int) polynomial {
		sum := polynomial{}
		for i, d := range f.lines {
			var parameter exponents
			parameter[i] = 1
			sum[parameter] = coefficient(d)
		}
		return sum
	}
	twice := func(a, b int) polynomial {
		if f.loops == 1 && a == 1 && b == 1 {
			return polynomial{{}: 2}
		}
		return sumOver(func(d line) int { return d.left[a]*d.right[b] + d.left[b]*d.right[a] })
	}
	u, scaled = polynomial{}, polynomial{}
	u.addProduct(1, twice(0, 0), twice(1, 1))
	u.addProduct(-1, twice(0, 1), twice(0, 1))
	scaled.addProduct(4, u, sumOver(func(d line) int { return d.constant - kin.externalProduct(d.left, d.right) }))
	for a := range 2 {
		for b := range 2 {
			product, cofactorSign := polynomial{}, 1-2*((a+b)%2)
			for i, left := range []momentum{p, q} {
				for j, right := range []momentum{p, q} {
					product.addProduct(kin.externalProduct(left, right), twice(a, 2+i), twice(b, 2+j))
				}
			}
			scaled.addProduct(2*cofactorSign, twice(1-a, 1-b), product)
		}
	}
	return u, scaled
}

// A monomial is a number times the parameters of some lines, of which any may be listed twice.
type monomial struct {
	coefficient float64
	lines       []int
}

type monomials []monomial

// noLine stands where a line may be given.
const noLine = -1

// on sets the parameters outside a sector to 0, after a derivative by one of them if that is given.
func (a polynomial) on(sector []int, by int, divisor float64) (terms monomials) {
	for _, powers := range slices.SortedFunc(maps.Keys(a), func(x, y exponents) int { return slices.Compare(x[:], y[:]) }) {
		m, rest := monomial{coefficient: float64(a[powers]) / divisor}, powers
		for _, i := range sector {
			m.lines = append(m.lines, slices.Repeat([]int{i}, powers[i])...)
			rest[i] = 0
		}
		if by != noLine {
			rest[by]--
		}
		if rest == (exponents{}) {
			terms = append(terms, m)
		}
	}
	return terms
}

// at returns the sum of the terms, and that of their moduli.
func (terms monomials) at(x *[mostLines]float64) (sum, size float64) {
	for _, m := range terms {
		value := m.coefficient
		for _, i := range m.lines {
			value *= x[i]
		}
		sum += value
		size += math.Abs(value)
	}
	return sum, size
}
