package main

import (
	"encoding/xml"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/topologies"
)

// drawn returns the title of a picture, then the sorted labels and the count of dots of each figure, then the captions.
func drawn(t *testing.T, args ...string) string {
	t.Helper()
	var svg struct {
		Title   string `xml:"title"`
		Figures []struct {
			Labels  []string `xml:"text"`
			Circles []struct {
				Radius float64 `xml:"r,attr"`
			} `xml:"circle"`
		} `xml:"g"`
		Captions []string `xml:"text"`
	}
	must(t, xml.Unmarshal([]byte(clitest.Output(t, "", append([]string{"draw"}, args...)...)), &svg))
	parts := []string{svg.Title}
	for _, figure := range svg.Figures {
		part := strings.Join(slices.Sorted(slices.Values(figure.Labels)), " ")
		for _, circle := range figure.Circles {
			if circle.Radius > figure.Circles[0].Radius {
				part += "•"
			}
		}
		parts = append(parts, part)
	}
	captions := slices.DeleteFunc(svg.Captions, func(caption string) bool { return caption == svg.Title })
	return strings.Join(append(parts, captions...), " | ")
}

func TestDrawBuiltIn(t *testing.T) {
	for subject, want := range map[string]string{
		"Ib":                     "Ib(n1,…,n8;n0) | 1 2 3 4 5 6 7 8",
		"I1":                     "I(n1,n2) | 1 2",
		"I(n1, n2)":              "I(n1,n2) | 1 2",
		"G(n1,...,n5)":           "G(n1,…,n5) | 1 2 3 4 5",
		"J(n1,n2,n3,n4,n5;n0)":   "J(n1,…,n5;n0) | 1 2 3 4 5",
		"Ib(1,2,1,1,1,1,1,0;0)":  "Ib(1,2,1,1,1,1,1,0;0) | 1 2 3 4 5 6 7•",
		"Id(1,1,3,1,7,-1,1,1;2)": "Id(1,1,3,1,7,-1,1,1;2) | 1 2 3 4 7 8 n₅=7•• | numerator from n6: -(k1 - k3)^2 | numerator from n0: (2*k1.k2)^2",
		"J(1,1,3-d,1,1)":         "J(1,1,3-d,1,1;0) | 1 2 4 5 n₃=3−d",
		"I(1,1,1,1,-d/2)":        "I(1,1,1,1,-d/2) | 1 2 3 4 n₅=−d/2",
		"H4b1":                   "H4b1(n1,…,n11;n12,n13,n14) | 1 10 11 2 3 4 5 6 7 8 9",
		"I(0,1)":                 "I(0,1) | 2 | scaleless, and so 0",
		"M1":                     "M1 = I(1,1) | 1 2",
		"M3e":                    "M3e ∝ Ic(0,0,1,1,1,1,1,0;0) | 3 4 5 6 7 | proportional to this diagram, not equal: | M3e = M3c*P1^2/P2b",
	} {
		expectEqual(t, drawn(t, subject), want)
	}
}

const familiesToDraw = `integralfamilies:
  - name: "own"
    loop_momenta: [a, b]
    top_level_sectors: [31]
    propagators:
      - ["a - b", 0]
      - ["a", 0]
      - ["b", 0]
      - {bilinear: [["a", "v"], "1/2"]}
      - {bilinear: [["b", "v"], "1/2"]}
      - {bilinear: [["a + b", "v"], "1/2"]}
      - ["-a", 0]
      - ["a", 1]
  - name: "dependent"
    loop_momenta: [a, b, c]
    propagators:
      - ["a", 0]
      - ["b", 0]
      - ["c", 0]
      - ["1 - 2*(a)*v", 0]
      - ["1 - 2*(b)*v", 0]
      - ["1 - 2*(c)*v", 0]
      - ["1 - 2*(a + b)*v", 0]
      - ["1 - 2*(b + c)*v", 0]
      - ["1 - 2*(a + b + c)*v", 0]
`

