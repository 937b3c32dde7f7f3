package custom

import (
	"cmp"
	"maps"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A symbol has one sign in a job. It is positive if the user declares it so. Otherwise the first heavy line that has it
// and states its i0 decides, since that line is below its threshold with only one sign. Otherwise a residual energy
// is negative, and any other symbol is positive.

// signs has 1 or −1 for the symbols that are residual energies somewhere.
type signs map[string]int

// shareSigns settles the signs of some new families, to suit each other and those before them.
func shareSigns(earlier, fresh []*Family) {
	all, shared := slices.Concat(earlier, fresh), signs{}
	for _, f := range slices.Backward(all) {
		maps.Copy(shared, f.stated)
	}
	for _, f := range fresh {
		f.shared = shared
	}
	for _, f := range all {
		for e := range f.ownEnergies {
			if e.symbol != "" && shared[e.symbol] == 0 {
				shared[e.symbol] = e.factor.Sign()
			}
		}
	}
}

// statedSigns returns those that the i0 of the lines tell. A light-like or space-like direction has no threshold.
func (f *Family) statedSigns() signs {
	stated := signs{}
	for i, l := range f.Definition.Lines[:min(len(f.Definition.Lines), feynman.MaxIndices)] {
		if constant, _ := l.residual(); l.Side != 0 && constant.Symbol != "" && stated[constant.Symbol] == 0 && f.isHeavy(i) {
			stated[constant.Symbol] = -constant.Coefficient.Sign() * l.Side
		}
	}
	return stated
}

// knownSign returns a symbol's sign, or 0 if nothing tells it. What a family's own i0 say comes before the job's choice.
func (f *Family) knownSign(symbol string) int {
	if slices.Contains(f.Definition.Positive, symbol) {
		return 1
	}
	if f.Definition.IsOpen {
		return f.shared[symbol]
	}
	return cmp.Or(f.stated[symbol], f.shared[symbol])
}

// isPositive reports whether a residual energy's symbol is positive.
func (f *Family) isPositive(symbol string) bool { return f.knownSign(symbol) > 0 }

// signOf returns the sign that a symbol is taken to have in the family's lines.
func (f *Family) signOf(symbol string) int {
	if sign := f.knownSign(symbol); sign != 0 {
		return sign
	}
	if slices.Contains(f.EnergySymbols(), symbol) {
		return -1
	}
	return 1
}

// Signs returns the sign that each symbol in some lines is taken to have.
func (f *Family) Signs(present lines.Mask) map[string]int {
	taken := signs{}
	for _, symbol := range f.Definition.symbolsOf(present) {
		taken[symbol] = f.signOf(symbol)
	}
	if unit := f.Definition.Unit.Symbol; unit != "" {
		taken[unit] = 1
	}
	return taken
}
