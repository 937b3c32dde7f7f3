package graph

import (
	"sync"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
)

// A Table holds the scalars of a job, and makes each that is asked for by its value once. It is safe for concurrent use.
type Table struct {
	// Probe tells what is 0. It is for the goroutine that owns the graphs.
	Probe *Probe

	mutex       sync.Mutex
	scalars     Scalars
	reciprocals map[dim.Linear]Scalar
	products    map[scalarProduct]Scalar
	polynomials map[string]Scalar
	pochhammers map[gamma.Factor]Scalar
	gammas      map[*gamma.Product]Scalar
	numbers     map[string]Scalar // the symbolic ones
	invariants  map[string]Scalar
}

type scalarProduct struct {
	a, b int32
	x, y Scalar
}

// NewTable returns a table that has only the scalar 1.
func NewTable() *Table {
	t := &Table{
		Probe:       newProbe(ProbeField, 0),
		scalars:     Scalars{Network: newNetwork()},
		reciprocals: map[dim.Linear]Scalar{{A: 1}: One},
		products:    map[scalarProduct]Scalar{},
		polynomials: map[string]Scalar{},
		pochhammers: map[gamma.Factor]Scalar{},
		gammas:      map[*gamma.Product]Scalar{},
		numbers:     map[string]Scalar{},
		invariants:  map[string]Scalar{},
	}
	t.Polynomial(poly.New(1))
	return t
}

// Scalars returns what has been defined so far.
func (t *Table) Scalars() *Scalars {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return new(t.scalars)
}

// Polynomial returns a polynomial in d that is not 0.
func (t *Table) Polynomial(p poly.Poly) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.polynomial(p, 0)
}

// Reciprocal returns 1/p, for a polynomial in d.
func (t *Table) Reciprocal(p poly.Poly) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.polynomial(p, Inverted)
}

func (t *Table) polynomial(p poly.Poly, mark Mark) Scalar {
	name := []byte{byte(mark)}
	for _, c := range p {
		name = append(c.Append(name, 16), ',')
	}
	s, known := t.polynomials[string(name)]
	if !known {
		s = t.scalars.give(Given{Polynomial: p}, mark)
		t.polynomials[string(name)] = s
	}
	return s
}

// LinearReciprocal returns 1/l.
func (t *Table) LinearReciprocal(l dim.Linear) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.linearReciprocal(l)
}

func (t *Table) linearReciprocal(l dim.Linear) Scalar {
	s, known := t.reciprocals[l]
	if !known {
		s = t.scalars.give(Given{Polynomial: poly.New(l.A, l.B)}, Inverted)
		t.reciprocals[l] = s
	}
	return s
}

// Times returns x·y.
func (t *Table) Times(x, y Scalar) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.product(dim.Linear{A: 1}, x, y)
}

// product returns l·x·y.
func (t *Table) product(l dim.Linear, x, y Scalar) Scalar {
	if !IsSmall(l.A, l.B) {
		panic("graph: the argument of a Γ function is out of range")
	}
	x, y = max(x, y), min(x, y)
	if y == One && l == (dim.Linear{A: 1}) {
		return x
	}
	id := scalarProduct{int32(l.A), int32(l.B), x, y}
	s, known := t.products[id]
	if !known {
		s = t.scalars.define(y, 0, ff.Term{A: id.a, B: id.b, X: x})
		t.products[id] = s
	}
	return s
}

// Sum returns scale·Σ terms, whose X are scalars.
func (t *Table) Sum(scale Scalar, terms ...ff.Term) Scalar {
	switch {
	case len(terms) == 0:
		return NoScalar
	case isCopy(scale, terms):
		return terms[0].X
	default:
		return t.Define(scale, 0, terms...)
	}
}

// Define returns a new scalar scale·Σ terms, with a mark.
func (t *Table) Define(scale Scalar, mark Mark, terms ...ff.Term) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.scalars.define(scale, mark, terms...)
}
