package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
)

// series is a workload that grows with n.
type series struct {
	title, axis string
	steps       int // n runs from 1 to this
	member      func(n int) (w workload, size int)
}

var growingSeries = []series{
	{"One integral, Id(n,…,n;n)", "index n", 6, func(n int) (workload, int) {
		w := workload{family: builtinD, base: n, powers: []int{n}}
		w.name = w.integrals()[0]
		return w, n
	}},
	{"Tables of Id with up to 1, 2, …, 8 dots", "integrals", 8, func(dots int) (workload, int) {
		w := tableOf("table-Id, dots ≤ "+strconv.Itoa(dots), builtinD, dots, 2)
		return w, len(w.integrals())
	}},
	// The workload xbox has two dots, and a tenth of the integrals that there are with four.
	{"Tables of xbox in d, s and t, with up to 1, …, 5 dots", "integrals", 5, func(dots int) (workload, int) {
		w := tableOf("xbox, dots ≤ "+strconv.Itoa(dots), withoutFIRERows(xbox), dots, 4)
		return w, len(w.integrals())
	}},
	// The degrees grow as the rank, which is 4 in the workload dbox1m.
	{"Tables of dbox1m in d, s, t and a mass", "rank", 8, func(rank int) (workload, int) {
		return tableOf("dbox1m, rank ≤ "+strconv.Itoa(rank), withoutFIRERows(dbox1m), 1, rank), rank
	}},
}

// withoutFIRERows returns a family for tables that may lack the integrals of those rows.
func withoutFIRERows(f family) family {
	f.withFIRERows = false
	return f
}

// plotColumns is the number of series that stand side by side.
const plotColumns = 2

// runScaling measures and checks each member of each series, and writes the plot.
func (b benchmark) runScaling(ctx context.Context, all []series, out io.Writer) error {
	printTitles(out, "Growth, on one thread", 1, "Workload", "Integrals", "CPU time", "Peak memory")
	columns := make([][]panel, min(plotColumns, len(all)))
	for i, s := range all {
		seconds := panel{title: s.title, xLabel: s.axis, yLabel: "CPU time (s)", colour: "#2f81f7"}
		memory := panel{xLabel: s.axis, yLabel: "peak memory (MB)", colour: "#d9691e"}
		for n := 1; n <= s.steps; n++ {
			w, size := s.member(n)
			o, err := b.runWorkload(ctx, w)
			if err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
			c := o.oneThread
			printRow(out, w.name, strconv.Itoa(o.results), duration(c.CPU), megabytes(c.PeakBytes))
			seconds.x, seconds.y = append(seconds.x, float64(size)), append(seconds.y, max(c.CPU.Seconds(), shortestPlotted))
			memory.x, memory.y = seconds.x, append(memory.y, float64(c.PeakBytes)/1e6)
		}
		columns[i%plotColumns] = append(columns[i%plotColumns], seconds, memory)
	}
	return os.WriteFile(b.scaling, plot(columns), 0o644)
}

// shortestPlotted, in seconds, keeps a time that the clock missed on a logarithmic axis.
const shortestPlotted = 1e-3
