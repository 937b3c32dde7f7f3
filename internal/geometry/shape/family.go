package shape

import (
	"fmt"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Family is the lines of a user's family, or of a built-in one. They may be dependent, and need not span the
// scalar products.
type Family struct {
	// List has each line in its normal form.
	List *List
	// Tops are the sectors of the diagrams. The masters are chosen among their subsectors.
	Tops []lines.Mask
	// HasGuessedTops tells that the user has declared none, so that they are all the diagrams that the lines make.
	HasGuessedTops bool
	// Realigned has the final states that were not all written with the same direction of energy.
	Realigned lines.Mask
	factors   []rational.Number
}

// NewFamily returns the family of some lines, or tells which limit they pass.
func NewFamily(space *Space, given []Line, tops []lines.Mask) (*Family, error) {
	return NewFamilyWithSides(space, given, nil, tops)
}

// NewFamilyWithSides also takes the sides of the first lines. Those of the others are unstated.
func NewFamilyWithSides(space *Space, given []Line, sides []Side, tops []lines.Mask) (*Family, error) {
	switch {
	case space.Loops > MaxLoops:
		return nil, fmt.Errorf("it has %d loops, and the limit is %d", space.Loops, MaxLoops)
	case len(given) > MaxLines:
		return nil, fmt.Errorf("it has %d lines, and the limit is %d", len(given), MaxLines)
	case space.Products() > MaxLines:
		return nil, fmt.Errorf("its %d loops and %d external vectors make %d scalar products, and the limit is %d",
			space.Loops, len(space.Gram), space.Products(), MaxLines)
	}
	return newFamily(space, given, sides, tops), nil
}

func newFamily(space *Space, given []Line, sides []Side, tops []lines.Mask) *Family {
	f := &Family{Tops: tops, factors: make([]rational.Number, len(given))}
	propagators := make([]Propagator, len(given))
	for i, line := range given {
		side := Unstated
		if i < len(sides) {
			side = sides[i]
		}
		propagators[i], f.factors[i] = space.normalize(line, side)
	}
	f.Realigned = space.markFinalStates(propagators)
	f.List = newList(space, propagators)
	return f
}

// Multiple returns the number by which a line is that of the list.
func (f *Family) Multiple(line int) rational.Number { return f.factors[line] }

// Factor returns the number by which an integral of the family is that of its list.
func (f *Family) Factor(n *feynman.Indices) rational.Number {
	product := rational.Int(1)
	for i, factor := range f.factors {
		product = product.Mul(factor.Pow(-int(n[i])))
		if f.List.cut.Has(i) && factor.Sign() < 0 {
			product = product.Neg()
		}
	}
	return product
}

// HasTooManyTops reports whether a search under all the top sectors would not end in a useful time.
// That happens where they were not declared, and many lines make thousands of diagrams.
func (f *Family) HasTooManyTops() bool {
	const mostSectors = 1 << 19
	sectors := 0
	for _, top := range f.Tops {
		sectors += 1 << top.Count()
	}
	return sectors > mostSectors && len(f.Tops) > 1
}

// SearchedTops returns the top sectors, or none if there are too many.
func (f *Family) SearchedTops() []lines.Mask {
	if f.HasTooManyTops() {
		return nil
	}
	return f.Tops
}
