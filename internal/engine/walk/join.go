package walk

import (
	"context"
	"slices"

	"github.com/grinder-ff/grinder-ff/ff"
)

// join adds the pieces to the graph. Those of a wave first find their sizes, and then fill their places, side by side.
func (s *sweep) join(ctx context.Context) error {
	var nodes, terms int
	for _, p := range slices.Concat(s.waves...) {
		nodes += p.network.Len()
		terms += len(p.network.AllTerms)
	}
	if err := s.walker.canNumber(nodes, terms); err != nil {
		return err
	}
	// The sums of the input come on top, and should not make the graph move.
	s.walker.reserve(nodes+nodes/8, terms+terms/16, 0)
	if err := s.walker.afford(0); err != nil {
		return err
	}
	for _, wave := range slices.Backward(s.waves) {
		if err := s.joinWave(ctx, wave); err != nil {
			return err
		}
	}
	return nil
}

func (s *sweep) joinWave(ctx context.Context, wave []*piece) error {
	for _, p := range wave {
		for _, leaf := range p.leaves {
			p.names = append(p.names, s.walker.Leaf(leaf.Master))
		}
	}
	err := s.each(ctx, wave, func(i int) error {
		wave[i].settle()
		return nil
	})
	if err != nil {
		return err
	}
	g := &s.walker.graph.Network
	firstNodes := make([]int, len(wave))
	firstTerms := make([]int, len(wave))
	for i, p := range wave {
		firstNodes[i] = g.Len()
		firstTerms[i] = len(g.AllTerms)
		g.Scales = lengthened(g.Scales, p.network.Len())
		g.Ends = lengthened(g.Ends, p.network.Len())
		g.AllTerms = lengthened(g.AllTerms, len(p.network.AllTerms))
	}
	return s.each(ctx, wave, func(i int) error {
		wave[i].copyInto(g, Node(firstNodes[i]), uint32(firstTerms[i]))
		return nil
	})
}

func lengthened[T any](s []T, more int) []T { return room(s, more)[:len(s)+more] }

// ownFlag marks, in a settled piece, a node of its own. The others are nodes of the graph.
const ownFlag = importFlag

// settle puts in the imports, and drops the terms and nodes that they make needless.
// On entry the names are the graph's nodes of the leaves. Afterwards they are what each node has become.
func (p *piece) settle() {
	old := &p.network
	names := Graft{p.imports, make([]Node, old.Len())}
	for i, leaf := range p.leaves {
		names.nodes[leaf.Node] = p.names[i]
	}
	var nodes, terms, start uint32
	for node, scale := range old.Scales {
		end := old.Ends[node+1]
		if start == end {
			continue
		}
		first := terms
		for _, t := range old.AllTerms[start:end] {
			t.X = names.Node(t.X)
			if t.X != Zero {
				old.AllTerms[terms] = t
				terms++
			}
		}
		start = end
		switch kept := old.AllTerms[first:terms]; {
		case len(kept) == 0:
			names.nodes[node] = Zero
		case isCopy(scale, kept):
			names.nodes[node] = kept[0].X
			terms = first
		default:
			names.nodes[node] = Node(nodes) | ownFlag
			old.Scales[nodes] = scale
			nodes++
			old.Ends[nodes] = terms
		}
	}
	p.network = Network{old.Scales[:nodes], old.Ends[:nodes+1], old.AllTerms[:terms]}
	p.names = names.nodes
}

// copyInto writes a settled piece into its place in the graph, and answers its requests. The piece is used up.
func (p *piece) copyInto(g *Network, firstNode Node, firstTerm uint32) {
	placed := func(x Node) Node { return x&^ownFlag + firstNode*(x/ownFlag) }
	copy(g.Scales[firstNode:], p.network.Scales)
	for i, end := range p.network.Ends[1:] {
		g.Ends[int(firstNode)+1+i] = firstTerm + end
	}
	terms := g.AllTerms[firstTerm:]
	for i, t := range p.network.AllTerms {
		terms[i] = ff.Term{A: t.A, B: t.B, X: placed(t.X)}
	}
	names := Graft{p.imports, p.names}
	for _, r := range p.requests {
		for i, node := range r.nodes {
			answer := names.Node(node)
			if answer != Zero {
				answer = placed(answer)
			}
			r.answers[r.numbers[i]] = answer
		}
	}
	*p = piece{}
}
