package found

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// A Frame is a list of lines that are a basis of the scalar products, with its identities.
// It is safe for concurrent use.
type Frame struct {
	lines int
	// An identity is δ·d + Σ c(j,k)·nⱼ·j⁺k⁻, where k = lines lowers nothing.
	// It holds c(j,k) at j·(lines + 1) + k, and then δ.
	identities []rational.Vector
	holders    []int // for each c(j,k), the number of identities in which it is not 0
}

// NewFrame derives the identities ∫ ∂/∂k·(q·integrand) = 0, for each loop momentum k and each vector q.
// Lorentz invariance adds one for each pair of external vectors. These follow from the others, but only by way of
// seeds that are much further out, so that without them rules are long and some are not found.
// Degenerate external vectors add some more.
func NewFrame(list *shape.List) *Frame {
	f, space := &Frame{lines: len(list.Propagators)}, list.Space
	for loop := range space.Loops {
		for vector := range space.Vectors() {
			var identity rational.Vector
			for _, p := range list.Propagators {
				derivative := space.NewLine(rational.Number{})
				space.AddDot(derivative, rational.Int(-1), space.Gradient(p.Line, loop), rational.Unit(space.Vectors(), vector))
				identity = append(identity, list.Express(derivative)...)
			}
			var divergence rational.Number
			if vector == loop {
				divergence = rational.Int(1)
			}
			f.identities = append(f.identities, append(identity, divergence))
		}
	}
	for a := space.Loops; a < space.Vectors(); a++ {
		for b := a + 1; b < space.Vectors(); b++ {
			f.identities = append(f.identities, variation(list, rotation(space, a, b)))
		}
	}
	nulls := space.NullVectors()
	for _, last := range slices.Sorted(maps.Keys(nulls)) {
		for external := space.Loops; external < space.Vectors(); external++ {
			moves := make([]rational.Vector, len(space.Gram))
			moves[external-space.Loops] = nulls[last]
			f.identities = append(f.identities, variation(list, moves))
		}
	}
	f.holders = make([]int, f.lines*(f.lines+1))
	for _, identity := range f.identities {
		for position := range f.holders {
			if !identity[position].IsZero() {
				f.holders[position]++
			}
		}
	}
	return f
}

// rotation returns how each external vector moves under a small Lorentz transformation in the plane of two of them.
func rotation(space *shape.Space, a, b int) []rational.Vector {
	moves := make([]rational.Vector, len(space.Gram))
	for i, products := range space.Gram {
		moves[i] = make(rational.Vector, space.Vectors())
		moves[i][a] = products[b-space.Loops]
		moves[i][b] = products[a-space.Loops].Neg()
	}
	return moves
}

// variation returns the identity Σ move·∂/∂p = 0, for moves of the external vectors p that change no invariant.
func variation(list *shape.List, moves []rational.Vector) rational.Vector {
	var identity rational.Vector
	space := list.Space
	for _, p := range list.Propagators {
		derivative := space.NewLine(rational.Number{})
		for loop := range space.Loops {
			for i, weight := range space.Gradient(p.Line, loop)[space.Loops:] {
				space.AddDot(derivative, weight.Neg(), rational.Unit(space.Vectors(), loop), moves[i])
			}
		}
		identity = append(identity, list.Express(derivative)...)
	}
	return append(identity, rational.Number{})
}
