package custom

import (
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
)

// Invariants returns the symbols of an open job, in order.
func (s *Set) Invariants() []string { return slices.Sorted(maps.Keys(s.signs)) }

// Sign returns that of an invariant in an open job, or 0 for any other name.
func (s *Set) Sign(invariant string) int { return s.signs[invariant] }

// symbol returns a symbol as a number, with its sign.
func (f *Family) symbol(name string) rational.Number {
	return rational.Symbol(name, f.signOf(name) < 0)
}

// settleSigns gives a sign to each symbol in some new families of an open job. The earlier signs stay, since
// numbers hold them. Otherwise the order is that of any job, and a sum of energies gets one sign if it can.
func settleSigns(earlier signs, fresh []*Family) {
	shared := signs{}
	maps.Copy(shared, earlier)
	for _, f := range fresh {
		f.shared = shared
	}
	steps := []func(*Family){(*Family).takeDeclaredSigns, (*Family).takeStatedSigns, (*Family).takeEnergySigns, (*Family).takeSignsInSums, (*Family).takeOtherSigns}
	for _, step := range steps {
		for _, f := range fresh {
			step(f)
		}
	}
}

// settle gives a symbol a sign, unless it has one.
func (s signs) settle(symbol string, sign int) {
	if s[symbol] == 0 {
		s[symbol] = sign
	}
}

func (f *Family) takeDeclaredSigns() {
	for _, symbol := range f.Definition.Symbols() {
		if slices.Contains(f.Definition.Positive, symbol) {
			f.shared.settle(symbol, 1)
		}
	}
}

func (f *Family) takeStatedSigns() {
	for symbol, sign := range f.stated {
		f.shared.settle(symbol, sign)
	}
}

// takeEnergySigns makes a symbol negative if it is the whole residual energy of a line, or is a w in any part of one.
func (f *Family) takeEnergySigns() {
	for _, l := range f.linearDenominators() {
		if constant, isSingle := l.residual(); isSingle && constant.Power == 1 && l.constants()[0].Power >= 0 {
			f.shared.settle(constant.Symbol, -1)
		}
		for _, t := range l.constants() {
			if slices.Contains(t.symbols(), feynman.Energy.Symbol) {
				f.shared.settle(feynman.Energy.Symbol, -1)
			}
		}
	}
}

// takeSignsInSums gives the lone symbols in a sum the sign of the first term that has one. Without such a term,
// the first symbol is negative. A stated i0 comes before both.
func (f *Family) takeSignsInSums() {
	for _, l := range f.linearDenominators() {
		constants, sign := l.constants(), -l.Side
		for _, t := range constants {
			if sign == 0 && !slices.ContainsFunc(t.symbols(), func(name string) bool { return f.shared[name] == 0 }) {
				sign = t.at(f.symbol).Sign()
			}
		}
		for _, t := range constants {
			if t.Power != 1 || len(constants) == 1 {
				continue
			}
			if sign == 0 {
				sign = -t.Coefficient.Sign()
			}
			f.shared.settle(t.Symbol, sign*t.Coefficient.Sign())
		}
	}
}

func (f *Family) takeOtherSigns() {
	for _, symbol := range f.Definition.Symbols() {
		f.shared.settle(symbol, 1)
	}
}

func (f *Family) linearDenominators() (list []Line) {
	for i := range f.denominators().All() {
		if l := f.Definition.Lines[i]; l.dimension() == 1 {
			list = append(list, l)
		}
	}
	return list
}
