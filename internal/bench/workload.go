package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// workload is a list of integrals of one family, given by a rule: every line has
// the index base, and up to dots more are spread over the lines in every way.
// Each such choice comes with each of the numerator powers.
type workload struct {
	name       string
	family     string
	lines      int
	base, dots int
	numerators []int
}

var workloads = []workload{
	{name: "corner", family: "Ib", lines: 8, base: 1, numerators: []int{0}},
	{name: "single", family: "Id", lines: 8, base: 2, numerators: []int{2}},
	{name: "deep", family: "Id", lines: 8, base: 3, numerators: []int{3}},
	{name: "table-Ib", family: "Ib", lines: 8, base: 1, dots: 4, numerators: []int{0, 1, 2}},
	{name: "table-Id", family: "Id", lines: 8, base: 1, dots: 4, numerators: []int{0, 1, 2}},
	{name: "table-large", family: "Id", lines: 8, base: 1, dots: 6, numerators: []int{0, 1, 2, 3, 4}},
}

func workloadNames() string {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	return strings.Join(names, ", ")
}

// selectWorkloads returns the named workloads, or all if none is named.
func selectWorkloads(names []string) ([]workload, error) {
	if len(names) == 0 {
		return workloads, nil
	}
	var selected []workload
	for _, name := range names {
		i := slices.IndexFunc(workloads, func(w workload) bool { return w.name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown workload %q; there are %s", name, workloadNames())
		}
		selected = append(selected, workloads[i])
	}
	return selected, nil
}

// integrals lists the workload, fewest dots first.
func (w workload) integrals() []string {
	var names []string
	indices := slices.Repeat([]int{w.base}, w.lines)
	var spread func(dots, firstLine int)
	spread = func(dots, firstLine int) {
		if dots == 0 {
			for _, numerator := range w.numerators {
				names = append(names, integralName(w.family, indices, numerator))
			}
			return
		}
		for line := firstLine; line < w.lines; line++ {
			indices[line]++
			spread(dots-1, line)
			indices[line]--
		}
	}
	for dots := range w.dots + 1 {
		spread(dots, 0)
	}
	return names
}

func integralName(family string, indices []int, numerator int) string {
	texts := make([]string, len(indices))
	for i, index := range indices {
		texts[i] = strconv.Itoa(index)
	}
	return fmt.Sprintf("%s(%s;%d)", family, strings.Join(texts, ","), numerator)
}
