package custom

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Definition is a family as the user states it.
type Definition struct {
	Name        string
	LoopMomenta []string
	// Externals are the other vectors that multiply a loop momentum. There may be none.
	Externals []string
	// Gram has the scalar products of the external vectors, as lines without vectors. One without terms is 0.
	Gram [][]Line
	// Velocity names the vector that the paper's rules would take for v.
	Velocity string
	// Guess says what was assumed about the external vectors, if the user did not state them.
	Guess      string
	Lines      []Line
	TopSectors []lines.Mask // may be empty
	// Positive has the symbols that the user has declared to be positive.
	Positive []string
	// IsOpen tells that all symbols stay in the shape. It is the same for all families of a job.
	IsOpen bool
	// Unit is a symbol that was scaled out of the lines, if any.
	Unit Unit
	// Rerouting says how the loop momenta of the lines differ from the user's, if they do.
	Rerouting string
	// Problem is the number that FIRE knows the family by, or 0.
	Problem int
	// FromIntegrands tells that the program has made the family up. The text of each line is then a FORM expression.
	FromIntegrands bool
	// Origin is set for a family that only names masters by their lines. It is the family in which they were first met.
	Origin string
	// HasPreferredMasters tells that the user has chosen masters in the family's group. Those are in the group's units,
	// so found rules then take the integrals that the paper's would take with another energy as the unit.
	HasPreferredMasters bool
	// Notes tell what was not followed in the user's files, or was added to them.
	Notes []string
}

// A Unit is a positive symbol that was set to 1. Each loop had its power Halves·d/2, and each line that of its Weight.
type Unit struct {
	Symbol string
	Halves int
}

// A Line is a sum of terms that differ in their vectors or their power of a symbol.
type Line struct {
	Terms []Monomial
	// Text and Place are for messages, as in "l1 - l2" and "integralfamilies.yaml:7".
	Text, Place string
	// Unusable, if set, says why the line cannot be used at all, as in "is not linear in the scalar products".
	Unusable string
	Cut      bool
	// Flow is for a cut line that the user wrote as a square. It is the sign of the first loop momentum in it, or else 0.
	Flow int
	// Side is the sign of the i0 that the user has added to the line, or 0 if that is left open.
	Side int
	// Weight is the power of the definition's Unit that was taken out of the line.
	Weight int
}

// A Monomial is Coefficient·Symbol^Power, with a coefficient that is not 0, times the scalar product of the vectors
// Left ≤ Right. Loop momenta are numbered from 1, and external vectors by [External]. Right is a loop momentum,
// unless the term has no vectors: then both are 0.
//
// Within this package, 0 also numbers the velocity of length 1, as in lines.Vector.
type Monomial struct {
	Coefficient *big.Rat
	Symbol      string
	Power       int
	Left, Right int
	// Function stands in the place of the other factors if they are more than powers of single symbols can be, as
	// x·y or 1/(1 + x) are. The signs of its symbols mean nothing. It is 0 in any other term, and unless the job is open.
	Function rational.Number
}

// symbols lists those in a term.
func (t Monomial) symbols() (names []string) {
	if t.Power != 0 {
		names = append(names, t.Symbol)
	}
	for _, symbol := range t.Function.Symbols() {
		names = append(names, symbol.Name)
	}
	return names
}

// at returns what multiplies the vectors of a term, with some values for the symbols.
func (t Monomial) at(valueOf func(symbol string) rational.Number) rational.Number {
	number := rational.FromRat(t.Coefficient)
	if t.Power != 0 {
		number = number.Mul(valueOf(t.Symbol).Pow(t.Power))
	}
	if !t.Function.IsZero() {
		function, _ := t.Function.Evaluate(func(s mpoly.Symbol) rational.Number { return valueOf(s.Name) }) // Only signs change.
		number = number.Mul(function)
	}
	return number
}

// External returns the number of Externals[i] in a Monomial. It is its own inverse.
func External(i int) int { return -1 - i }

// dimension counts the loop momenta in the term.
func (t Monomial) dimension() int { return min(max(t.Left, 0), 1) + min(t.Right, 1) }

// Length returns the root of a vector's square, or nil if the square is nil or the root is no positive fraction.
func Length(square *big.Rat) *big.Rat {
	if square == nil || square.Sign() <= 0 {
		return nil
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(square.Num()), new(big.Int).Sqrt(square.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(square) != 0 {
		return nil
	}
	return root
}

// length is Length for an external vector.
func (d *Definition) length(external int) *big.Rat {
	square := d.Gram[external][external].Terms
	if len(square) != 1 || len(square[0].symbols()) > 0 {
		return nil
	}
	return Length(square[0].Coefficient)
}

// alongVelocity writes a line with the velocity of length 1. It is unusable if it has another external vector.
func (d *Definition) alongVelocity(l Line) Line {
	l.Terms = slices.Clone(l.Terms)
	for i, t := range l.Terms {
		if !t.Function.IsZero() {
			return Line{Cut: l.Cut, Unusable: "has a product of symbols, or divides by a sum"}
		}
		if t.Left >= 0 {
			continue
		}
		name, length := d.Externals[External(t.Left)], d.length(External(t.Left))
		switch {
		case name != d.Velocity:
			return Line{Cut: l.Cut, Unusable: fmt.Sprintf("has a second velocity or external momentum, %s, beside %s", name, d.Velocity)}
		case length == nil:
			return Line{Cut: l.Cut, Unusable: fmt.Sprintf("has the vector %s, which is no velocity", name)}
		}
		l.Terms[i].Left = 0
		l.Terms[i].Coefficient = length.Mul(length, t.Coefficient)
	}
	return l
}

// externalsOf returns the places in Externals of the vectors in some lines, in order.
func (d *Definition) externalsOf(chosen lines.Mask) []int {
	var externals []int
	for i := range chosen.All() {
		for _, t := range d.Lines[i].Terms {
			if t.Left < 0 {
				externals = append(externals, External(t.Left))
			}
		}
	}
	slices.Sort(externals)
	return slices.Compact(externals)
}

// symbolsOf returns the symbols in some lines and in the scalar products of their external vectors, each once.
func (d *Definition) symbolsOf(chosen lines.Mask) []string {
	var symbols []string
	add := func(l Line) {
		for _, t := range l.Terms {
			for _, name := range t.symbols() {
				if !slices.Contains(symbols, name) {
					symbols = append(symbols, name)
				}
			}
		}
	}
	for i := range chosen.All() {
		add(d.Lines[i])
	}
	externals := d.externalsOf(chosen)
	for _, a := range externals {
		for _, b := range externals {
			add(d.Gram[a][b])
		}
	}
	return symbols
}
