package recursion_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/recursion"
)

// allocations counts the work of reducing one integral in each of many families, whose lines differ in a number.
func allocations(t *testing.T, lines string, count int) uint64 {
	var families, invariants, integrals strings.Builder
	for i := range count {
		numbered := strings.ReplaceAll(lines, "#", fmt.Sprint(i+1))
		fmt.Fprintf(&families, "  - {name: f%d, loop_momenta: [k], propagators: [%s]}\n", i, numbered)
		fmt.Fprintf(&invariants, "    - [w%d, 1]\n", i+1)
		fmt.Fprintf(&integrals, "f%d(2,1)\n", i)
	}
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "integralfamilies.yaml"), "integralfamilies:\n"+families.String())
	writeFile(t, filepath.Join(folder, "kinematics.yaml"),
		"kinematics:\n  incoming_momenta: [v]\n  scalarproduct_rules: [[[v,v],1]]\n  kinematic_invariants:\n"+invariants.String())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	reduceText(t, recursion.Settings{Families: folder, Note: func(string) {}}, recursion.Options{Jobs: 1, Note: func(string) {}}, integrals.String())
	runtime.ReadMemStats(&after)
	return after.Mallocs - before.Mallocs
}

func TestWorkGrowsAsTheNumberOfFamilies(t *testing.T) {
	const few, factor = 40, 10
	for name, lines := range map[string]string{
		"masses":   `["#-k^2", 0], ["1-2*k*v", 0]`,
		"energies": `["1-k^2", 0], ["#-2*k*v", 0]`,
		"symbols":  `["w#^2-k^2", 0], ["w#+k*v", 0]`,
	} {
		if small, large := allocations(t, lines, few), allocations(t, lines, few*factor); large > small*(factor+2) {
			t.Errorf("%s: %d families take %d allocations, and %d take %d", name, few, small, few*factor, large)
		}
	}
}
