package recursion_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/read/source"
	"github.com/grinder-ff/grinder-ff/recursion"
)

// A sample is a family in few words. Its lines have spaces between them.
type sample struct {
	loops, externals, products, lines string
	top                               int
}

const (
	offShell  = `[[p,p],"3/7"]`
	onShell   = `[[p,p],1]`
	lightlike = `[[p,p],0],[[q,q],0],[[r,r],0],[[p,q],"1/2"],[[q,r],"-3/14"],[[p,r],"-2/7"]`
)

var (
	vacuum         = sample{"k1,k2", "", "", "1-k1^2 1-k2^2 -(k1-k2)^2", 7}
	sunrise        = sample{"k1,k2", "p", offShell, "1-k1^2 1-k2^2 1-(k1+k2+p)^2 (k1+p)^2 (k2+p)^2", 7}
	threeMasses    = sample{"k1,k2", "p", offShell, "1-k1^2 2-k2^2 5-(k1+k2+p)^2 (k1+p)^2 (k2+p)^2", 7}
	physicalMasses = sample{"k1,k2", "p", `[[p,p],"8315251/1000"]`, "29929-k1^2 6464-k2^2 15625-(k1+k2+p)^2 (k1+p)^2 (k2+p)^2", 7}
	noNumerators   = sample{"k1,k2", "p", offShell, "1-k1^2 2-k2^2 5-(k1+k2+p)^2", 7}
	selfEnergy     = sample{"k1,k2", "p", onShell, "1-(k1+p)^2 1-(k2+p)^2 1-(k1+k2+p)^2 -k1^2 -k2^2", 31}
	dependent      = sample{"k1,k2", "p", onShell, "1-(k1+p)^2 1-(k2+p)^2 1-(k1-p)^2 -k1^2 -k2^2 -(k1-k2)^2", 63}
	cusp           = sample{"k1,k2", "p,q", `[[p,p],1],[[q,q],1],[[p,q],"5/3"]`, "1-2*k1*p 1-2*k2*p 1-2*k1*q 1-2*k2*q -k1^2 -(k1-k2)^2 -k2^2", 127}
	doubleBox      = sample{
		"k1,k2", "p,q,r", lightlike,
		"k1^2 (k1+p)^2 (k1+p+q)^2 (k2+p+q)^2 (k2+p+q+r)^2 k2^2 (k1-k2)^2 (k1+p+q+r)^2 (k2+p)^2", 127,
	}
)

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// define writes Kira's files for some samples, which are named f, g and so on, and have the first one's kinematics.
func define(t *testing.T, samples ...sample) recursion.Settings {
	t.Helper()
	var text strings.Builder
	text.WriteString("integralfamilies:\n")
	for i, s := range samples {
		fmt.Fprintf(&text, "  - name: %c\n    loop_momenta: [%s]\n    top_level_sectors: [%d]\n    propagators:\n", 'f'+i, s.loops, s.top)
		for line := range strings.FieldsSeq(s.lines) {
			fmt.Fprintf(&text, "      - [%q, 0]\n", line)
		}
	}
	folder := t.TempDir()
	writeFile(t, filepath.Join(folder, "integralfamilies.yaml"), text.String())
	writeFile(t, filepath.Join(folder, "kinematics.yaml"), fmt.Sprintf(
		"kinematics:\n  incoming_momenta: [%s]\n  kinematic_invariants: [[w, 1]]\n  scalarproduct_rules: [%s]\n", samples[0].externals, samples[0].products))
	return recursion.Settings{Families: folder}
}

func tryReduce(t *testing.T, settings recursion.Settings, options recursion.Options, text string) (*recursion.Table, error) {
	in, err := recursion.NewInput(settings)
	if err != nil {
		return nil, err
	}
	if err := in.Read("<test>", strings.NewReader(text)); err != nil {
		return nil, err
	}
	return in.Reduce(t.Context(), recursion.Form{}, options)
}

func reduceText(t *testing.T, settings recursion.Settings, options recursion.Options, text string) *recursion.Table {
	t.Helper()
	table, err := tryReduce(t, settings, options, text)
	if err != nil {
		t.Fatalf("%.300s: %v", text, err)
	}
	return table
}

// expectZeros requires each sum of a text to be 0.
func expectZeros(t *testing.T, settings recursion.Settings, text string) {
	t.Helper()
	expectZerosWith(t, settings, recursion.Options{}, text)
}

func expectZerosWith(t *testing.T, settings recursion.Settings, options recursion.Options, text string) {
	t.Helper()
	table := reduceText(t, settings, options, text)
	if len(table.Entries()) == 0 {
		t.Fatal("there is no sum")
	}
	for _, entry := range table.Entries() {
		if len(entry.Parts) > 0 {
			t.Fatalf("%s is not 0 in\n%.1000s\nThe results are\n%.1000s", entry.Name, text, table)
		}
	}
}

func catalogOf(t *testing.T, settings recursion.Settings) *catalog.Catalog {
	t.Helper()
	in, err := recursion.NewInput(settings)
	if err != nil {
		t.Fatal(err)
	}
	return (*source.Input)(in).Families()
}

func countMasters(t *testing.T, settings recursion.Settings, name string) int {
	t.Helper()
	return countMastersWith(t, settings, "", name)
}

func countMastersWith(t *testing.T, settings recursion.Settings, cache, name string) int {
	t.Helper()
	families := catalogOf(t, settings)
	masters, err := engine.Masters(t.Context(), families, []catalog.Family{families.OwnFamily(name)}, engine.Options{Cache: cache})
	if err != nil {
		t.Fatal(err)
	}
	return len(masters[0])
}
