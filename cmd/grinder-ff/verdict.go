package main

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/grinder-ff/grinder-ff/verify"
)

const notCheckable = "not checkable: give the input that defines it with -i"

// writeVerdict writes a report for people.
func writeVerdict(out io.Writer, report *verify.Report, coverage bool) error {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	if coverage {
		fmt.Fprintln(w, "family\tlabel\tfired\trule")
		for _, c := range report.Coverage {
			fmt.Fprintf(w, "%s\t%s\t%d\t%s\n", strategyName(c), c.Label, c.Fired, c.Rule)
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "family\tsuite\tchecks\tfailed\ttrivial")
	for _, g := range report.Groups {
		fmt.Fprintf(w, "%s\t%s\t%d\t%d\t%d\n", g.Family, g.Suite, g.Checks, g.Failed, g.Trivial)
	}
	fmt.Fprintln(w)
	if err := w.Flush(); err != nil {
		return err
	}
	for _, f := range report.Failures {
		text.WriteString(describeFailure(f))
	}
	for _, c := range report.Unfired {
		text.WriteString(describeUnfired(c))
	}
	for _, name := range report.NotCheckable {
		fmt.Fprintf(&text, "%q is %s\n", name, notCheckable)
	}
	_, err := fmt.Fprintln(out, text.String()+summary(report))
	return err
}

func summary(report *verify.Report) string {
	verdict, run := "FAILED", fmt.Sprint("seed ", report.Seed)
	if report.Passed {
		verdict = "passed"
	}
	if report.Level != "" {
		run += ", level " + report.Level
	}
	if report.Shard != "" {
		run += ", shard " + report.Shard
	}
	counts := fmt.Sprintf("%d checks, %d failed", report.Checks, report.Failed)
	if report.Trivial > 0 {
		counts += fmt.Sprintf("; %d more had only zero terms", report.Trivial)
	}
	if n := len(report.NotCheckable); n > 0 {
		counts += fmt.Sprintf("; %d not checkable", n)
	}
	return fmt.Sprintf("%s: %s (%s)", verdict, counts, run)
}

func strategyName(c verify.RuleCount) string { return strings.TrimSpace(c.Family + " " + c.NonInteger) }

func describeFailure(f verify.Failure) string {
	place := f.Family
	if f.Integral != "" {
		place = f.Identity + " at " + f.Integral
	}
	return fmt.Sprintf("FAIL %s, %s: %s\n  %s\n", f.Suite, place, f.Cause, f.Command)
}

func describeUnfired(c verify.RuleCount) string {
	return fmt.Sprintf("FAIL coverage, rule %s of %s (%s) never fired\n", c.Label, strategyName(c), c.Rule)
}

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Version  junitValue  `xml:"properties>property"`
	Cases    []junitCase `xml:"testcase"`
	Summary  string      `xml:"system-out"`
}

type junitValue struct {
	Name  string `xml:"name,attr"`
	Value int    `xml:"value,attr"`
}

type junitCase struct {
	Class      string     `xml:"classname,attr"`
	Name       string     `xml:"name,attr"`
	Assertions int        `xml:"assertions,attr"`
	Failure    *junitNote `xml:"failure"`
	Skipped    *junitNote `xml:"skipped"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// writeJUnit writes a test case for each group, unfired rule and entry that is not checkable.
func writeJUnit(w io.Writer, report *verify.Report) error {
	suite := junitSuite{
		Name: strings.TrimSpace(programName + " verify " + report.Shard), Version: junitValue{"version", report.Version},
		Failures: len(report.Unfired), Skipped: len(report.NotCheckable), Summary: summary(report),
	}
	for _, g := range report.Groups {
		c := junitCase{Class: g.Suite, Name: g.Family, Assertions: g.Checks}
		if g.Failed > 0 {
			var details strings.Builder
			for _, f := range report.Failures {
				if f.Suite == g.Suite && f.Family == g.Family {
					details.WriteString(describeFailure(f))
				}
			}
			c.Failure = &junitNote{fmt.Sprintf("%d of %d checks failed", g.Failed, g.Checks), details.String()}
			suite.Failures++
		}
		suite.Cases = append(suite.Cases, c)
	}
	for _, c := range report.Unfired {
		name := strategyName(c) + " " + c.Label + " " + c.Rule
		suite.Cases = append(suite.Cases, junitCase{Class: "coverage", Name: name, Failure: &junitNote{"never fired", describeUnfired(c)}})
	}
	for _, name := range report.NotCheckable {
		suite.Cases = append(suite.Cases, junitCase{Class: "result", Name: name, Skipped: &junitNote{Message: notCheckable}})
	}
	suite.Tests = len(suite.Cases)
	text, err := xml.MarshalIndent(suite, "  ", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s<testsuites>\n%s\n</testsuites>\n", xml.Header, text)
	}
	return err
}
