package recursion_test

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// These tests hold found rules against what others have computed.

func benchmarked(folder string) recursion.Settings {
	return recursion.Settings{Families: "../internal/tools/bench/testdata/families/" + folder}
}

// zeros returns some statements in testdata/zero. Each is an integral less what FIRE 6.5 reduces it to.
func zeros(t *testing.T, folder string) string {
	t.Helper()
	file, err := os.Open("testdata/zero/" + folder + ".txt.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func skipUnlessThorough(t *testing.T, costly bool) {
	t.Helper()
	if costly && !clitest.Thorough() {
		t.Skip("four loops run in .ci/run")
	}
}

// coldAndWarm runs a test with an empty cache, and again with what that run has left there.
func coldAndWarm(t *testing.T, test func(t *testing.T, cache string)) {
	cache := t.TempDir()
	t.Run("cold", func(t *testing.T) { test(t, cache) })
	if entries, err := os.ReadDir(cache); err != nil || len(entries) == 0 {
		t.Fatalf("the cache is still empty: %v", err)
	}
	t.Run("warm", func(t *testing.T) { test(t, cache) })
}

func TestFoundRulesAgreeWithFIRE(t *testing.T) {
	for _, c := range []struct {
		folder, family string
		fourLoops      bool
	}{
		{"massless", "nonplanar", false},
		{"onshell", "onshell", false},
		{"tadpole", "tadpole", true},
		{"hqet4", "comb", true},
	} {
		t.Run(c.family, func(t *testing.T) {
			skipUnlessThorough(t, c.fourLoops)
			coldAndWarm(t, func(t *testing.T, cache string) {
				expectZerosWith(t, benchmarked(c.folder), recursion.Options{Cache: cache}, zeros(t, c.folder))
			})
		})
	}
}

// The counts are those of Mincer, Forcer and FMFT.
func TestMastersOfOtherPrograms(t *testing.T) {
	for _, c := range []struct {
		folder, family string
		masters        int
		fourLoops      bool
	}{
		{"massless", "nonplanar", 5, false},
		{"massless", "no1", 21, true},
		{"tadpole", "tadpole", 18, true},
	} {
		t.Run(c.family, func(t *testing.T) {
			skipUnlessThorough(t, c.fourLoops)
			coldAndWarm(t, func(t *testing.T, cache string) {
				if got := countMastersWith(t, benchmarked(c.folder), cache, c.family); got != c.masters {
					t.Errorf("got %d masters, want %d", got, c.masters)
				}
			})
		})
	}
}

// The counts include products of tadpoles.
func TestMastersOfTextbookFamilies(t *testing.T) {
	for _, c := range []struct {
		sample
		masters int
	}{{vacuum, 1}, {sunrise, 3}, {threeMasses, 7}, {noNumerators, 7}, {physicalMasses, 7}, {selfEnergy, 3}, {doubleBox, 8}} {
		if got := countMasters(t, define(t, c.sample), "f"); got != c.masters {
			t.Errorf("%s: got %d masters, want %d", c.lines, got, c.masters)
		}
	}
}

// A gammaFactor is Γ(whole + halves·d/2)^power.
type gammaFactor struct{ whole, halves, power int }

// gammaRatio writes the quotient of two products whose factors differ by integers.
func gammaRatio(above, below []gammaFactor) string {
	text := "1"
	for i, f := range above {
		from, to, power := below[i].whole, f.whole, f.power
		if to < from {
			from, to = to, from
			power = -power
		}
		for a := from; a < to; a++ {
			text += fmt.Sprintf("*(%d+(%d)*d/2)^(%d)", a, f.halves, power)
		}
	}
	return text
}

func TestOneLoopOnShellFormula(t *testing.T) {
	formula := func(a, b int) []gammaFactor {
		return []gammaFactor{{a + b, -1, 1}, {-a - 2*b, 2, 1}, {a, 0, -1}, {-a - b, 2, -1}}
	}
	var text strings.Builder
	for _, a := range []int{1, 2, 5, 40} {
		for b := -3; b <= 4; b++ {
			fmt.Fprintf(&text, "f(%d,%d) - %s*f(1,0);\n", a, b, gammaRatio(formula(a, b), formula(1, 0)))
		}
	}
	expectZeros(t, define(t, sample{"k", "p", onShell, "1-(k+p)^2 -k^2", 3}), text.String())
}

func TestTwoLoopVacuumFormula(t *testing.T) {
	formula := func(a, b, c int) []gammaFactor {
		return []gammaFactor{
			{-c, 1, 1}, {a + c, -1, 1}, {b + c, -1, 1}, {a + b + c, -2, 1}, {a, 0, -1}, {b, 0, -1}, {a + b + 2*c, -2, -1},
		}
	}
	var text strings.Builder
	for _, n := range [][3]int{{1, 1, 1}, {2, 1, 1}, {3, 4, 2}, {2, 2, -3}, {1, 6, 5}, {100, 1, 2}} {
		fmt.Fprintf(&text, "f(%d,%d,%d) - %s*f(1,1,0);\n", n[0], n[1], n[2], gammaRatio(formula(n[0], n[1], n[2]), formula(1, 1, 0)))
	}
	expectZeros(t, define(t, vacuum), text.String())
}
