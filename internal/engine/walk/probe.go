package walk

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// ProbeField is the prime at which a probe tells what is 0. The final check, at another, sees if that was bad luck.
var ProbeField = ff.Prime(2)

// A Probe evaluates a growing graph at one point.
type Probe struct {
	field     ff.Field
	dimension ff.Element
	scalars   []ff.Element
}

// NewProbe returns the probe at which masters are chosen. It is the same in every run.
func NewProbe() *Probe { return &Probe{field: ProbeField, dimension: 0x243f6a8885a308d3} }

// A Component is the coefficient of a graph's leaf, which is not 0.
type Component struct {
	Leaf  int
	Value ff.Element
}

func (p *Probe) linear(t ff.Term) ff.Element {
	f := p.field
	return f.Add(f.FromInt(int64(t.A)), f.Mul(f.FromInt(int64(t.B)), p.dimension))
}

// extend evaluates the scalars that are new. It fails if one of them divides by zero.
func (p *Probe) extend(scalars Scalars) bool {
	f := p.field
	for _, definition := range scalars[len(p.scalars):] {
		var value ff.Element
		for _, c := range slices.Backward(definition.Polynomial) {
			value = f.Add(f.Mul(value, p.dimension), f.FromBig(c))
		}
		if definition.Polynomial == nil {
			for _, t := range definition.Terms {
				value = f.Add(value, f.Mul(p.linear(t), p.scalars[t.X]))
			}
			value = f.Mul(value, p.scalars[definition.Scale])
		}
		if definition.Inverted && value == 0 {
			return false
		} else if definition.Inverted {
			value = f.Inv(value)
		}
		p.scalars = append(p.scalars, value)
	}
	return true
}

// Components returns each root as a sum over the graph's leaves, or false if the point is singular.
func (p *Probe) Components(g *Graph, roots []Node) ([][]Component, bool) {
	if !p.extend(g.Scalars) {
		return nil, false
	}
	f := p.field
	leafAt := map[Node]int{}
	for i, leaf := range g.Leaves {
		leafAt[leaf.Node] = i
	}
	var all []Component
	ends := make([]int, 1, g.Len()+1)
	sums := make([]ff.Element, len(g.Leaves))
	var touched []int // the leaves whose sums may not be 0, with repeats
	for node, isNeeded := range g.Under(roots) {
		if !isNeeded {
			ends = append(ends, len(all))
			continue
		}
		terms := g.Terms(Node(node))
		touched = touched[:0]
		if len(terms) == 0 {
			touched = append(touched, leafAt[Node(node)])
			sums[leafAt[Node(node)]] = 1
		}
		for _, t := range terms {
			factor := p.linear(t)
			for _, c := range all[ends[t.X]:ends[t.X+1]] {
				if sums[c.Leaf] == 0 {
					touched = append(touched, c.Leaf)
				}
				sums[c.Leaf] = f.Add(sums[c.Leaf], f.Mul(factor, c.Value))
			}
		}
		for _, leaf := range touched {
			if sum := sums[leaf]; sum != 0 {
				all = append(room(all, 1), Component{leaf, f.Mul(sum, p.scalars[g.Scales[node]])})
				sums[leaf] = 0
			}
		}
		ends = append(ends, len(all))
	}

	components := make([][]Component, len(roots))
	for i, root := range roots {
		if root != Zero {
			components[i] = all[ends[root]:ends[root+1]]
		}
	}
	return components, true
}
