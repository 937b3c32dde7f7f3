package shape

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Relation is Constant + Σ Weights[i]·Dᵢ = 0, between the lines of a list. No line can be left out of it.
type Relation struct {
	Weights  rational.Vector
	Constant rational.Number
	// Last is the last line in it.
	Last int
}

// Relation returns the relation that ends first among the lines of a sector, or nil if they are independent.
func (l *List) Relation(sector lines.Mask) *Relation {
	if l.products() != nil {
		return nil
	}
	count := l.Space.Products()
	span := rational.NewSpan(count)
	var earlier []int
	for last := range sector.All() {
		line := l.Propagators[last].Line
		if span.Add(line) {
			earlier = append(earlier, last)
			continue
		}
		weights, _ := span.Express(line)
		r := &Relation{Weights: make(rational.Vector, len(l.Propagators)), Constant: line[count], Last: last}
		r.Weights[last] = rational.Int(-1)
		for k, i := range earlier {
			r.Weights[i] = weights[k]
			r.Constant = r.Constant.Sub(weights[k].Mul(l.Propagators[i].Line[count]))
		}
		return r
	}
	return nil
}

// Lines returns the lines in the relation.
func (r *Relation) Lines() lines.Mask { return support(r.Weights) }

// PartialFractions solves the relation for its constant or, if that is 0, for the line Last. An integral is then the sum,
// over the lines i with a weight, of weights[i] times that with index i lower by 1 and index raised higher by 1.
// No index is raised, and raised is −1, if there is a constant. Repeating the step removes one of the lowered lines.
func (r *Relation) PartialFractions() (weights rational.Vector, raised int) {
	if !r.Constant.IsZero() {
		return r.Weights.Times(r.Constant.Inv().Neg()), -1
	}
	weights = r.Weights.Times(r.Weights[r.Last].Inv().Neg())
	weights[r.Last] = rational.Number{}
	return weights, r.Last
}

// isPinch reports whether the lines of a relation add up to 0 with weights of one sign, once each is written with +i0.
// A cut line is 0 and has both sides, so the others decide. If they are fewer than two, it is δ(0) or δ(x)/x.
func (l *List) isPinch(r *Relation) bool {
	uncut := slices.Collect((r.Lines() &^ l.cut).All())
	hasCut := r.Lines()&l.cut != 0
	signOf := func(line int) Side { return Side(r.Weights[line].Sign()) * l.Propagators[line].Side() }
	switch {
	case !r.Constant.IsZero(), slices.ContainsFunc(uncut, func(i int) bool { return signOf(i) != signOf(uncut[0]) }):
		return false
	case hasCut:
		return len(uncut) != 2 || !l.keepsItsSign(uncut[0])
	}
	return len(uncut) > 1 // A lone light-like line has one pole only.
}

// Pinches reports whether lines of a sector add up to 0 while their i0 add up too, as in q·v + i0 and −q·v + i0. Their poles
// then close in on the path of integration from both sides, and the integral has no meaning.
func (l *List) Pinches(sector lines.Mask) (culprits lines.Mask, pinches bool) {
	if l.cut&^sector != 0 {
		return 0, false
	}
	l = l.withoutNullVectors()
	seen := map[lines.Mask]bool{}
	var search func(lines.Mask) bool
	search = func(sector lines.Mask) bool {
		if seen[sector] {
			return false
		}
		seen[sector] = true
		r := l.Relation(sector)
		if r == nil {
			return false
		}
		if l.isPinch(r) {
			culprits = r.Lines()
			return true
		}
		for i := range r.Lines().All() {
			if search(sector &^ (1 << i)) {
				return true
			}
		}
		return false
	}
	pinches = search(sector)
	return culprits, pinches
}

// withoutNullVectors returns the list with 0 for each null vector, which changes no integral.
func (l *List) withoutNullVectors() *List {
	nulls := l.Space.NullVectors()
	if nulls == nil {
		return l
	}
	routing := make(Routing, l.Space.Vectors())
	for i := range routing {
		routing[i] = rational.Unit(len(routing), i)
	}
	for last, null := range nulls {
		routing[last].AddMultiple(rational.Int(-1), null)
	}
	propagators := slices.Clone(l.Propagators)
	for i := range propagators {
		propagators[i].Line = l.Space.Reroute(propagators[i].Line, routing)
	}
	return newList(l.Space, propagators)
}
