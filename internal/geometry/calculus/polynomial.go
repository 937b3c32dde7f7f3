package calculus

import (
	"errors"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A polynomial in the operators that raise and lower indices has a weight that is not 0 for each change of the indices.
type polynomial map[feynman.Indices]rational.Number

// ErrTooLarge tells that a result would not fit in memory.
var ErrTooLarge = errors.New("it would be a sum of too many integrals")

func constant(c rational.Number) polynomial {
	p := polynomial{}
	p.add(feynman.Indices{}, c)
	return p
}

// step returns the change of one index.
func step(line int, by int16) (change feynman.Indices) {
	change[line] = by
	return change
}

func plus(a, b feynman.Indices) feynman.Indices {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

func (p polynomial) add(change feynman.Indices, weight rational.Number) {
	if sum := p[change].Add(weight); sum.IsZero() {
		delete(p, change)
	} else {
		p[change] = sum
	}
}

// addProduct adds c·q·r.
func (p polynomial) addProduct(c rational.Number, q, r polynomial) {
	for a, x := range q {
		x = x.Mul(c)
		for b, y := range r {
			p.add(plus(a, b), x.Mul(y))
		}
	}
}

// power returns pⁿ, for n ≥ 1.
func (p polynomial) power(n int) (polynomial, error) {
	const mostProducts = 1 << 23
	power, products := p, 0
	for range n - 1 {
		if products += len(power) * len(p); products > mostProducts {
			return nil, ErrTooLarge
		}
		next := polynomial{}
		next.addProduct(rational.Int(1), p, power)
		power = next
	}
	return power, nil
}

// changes lists those of the terms, in order.
func (p polynomial) changes() []feynman.Indices {
	return slices.SortedFunc(maps.Keys(p), func(a, b feynman.Indices) int { return slices.Compare(a[:], b[:]) })
}

// determinant expands each minor along its first row, and only once.
func determinant(matrix [][]polynomial) polynomial {
	minors := map[lines.Mask]polynomial{0: constant(rational.Int(1))}
	var minor func(columns lines.Mask) polynomial
	minor = func(columns lines.Mask) polynomial {
		if minors[columns] != nil {
			return minors[columns]
		}
		row, sign, sum := matrix[len(matrix)-columns.Count()], rational.Int(1), polynomial{}
		for column := range columns.All() {
			if len(row[column]) > 0 {
				sum.addProduct(sign, row[column], minor(columns&^(1<<column)))
			}
			sign = sign.Neg()
		}
		minors[columns] = sum
		return sum
	}
	return minor(lines.FirstLines(len(matrix)))
}
