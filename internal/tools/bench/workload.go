package main

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// workload is a list of integrals of one family, given by a rule: every line has
// the index base, and up to dots more are spread over the lines in every way.
// With each such choice, each of the powers is spread over the numerators in every way.
type workload struct {
	name   string
	family family
	base   int
	dots   int
	powers []int

	statement string // "name = …", which stands instead of the list, and may be compressed
	result    string // that name
	terms     int    // of a sum of integrands that is generated instead
	summed    bool   // the list is one sum, with weights from 1 to 9

	list []string // of integrals, which stands instead of the rule

	large    bool // a large family, or a problem of the public benchmark
	expands  bool // also timed as a series
	twoCores bool // also timed on two threads
	workdir  bool // also timed with a work directory
	long     bool // run once, whatever --runs says
	scans    bool // ratracer is faster if it first scans for factors and shifts
}

// amplitude is a sum of 5,000 integrals with colour factors and coefficients in d.
//
//go:embed testdata/amplitude.txt
var amplitude string

// vertex3 is the three-loop heavy-light vertex, as examples/anomalous-dimension/run writes it.
//
//go:embed testdata/vertex3.txt.gz
var vertex3 string

var workloads = []workload{
	{name: "corner", family: builtinB, base: 1, powers: []int{0}},
	{name: "single", family: builtinD, base: 2, powers: []int{2}},
	{name: "deep", family: builtinD, base: 3, powers: []int{3}, twoCores: true},
	{name: "deep-4", family: builtinD, base: 4, powers: []int{4}, twoCores: true},
	{name: "deeper", family: builtinD, base: 5, powers: []int{5}},
	{name: "amplitude", statement: amplitude, result: "amp", twoCores: true},
	{name: "diagrams", family: integrands, statement: vertex3, result: "vertex3", twoCores: true},
	{name: "integrands", family: integrands, terms: 100_000},
	tableOf("table-Ib", builtinB, 4, 2),
	tableOf("table-Id", builtinD, 4, 2),
	{name: "table-large", family: builtinD, base: 1, dots: 6, powers: upTo(4), twoCores: true, workdir: true},
	tableOf("own-Ib", disguise("ownIb", builtinB), 4, 2),
	tableOf("own-Ib-numerator", disguise("ownIbN", builtinB), 4, 2),
	tableOf("own-Id", disguise("ownId", builtinD), 4, 2),
	tableOf("own-Id-numerator", disguise("ownIdN", builtinD), 4, 2),

	tableOf("onshell-2-2", onshell, 2, 2),
	tableOf("nonplanar-2-2", nonplanar, 2, 2),
	tableOf("tadpole-1-1", tadpole, 1, 1),
	tableOf("tadpole-2-2", tadpole, 2, 2),
	tableOf("no1-1-1", no1, 1, 1),
	tableOf("comb-1-1", comb, 1, 1),
	tableOf("crossed-1-1", crossed, 1, 1),
	{name: "crossed-2-2", family: crossed, base: 1, dots: 2, powers: upTo(2), twoCores: true},
	{name: "crossed-sum", family: crossed, base: 1, dots: 3, powers: upTo(3), summed: true, long: true},

	tableOf("cusp3", cusp3, 1, 1),
	{name: "sumrule", family: sumrule, base: 1, dots: 4, powers: upTo(3), scans: true},
	tableOf("xbox", xbox, 2, 4),
	{name: "dbox1m", family: dbox1m, base: 1, dots: 1, powers: upTo(4), scans: true},
	{name: "sunrise", family: sunrise, base: 1, dots: 6, powers: upTo(0), scans: true},
	{name: "cut2", family: cut2, base: 1, dots: 6, powers: upTo(0), scans: true},

	largeTable("pentagon", pentagon, 5),
	largeTable("court", court, 4),
	largeTable("court-open", openCourt, 4),
}

func largeTable(name string, f family, rank int) workload {
	w := tableOf(name, f, 0, rank)
	w.large, w.long, w.twoCores = true, true, true
	return w
}

// tableOf returns every integral with all lines present, up to the given dots and numerator power.
func tableOf(name string, f family, dots, power int) workload {
	return workload{name: name, family: f, base: 1, dots: dots, powers: upTo(power)}
}

func upTo(last int) []int {
	numbers := make([]int, last+1)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// These names select all workloads with the paper's rules, all with found ones in d alone, all with open invariants,
// and the large families, which are in none of those.
const (
	paperGroup = "paper"
	foundGroup = "found"
	openGroup  = "open"
	largeGroup = "large"
)

func (w workload) group() string {
	switch {
	case w.large:
		return largeGroup
	case w.family.open:
		return openGroup
	case w.family.found:
		return foundGroup
	}
	return paperGroup
}

func workloadNames() string {
	var names []string
	for _, w := range workloads {
		names = append(names, w.name)
	}
	for _, m := range timedMasters {
		names = append(names, m.name)
	}
	return strings.Join(append(names, kernelsName, paperGroup, foundGroup, openGroup, largeGroup, valuesGroup), ", ")
}

// selectWorkloads returns the named workloads and groups, or all if none is named.
func selectWorkloads(names []string) ([]workload, error) {
	if len(names) == 0 {
		return workloads, nil
	}
	var selected []workload
	for _, name := range names {
		before := len(selected)
		for _, w := range workloads {
			if w.name == name || w.group() == name {
				selected = append(selected, w)
			}
		}
		if len(selected) == before && name != kernelsName && len(selectMasters([]string{name})) == 0 {
			return nil, fmt.Errorf("unknown workload %q; there are %s", name, workloadNames())
		}
	}
	return selected, nil
}

// job is an input file, and the names of the results that it asks for.
type job struct {
	input string
	names []string
}

func listJob(integrals []string) job { return job{strings.Join(integrals, "\n") + "\n", integrals} }

// sumJob adds up the integrals, with weights that look random but are the same in every run.
func sumJob(integrals []string) job {
	const name = "sum"
	weights := rand.NewPCG(1, 1)
	lines := []string{name + " ="}
	for _, integral := range integrals {
		lines = append(lines, " + "+strconv.FormatUint(1+weights.Uint64()%9, 10)+"*"+integral)
	}
	return job{strings.Join(lines, "\n") + ";\n", []string{name}}
}

func (w workload) job() job {
	if w.statement != "" {
		return job{w.statement, []string{w.result}}
	}
	if w.list != nil {
		return listJob(w.list)
	}
	if w.terms > 0 {
		return integrandsJob(w.terms)
	}
	if w.summed {
		return sumJob(w.integrals())
	}
	return listJob(w.integrals())
}

// integrals lists the workload, fewest dots first.
func (w workload) integrals() []string {
	var numerators [][]int
	for _, power := range w.powers {
		numerators = append(numerators, spread(make([]int, w.family.numerators), power, -1)...)
	}
	var names []string
	for dots := range w.dots + 1 {
		for _, lines := range spread(slices.Repeat([]int{w.base}, w.family.lines), dots, +1) {
			for _, numerator := range numerators {
				names = append(names, w.family.integralName(slices.Concat(lines, numerator)))
			}
		}
	}
	return names
}

// spread lists every way to add step to the indices count times, the first index foremost.
func spread(indices []int, count, step int) [][]int {
	if len(indices) == 0 && count == 0 {
		return [][]int{nil}
	}
	if len(indices) == 0 {
		return nil
	}
	var ways [][]int
	for first := count; first >= 0; first-- {
		for _, rest := range spread(indices[1:], count-first, step) {
			ways = append(ways, slices.Insert(rest, 0, indices[0]+first*step))
		}
	}
	return ways
}
