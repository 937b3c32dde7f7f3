package custom

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// residual returns the only term without loop momenta of a linear line, with the symbol and the power
// that it has beyond the other terms.
func (l Line) residual() (Monomial, bool) {
	constants := l.constants()
	if l.dimension() != 1 || len(constants) != 1 || !constants[0].Function.IsZero() {
		return Monomial{}, false
	}
	constant := constants[0]
	moving := l.Terms[slices.IndexFunc(l.Terms, func(t Monomial) bool { return t.dimension() > 0 })]
	if constant.Power == 0 {
		constant.Symbol = moving.Symbol
	}
	constant.Power -= moving.Power
	return constant, true
}

// impliedSide returns the sign of i0 that a line's form implies, or 0 if it implies none.
func (f *Family) impliedSide(l Line) int {
	if l.dimension() == 1 {
		return -f.constantOf(l).Sign()
	}
	space := shape.Space{Loops: f.Loops()}
	quadratic := space.NewLine(rational.Number{})
	for _, t := range l.Terms {
		if t.dimension() == 2 {
			space.AddProduct(quadratic, t.at(f.symbol), t.Left-1, t.Right-1)
		}
	}
	return space.QuadraticSign(quadratic)
}

// constantOf returns the part of a line without loop momenta.
func (f *Family) constantOf(l Line) (sum rational.Number) {
	for _, t := range l.constants() {
		sum = sum.Add(t.at(f.symbol))
	}
	return sum
}

// findTurned returns the lines whose stated i0 is not the one that they would be taken with if none were stated.
func (f *Family) findTurned() (turned lines.Mask) {
	for i, l := range f.Definition.Lines[:min(len(f.Definition.Lines), feynman.MaxIndices)] {
		if l.Side != 0 && !l.Cut && l.dimension() > 0 && l.Side != cmp.Or(f.impliedSide(l), 1) {
			turned |= 1 << i
		}
	}
	return turned
}

// quadraticLines returns those of a sector that are Feynman propagators, and those that have the opposite i0.
func (f *Family) quadraticLines(present lines.Mask) (usual, conjugate lines.Mask) {
	for i := range (present &^ f.Cut()).All() {
		if l := f.Definition.Lines[i]; l.dimension() == 2 && f.impliedSide(l) != 0 {
			usual |= 1 << i
		}
	}
	return usual &^ f.turned(), usual & f.turned()
}

// checkSides refuses an i0 that is at odds with the Feynman propagators beside it, as that is most likely a slip.
// Every other stated i0 is a part of its line.
func (f *Family) checkSides(whole *feynman.Indices) error {
	present := SectorOf(whole)
	if present&f.turned() == 0 {
		return nil
	}
	usual, conjugate := f.quadraticLines(present)
	for i := range (present & f.turned()).All() {
		switch {
		case usual == 0:
		case conjugate.Has(i):
			return f.refuse(i, "has the opposite sign of i0 to a Feynman propagator, which is a multiple of q^2 - m^2 + i0, and other lines are such")
		case f.isHeavy(i):
			return f.refuse(i, "is above its threshold with this sign of i0, and only multiples of q*v + w + i0 with a negative w are reduced; "+
				"a symbol for the residual energy gives a result that can be continued there")
		}
	}
	return nil
}

// isHeavy reports whether a line is linear, and has a residual energy and no vector but one velocity.
func (f *Family) isHeavy(line int) bool {
	l, externals := f.Definition.Lines[line], f.Definition.externalsOf(1<<line)
	return l.dimension() == 1 && len(l.constants()) > 0 && len(externals) == 1 && f.Definition.length(externals[0]) != nil
}

// conjugation tells of a sector whose quadratic lines have the i0 of no Feynman propagator, as FeynCalc's default gives −k² + m².
func (f *Family) conjugation(present lines.Mask) []Assumption {
	if _, conjugate := f.quadraticLines(present & f.turned()); conjugate == 0 {
		return nil
	}
	return []Assumption{{"family " + f.Name(), "the quadratic lines have the opposite sign of i0 to a Feynman propagator; " +
		"that changes no coefficient, but their masters have no known values, and are not those of lines with the usual sign"}}
}

// assumedSigns tells the sign that was taken for the symbol of a residual energy. It goes without saying only
// for the manual's own q·v + w.
func (f *Family) assumedSigns(present lines.Mask) []Assumption {
	var assumptions []Assumption
	for i := range present.All() {
		l := f.hqet[i]
		constant, ok := l.residual()
		if !ok || l.Side != 0 || l.Cut {
			continue
		}
		place := f.placeOf(i)
		if unit := f.Definition.Unit.Symbol; unit != "" && !slices.Contains(f.Definition.Positive, unit) {
			assumptions = append(assumptions, Assumption{place, unit + " is taken to be positive, and this line to be below its threshold"})
		} else if unit == "" && f.Definition.Rerouting != "" && constant.Power == 0 {
			assumptions = append(assumptions, Assumption{place, "after " + f.Definition.Rerouting + ", this line is taken to be below its threshold"})
		}
		e, err := f.energyOf(i)
		if err != nil || e.symbol == "" || f.isPositive(e.symbol) {
			continue
		}
		isAlong := func(t Monomial) bool { return t.dimension() > 0 && t.Coefficient.Sign() == constant.Coefficient.Sign() }
		if e.symbol != "w" || !slices.ContainsFunc(l.Terms, isAlong) {
			assumptions = append(assumptions, Assumption{place, fmt.Sprintf(
				"%s is taken to be negative below the threshold, as in q*v + %[1]s + i0; if it is positive there, give --positive %[1]s", e.symbol)})
		}
	}
	return assumptions
}

// Symbols returns the symbols that the family depends on.
func (d *Definition) Symbols() []string {
	symbols := []string{d.Unit.Symbol}
	for _, l := range slices.Concat(d.Lines, slices.Concat(d.Gram...)) {
		for _, t := range l.Terms {
			symbols = append(symbols, t.symbols()...)
		}
	}
	slices.Sort(symbols)
	return slices.DeleteFunc(slices.Compact(symbols), func(symbol string) bool { return symbol == "" })
}
