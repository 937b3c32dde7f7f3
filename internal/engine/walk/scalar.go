package walk

import (
	"math/big"
	"sync"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/arith/gamma"
	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/rules/found"
)

// A Scalar is a position in Scalars: a function of d that multiplies a node.
type Scalar = found.Scalar

// One is the scalar 1.
const One = found.One

// Scalars defines each scalar by earlier ones.
type Scalars []ScalarDefinition

// A ScalarDefinition is Polynomial or, if there is none, Scale·Σ Terms, whose X are scalars.
type ScalarDefinition struct {
	Polynomial poly.Poly
	Terms      []ff.Term
	Scale      Scalar
	// Inverted makes the scalar the inverse of that.
	Inverted bool
	// Vanishes marks a scalar that is there only to be seen to be 0.
	Vanishes bool
}

// Layers sorts the scalars by the number of inversions that they wait for. The divisors of a layer are inverted
// together, once all its definitions have been evaluated.
func (s Scalars) Layers() [][]Scalar {
	var layers [][]Scalar
	ready := make([]int32, len(s)) // the first layer that can use each scalar
	for i := range s {
		layer := ready[s[i].Scale]
		for _, t := range s[i].Terms {
			layer = max(layer, ready[t.X])
		}
		if int(layer) == len(layers) {
			layers = append(layers, nil)
		}
		layers[layer] = append(layers[layer], Scalar(i))
		ready[i] = layer
		if s[i].Inverted {
			ready[i]++
		}
	}
	return layers
}

// Bytes returns about the memory that the scalars take.
func (s Scalars) Bytes() int {
	return cap(s) * int(unsafe.Sizeof(ScalarDefinition{})+2*unsafe.Sizeof(ff.Term{}))
}

// A scalarTable makes each scalar once. Only the methods named shared are safe for concurrent use.
type scalarTable struct {
	mutex       sync.Mutex
	list        Scalars
	inverses    map[dim.Linear]Scalar
	products    map[scalarProduct]Scalar
	polynomials map[string]Scalar
	divisors    map[found.Polynomial]Scalar
	pochhammers map[gamma.Factor]Scalar
	gammas      map[*gamma.Product]Scalar
}

type scalarProduct struct {
	a, b int32
	x, y Scalar
}

func newScalarTable() *scalarTable {
	return &scalarTable{
		list:        Scalars{One: {Polynomial: poly.Poly{big.NewInt(1)}}},
		inverses:    map[dim.Linear]Scalar{{A: 1}: One},
		products:    map[scalarProduct]Scalar{},
		divisors:    map[found.Polynomial]Scalar{},
		polynomials: map[string]Scalar{},
		pochhammers: map[gamma.Factor]Scalar{},
		gammas:      map[*gamma.Product]Scalar{},
	}
}

func (t *scalarTable) add(definition ScalarDefinition) Scalar {
	t.list = append(t.list, definition)
	return Scalar(len(t.list) - 1)
}

// sharedScale returns the rational part of a factor, which may be nil, over a divisor.
func (t *scalarTable) sharedScale(divisor dim.Linear, factor *gamma.Product) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if factor == nil {
		return t.inverse(divisor)
	}
	return t.times(t.inverse(divisor), t.rationalPart(factor))
}

func (t *scalarTable) sharedBytes() int {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.list.Bytes()
}

// inverse returns 1/l.
func (t *scalarTable) inverse(l dim.Linear) Scalar {
	s, known := t.inverses[l]
	if !known {
		p := poly.Poly{big.NewInt(l.A)}
		if l.B != 0 {
			p = append(p, big.NewInt(l.B))
		}
		s = t.add(ScalarDefinition{Polynomial: p, Inverted: true})
		t.inverses[l] = s
	}
	return s
}

// polynomial returns p or 1/p, for p ≠ 0.
func (t *scalarTable) polynomial(p poly.Poly, inverted bool) Scalar {
	var name []byte
	for _, c := range p {
		name = append(c.Append(name, 16), ',')
	}
	if inverted {
		name = append(name, '/')
	}
	s, known := t.polynomials[string(name)]
	if !known {
		s = t.add(ScalarDefinition{Polynomial: p, Inverted: inverted})
		t.polynomials[string(name)] = s
	}
	return s
}

func (t *scalarTable) sharedConstant(c *big.Int) Scalar {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.polynomial(poly.Poly{c}, false)
}

// product returns l·x·y.
func (t *scalarTable) product(l dim.Linear, x, y Scalar) Scalar {
	if !small(l.A, l.B) {
		panic("walk: the argument of a Γ function is out of range")
	}
	x, y = max(x, y), min(x, y)
	if y == One && l == (dim.Linear{A: 1}) {
		return x
	}
	id := scalarProduct{int32(l.A), int32(l.B), x, y}
	s, known := t.products[id]
	if !known {
		s = t.add(ScalarDefinition{Terms: []ff.Term{{A: id.a, B: id.b, X: x}}, Scale: y})
		t.products[id] = s
	}
	return s
}

func (t *scalarTable) times(x, y Scalar) Scalar { return t.product(dim.Linear{A: 1}, x, y) }

// rationalPart returns a product of Γ functions divided by its class.
func (t *scalarTable) rationalPart(p *gamma.Product) Scalar {
	s, known := t.gammas[p]
	if !known {
		for _, f := range *p {
			count := max(f.Power, -f.Power)
			for range count {
				s = t.times(s, t.pochhammer(gamma.Factor{Exponent: f.Exponent, Power: f.Power / count}))
			}
		}
		t.gammas[p] = s
	}
	return s
}

// pochhammer returns (Γ(a + b·d/2)/Γ(b·d/2))^±1, or Γ(a)^±1 if b is 0, by Γ(x+1) = x·Γ(x).
func (t *scalarTable) pochhammer(f gamma.Factor) Scalar {
	if f.Whole == 0 || f.Halves == 0 && f.Whole <= 2 {
		return One
	}
	if s, known := t.pochhammers[f]; known {
		return s
	}
	nearer, multiplies := f, f.Power > 0
	if f.Whole > 0 {
		nearer.Whole--
	} else {
		nearer.Whole++
		multiplies = !multiplies
	}
	// The lower of the two arguments is above/below.
	above := dim.Linear{A: int64(2 * min(f.Whole, nearer.Whole)), B: int64(f.Halves)}
	below := dim.Linear{A: 2}
	if above.B%2 == 0 {
		above, below = dim.Linear{A: above.A / 2, B: above.B / 2}, dim.Linear{A: 1}
	}
	if !multiplies {
		above, below = below, above
	}
	s := t.product(above, t.pochhammer(nearer), t.inverse(below))
	t.pochhammers[f] = s
	return s
}

// small reports whether a + b·d can be the coefficient of a term.
func small(a, b int64) bool { return max(a, b) <= ff.MaxCoefficient && min(a, b) >= -ff.MaxCoefficient }
