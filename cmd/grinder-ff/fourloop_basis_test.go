package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// expectZeros checks that each expression reduces to 0.
func expectZeros(t *testing.T, expressions []string, flags ...string) {
	t.Helper()
	printed := clitest.Output(t, strings.Join(expressions, ";\n")+";\n", append([]string{"reduce", "-i", "-"}, flags...)...)
	if strings.Contains(printed, "\n  + ") || strings.Count(printed, "=") != len(expressions) {
		t.Errorf("not all are 0:\n%s", printed)
	}
}

func TestFourLoopMastersAreTheirDefinitions(t *testing.T) {
	listed := clitest.Output(t, "", "basis")
	var differences []string
	for _, basis := range topologies.FourLoopBasis() {
		differences = append(differences, basis.Definition+" - "+basis.Name)
		if !strings.Contains(listed, basis.Name+" = "+basis.Definition) {
			t.Errorf("the command basis does not define %s", basis.Name)
		}
	}
	expectZeros(t, differences)
}

// The lines of this family are those of Ib, and of a loop of its own.
const familyOfAProduct = `integralfamilies:
  - name: both
    loop_momenta: [k1, k2, k3, q]
    propagators:
      - ["1-2*k1*v", 0]
      - ["1-2*k2*v", 0]
      - ["1-2*k3*v", 0]
      - ["-k1^2", 0]
      - ["-k2^2", 0]
      - ["-(k1-k3)^2", 0]
      - ["-(k2-k3)^2", 0]
      - ["-(k1-k2)^2", 0]
      - ["1-2*q*v", 0]
      - ["-q^2", 0]
`

func TestFourLoopProductsCancelAgainstTheirDiagrams(t *testing.T) {
	expectZeros(t, []string{
		"I(1,2)*Ib(1,1,1,1,1,1,1,1) - both(1,1,1,1,1,1,1,1,1,2)",
		"I(2,1)*Ib(1,2,1,1,1,1,1,0) - both(1,2,1,1,1,1,1,0,2,1)",
		"M1^4 - H4d1(1,1,1,1,1,1,1,1,0,0,0)",
		"M2b^2 - H4b1(1,1,0,0,1,1,0,1,0,1,0)",
		"M1*Ih(0,1,0,1,0,1,1,1) - H4c1(1,1,1,1,0,0,1,0,0,1,1)",
		"I(1,1)*Ic(0,0,1,1,1,1,1,0) - H4b1(1,1,1,0,1,1,0,0,1,1,0)",
		"M1*M3f - H4c1(1,1,1,1,1,1,0,0,0,1,1)",
		"M1*M3g - H4d6(1,1,1,1,1,1,1,0,0,0,1)",
	}, "--families", fileWith(t, familyOfAProduct))
}

func TestProductsPastTheLimitsAreRefused(t *testing.T) {
	for product, want := range map[string]string{
		"M453*M452":                      "8 loops, and the limit is 4",
		"M1*H4b1(1,1,1,1,1,1,1,1,1,1,1)": "5 loops, and the limit is 4",
		"H4b1(1,1,1,1,1,1,1,1,1,1,1)/M1": "cannot be divided",
		"M401*M452":                      "has 8 loops",
	} {
		if outcome := clitest.Run(t, "", "reduce", product); outcome.Code != exitBadInput || !strings.Contains(outcome.Stderr, want) {
			t.Errorf("%s: %+v, want a message with %q", product, outcome, want)
		}
	}
}

func TestFourLoopNamesStayFreeBesideLowerLoops(t *testing.T) {
	const text = "M401 = M402^2*I(1,2) + I(1,1)/M403;\n"
	free := strings.NewReplacer("M40", "N40")
	for _, command := range [][]string{{"reduce", "--format", "form"}, {"expand"}} {
		command = append(command, "-i", "-")
		if got, want := clitest.Output(t, text, command...), clitest.Output(t, free.Replace(text), command...); free.Replace(got) != want {
			t.Errorf("got\n%s\nwant the likes of\n%s", got, want)
		}
	}
}

func TestManualShowsEveryFourLoopMaster(t *testing.T) {
	manual, path := contentOf(t, "../../docs/four-loop-basis.md"), filepath.Join(t.TempDir(), "x.svg")
	for i, basis := range topologies.FourLoopBasis() {
		picture := "pictures/" + basis.Name + ".svg"
		if !strings.Contains(manual, picture) {
			t.Errorf("docs/four-loop-basis.md does not show %s", picture)
		}
		if i%clitest.Sized(18, 1) != 0 {
			continue
		}
		clitest.Output(t, "", "draw", basis.Name, "-o", path)
		if contentOf(t, "../../docs/"+picture) != contentOf(t, path) {
			t.Errorf("%s is not current", picture)
		}
	}
}
