package integrand

import (
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A cut line is a delta function, and a cut square also has a positive energy. U and F do not see that. So a symmetry
// counts only if a change of loop momenta brings it about that takes each such momentum to another, sign included.
// The signs are free if the cut squares are the final state of a decay, which decides them.

// cutLines returns the lines that are cut, and those of them that are squares.
func (ls Lines) cutLines() (cut, squares lines.Mask) {
	for i, l := range ls.list {
		if !l.isCut {
			continue
		}
		cut |= 1 << i
		if _, q := l.asSquare(ls.loops); q != nil {
			squares |= 1 << i
		}
	}
	return cut, squares
}

// directed gives the momentum of a cut square the sign with which it was written.
func (l *exactLine) directed(q []*big.Rat) []*big.Rat {
	first := q[slices.IndexFunc(q, func(x *big.Rat) bool { return x.Sign() != 0 })]
	if (first.Sign() < 0) != l.isBackward {
		for _, x := range q {
			x.Neg(x)
		}
	}
	return q
}

// isFinalState reports whether the momenta of some squares add up to an external one, and no fewer of them do.
// They may take any signs for that if it is time-like.
func (ls Lines) isFinalState(squares lines.Mask) bool {
	if squares == 0 || ls.rank(squares) != squares.Count()-1 {
		return false
	}
	for turned := squares; turned != 0; turned = (turned - 1) & squares {
		total := make([]big.Rat, ls.loops+len(ls.gram))
		for i := range squares.All() {
			_, _, q := ls.list[i].plainest(ls.loops)
			for a, x := range q {
				if turned.Has(i) {
					x.Neg(x)
				}
				total[a].Add(&total[a], x)
			}
		}
		if !slices.ContainsFunc(total[:ls.loops], func(x big.Rat) bool { return x.Sign() != 0 }) {
			mass := ls.dot(total[ls.loops:], total[ls.loops:])
			return mass.Sign() > 0 || mass.Sign() < 0 && turned == squares
		}
	}
	return false
}

// keepsEnergies reports whether a symmetry of U and F is one of the cut integrals too.
func (s *symmetry) keepsEnergies() bool {
	from, to := s.from.Family, s.to.Family
	return from.directed|to.directed == 0 || from.directed != 0 && to.directed != 0 && slices.Equal(from.names, to.names) && s.routing() != nil
}

// keepsDirections reports whether a change of momenta takes each directed momentum to that of its image.
func (s *symmetry) keepsDirections(r routing) bool {
	for line := range s.from.Family.directed.All() {
		image := make(vector, len(r))
		for a, weight := range s.from.Family.normalisations[line].momentum {
			image.addMultiple(weight, r[a])
		}
		if !slices.Equal(image, s.to.Family.normalisations[s.images[line]].momentum) {
			return false
		}
	}
	return true
}

// deltas returns the cut lines that are no squares.
func (f *Family) deltas() (deltas lines.Mask) {
	for i, n := range f.normalisations {
		if n.kind == cutOther {
			deltas |= 1 << i
		}
	}
	return deltas
}

// reflected returns the same family, in which symmetries take some cut lines with the opposite sign, as δ(−x) = δ(x).
func (f *Family) reflected(deltas lines.Mask) *Family {
	other := *f
	other.normalisations = slices.Clone(f.normalisations)
	for i := range deltas.All() {
		n := &other.normalisations[i]
		n.factor, n.inverseFactor, n.isOdd = negated(n.factor), negated(n.inverseFactor), !n.isOdd
	}
	return &other
}
