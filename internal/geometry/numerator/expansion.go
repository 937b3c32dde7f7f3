// Package numerator writes the numerators of an integral in the lines of another family.
// Route chooses the change of loop momenta, and an Expansion multiplies the numerators out.
package numerator

import (
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// A Monomial is an integer times a product of lines, which is named by the shift that it gives to an integral.
// The integer is Small·Large, and Small is 1 if there is a Large. Neither is changed once a term is handed out.
type Monomial[Shift comparable] struct {
	Shift Shift
	Small int64
	Large *big.Int // nil is 1
}

// Integer returns the term's coefficient, which the caller must not change.
func (t *Monomial[Shift]) Integer() *big.Int {
	if t.Large != nil {
		return t.Large
	}
	return big.NewInt(t.Small)
}

func (t *Monomial[Shift]) isZero() bool { return t.Small == 0 || t.Large != nil && t.Large.Sign() == 0 }

// addProduct adds the product of two coefficients.
func (t *Monomial[Shift]) addProduct(a, b *Monomial[Shift]) {
	if t.Large == nil && a.Large == nil && b.Large == nil && size(a.Small)+size(b.Small) <= 62 && size(t.Small) <= 62 {
		t.Small += a.Small * b.Small
		return
	}
	sum := new(big.Int).Mul(a.Integer(), b.Integer())
	t.Large = sum.Add(sum, t.Integer())
	t.Small = 1
}

// size returns the bits of |n|.
func size(n int64) int { return bits.Len64(uint64(max(n, -n))) }

// Powers holds an exponent for each factor of an Expansion, in the order in which they were added.
type Powers [feynman.MaxIndices]uint16

// An Expansion multiplies out products of powers of some polynomials, and remembers them. It is for one goroutine.
type Expansion[Shift comparable] struct {
	plus    func(a, b Shift) Shift
	factors [][]Monomial[Shift]
	known   map[Powers][]Monomial[Shift]
}

// NewExpansion returns an expansion without factors. The zero Shift must be the one that shifts nothing.
func NewExpansion[Shift comparable](plus func(a, b Shift) Shift) *Expansion[Shift] {
	return &Expansion[Shift]{plus: plus, known: map[Powers][]Monomial[Shift]{{}: {{Small: 1}}}}
}

// Add takes the next factor.
func (e *Expansion[Shift]) Add(factor []Monomial[Shift]) { e.factors = append(e.factors, factor) }

// AddRational takes as the next factor a sum with rational coefficients, divided by their content.
// So the caller owes a product the powers of its factors' contents.
func (e *Expansion[Shift]) AddRational(coefficients rational.Vector, shiftOf func(entry int) Shift) (content rational.Number) {
	content = coefficients.Content()
	var terms []Monomial[Shift]
	for i, c := range coefficients {
		if c.IsZero() {
			continue
		}
		n := c.Quo(content).Rat().Num()
		term := Monomial[Shift]{Shift: shiftOf(i), Small: 1, Large: n}
		if n.BitLen() < 64 {
			term.Small, term.Large = n.Int64(), nil
		}
		terms = append(terms, term)
	}
	e.Add(terms)
	return content
}

// Product returns the terms of a product, with distinct shifts and none 0. The caller must not change them.
// It tells spend of the bytes that it takes, and stops at an error from it.
func (e *Expansion[Shift]) Product(p Powers, spend func(bytes int) error) ([]Monomial[Shift], error) {
	if polynomial, known := e.known[p]; known {
		return polynomial, nil
	}
	lower := p
	i := slices.IndexFunc(p[:], func(power uint16) bool { return power > 0 })
	lower[i]--
	polynomial, err := e.Product(lower, spend)
	if err != nil {
		return nil, err
	}
	polynomial, err = e.multiply(polynomial, e.factors[i], spend)
	if err != nil {
		return nil, err
	}
	e.known[p] = polynomial
	return polynomial, nil
}

func (e *Expansion[Shift]) multiply(polynomial, factor []Monomial[Shift], spend func(bytes int) error) ([]Monomial[Shift], error) {
	product := make([]Monomial[Shift], 0, 2*len(polynomial))
	position := make(map[Shift]int, 2*len(polynomial))
	for k := range polynomial {
		t := &polynomial[k]
		before := len(product)
		for f := range factor {
			shift := e.plus(t.Shift, factor[f].Shift)
			i, seen := position[shift]
			if !seen {
				i = len(product)
				position[shift] = i
				product = append(product, Monomial[Shift]{Shift: shift})
			}
			product[i].addProduct(t, &factor[f])
		}
		bytes := int(unsafe.Sizeof(*t))
		if t.Large != nil {
			bytes += int(unsafe.Sizeof(*t.Large)) + t.Large.BitLen()/8
		}
		if err := spend(bytes * (len(product) - before)); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(product, func(t Monomial[Shift]) bool { return t.isZero() }), nil
}
