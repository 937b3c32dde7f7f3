package main

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

func TestVerifyChecksOpenFamilies(t *testing.T) {
	report := clitest.Output(t, "", "verify", "--level", "quick", "--families", openJob+"families", "--set", "t=(y + 1/y)/(1 + s)")
	for _, want := range []string{`box +identities +[1-9]\d* +0`, `heavy +identities +[1-9]\d* +0`, `box +15 +0 +1 +1`} {
		if !regexp.MustCompile(want).MatchString(report) {
			t.Errorf("the report lacks %s:\n%s", want, report)
		}
	}
}

func TestVerifyFindsEachFaultInAnOpenResult(t *testing.T) {
	file := clitest.Output(t, "", slices.Concat([]string{"reduce", "--format", "json"}, openJobFlags())...)
	verify := func(file string) clitest.Outcome {
		return clitest.Run(t, file, append([]string{"verify", "--result", "-", "-i", openJob + "input.txt"}, openFamilies()...)...)
	}
	if got := verify(file); got.Code != 0 || !strings.Contains(got.Stdout, "passed: 6 checks") {
		t.Fatalf("the true results give %+v", got)
	}
	for _, c := range []struct {
		fault, pattern, replacement string
		code                        int
	}{
		{"a coefficient", `("num":\[\["-?)`, `${1}1`, exitFailure},
		{"an exponent of eps", `("num":\[\["-?\d+",)`, `${1}1`, exitFailure},
		{"an exponent of x", `(?s)("name":"heavy.*?"num":\[\["-?\d+"(,\d+){4},)`, `${1}1`, exitFailure},
		{"a denominator", `(?s)("name":"amp".*?"poly":\[\["-?\d+",\d+,)`, `${1}1`, exitFailure},
		{"the order of the invariants", `"s","t"`, `"t","s"`, exitFailure},
		{"a scale", `("scale":"\()x`, `${1}s`, exitFailure},
		{"a definition", `(den\(k\.k - )x\)"`, `${1}2*x)"`, exitFailure},
		{"a lost exponent", `("num":\[\["-?\d+"),\d+`, `$1`, exitBadInput},
		{"a foreign invariant", `"s","t"`, `"s","u"`, exitBadInput},
	} {
		pattern := regexp.MustCompile(c.pattern)
		match := pattern.FindStringSubmatchIndex(file)
		if match == nil {
			t.Fatalf("the file has no place for %s:\n%s", c.fault, file)
		}
		wrong := file[:match[0]] + string(pattern.ExpandString(nil, c.replacement, file, match)) + file[match[1]:]
		if got := verify(wrong); got.Code != c.code {
			t.Errorf("%s that is wrong gives %+v", c.fault, got)
		}
	}
}

func TestVerifyReadsAnOpenTableWithoutItsInput(t *testing.T) {
	families := []string{"--families", openJob + "families"}
	for _, integral := range []string{"box(2,1,1,1)", "box(1,1,1,1)"} { // The second has no open coefficient.
		file := clitest.Output(t, integral, append([]string{"reduce", "--format", "json"}, families...)...)
		if report := clitest.Output(t, file, append([]string{"verify", "--result", "-"}, families...)...); !strings.Contains(report, "passed: 1 check") {
			t.Errorf("%s: %s", integral, report)
		}
	}
}
