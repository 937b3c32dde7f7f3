package main

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"
	"time"
)

func printHeader(out io.Writer, opts options) {
	fmt.Fprintf(out, "Whole processes, output written to a file; median of %d, on %s/%s with %d cores.\n\n",
		opts.runs, runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	titles := []string{"Workload", "Program", "CPU time", "Wall time", "Peak memory"}
	for _, p := range opts.peers {
		titles = append(titles, p.name+"'s CPU time ÷ ours")
	}
	printRow(out, titles)
	fmt.Fprintln(out, "|---|---|"+strings.Repeat("--:|", len(titles)-2))
}

func printRows(out io.Writer, o outcome, peers []peer) {
	row := func(t timing, rivals []timing) {
		ratios := make([]string, len(peers))
		for i, rival := range rivals {
			ratios[i] = rounded(rival.CPU.Seconds() / t.CPU.Seconds())
		}
		cells := []string{o.workload, t.program, duration(t.CPU), duration(t.Wall), rounded(float64(t.PeakBytes)/1e6) + " MB"}
		printRow(out, append(cells, ratios...))
	}
	for _, t := range o.ours {
		row(t, o.peers)
	}
	for _, t := range o.peers {
		row(t, nil)
	}
}

func printRow(out io.Writer, cells []string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func printChecks(out io.Writer, outcomes []outcome) {
	fmt.Fprint(out, "\nEach format gave the same bytes on every run, and the formats agree. Independent checks, at one d modulo a prime:\n\n")
	for _, o := range outcomes {
		var checks []string
		if o.residues > 0 {
			checks = append(checks, fmt.Sprintf("%d of %d agree with the Laporta residues", o.residues, o.integrals))
		}
		for _, t := range o.peers {
			checks = append(checks, "all agree with "+t.program)
		}
		if len(checks) == 0 {
			checks = []string{"none"}
		}
		fmt.Fprintf(out, "- %s: %s\n", o.workload, strings.Join(checks, "; "))
	}
}

func duration(d time.Duration) string {
	if d < time.Second {
		return rounded(d.Seconds()*1000) + " ms"
	}
	return rounded(d.Seconds()) + " s"
}

// rounded keeps three significant digits, or all of those before the point.
func rounded(x float64) string {
	decimals := 2 - math.Floor(math.Log10(x))
	return fmt.Sprintf("%.*f", int(min(max(decimals, 0), 3)), x)
}
