package topologies

import (
	"slices"
	"strconv"
	"sync"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// The four-loop families are not the paper's. A program has listed their lines, in fourloop_table.go,
// and their rules are found when they are needed.

type row = []lines.Line

// A diagram has its heavy lines in their order along the heavy quark.
type diagram struct {
	name                     string
	heavy, light, numerators row
}

var fourLoops = sync.OnceValue(func() []*rules.Family {
	var list []*rules.Family
	for _, d := range fourLoopTable() {
		f := &rules.Family{ID: d.name, Name: d.name, Source: ours(), Set: set(4, slices.Concat(d.heavy, d.light), d.numerators...)}
		for i := len(f.Denominators()); i < len(f.Lines); i++ {
			f.NumeratorLabels = append(f.NumeratorLabels, strconv.Itoa(i+1))
		}
		list = append(list, f)
	}
	return list
})

var fourLoopFamilies = sync.OnceValue(func() []*Family { return public(fourLoops()) })

// FourLoopFamilies lists the families that hold every four-loop HQET propagator diagram. Each has 11 lines.
// A name, such as H4d2, has a letter for the number of heavy lines, from b for two to g for seven, and a serial number.
func FourLoopFamilies() []*Family { return slices.Clone(fourLoopFamilies()) }
