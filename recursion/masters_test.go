package recursion_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
)

func inScript(t *testing.T, text string) recursion.Settings {
	t.Helper()
	text = "Declare[{k, l, n, m, p, p1, p2, p3}, Vector];\n" + text
	return recursion.Settings{Families: writeFile(t, filepath.Join(t.TempDir(), "families.m"), text)}
}

func TestALightLikeLineLeavesOtherSectorsAlone(t *testing.T) {
	tadpole := inScript(t, "sp[n,n] = 0; NewDsBasis[f, {1 - sp[k], -2 sp[k,n]}, {k}];")
	expectNonzero(t, tadpole, "x = f(1,0);")
	expectZeros(t, tadpole, "x = f(2,0) + (d - 2)/2*f(1,0); y = f(1,-1);")

	// The family that nobody asks for has the tadpole under a divergent sector.
	beside := inScript(t, `sp[n,n] = 0; sp[p,p] = -1; sp[n,p] = 0;
		NewDsBasis[g, {1 - sp[k], -sp[k+p], sp[k,n]}, {k}];
		NewDsBasis[f, {-sp[k], -sp[k+p], sp[k,n]}, {k}];`)
	expectNonzero(t, beside, "x = f(1,1,0);")
	expectZeros(t, beside, "x = f(2,1,0) + (d - 3)*f(1,1,0);")
}

func TestRapidityDivergencesAreRefused(t *testing.T) {
	const cone = "sp[n,n] = 0; sp[m,m] = 0; sp[n,m] = 2; sp[p,p] = 0; sp[n,p] = 1;"
	for _, c := range []struct{ lines, loops, integral string }{
		{"1 - sp[k], sp[k,n]", "k", "f(1,1)"},
		{"1 - sp[k], sp[k,n], sp[k,m]", "k", "f(1,1,1)"},  // soft
		{"1 - sp[k], -sp[k+p], sp[k,n]", "k", "f(1,2,1)"}, // collinear
		{"1 - sp[k], 1 - sp[l], -sp[k-l], sp[k+l,n]", "k, l", "f(1,1,1,1)"},
	} {
		settings := inScript(t, fmt.Sprintf("%s NewDsSet[f, {%s}, {%s}];", cone, c.lines, c.loops))
		expectError(t, settings, c.integral, "rapidity divergence")
	}
}

// With p·q = −1, p + q is orthogonal to every vector, so the linear lines pinch as k·q and −k·q do.
func TestAPinchIsSeenThroughANullVector(t *testing.T) {
	settings := inScript(t, "sp[p,p] = 1; sp[n,n] = 1; sp[p,n] = -1; NewDsSet[f, {1 - sp[k], 2 sp[k,n], 2 sp[k,p]}, {k}, SectorsPattern -> {_,_,_}];")
	expectNonzero(t, settings, "x = f(1,1,0);")
	expectError(t, settings, "f(1,1,1)", "pinch")
}

func TestConvergentLightLikeSectorsAreReduced(t *testing.T) {
	// An off-shell momentum ends the range of rapidities, and so does a constant in the line.
	offShell := inScript(t, "sp[n,n] = 0; sp[p,p] = -1; sp[n,p] = 1; NewDsBasis[f, {-sp[k], -sp[k+p], -sp[k,n]}, {k}];")
	expectZeros(t, offShell, "x = (d - 4)*f(1,1,1) - 2*(d - 3)*f(1,1,0);")
	constant := inScript(t, "sp[n,n] = 0; NewDsBasis[f, {1 - sp[k], 3 - sp[k,n]}, {k}];")
	expectZeros(t, constant, "x = 9*f(1,2) - f(1,0);")
}

// The three lines add up to 0, which relates three bubbles although no integral asked for has them all.
func TestRelationsComeFromSectorsAboveTheInput(t *testing.T) {
	settings := inScript(t, "sp[p,p] = -1; NewDsSet[f, {1 - sp[k], 3 - sp[k+p], 3 - sp[k+2p]}, {k}, SectorsPattern -> {_, _, _}];")
	expectZeros(t, settings, "x = f(0,1,1) - 2*f(1,0,1) + f(1,1,0);")
}

