package recursion_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// A numerator of g is expanded in the lines of f, with a coefficient that fits no machine word.
func TestLongCoefficientsOfAMappedNumerator(t *testing.T) {
	for _, constant := range []string{"1180591620717411303425", "(-1180591620717411303425)", "9223372036854775808", "(-9223372036854775808)"} {
		settings := define(t,
			sample{"k", "p", offShell, "1-k^2 -(k+p)^2", 1},
			sample{"k", "p", offShell, "1-k^2 " + constant + "-(k+p)^2", 1},
		)
		expectZeros(t, settings, fmt.Sprintf("g(2,-1) - f(2,-1) - %s*f(2,0); g(1,-2) - f(1,-2) - 2*%[1]s*f(1,-1) - %[1]s^2*f(1,0);", constant))
	}
}

// With m² − p² = 2³², an identity has the coefficient −2⁶³, whose size is no int64.
func TestTheLeastMachineIntegerInAnIdentity(t *testing.T) {
	settings := define(t, sample{"k", "p", onShell, "4294967297-k^2 -(k+p)^2", 3})
	if got := countMasters(t, settings, "f"); got != 2 {
		t.Errorf("got %d masters, want the tadpole and the bubble", got)
	}
	expectZeros(t, settings, "4294967297*f(2,0) + (d-2)/2*f(1,0);")
}

// The families are in different groups, and each has its own factor in the line 1 − k².
func TestSynonymsKeepTheNormalisationOfTheirLines(t *testing.T) {
	settings := define(t,
		sample{"k", "p", onShell, "3-2*k*p 5-5*k^2", 3},
		sample{"k", "p", onShell, "7*k^2-7", 1},
		sample{"k1,k2", "p", onShell, "2-2*k1^2 3*k2^2-3 -(k1-k2)^2", 7},
	)
	if got := countMasters(t, settings, "g"); got != 1 {
		t.Errorf("the tadpole has %d masters", got)
	}
	expectZeros(t, settings, "5*f(0,1) + 7*g(1); 25*f(0,2) - 49*g(2); 25*f(0,1)^2 + 6*h(1,1,0); 7*g(1)*25*f(0,2) - 12*h(2,1,0);")
}

// In each pair, the two numbers have the same 64-bit hash.
func TestSectorsWithOneHashAreNotEqual(t *testing.T) {
	for _, masses := range [][2]string{{"4294967902", "1818916875/34632748"}, {"4294967297", "1227989899/95632118"}} {
		inTwoGroups := define(t,
			sample{"k", "p", onShell, masses[0] + "-k^2 -(k+p)^2", 3},
			sample{"k", "p", onShell, masses[1] + "-k^2", 1},
		)
		if got := reduceText(t, inTwoGroups, recursion.Options{}, "x = g(1);").String(); !strings.Contains(got, "g(1)") {
			t.Errorf("the tadpoles with the squared masses %s are taken for one: %s", masses, got)
		}
		bubble := define(t, sample{"k", "p", offShell, masses[0] + "-k^2 " + masses[1] + "-(k+p)^2", 3})
		geometry, err := catalogOf(t, bubble).OwnFamily("f").Shape()
		if err != nil || len(geometry.List.CanonicalForm(3).Orders) != 1 {
			t.Errorf("the bubble with the squared masses %s is taken to be symmetric, or: %v", masses, err)
		}
	}
}

// Found rules take the first integral, and end in a master with −2ω = 2, which is (3d − 7)/(2d − 5) times M3d.
// The paper's rules take the last.
func TestAMasterWithItsOwnEnergyInEpsilon(t *testing.T) {
	in, err := recursion.NewInput(define(t, sample{"k1,k2,k3", "p", onShell, "1-2*k1*p 2-2*k1*p 2-2*k2*p -k3^2 -(k1+k3)^2 -(k2+k3)^2", 63}))
	if err != nil {
		t.Fatal(err)
	}
	if err := in.Read("<test>", strings.NewReader("f(1,1,1,1,1,1) - f(1,0,1,1,1,1) + f(0,1,1,1,1,1);")); err != nil {
		t.Fatal(err)
	}
	table, err := in.Reduce(t.Context(), recursion.Form{Variable: recursion.Eps}, recursion.Options{})
	if err != nil || len(table.Entries()[0].Parts) > 0 {
		t.Errorf("got %v and the error %v, want 0", table, err)
	}
}
