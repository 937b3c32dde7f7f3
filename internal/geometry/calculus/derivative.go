package calculus

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An integral depends on the external vectors p only through their Gram matrix G. Moving them by p′ = M·p gives
//
//	G′ = M·G + G·Mᵀ,
//
// so any solution M turns the derivative of G into one of the lines. There is one whenever det G is not 0.

// A derivativeKey names the derivative of one line, written for a sector.
type derivativeKey struct {
	invariant    string
	line         int
	denominators lines.Mask
}

// Derivative returns the derivative of an integral by an invariant.
func (f *Family) Derivative(whole *feynman.Indices, invariant string) ([]Term, error) {
	denominators, used := signs(whole, new(feynman.Indices))
	sum := polynomial{}
	var moves []rational.Vector
	var fr *frame
	for i := range used.All() {
		key := derivativeKey{invariant, i, denominators}
		if f.derivatives[key] == nil {
			var err error
			if fr == nil {
				fr = f.frameFor(denominators)
				if moves, err = f.moves(invariant); err != nil {
					return nil, err
				}
			}
			if f.derivatives[key], err = fr.numerator(f.derivativeOf(f.lines[i], invariant, moves)); err != nil {
				return nil, err
			}
		}
		sum.addProduct(rational.Int(-int64(whole[i])), polynomial{step(i, 1): rational.Int(1)}, f.derivatives[key])
	}
	var terms []Term
	for _, change := range sum.changes() {
		terms = append(terms, Term{Weight: sum[change], Whole: plus(*whole, change)})
	}
	return terms, nil
}

func (f *Family) derivativeOf(line shape.Line, invariant string, moves []rational.Vector) shape.Line {
	s, derivative := f.space, make(shape.Line, len(line))
	for i, c := range line {
		derivative[i] = c.Derivative(invariant)
	}
	for loop := range s.Loops {
		for i, weight := range s.Gradient(line, loop)[s.Loops:] {
			s.AddDot(derivative, weight, rational.Unit(s.Vectors(), loop), moves[i])
		}
	}
	return derivative
}

// moves returns the derivative of each external vector, in the vectors of the space.
func (f *Family) moves(invariant string) ([]rational.Vector, error) {
	gram, count := f.space.Gram, len(f.space.Gram)
	type entry struct{ row, column int }
	var unknowns []entry
	var wanted rational.Vector
	span := rational.NewSpan(count * count)
	for i := range count {
		for j := range count {
			effect := make(rational.Vector, count*count)
			for k, product := range gram[j] {
				effect[i*count+k] = effect[i*count+k].Add(product)
				effect[k*count+i] = effect[k*count+i].Add(product)
			}
			if span.Add(effect) {
				unknowns = append(unknowns, entry{i, j})
			}
			wanted = append(wanted, gram[i][j].Derivative(invariant))
		}
	}
	weights, ok := span.Express(wanted)
	if !ok {
		return nil, fmt.Errorf("the Gram determinant of the external vectors is 0, and no change of them alone follows that of %s", invariant)
	}
	moves := make([]rational.Vector, count)
	for i := range moves {
		moves[i] = make(rational.Vector, f.space.Vectors())
	}
	for k, e := range unknowns {
		moves[e.row][f.space.Loops+e.column] = weights[k]
	}
	return moves, nil
}
