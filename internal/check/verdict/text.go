// Package verdict writes the report of a verification: as text for people, and as JUnit for CI.
package verdict

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/grinder-ff/grinder-ff/internal/check/verifier"
)

const notCheckable = "not checkable: give the input that defines it with -i"

// WriteText writes a report for people.
func WriteText(out io.Writer, report *verifier.Report, coverage bool) error {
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
	writeSectors(w, report.Sectors)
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

func writeSectors(w io.Writer, sectors []verifier.Sector) {
	if len(sectors) == 0 {
		return
	}
	fmt.Fprintln(w, "family\tsector\tequal sectors\tmasters on the cut\tin the basis")
	for _, s := range sectors {
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d", s.Family, s.Sector, s.Equal, s.Cut, s.Basis)
		if s.Reason != "" {
			fmt.Fprintf(w, " (%s)", s.Reason)
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w)
}

func summary(report *verifier.Report) string {
	verdict := "FAILED"
	run := fmt.Sprint("seed ", report.Seed)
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
	switch {
	case report.Checks == 0 && report.Passed:
		verdict = "empty"
		counts = "this shard has nothing to check; fewer shards will do"
	case report.Checks == 0:
		counts = "nothing was checked"
	}
	if report.Trivial > 0 {
		counts += fmt.Sprintf("; %d more had only zero terms", report.Trivial)
	}
	if n := len(report.NotCheckable); n > 0 {
		counts += fmt.Sprintf("; %d not checkable", n)
	}
	return fmt.Sprintf("%s: %s (%s)", verdict, counts, run)
}

func strategyName(c verifier.RuleCount) string {
	return strings.TrimSpace(c.Family + " " + c.NonInteger)
}

func describeFailure(f verifier.Failure) string {
	place := f.Family
	if f.Integral != "" {
		place = f.Identity + " at " + f.Integral
	}
	return fmt.Sprintf("FAIL %s, %s: %s\n  %s\n", f.Suite, place, f.Cause, f.Command)
}

func describeUnfired(c verifier.RuleCount) string {
	return fmt.Sprintf("FAIL coverage, rule %s of %s (%s) never fired\n", c.Label, strategyName(c), c.Rule)
}
