package shape

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/integer"
	"github.com/grinder-ff/grinder-ff/internal/arith/mpoly"
	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A SymbolPower says that an integral is proportional to |Symbol|^(Whole + Halves·d/2).
type SymbolPower struct {
	Symbol        mpoly.Symbol
	Whole, Halves rational.Number
	// Step divides each power of the symbol in the lines' polynomials. It is 2 for a mass.
	Step int
}

// SymbolPowers returns how an integral that is not scaleless depends on the symbols of an open job, if that is by
// a power of each. It is so if rescaling the Feynman parameters takes the symbol out of U + F: the integral is that of
// Π xᵢ^(nᵢ−1)·(U + F)^(−d/2), times a function of d. The symbols are all those in U + F, whatever the outcome.
func (l *List) SymbolPowers(n *feynman.Indices) (powers []SymbolPower, symbols []mpoly.Symbol, ok bool) {
	var present lines.Mask
	indices := make(rational.Vector, len(l.Propagators)+1)
	for i := range l.Propagators {
		if n[i] != 0 {
			present |= 1 << i
			indices[i] = rational.Int(int64(n[i]))
		}
	}
	terms := l.symanzik(present)
	found := map[mpoly.Symbol]bool{}
	for _, t := range terms {
		for _, symbol := range t.coefficient.Symbols() {
			found[symbol] = true
		}
	}
	symbols = slices.SortedFunc(maps.Keys(found), mpoly.Symbol.Compare)
	for _, symbol := range symbols {
		power, ok := terms.powerOf(symbol, indices)
		if !ok {
			return nil, symbols, false
		}
		powers = append(powers, power)
	}
	return powers, symbols, true
}

// powerOf seeks weights w and c for which each term x^a has the power w·a + c of a symbol.
// The integral then has the power −w·n − c·d/2. The indices n have a 0 at their end, in the place of c.
func (p polynomial) powerOf(symbol mpoly.Symbol, indices rational.Vector) (SymbolPower, bool) {
	constant := rational.Unit(len(indices), len(indices)-1)
	rows := rational.NewSpan(len(indices))
	var exponents rational.Vector
	weigh := func(row rational.Vector) (sum rational.Number, isFixed bool) {
		weights, isFixed := rows.Express(row)
		if !isFixed {
			return sum, false
		}
		for i, weight := range weights {
			sum = sum.Add(weight.Mul(exponents[i]))
		}
		return sum, true
	}
	var step int64
	for _, t := range p {
		_, powers, isMonomial := t.coefficient.AsMonomial()
		if !isMonomial {
			return SymbolPower{}, false
		}
		var exponent int64
		if i := slices.IndexFunc(powers, func(power mpoly.Power) bool { return power.Symbol == symbol }); i >= 0 {
			exponent = int64(powers[i].Exponent)
		}
		step = integer.GCD(step, exponent)
		row := slices.Clone(constant)
		for m := t.monomial; m != 0; m = m.rest() {
			row[m.first()] = row[m.first()].Add(rational.Int(1))
		}
		switch expected, isFixed := weigh(row); {
		case !isFixed:
			rows.Add(row)
			exponents = append(exponents, rational.Int(exponent))
		case !expected.Equal(rational.Int(exponent)):
			return SymbolPower{}, false
		}
	}
	whole, hasWhole := weigh(indices)
	halves, hasHalves := weigh(constant)
	return SymbolPower{symbol, whole.Neg(), halves.Neg(), int(step)}, hasWhole && hasHalves
}
