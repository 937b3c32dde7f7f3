package main

import (
	"encoding/json"
	"encoding/xml"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
	"github.com/grinder-ff/grinder-ff/verify"
)

// junitSuite is what CI reads of a JUnit report.
type junitSuite struct {
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Skipped  int        `xml:"skipped,attr"`
	Cases    []struct{} `xml:"testcase"`
}

func TestVerifyReports(t *testing.T) {
	junit := filepath.Join(t.TempDir(), "report.xml")
	var report verify.Report
	text := clitest.Output(t, "", "verify", "--family", "G", "--level=quick", "--shard", "2/2", "--junit", junit, "--format", "json", "-j2")
	must(t, json.Unmarshal([]byte(text), &report))
	if report.Version != 1 || !report.Passed || report.Checks == 0 || report.Shard != "2/2" {
		t.Errorf("got %s", text)
	}
	if suite := readJUnit(t, junit); suite.Tests != len(report.Groups) || len(suite.Cases) != suite.Tests || suite.Failures != 0 {
		t.Errorf("got %+v", suite)
	}
	if text := clitest.Output(t, "", "verify", "--family", "G2", "--coverage"); !strings.Contains(text, "G20b") {
		t.Errorf("no coverage in %s", text)
	}
	if text := clitest.Output(t, "", "verify", "--only", "box:Ib:100:d1.k2"); !strings.Contains(text, "passed: 1 checks") {
		t.Errorf("got %s", text)
	}
}

func TestVerifyFamilies(t *testing.T) {
	const families = "../../internal/tools/bench/testdata/families/onshell"
	text := clitest.Output(t, "", "verify", "--families", families, "--only", "sector:onshell:0:d1.k1#1", "--no-cache")
	if !strings.Contains(text, "onshell  identities") || !strings.Contains(text, "passed: 1 checks") {
		t.Errorf("got %s", text)
	}
	expectFailure(t, clitest.Run(t, "", "verify", "--families", families, "--family", "Ib"), exitBadInput, "the families are onshell")
}

func readJUnit(t *testing.T, path string) junitSuite {
	t.Helper()
	var file struct {
		Suite junitSuite `xml:"testsuite"`
	}
	must(t, xml.Unmarshal([]byte(contentOf(t, path)), &file))
	return file.Suite
}

func TestVerifyMistakes(t *testing.T) {
	for line, message := range map[string]string{
		"--shard 0/2":                "I from 1 to N",
		"--shard 3/2":                "I from 1 to N",
		"--shard 2":                  "I from 1 to N",
		"--level slow":               `unknown level "slow"`,
		"--family Iz":                `unknown family "Iz"`,
		"--family=":                  "empty",
		"--format xml":               "text or json",
		"--only 12":                  "names no check",
		"--only box:G1:0:nothing":    "has no check",
		"--only box:G1:9999:d1.p":    "has no check",
		"--result a.json --coverage": "--coverage does not go with --result",
		"--result a.json --level=1":  "--level does not go with --result",
		"-i a.txt":                   "only with --result",
		"--result - -i -":            "only once",
		"--junit -":                  "needs a file",
		"Ib":                         "takes no arguments",
	} {
		expectFailure(t, clitest.Run(t, "", strings.Fields("verify "+line)...), exitBadInput, message)
	}
}

func TestVerifyResult(t *testing.T) {
	const two = "J(1,1,1,1,1;0)"
	saved := clitest.Output(t, "", "reduce", "--format", "json", corner, two, "I(1,0)")
	if text := clitest.Output(t, saved, "verify", "--result", "-"); !strings.Contains(text, "passed: 3 checks") {
		t.Errorf("got %s", text)
	}
	for _, c := range []struct{ old, altered, message string }{
		{`["-10","4"]`, `["-10","5"]`, "entry 2 at " + two},
		{`"M3h"`, `"M3g"`, "entry 1 at " + corner},
		{`"M2a"`, `"M9"`, "entry 2 at " + two},
		{`"I(1,0)"`, `"I(1,1)"`, "entry 3 at I(1,1)"},
		{`["-1"],"den":[]`, `["-1"],"den":[{"poly":["0"],"power":1}]`, "a denominator is 0"},
		{two, "dia1", `"dia1" is not checkable`},
		{`"basis":"M2a"`, `"factor":"x","basis":"M2a"`, "entry 2 at " + two},
	} {
		junit := filepath.Join(t.TempDir(), "report.xml")
		got := clitest.Run(t, "", "verify", "--junit", junit, "--result", fileWith(t, strings.Replace(saved, c.old, c.altered, 1)))
		if suite := readJUnit(t, junit); got.Code != exitFailure || !strings.Contains(got.Stdout, c.message) || suite.Failures+suite.Skipped != 1 {
			t.Errorf("%s for %s: got %+v and %+v", c.altered, c.old, got, suite)
		}
	}
	for text, message := range map[string]string{
		"":                           "unexpected EOF",
		saved[:len(saved)/2]:         "entry 1",
		saved + saved:                "more text",
		"I(1,0) = 0":                 "not a JSON file of results",
		`{"version":3}`:              "not 3",
		`{"version":1,"results":[]}`: "no results",
		`{"version":1,"results":[{"name":"I(1,0)"}]}`: `needs a "name" and "terms"`,
		strings.Replace(saved, `"-10"`, `"1e1"`, 1):   `entry 2: "1e1" is not a decimal integer`,
	} {
		expectFailure(t, clitest.Run(t, text, "verify", "--result", "-"), exitBadInput, message)
	}
	path := fileWith(t, saved)
	expectFailure(t, clitest.Run(t, "", "verify", "--result", path, "--junit", path), exitBadInput, "would be lost")
	expectFailure(t, clitest.Run(t, "", "verify", "--result", path+".gone"), exitFailure, "no such file")
}

func TestVerifyResultOfSums(t *testing.T) {
	const unnamed = "J(1,1,3-d,1,1);\nG(1,1)*I(2,1,1,1,eps);\nG(2,1);\n"
	input := fileWith(t, unnamed+"dia1 = CF^2/xi*I(1,1)*J(1,1,1,1,1)/(d-3) + eps*"+corner+";")
	for _, flags := range []string{"", "--scale", "--variable eps", "--variable eps --scale"} {
		reduce := strings.Fields("reduce --format json " + flags)
		clitest.Output(t, clitest.Output(t, unnamed, reduce...), "verify", "--result", "-")
		saved := clitest.Output(t, "", append(reduce, "-i", input)...)
		if text := clitest.Output(t, saved, "verify", "--result", "-", "-i", input); !strings.Contains(text, "passed: 4 checks") {
			t.Errorf("%s: got %s", flags, text)
		}
		for old, altered := range map[string]string{
			`"factor":"CF^2`: `"factor":"CF^3`, `"variable":"eps",`: "", `"scale":"(-2*w)`: `"scale":"(-3*w)`, `"dia1"`: `"dia2"`, `/P1"`: `"`,
		} {
			if wrong := strings.Replace(saved, old, altered, 1); wrong != saved {
				if got := clitest.Run(t, wrong, "verify", "--result", "-", "-i", input); got.Code != exitFailure || !strings.Contains(got.Stdout, "FAIL result") {
					t.Errorf("%s, %s for %s: got %+v", flags, altered, old, got)
				}
			}
		}
	}
}
