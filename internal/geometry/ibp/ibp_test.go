package ibp

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

func expect(t *testing.T, got, want Identity) {
	t.Helper()
	if rest := got.Plus(want.Times(Constant(-1))); len(rest) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// With D₁ = 1 − 2k·v and D₂ = −k², ∂/∂k·k gives d − n₁ − 2n₂ + n₁·1⁺.
func TestDivergenceAtOneLoop(t *testing.T) {
	set := lines.Set{Loops: 1, Lines: []lines.Line{lines.Heavy("k1"), lines.Light("k1")}}
	k := lines.Momentum("k1")
	expect(t, NewDeriver(set).Divergence(k, k), Identity{
		{Shift{}, Multiple(2, HalfD).Plus(Multiple(-1, 0)).Plus(Multiple(-2, 1))},
		{Shift{1}, Multiple(1, 0)},
	})
}

func TestDependence(t *testing.T) {
	set := lines.Set{Loops: 2, Lines: []lines.Line{lines.Heavy("k1+k2"), lines.Heavy("k1"), lines.Heavy("k2")}}
	expect(t, NewDeriver(set).Dependence(0b111), Identity{
		{Shift{}, Constant(-1)}, {Shift{-1}, Constant(-1)}, {Shift{0, -1}, Constant(1)}, {Shift{0, 0, -1}, Constant(1)},
	})
}

func TestShiftingMovesTheCoefficientsToo(t *testing.T) {
	n := Multiple(1, 0)
	expect(t, Identity{{Shift{1}, n.Times(n)}}.Shifted(Shift{-3}),
		Identity{{Shift{-2}, n.Times(n).Plus(Multiple(-6, 0)).Plus(Constant(9))}})
}

func TestNothingWrapsAround(t *testing.T) {
	high := Polynomial{{Coefficient: 1, Powers: [HalfD + 1]uint8{128}}}
	for name, overflow := range map[string]func(){
		"power":    func() { high.Times(high) },
		"product":  func() { Constant(1 << 16).Times(Constant(1 << 16)) },
		"sum":      func() { Constant(1 << 30).Plus(Constant(1 << 30)) },
		"shift":    func() { Identity{{Shift{127}, Constant(1)}}.Shifted(Shift{1}) },
		"negation": func() { Shift{-128}.Negated() },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			overflow()
		})
	}
}