func TestEqualLinesNeedNoRouting(t *testing.T) {
	expectZeros(t, withLoops(), "x = den(1-k1.k1)*den(2-k2.k2)*den(3/2-k1.k1/2-k2.k2/2) - 2*den(1-k1.k1)*den(2-k2.k2)*den(3-k1.k1-k2.k2);")
}

// The box with a diagonal has integrals that only Lorentz identities reduce within the search's reach.
// A false master would spoil the identity, which is ∂/∂k·k at two dots on the last line.
func TestBoxesWithADiagonalHaveNoFalseMaster(t *testing.T) {
	for pattern := 0; pattern < 1<<5; pattern += clitest.Sized(7, 1) {
		var masses [5]int
		var lines []string
		for i, q := range []string{"k", "k+p1", "k-l", "l+p1+p2", "l+p1+p2+p3"} {
			masses[i] = (pattern ^ 0b10101) >> i & 1
			lines = append(lines, fmt.Sprintf("%d - sp[%s]", masses[i], q))
		}
		settings := inScript(t, fmt.Sprintf(`sp[p1,p1] = 0; sp[p2,p2] = 0; sp[p3,p3] = 0; sp[p1,p2] = -5/2; sp[p2,p3] = -3/2;
			sp[p1,p3] = 4; NewDsSet[f, {%s, -sp[l]}, {k, l}, SectorsPattern -> {_, _, _, _, _, 0}];`, strings.Join(lines, ", ")))
		expectZeros(t, settings, fmt.Sprintf("x = (d - 4)*f(1,1,1,1,3,0) + 2*%d*f(2,1,1,1,3,0) + %d*f(1,2,1,1,3,0) - f(0,2,1,1,3,0)"+
			" + %d*f(1,1,2,1,3,0) - f(0,1,2,1,3,0) + f(1,1,2,1,3,-1);", masses[0], masses[0]+masses[1], masses[0]+masses[2]))
	}
}

func TestManyDependentLinesAreSplitAtOnce(t *testing.T) {
	product, sum := "1", "0"
	const count = 23
	for i := 1; i <= count; i++ {
		product += fmt.Sprintf("*den(%d - k1.k1)", i)
		sum += fmt.Sprintf(" + den(%d - k1.k1)", i)
		for j := 1; j <= count; j++ {
			if j != i {
				sum += fmt.Sprintf("/(%d)", j-i)
			}
		}
	}
	expectZerosWith(t, withLoops(), recursion.Options{MaxMemory: 100 << 20}, "x = "+product+" - ("+sum+");")
}

func TestAScriptWithoutTopSectorsIsSearchedWhereItsIntegralsLead(t *testing.T) {
	const family = `sp[p1,p1] = 0; sp[p2,p2] = 0; sp[p3,p3] = 0; sp[p,p] = 0;
		sp[p1,p2] = -3; sp[p1,p3] = 17; sp[p1,p] = 5; sp[p2,p3] = -7; sp[p2,p] = 11; sp[p3,p] = -23;
		NewDsBasis[f, {k, k+p1, k+p1+p2, k+p1+p2+p3, l+p1+p2+p3, l+p1+p2+p3+p, l, k-l, k+p1+p2+p3+p, l+p1, l+p2}, {k, l}%s];`
	const integral = "f(1,1,1,1,1,1,1,1,-2,0,0)"
	declared := reduceText(t, inScript(t, fmt.Sprintf(family, ", SectorsPattern -> {_,_,_,_,_,_,_,_,0,0,0}")), recursion.Options{}, integral)
	guessed := reduceText(t, inScript(t, fmt.Sprintf(family, "")), recursion.Options{}, integral)
	if guessed.String() != declared.String() || guessed.Stats().Nodes > 2*declared.Stats().Nodes {
		t.Errorf("got %d nodes and\n%v\nwant %d and\n%v", guessed.Stats().Nodes, guessed, declared.Stats().Nodes, declared)
	}
}
