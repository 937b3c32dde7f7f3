package equations

import (
	"errors"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// With ∂ₓf = Aₓ·f and f(d + n) = Sₙ·f, it cannot matter which of two operators acts first:
//
//	∂ᵧAₓ + Aₓ·Aᵧ = ∂ₓAᵧ + Aᵧ·Aₓ,    ∂ₓSₙ + Sₙ·Aₓ = Aₓ(d + n)·Sₙ,    Sₘ(d + n)·Sₙ = Sₙ(d + m)·Sₘ,
//
// and the last product is 1 if m = −n. These and the scalings are tested exactly, at one random point modulo a prime.

// ErrInconsistent is wrapped by the error of matrices that fail a check.
var ErrInconsistent = errors.New("the matrices are inconsistent, which is a fault of the program")

func (s *System) check(scalings []scaling, seed uint64) error {
	at := newPoint(s.Variable, seed)
	for i := range s.Matrices {
		for k := range i {
			a, b := &s.Matrices[i], &s.Matrices[k]
			product := at.composed(a, b)
			if !product.equal(at.composed(b, a)) {
				return fmt.Errorf("%w: %v does not commute with %v", ErrInconsistent, a.Operator, b.Operator)
			}
			if a.Shift != 0 && a.Shift == -b.Shift && !product.equal(diagonal(slices.Repeat([]ff.Element{at.FromInt(1)}, len(product)))) {
				return fmt.Errorf("%w: %v does not undo %v", ErrInconsistent, a.Operator, b.Operator)
			}
		}
	}
	for _, scaling := range scalings {
		if !s.obeys(scaling, at) {
			return fmt.Errorf("%w: the derivatives do not add up to the dimensions of the masters", ErrInconsistent)
		}
	}
	return nil
}

// composed returns the matrix of one operator followed by another.
func (at point) composed(first, second *Matrix) residues {
	values, slopes := at.shifted(second.Shift).matrix(first, second.By)
	right, _ := at.matrix(second, "")
	for i, row := range values {
		for k, x := range row {
			at.addMultiple(slopes[i], x, right[k])
		}
	}
	return slopes
}

func (s *System) obeys(relation scaling, at point) bool {
	degrees := make([]ff.Element, len(s.Elements))
	for i, e := range s.Elements {
		constant, slope := relation.degree(e)
		degrees[i] = at.Add(constant.Residue(at.Field), at.Mul(slope.Residue(at.Field), at.d))
	}
	sum := zeros(len(degrees))
	for k := range s.Matrices {
		if m := &s.Matrices[k]; m.By != "" {
			values, _ := at.matrix(m, "")
			for i, row := range values {
				at.addMultiple(sum[i], at.Mul(relation.weights[m.By].Residue(at.Field), at.invariant(m.By)), row)
			}
		}
	}
	return sum.equal(diagonal(degrees))
}
