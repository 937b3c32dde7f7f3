package custom

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// Cut returns the cut lines. The paper's rules take no integral of a family that has any.
func (f *Family) Cut() (cut lines.Mask) {
	for i, l := range f.Definition.Lines {
		if l.Cut && i < feynman.MaxIndices {
			cut |= 1 << i
		}
	}
	return cut
}

// applyCuts gives the cut lines of a shape their sides, and its space the names that they need.
func (d *Definition) applyCuts(space *shape.Space, externals []int, sides []shape.Side) {
	for _, external := range externals {
		space.Names = append(space.Names, d.Externals[external])
	}
	for i, l := range d.Lines {
		switch {
		case l.Cut && l.Flow < 0:
			sides[i] = shape.CutBackward
		case l.Cut:
			sides[i] = shape.Cut
		}
	}
}

// refusePinchOnCut is for lines that add up to 0, of which some are cut.
func (f *Family) refusePinchOnCut(culprits lines.Mask) error {
	last := func(some lines.Mask) int { return slices.Max(slices.Collect(some.All())) }
	cut, uncut := culprits&f.Cut(), culprits&^f.Cut()
	switch uncut.Count() {
	case 0:
		return f.refuse(last(cut), "makes a pinch: the cut %s add up to 0, so their delta functions have no product; "+
			"write a line once, with a higher power", lineNumbers(cut))
	case 1:
		return f.refuse(last(uncut), "makes a pinch: it is 0 on the cut of %s; "+
			"a propagator beside its own cut is written as a higher power of the cut line", lineNumbers(cut))
	}
	return f.refuse(last(uncut), "makes a pinch: on the cut of %s, %s add up to 0 with weights of one sign when each is written with +i0, "+
		"so their poles close in on the path of integration", lineNumbers(cut), lineNumbers(uncut))
}

// assumedEnergies tells where the momentum with a positive energy is not the one that the user wrote.
func (f *Family) assumedEnergies() (assumptions []Assumption) {
	geometry := f.general().shape
	if realigned := geometry.Realigned; realigned != 0 && !f.hasUnwrittenFlow(realigned) {
		assumptions = append(assumptions, Assumption{fmt.Sprintf("family %s, %s", f.Name(), lineNumbers(realigned)),
			"these cut lines are taken to be one final state: their momenta have positive energies with the signs that " +
				"make them add up to an external momentum, which are not the signs that they are written with"})
	}
	for i := range geometry.List.OfKind(shape.CutSquare).All() {
		if f.hasUnwrittenFlow(1 << i) {
			assumptions = append(assumptions, Assumption{f.placeOf(i),
				"a cut line that is not written as the square of a momentum is taken to have a positive energy in the direction of its first loop momentum"})
		}
	}
	return assumptions
}

// assumedFactors tells the sign that was taken for invariants that multiply a cut line, since δ(c·D) is δ(D)/|c|.
func (f *Family) assumedFactors() (assumptions []Assumption) {
	isUndeclared := func(s mpoly.Symbol) bool { return !slices.Contains(f.Definition.Positive, s.Name) }
	for i := range f.Cut().All() {
		if c := f.general().shape.Multiple(i); !c.HasOneSign() || slices.ContainsFunc(c.Symbols(), isUndeclared) {
			assumptions = append(assumptions, Assumption{f.placeOf(i), signText(c)})
		}
	}
	return assumptions
}

func (f *Family) placeOf(line int) string {
	return fmt.Sprintf("family %s, line %d (%s)", f.Name(), line+1, f.Definition.Lines[line].Text)
}

// hasUnwrittenFlow reports whether one of some cut squares was multiplied out, and is more than a loop momentum's square.
func (f *Family) hasUnwrittenFlow(squares lines.Mask) bool {
	for i := range squares.All() {
		if f.Definition.Lines[i].Flow == 0 && f.general().shape.List.Propagators[i].Momentum.Terms() > 1 {
			return true
		}
	}
	return false
}
