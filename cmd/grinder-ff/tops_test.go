package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// sunsetWithTops writes a family of equal masses, whose choice of masters depends on its top sectors.
func sunsetWithTops(t *testing.T, tops string) string {
	t.Helper()
	const family = `integralfamilies:
  - name: sun
    loop_momenta: [k, l]
    top_level_sectors: [%s]
    propagators: [[k, 1], [l, 1], [k+l+p, 1], [k+p, 1], [l+p, 1]]
`
	const kinematics = `kinematics:
  incoming_momenta: [p]
  scalarproduct_rules: [[[p, p], -3]]
`
	folder := t.TempDir()
	for name, text := range map[string]string{"integralfamilies.yaml": fmt.Sprintf(family, tops), "kinematics.yaml": kinematics} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestTopSectorsReplaceThoseOfTheDefinition(t *testing.T) {
	const integral = "sun[2,1,0,0,0]"
	stated, other := sunsetWithTops(t, "24, 12"), sunsetWithTops(t, "7")
	want := clitest.Output(t, "", "families", "--families", stated)
	for _, flags := range []string{"--top-sectors sun=24,b00110", "--top-sectors b00011,12", "--top-sectors sun=24 --top-sectors 12,24"} {
		if got := clitest.Output(t, "", append([]string{"families", "--families", other}, strings.Fields(flags)...)...); got != want {
			t.Errorf("%s shows\n%s\nwant\n%s", flags, got, want)
		}
	}

	stated, other = sunsetWithTops(t, "7"), sunsetWithTops(t, "25")
	folder := filepath.Join(t.TempDir(), "work")
	const integrals = integral + "\nsun[2,0,0,0,1]"
	want = clitest.Output(t, integrals, "reduce", "--families", stated)
	if want == clitest.Output(t, integrals, "reduce", "--families", other) {
		t.Fatal("the top sectors make no difference")
	}
	clitest.Output(t, integrals, "job", "plan", "--workdir", folder, "--families", other, "--top-sectors", "7")
	if got := clitest.Output(t, "", "job", "merge", "--complete", "--workdir", folder); got != want {
		t.Errorf("the folder gives\n%s\nwant\n%s", got, want)
	}
	if got := clitest.Run(t, integrals, "reduce", "--workdir", folder, "--families", other); !strings.Contains(got.Stderr, "another job") {
		t.Errorf("the folder takes other top sectors: %+v", got)
	}
}

func TestBadTopSectors(t *testing.T) {
	family := sunsetWithTops(t, "7")
	for sectors, cause := range map[string]string{
		"sun=32": "has line 6, but sun has 5 lines", "box=7": "box is none of your families",
		"sun=b102": "expected a sector", "sun=": "expected a sector", "0": "at least one line", "7,-1": "expected a sector",
	} {
		if got := clitest.Run(t, "", "families", "--families", family, "--top-sectors", sectors); got.Code != 2 || !strings.Contains(got.Stderr, cause) {
			t.Errorf("%s: %+v", sectors, got)
		}
	}
	if got := clitest.Run(t, "", "families", "--top-sectors", "7"); got.Code != 2 || !strings.Contains(got.Stderr, "needs --families") {
		t.Errorf("without families: %+v", got)
	}
}
