package momenta

import (
	"fmt"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An integral does not change if its loop momenta are shifted, and only by a power if they are stretched.
// Either is done here only if it makes the family plain HQET, so that it comes out in the built-in basis.

// canReroute reports whether the family is small enough to be used, and linear in the scalar products.
func (f *Family) canReroute() bool {
	vectors := f.vectors()
	isOdd := func(t monomial) bool { return t.degree(vectors) != 0 && t.degree(vectors) != 2 }
	return len(f.Loops) <= shape.MaxLoops && len(f.Lines) <= shape.MaxLines &&
		!slices.ContainsFunc(f.Lines, func(l Line) bool { return slices.ContainsFunc(l.Value, isOdd) })
}

// denominators returns the lines of the top sectors, or all if there are none.
func (f *Family) denominators(list []Line) (chosen []Line) {
	for i, l := range list {
		if len(f.TopSectors) == 0 || slices.ContainsFunc(f.TopSectors, func(top lines.Mask) bool { return top.Has(i) }) {
			chosen = append(chosen, l)
		}
	}
	return chosen
}

// isPlain reports whether the denominators are massless lines and linear ones, with one external vector.
func (f *Family) isPlain(list []Line) bool {
	list = f.denominators(list)
	for _, l := range list {
		if squares := l.Value.withDegree(f.Loops, 2); len(squares) > 0 && len(squares) < len(l.Value) {
			return false
		}
	}
	return len(f.externals(list)) == 1
}

// shift moves the origin of the loop momenta to where all quadratic denominators are stationary, and says how.
func (f *Family) shift() (words []string) {
	origin, found := f.stationaryPoint()
	if !found {
		return nil
	}
	moved := map[string]Polynomial{}
	for _, loop := range f.Loops {
		if offset := origin[loop].withDegree(f.Loops, 0); len(offset) > 0 {
			moved[loop] = Variable(loop).Plus(offset)
			words = append(words, fmt.Sprintf("%s -> %v", loop, moved[loop]))
		}
	}
	if len(moved) == 0 {
		return nil
	}
	shifted := slices.Clone(f.Lines)
	for i, l := range shifted {
		value, err := l.Value.Substituted(moved)
		if err != nil {
			return nil
		}
		shifted[i].Value = value.Replaced(f.vectors(), f.Kinematics.Products)
	}
	if !f.isPlain(shifted) {
		return nil
	}
	f.Lines = shifted
	return words
}

// stationaryPoint sets the gradients of the quadratic denominators to 0, and solves for the loop momenta.
func (f *Family) stationaryPoint() (map[string]Polynomial, bool) {
	if f.isPlain(f.Lines) {
		return nil, false
	}
	point := map[string]Polynomial{}
	for _, l := range f.denominators(f.Lines) {
		if len(l.Value.withDegree(f.Loops, 2)) == 0 {
			continue
		}
		for _, loop := range f.Loops {
			if !f.solve(point, l.Value.derivative(loop)) {
				return nil, false
			}
		}
	}
	return point, true
}

// solve adds zero = 0 to the solved equations, if it can.
func (f *Family) solve(point map[string]Polynomial, zero Polynomial) bool {
	zero, err := zero.Substituted(point)
	if err != nil || !zero.withDegree(f.Loops, 1).IsMomentum(f.Loops) {
		return false
	}
	i := slices.IndexFunc(zero, func(t monomial) bool { return t.degree(f.Loops) == 1 })
	if i < 0 {
		return zero.IsZero()
	}
	solved := map[string]Polynomial{zero[i].names[0].Symbol: zero.solvedFor(i)}
	for loop, value := range point {
		point[loop], err = value.Substituted(solved)
		if err != nil {
			return false
		}
	}
	maps.Copy(point, solved)
	return true
}

// scaleOutLength sets the symbol in q² to 1, where q is the heavy momentum, and says how. That is possible if the loop
// momenta can be given a power of |q| with which each line is a power of the symbol times a line without it.
func (f *Family) scaleOutLength(isFreeSymbol func(name string) bool) (custom.Unit, []string) {
	externals := f.externals(f.Lines)
	if f.IsOpen || len(externals) != 1 || !f.isPlain(f.Lines) {
		return custom.Unit{}, nil
	}
	heavy := externals[0]
	square := f.Kinematics.Products[heavy+"^2"]
	if len(square) != 1 || len(square[0].names) != 1 || square.HasBrackets() || custom.Length(square[0].coefficient) == nil {
		return custom.Unit{}, nil
	}
	symbol := square[0].names[0]
	if slices.Contains(f.vectors(), symbol.Symbol) || !isFreeSymbol(symbol.Symbol) {
		return custom.Unit{}, nil
	}
	for _, halves := range []int{0, -symbol.Power, symbol.Power} {
		scaled, ok := f.without(symbol.Symbol, func(t monomial) int {
			return 2*t.power(symbol.Symbol) + symbol.Power*t.power(heavy) + halves*t.degree(f.Loops)
		})
		if ok {
			kinematics := NewKinematics(f.Kinematics.Source, f.Kinematics.Vectors...)
			kinematics.Products[heavy+"^2"] = Constant(square[0].coefficient)
			f.Kinematics = &kinematics
			f.Lines = scaled
			return custom.Unit{Symbol: symbol.Symbol, Halves: halves}, []string{symbol.Symbol + " -> 1, whose power is restored in results"}
		}
	}
	return custom.Unit{}, nil
}

// without returns the lines with a symbol set to 1, if all terms of each have one integer power of it.
func (f *Family) without(symbol string, twicePower func(monomial) int) ([]Line, bool) {
	scaled := slices.Clone(f.Lines)
	for i, l := range scaled {
		for _, t := range l.Value {
			if twicePower(t)%2 != 0 || twicePower(t) != twicePower(l.Value[0]) {
				return nil, false
			}
			scaled[i].Weight = twicePower(t) / 2
		}
		value, err := l.Value.Substituted(map[string]Polynomial{symbol: Integer(1)})
		if err != nil {
			return nil, false
		}
		scaled[i].Value = value
	}
	return scaled, true
}
