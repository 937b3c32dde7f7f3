package main

import (
	"fmt"
	"io"
	"math"
	"slices"
)

// ratio is a row of the table of ratios.
type ratio struct {
	meaning string
	value   float64
}

func cpuRatio(a, b cost) float64 { return a.CPU.Seconds() / b.CPU.Seconds() }

func (o outcome) ratios() []ratio {
	var rows []ratio
	for _, p := range o.peers {
		rows = append(rows, ratio{"CPU time of " + p.program + " over ours", cpuRatio(p.cost, *o.oneThread)})
		if o.warm != nil {
			rows = append(rows, ratio{"CPU time of " + p.program + " over ours with a warm cache", cpuRatio(p.cost, *o.warm)})
		}
	}
	if o.warm != nil {
		rows = append(rows, ratio{"CPU time with an empty cache over that with a warm one", cpuRatio(*o.oneThread, *o.warm)})
	}
	if o.baseline != nil {
		rows = append(rows, ratio{"CPU time of the baseline over ours", cpuRatio(*o.baseline, *o.oneThread)})
		if o.large {
			rows = append(rows, ratio{"Peak memory of the baseline over ours", float64(o.baseline.PeakBytes) / float64(o.oneThread.PeakBytes)})
		}
	}
	if o.series != nil {
		rows = append(rows, ratio{"CPU time of `expand` over that of `reduce`", cpuRatio(*o.series, *o.oneThread)})
	}
	if o.builtin != nil {
		rows = append(rows, ratio{"CPU time over that of the built-in table", cpuRatio(*o.oneThread, *o.builtin)})
	}
	if o.twoThreads != nil {
		rows = append(rows, ratio{"Wall time on one thread over that on two", o.oneThread.Wall.Seconds() / o.twoThreads.Wall.Seconds()})
	}
	return rows
}

func printRatios(out io.Writer, outcomes []outcome) {
	titled := false
	for _, o := range outcomes {
		for _, r := range o.ratios() {
			if !titled {
				printTitles(out, "Ratios", 2, "Workload", "Ratio", "Value")
				titled = true
			}
			printRow(out, o.name, r.meaning, rounded(r.value))
		}
	}
}

// printMeans sums up the workloads with open invariants, if there are several.
func printMeans(out io.Writer, outcomes []outcome) {
	var seconds, gains []float64
	for _, o := range outcomes {
		if o.group() != openGroup {
			continue
		}
		seconds = append(seconds, o.oneThread.CPU.Seconds())
		var overOurs []float64
		for _, p := range o.peers {
			overOurs = append(overOurs, cpuRatio(p.cost, *o.oneThread))
		}
		if overOurs != nil {
			gains = append(gains, slices.Min(overOurs))
		}
	}
	if len(seconds) < 2 {
		return
	}
	printTitles(out, "Geometric means, with open invariants", 1, "Figure", "Workloads", "Mean")
	printRow(out, "Our CPU time on one thread, in seconds", fmt.Sprint(len(seconds)), rounded(geometricMean(seconds)))
	if gains != nil {
		printRow(out, "CPU time of the fastest peer over ours", fmt.Sprint(len(gains)), rounded(geometricMean(gains)))
	}
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
