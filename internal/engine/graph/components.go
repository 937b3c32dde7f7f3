package graph

import (
	"math/bits"

	"github.com/grinder-ff/grinder-ff/ff"
)

// A Component is the coefficient of a graph's leaf, which is not 0.
type Component struct {
	Leaf  int
	Value ff.Element
}

// Components returns each root as a sum over the graph's leaves.
func (p *Probe) Components(g *Graph, roots []Node) ([][]Component, error) {
	if err := p.Extend(g.Table.Scalars()); err != nil {
		return nil, err
	}
	e := expander{Probe: p, nodes: make([]expansion, g.Len()), sums: make([]ff.Element, len(g.Leaves)), lists: []sharedList{{}}}
	e.countReaders(&g.Network, roots)
	for i, leaf := range g.Leaves {
		list := e.newList(1, e.nodes[leaf.Node].readers)
		e.lists[list].components = append(e.lists[list].components, Component{i, 1})
		e.nodes[leaf.Node].list, e.nodes[leaf.Node].factor = list, 1
	}
	for node := range Node(g.Len()) {
		if terms := g.Terms(node); e.nodes[node].readers > 0 && len(terms) > 0 {
			e.expand(&e.nodes[node], p.scalars[g.Scales[node]], terms)
		}
	}
	return e.results(roots), nil
}

// An expander writes one node after another as a sum over the leaves. Such lists are long, so a node with one term
// shares that of its child, and the memory of a list is used again once all its readers have had it.
type expander struct {
	*Probe
	nodes []expansion
	lists []sharedList           // the first is empty
	idle  [bits.UintSize][]int32 // lists, by the logarithm of their room

	sums    []ff.Element // by leaf
	touched []int        // the leaves whose sums may not be 0, with repeats
}

// An expansion is a multiple of a list.
type expansion struct {
	factor        ff.Element
	list, readers int32
}

type sharedList struct {
	components []Component
	readers    int32 // those that are yet to come
}

func (e *expander) countReaders(n *Network, roots []Node) {
	for _, root := range roots {
		if root != Zero {
			e.nodes[root].readers++
		}
	}
	for node := n.Len() - 1; node >= 0; node-- {
		if e.nodes[node].readers > 0 {
			for _, t := range n.Terms(Node(node)) {
				e.nodes[t.X].readers++
			}
		}
	}
}

// newList returns an empty list with room for some components.
func (e *expander) newList(room int, readers int32) (list int32) {
	size := bits.Len(uint(room - 1))
	if last := len(e.idle[size]) - 1; last >= 0 {
		list, e.idle[size] = e.idle[size][last], e.idle[size][:last]
	} else {
		list = int32(len(e.lists))
		e.lists = append(Room(e.lists, 1), sharedList{components: make([]Component, 0, 1<<size)})
	}
	e.lists[list] = sharedList{e.lists[list].components[:0], readers}
	return list
}

// release counts a reader of a list.
func (e *expander) release(list int32) {
	own := &e.lists[list]
	if own.readers--; own.readers == 0 && list != 0 {
		size := bits.Len(uint(cap(own.components) - 1))
		e.idle[size] = append(e.idle[size], list)
	}
}

func (e *expander) expand(node *expansion, scale ff.Element, terms []ff.Term) {
	f := e.field
	if len(terms) == 1 {
		child := e.nodes[terms[0].X]
		node.list, node.factor = child.list, f.Mul(scale, f.Mul(e.linear(terms[0]), child.factor))
		e.lists[node.list].readers += node.readers - 1
		return
	}
	sums, touched := e.sums, e.touched[:0]
	for _, t := range terms {
		child := e.nodes[t.X]
		factor := f.Mul(e.linear(t), child.factor)
		for _, c := range e.lists[child.list].components {
			if sums[c.Leaf] == 0 {
				touched = append(touched, c.Leaf)
			}
			sums[c.Leaf] = f.Add(sums[c.Leaf], f.Mul(factor, c.Value))
		}
		e.release(child.list)
	}
	if e.touched = touched; len(touched) == 0 {
		return
	}
	node.list, node.factor = e.newList(len(touched), node.readers), scale
	components := e.lists[node.list].components
	for _, leaf := range touched {
		if sums[leaf] != 0 {
			components = append(components, Component{leaf, sums[leaf]})
			sums[leaf] = 0
		}
	}
	e.lists[node.list].components = components
}

func (e *expander) results(roots []Node) [][]Component {
	results := make([][]Component, len(roots))
	for i, root := range roots {
		if root == Zero || e.nodes[root].factor == 0 {
			continue
		}
		list := e.lists[e.nodes[root].list].components
		results[i] = make([]Component, len(list))
		for k, c := range list {
			results[i][k] = Component{c.Leaf, e.field.Mul(c.Value, e.nodes[root].factor)}
		}
	}
	return results
}
