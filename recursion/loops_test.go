package recursion_test

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

const (
	oneLoop  = "den(1 - 2*k1.v)*den(-k1.k1)"
	twoLoops = oneLoop + "*den(1 - 2*k2.v)*den(-k2.k2)"
)

func TestAMomentumThatCancelsIsStillIntegratedOver(t *testing.T) {
	for _, one := range []string{
		"k2.k2*den(k2.k2)", "k2.k2*den(-k2.k2)", "k2.v/k2.v", "(1 - 2*k2.v)*den(1 - 2*k2.v)", "den(k2.k2 - 1)^0", "(k2.k2 + xi*k2.v^2)^0",
		"FAD[{k2, 1, 0}]", "FAD[{k2, 1}]*FAD[{k2, 1, -1}]", "(k2.k2*den(k2.k2))^2",
	} {
		expectZeros(t, withLoops(), oneLoop+"*"+one+";\n"+oneLoop+"*"+one+" + "+twoLoops+" - M1^2;\n"+oneLoop+" - M1;")
	}
	expectZeros(t, withLoops(), twoLoops+"*k2.k2^2*den(k2.k2)^2 - M1^2")
	expectError(t, withLoops(), twoLoops+" - "+twoLoops+" + "+oneLoop, "it lacks k2")
}

func TestAStatedNumberOfLoopsMakesTermsWithFewerZero(t *testing.T) {
	settings := withLoops()
	settings.Loops = 2
	expectZeros(t, settings, strings.Join([]string{
		oneLoop, "CF", "3 + " + oneLoop + " + " + twoLoops + " - M1^2", twoLoops + " - " + strings.ReplaceAll(twoLoops, "k1", "k3"),
	}, ";\n"))
	expectError(t, settings, twoLoops+"*den(k3.k3 - 1)", "it has 3 loop momenta, and --loops says 2")
	expectError(t, settings, "M1*"+oneLoop, "fewer loop momenta than --loops says")
	settings.Loops = 5
	expectError(t, settings, "M1", "--loops 5 is not from 1 to 4")
	expectError(t, recursion.Settings{Loops: 1}, "M1", "needs --loop-momenta")
}

func TestAStatementThatCancelsNeedsNoNote(t *testing.T) {
	settings := recursion.Settings{LoopMomenta: []string{"k"}, Note: func(note string) { t.Error(note) }}
	expectZeros(t, settings, "x = den(1 - k.k) - den(1 - k.k)")
}

// The Gram determinant of p and q is 0, but that of their sum is not.
func TestTensorsNeedOnlyTheSumsOfMomentaInTheDenominators(t *testing.T) {
	const bubble = "*FAD[k1, k1 + p + q]"
	expectZerosAloneAndTogether(t, withLoops("p.p=1", "q.q=4", "p.q=2"),
		"(k1.a + (a.p + a.q)/2)"+bubble,
		"(k1.a*k1.p - (3*d*(a.p + a.q) - 9*a.p)/(4*(d - 1)))"+bubble,
		"(k1.a*(k1.p + k1.q)^4 + (9/2)^4*(a.p + a.q)/2)"+bubble,
	)
	expectError(t, withLoops("p.p=1", "q.q=1", "p.q=-1"), "k1.a*FAD[{k1, 1}, k1 + p + q]", "the Gram determinant of p + q is 0")
	expectError(t, withLoops("p.p=1", "q.q=4", "p.q=2"), "k1.a*FAD[k1, k1 + p, k1 + q]", "the Gram determinant of p, q is 0")
}

func TestAnOpenIndexGetsAHint(t *testing.T) {
	expectError(t, withLoops(), "FVD[k1, mu] FAD[{k1, 1}]", "a free vector can stand for an open index")
}
