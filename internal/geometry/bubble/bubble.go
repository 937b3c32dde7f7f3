// Package bubble takes those loops out of an HQET propagator diagram that the one-loop formulas can integrate.
//
// A loop is a direction u in which the loop momenta can be shifted. It can be integrated in two cases:
//
//   - It runs through two lines only. They become one line, with a non-integer index.
//   - It runs through one light line and all heavy ones. The rest of the diagram is then a power of the energy
//     that flows through it, and so acts as one heavy line.
package bubble

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// A Line is a light or heavy line with its index. Its momentum has no external part.
type Line struct {
	lines.Line
	Index dim.Exponent
}

// IsHeavy reports whether the line is that of the heavy quark.
func (l Line) IsHeavy() bool { return l.Kind == lines.KindHeavy }

// A Loop is the integral I(n1,n2) if it is Heavy, and else G(n1,n2).
type Loop struct {
	Heavy   bool
	Indices [2]dim.Exponent
}

// A Diagram is the product of some one-loop integrals and a core, which may have no lines.
type Diagram struct {
	Factors   []Loop
	Core      []Line
	CoreLoops int
}

// Reduce integrates as many loops of a diagram as it can. The momenta must be those of a graph.
func Reduce(loops int, all []Line) Diagram {
	d := Diagram{CoreLoops: loops}
	for _, l := range all {
		d.add(l)
	}
	for {
		if !slices.ContainsFunc(directions(), d.takeBubble) && !slices.ContainsFunc(directions(), d.takeOuterLoop) {
			return d
		}
		d.CoreLoops--
	}
}

// directions lists the shifts of the loop momenta by 0 or ±1 times one vector. They include every loop of a graph.
func directions() []lines.Vector {
	list := []lines.Vector{{}}
	for loop := 1; loop <= lines.MaxLoops; loop++ {
		for _, u := range list {
			for _, sign := range []int{1, -1} {
				u[loop] = sign
				list = append(list, u)
			}
		}
	}
	return list
}

// flow returns how often a loop runs through the line.
func (l Line) flow(u lines.Vector) int {
	sum := 0
	for i := range u {
		sum += u[i] * l.Momentum[i]
	}
	return sum
}

// add joins a line to one with the same momentum. A heavy line without momentum is 1.
func (d *Diagram) add(l Line) {
	i := slices.IndexFunc(d.Core, func(other Line) bool { return other.Form() == l.Form() })
	if i >= 0 {
		d.Core[i].Index = d.Core[i].Index.Plus(1, l.Index)
	} else if !l.IsHeavy() || l.Momentum != (lines.Vector{}) {
		d.Core = append(d.Core, l)
	}
}

// along sorts the core into the heavy and the light lines that a loop runs through, and the rest.
// It returns no lines unless the loop runs once through each, and forwards through the heavy ones.
func (d *Diagram) along(u lines.Vector) (heavy, light, rest []Line) {
	for _, l := range d.Core {
		switch flow := l.flow(u); {
		case flow == 0:
			rest = append(rest, l)
		case l.IsHeavy() && flow == 1:
			heavy = append(heavy, l)
		case !l.IsHeavy() && flow*flow == 1:
			l.Momentum = lines.Vector{}.Plus(flow, l.Momentum)
			light = append(light, l)
		default:
			return nil, nil, nil
		}
	}
	return heavy, light, rest
}

// takeBubble integrates a loop if it has two lines.
func (d *Diagram) takeBubble(u lines.Vector) bool {
	heavy, light, rest := d.along(u)
	if len(light) == 0 || len(heavy)+len(light) != 2 {
		return false
	}
	pair := slices.Concat(heavy, light)
	joined, other := pair[0], pair[1]
	d.Factors = append(d.Factors, Loop{joined.IsHeavy(), [2]dim.Exponent{joined.Index, other.Index}})
	weight := 1
	if joined.IsHeavy() {
		weight = 2
	}
	joined.Momentum = joined.Momentum.Plus(-1, other.Momentum)
	joined.Index = joined.Index.Plus(weight, other.Index).Plus(weight, dim.Exponent{Halves: -1})
	d.Core = rest
	d.add(joined)
	return true
}

// takeOuterLoop integrates a loop if it has one light line and all heavy ones.
func (d *Diagram) takeOuterLoop(u lines.Vector) bool {
	heavy, light, rest := d.along(u)
	if len(light) != 1 || len(heavy) == 0 || slices.ContainsFunc(rest, Line.IsHeavy) {
		return false
	}
	inner := dim.Exponent{Halves: -2 * (d.CoreLoops - 1)}
	for _, l := range rest {
		inner = inner.Plus(2, l.Index)
	}
	d.Core = rest
	for _, l := range heavy {
		inner = inner.Plus(1, l.Index)
		l.Momentum = l.Momentum.Plus(-1, light[0].Momentum)
		d.add(l)
	}
	d.Factors = append(d.Factors, Loop{true, [2]dim.Exponent{inner, light[0].Index}})
	return true
}