func TestDrawOwnFamily(t *testing.T) {
	path := fileWith(t, familiesToDraw)
	for subject, want := range map[string]string{
		"own":                   "own | 1 2 3 4 5 | sector 31: in I2",
		"own(0,1,1,2,1,-2,1,0)": "own(0,1,1,2,1,-2,1,0) | 2,7 3 4 5•• | in I2 | numerator: (line 6)^2",
		"own(1,1,1,0,0,0,0,0)":  "own(1,1,1,0,0,0,0,0) | scaleless, and so 0",
		"own(1,0,1,1,1,0,0,2)":  "own(1,0,1,1,1,0,0,2) | 1 3 4 5 8•",
		"own(0,1,1,1,1,1,0,0)":  "own(0,1,1,1,1,1,0,0) | 2 3 4 5 6 | in J",
	} {
		expectEqual(t, drawn(t, subject, "--families", path), want)
	}
	unstated := fileWith(t, strings.Replace(familiesToDraw, "    top_level_sectors: [31]\n", "", 1))
	if got := drawn(t, "own", "--families", unstated); !strings.Contains(got, "1 2,7 3 4 5") {
		t.Errorf("the largest sector is missing from %s", got)
	}
	pieces := drawn(t, "dependent(2,1,1,1,1,1,1,1,1)", "--families", path)
	if strings.Count(pieces, "without") < 2 || !strings.Contains(pieces, "after partial fractions") {
		t.Errorf("no pieces in %s", pieces)
	}
}

func TestDrawRefuses(t *testing.T) {
	for want, args := range map[string][]string{
		"I names 2 families: write I1 or 'I(n1,n2)', or else I2": {"I"},
		`"Iz" is no family`:               {"Iz"},
		"not 0":                           {},
		"not 2":                           {"Ia", "Ib"},
		"not a list or a statement":       {"x = I(1,1)"},
		"<argument 1>:1:":                 {"Ib(1,1)"},
		"ends in .svg":                    {"Ib", "-o", filepath.Join(t.TempDir(), "x.png")},
		"sector 31 is no Feynman diagram": {"own(1,1,1,1,1,0,0,0)", "--families", fileWith(t, strings.Replace(familiesToDraw, `"a - b"`, `"a - 3*b"`, 1))},
	} {
		outcome := clitest.Run(t, "", append([]string{"draw"}, args...)...)
		if outcome.Code != exitBadInput || outcome.Stdout != "" || !strings.Contains(outcome.Stderr, want) {
			t.Errorf("draw %q: %+v, want a message with %q", args, outcome, want)
		}
	}
}

func TestBasisDiagramsHaveTheirValues(t *testing.T) {
	for _, basis := range paper.RuleSet().Basis {
		_, value, _ := strings.Cut(clitest.Output(t, "", "reduce", basis.Diagram), "=")
		value = strings.Trim(value, " +;\n")
		if strings.Count(value, "M")+strings.Count(value, "P") != 1 || !strings.Contains(value, basis.Name) || (value != "(1)*"+basis.Name) != basis.Proportional {
			t.Errorf("the diagram of %s is %s", basis.Name, value)
		}
	}
}

func TestManualShowsEveryPicture(t *testing.T) {
	var names []string
	for _, family := range paper.RuleSet().Families {
		names = append(names, family.ID)
	}
	for _, basis := range topologies.Basis() {
		names = append(names, basis.Name)
	}
	manual, path := contentOf(t, "../../docs/families.md"), filepath.Join(t.TempDir(), "x.svg")
	for _, name := range names {
		clitest.Output(t, "", "draw", name, "-o", path)
		picture := "pictures/" + name + ".svg"
		if !strings.Contains(manual, picture) || contentOf(t, "../../docs/"+picture) != contentOf(t, path) {
			t.Errorf("docs/families.md does not show the current %s", picture)
		}
	}
}
