package calculus

import (
	"errors"

	"github.com/grinder-ff/grinder-ff/internal/arith/poly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// With Feynman parameters, Σ xᵢ·Dᵢ = k·A·k + …, the dimension enters only as det(−A)^(−d/2). So
//
//	I(d − 2) = det(−A)·I(d),
//
// where xᵢ raises index i and multiplies by its old value. In the scalar products instead, the dimension enters only as
// a power of the Gram determinant V. For L loops and E external vectors,
//
//	I(d + 2) = (−2)^L / ((d − E − L + 1)⋯(d − E)) · V(k, p)/V(p) · I(d),
//
// where V(k, p) is a numerator. Both hold for lines of any sign, and for any indices.

// ErrZeroGram tells that the formula for a higher dimension needs a family with further external vectors.
var ErrZeroGram = errors.New("the Gram determinant of the external vectors is 0, and a shift upward divides by it")

// Shift returns the value at d + 2·steps of the integral with the indices whole + halves·d/2. The terms keep the halves.
func (f *Family) Shift(whole, halves *feynman.Indices, steps int) ([]Term, error) {
	moved := *whole
	for i, n := range halves {
		moved[i] += n * int16(steps)
	}
	switch {
	case steps > 0:
		return f.raise(&moved, halves, steps)
	case steps < 0:
		return f.lower(&moved, halves, -steps)
	}
	return []Term{{Weight: rational.Int(1), Whole: moved}}, nil
}

func (f *Family) lower(whole, halves *feynman.Indices, steps int) ([]Term, error) {
	_, used := signs(whole, halves)
	matrix := make([][]polynomial, f.space.Loops)
	for a := range matrix {
		for b := range matrix {
			entry := polynomial{}
			for i := range used.All() {
				entry.add(step(i, 1), f.space.Gradient(f.lines[i], a)[b].Mul(rational.New(-1, 2)))
			}
			matrix[a] = append(matrix[a], entry)
		}
	}
	operator, err := determinant(matrix).power(steps)
	var terms []Term
	for _, change := range operator.changes() {
		t := Term{Weight: operator[change], Numerator: poly.New(1), Whole: plus(*whole, change)}
		for i, count := range change {
			for k := range count {
				if index := int64(whole[i] + k); halves[i] == 0 {
					t.Weight = t.Weight.Mul(rational.Int(index))
				} else {
					t.Weight, t.Numerator = t.Weight.Mul(rational.New(1, 2)), t.Numerator.Mul(poly.New(2*index, int64(halves[i])))
				}
			}
		}
		if !t.Weight.IsZero() {
			terms = append(terms, t)
		}
	}
	return terms, err
}

type raisingKey struct {
	denominators, used lines.Mask
	steps              int
}

// A raising is some steps upward, for the integrals with certain lines.
type raising struct {
	operator    polynomial
	changes     []feynman.Indices
	denominator poly.Poly
}

func (f *Family) raise(whole, halves *feynman.Indices, steps int) ([]Term, error) {
	denominators, used := signs(whole, halves)
	key := raisingKey{denominators, used, steps}
	r := f.raisings[key]
	if r == nil {
		var err error
		if r, err = f.newRaising(key); err != nil {
			return nil, err
		}
		f.raisings[key] = r
	}
	terms := make([]Term, len(r.changes))
	for i, change := range r.changes {
		terms[i] = Term{Weight: r.operator[change], Denominator: r.denominator, Whole: plus(*whole, change)}
	}
	return terms, nil
}

func (f *Family) newRaising(key raisingKey) (*raising, error) {
	externals, volume, err := f.externalsFor(key.used)
	if err != nil {
		return nil, err
	}
	var vectors []rational.Vector
	for loop := range f.space.Loops {
		vectors = append(vectors, rational.Unit(f.space.Vectors(), loop))
	}
	gram, err := f.frameFor(key.denominators).gram(append(vectors, externals...))
	if err != nil {
		return nil, err
	}
	power, err := gram.power(key.steps)
	if err != nil {
		return nil, err
	}
	r := &raising{operator: polynomial{}, changes: power.changes(), denominator: poly.New(1)}
	r.operator.addProduct(rational.Int(-2).Pow(f.space.Loops).Quo(volume).Pow(key.steps), constant(rational.Int(1)), power)
	for done := range key.steps {
		for loop := range f.space.Loops {
			r.denominator = r.denominator.Mul(poly.New(int64(2*done-len(externals)-loop), 1))
		}
	}
	return r, nil
}

// externalsFor returns external vectors that span those in some lines, and their Gram determinant, which is not 0.
// They are as few as will do, since that keeps the numerator short.
func (f *Family) externalsFor(used lines.Mask) (externals []rational.Vector, volume rational.Number, err error) {
	s, span := f.space, rational.NewSpan(f.space.Vectors())
	take := func(vector rational.Vector) {
		if span.Add(vector) {
			externals = append(externals, vector)
		}
	}
	for i := range used.All() {
		for loop := range s.Loops {
			vector := s.Gradient(f.lines[i], loop)
			clear(vector[:s.Loops])
			take(vector)
		}
	}
	for next := s.Loops; ; next++ {
		gram, _ := f.frameFor(0).gram(externals) // It has no loop momentum.
		if volume = gram[feynman.Indices{}]; !volume.IsZero() {
			return externals, volume, nil
		}
		if next == s.Vectors() {
			return nil, volume, ErrZeroGram
		}
		take(rational.Unit(s.Vectors(), next))
	}
}

// gram returns the Gram determinant of some vectors, as a numerator.
func (fr *frame) gram(vectors []rational.Vector) (polynomial, error) {
	matrix := make([][]polynomial, len(vectors))
	for i, left := range vectors {
		for _, right := range vectors {
			product := fr.space.NewLine(rational.Number{})
			fr.space.AddDot(product, rational.Int(1), left, right)
			entry, err := fr.numerator(product)
			if err != nil {
				return nil, err
			}
			matrix[i] = append(matrix[i], entry)
		}
	}
	return determinant(matrix), nil
}
