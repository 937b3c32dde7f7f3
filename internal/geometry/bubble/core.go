package bubble

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A TwoLoop is an integral of the paper's two-loop family G, I or J. The zero value is none.
type TwoLoop struct {
	Family  string
	Indices [5]dim.Exponent
}

// One is the index 1.
var One = dim.Exponent{Whole: 1}

// WithMiddle returns the integral of G or I whose indices are 1, but for that of the middle line.
func WithMiddle(family string, n dim.Exponent) TwoLoop {
	return TwoLoop{family, [5]dim.Exponent{One, One, One, One, n}}
}

func (t TwoLoop) String() string { return format(t.Family, t.Indices[:]) }

func (l Loop) String() string {
	if l.Heavy {
		return format("I", l.Indices[:])
	}
	return format("G", l.Indices[:])
}

func format(family string, indices []dim.Exponent) string {
	words := make([]string, len(indices))
	for i, n := range indices {
		words[i] = string(feynman.AppendIndex(nil, n.Whole, n.Halves))
	}
	return family + "(" + strings.Join(words, ",") + ")"
}

// AsTwoLoop writes the diagram as one-loop integrals times a two-loop one, if its core allows that.
func (d Diagram) AsTwoLoop() ([]Loop, TwoLoop, bool) {
	var heavy, light []Line
	for _, l := range d.Core {
		if l.IsHeavy() {
			heavy = append(heavy, l)
		} else {
			light = append(light, l)
		}
	}
	switch {
	case d.CoreLoops == 2 && len(d.Core) == 5:
		core, ok := heavyCore(heavy, light)
		return d.Factors, core, ok
	case d.CoreLoops == 3 && len(heavy) == 1 && len(light) == 5:
		core, ok := masslessCore(heavy[0].Momentum, light)
		inserted := dim.Exponent{Halves: -2}
		for _, l := range light {
			inserted = inserted.Plus(1, l.Index)
		}
		outer := Loop{true, [2]dim.Exponent{heavy[0].Index, inserted}}
		return append(slices.Clip(d.Factors), outer), core, ok
	}
	return nil, TwoLoop{}, false
}

// withMomentum returns the position of the light line with the momentum ±q, or −1.
func withMomentum(light []Line, q lines.Vector) int {
	return slices.IndexFunc(light, func(l Line) bool { return l.Momentum == q || l.Momentum == q.Negated() })
}

// heavyCore recognises I and J. Both have two heavy lines, each with a light one of the same momentum.
// The fifth line is a light one with the difference of those momenta in I, and a heavy one with their sum in J.
// Of two mirror images it returns that with the integer indices first.
func heavyCore(heavy, light []Line) (TwoLoop, bool) {
	var ends, partners []Line
	for _, h := range heavy {
		if i := withMomentum(light, h.Momentum); i >= 0 {
			ends = append(ends, h)
			partners = append(partners, light[i])
		}
	}
	if len(ends) != 2 {
		return TwoLoop{}, false
	}
	if slices.Compare([]int{ends[0].Index.Halves, partners[0].Index.Halves}, []int{ends[1].Index.Halves, partners[1].Index.Halves}) < 0 {
		slices.Reverse(ends)
		slices.Reverse(partners)
	}
	if i := withMomentum(light, ends[0].Momentum.Plus(-1, ends[1].Momentum)); i >= 0 {
		return TwoLoop{"I", [5]dim.Exponent{ends[0].Index, ends[1].Index, partners[0].Index, partners[1].Index, light[i].Index}}, true
	}
	sum := ends[0].Momentum.Plus(1, ends[1].Momentum)
	if i := slices.IndexFunc(heavy, func(l Line) bool { return l.Momentum == sum }); i >= 0 {
		return TwoLoop{"J", [5]dim.Exponent{ends[0].Index, ends[1].Index, heavy[i].Index, partners[0].Index, partners[1].Index}}, true
	}
	return TwoLoop{}, false
}

// masslessCore recognises G with the index 1 on the four lines that meet the external momentum p.
func masslessCore(p lines.Vector, light []Line) (TwoLoop, bool) {
	others := slices.DeleteFunc(slices.Clone(light), func(l Line) bool {
		meetsP := withMomentum(light, l.Momentum.Plus(1, p)) >= 0 || withMomentum(light, l.Momentum.Plus(-1, p)) >= 0
		return meetsP && l.Index == One
	})
	if len(others) != 1 {
		return TwoLoop{}, false
	}
	return WithMiddle("G", others[0].Index), true
}
