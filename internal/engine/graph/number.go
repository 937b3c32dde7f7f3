package graph

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
)

// Number returns a number that is not 0. Its symbols become invariants of the table, but for d.
func (t *Table) Number(c rational.Number) Scalar {
	if !c.IsSymbolic() {
		return t.quotient(c.Fraction())
	}
	t.mutex.Lock()
	s, known := t.numbers[c.String()]
	t.mutex.Unlock()
	if !known {
		s = t.quotient(c.Fraction())
		t.mutex.Lock()
		t.numbers[c.String()] = s
		t.mutex.Unlock()
	}
	return s
}

func (t *Table) quotient(above, below mpoly.Poly) Scalar {
	ring := mpoly.Ring[Scalar]{Integer: t.integer, Symbol: t.symbol, MulAdd: t.mulAdd}
	switch {
	case below.IsOne():
		return ring.Value(above)
	case below.Constant() != nil:
		return t.Times(ring.Value(above), t.Reciprocal(poly.Poly{below.Constant()}))
	default:
		return t.Times(ring.Value(above), t.Define(One, Inverted, ff.Term{A: 1, X: ring.Value(below)}))
	}
}

func (t *Table) integer(n *big.Int) Scalar {
	if n.Sign() == 0 {
		return NoScalar
	}
	return t.Polynomial(poly.Poly{n})
}

func (t *Table) symbol(symbol mpoly.Symbol) Scalar {
	if symbol.Name == dim.D.String() {
		return t.Polynomial(poly.New(0, 1))
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	s, known := t.invariants[symbol.Name]
	if !known {
		s = t.scalars.give(Given{Invariant: symbol.Name}, 0)
		t.invariants[symbol.Name] = s
		// Others may hold the old list.
		t.scalars.Invariants = slices.Sorted(slices.Values(append(t.scalars.Invariants, symbol.Name)))
	}
	return s
}

func (t *Table) mulAdd(a, b, c Scalar) Scalar {
	switch {
	case a == NoScalar || b == NoScalar:
		return c
	case c == NoScalar:
		return t.Times(a, b)
	default:
		return t.Sum(One, ff.Term{A: 1, X: t.Times(a, b)}, ff.Term{A: 1, X: c})
	}
}

// Power returns a power of a number that is not 0, without multiplying it out.
func (t *Table) Power(c rational.Number, n int) Scalar {
	if n < 0 {
		c, n = c.Inv(), -n
	}
	power := One
	for square := t.Number(c); n > 0; n /= 2 {
		if n%2 == 1 {
			power = t.Times(power, square)
		}
		if n > 1 {
			square = t.Times(square, square)
		}
	}
	return power
}
