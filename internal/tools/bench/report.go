package main

import (
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"
)

func printHeader(out io.Writer, opts options) {
	fmt.Fprintf(out, "Whole processes, text written to a file, on %s/%s with %d cores. Runs for each median: %d", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), opts.runs)
	if len(opts.peers) > 0 {
		fmt.Fprintf(out, "; for the peers: %d", opts.peerRuns)
	}
	fmt.Fprintln(out, ".")
	for _, w := range opts.workloads {
		if w.long && opts.runs > 1 {
			fmt.Fprintf(out, "%s is run once.\n", w.name)
		}
	}
	if slices.ContainsFunc(opts.workloads, func(w workload) bool { return w.family.found }) {
		fmt.Fprintln(out, "Times include the search for rules, unless the cache is called warm.")
	}
}

// printTitles starts a table whose first columns hold words, and the rest numbers.
func printTitles(out io.Writer, heading string, wordColumns int, titles ...string) {
	fmt.Fprintf(out, "\n### %s\n\n", heading)
	printRow(out, titles...)
	fmt.Fprintln(out, "|"+strings.Repeat("---|", wordColumns)+strings.Repeat("--:|", len(titles)-wordColumns))
}

func printRow(out io.Writer, cells ...string) {
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}

func printTimings(out io.Writer, o outcome) {
	row := func(program string, c *cost) {
		if c != nil {
			printRow(out, o.name, program, duration(c.CPU), duration(c.Wall), megabytes(c.PeakBytes))
		}
	}
	row("grinder-ff `--jobs 1`", o.oneThread)
	row("grinder-ff `--jobs 1`, warm cache", o.warm)
	row("grinder-ff `--jobs 2`", o.twoThreads)
	row("grinder-ff `expand --jobs 1`", o.series)
	row("baseline `--jobs 1`", o.baseline)
	for _, p := range o.peers {
		row(p.program, &p.cost)
	}
}

func printChecks(out io.Writer, outcomes []outcome) {
	printTitles(out, "Checks", 2, "Workload", "Results agree with")
	for _, o := range outcomes {
		printRow(out, o.name, strings.Join(o.checks, ", "))
	}
}

func megabytes(bytes int64) string { return rounded(float64(bytes)/1e6) + " MB" }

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
