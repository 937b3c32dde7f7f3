package workdir

import (
	"github.com/grinder-ff/grinder-ff/ff"
	"github.com/grinder-ff/grinder-ff/internal/amplitude"
	"github.com/grinder-ff/grinder-ff/internal/arith/wide"
	"github.com/grinder-ff/grinder-ff/internal/engine"
	"github.com/grinder-ff/grinder-ff/internal/engine/basis/naming"
	"github.com/grinder-ff/grinder-ff/internal/engine/graph"
)

// This file has the stored form of what a walk leaves.

func encodeWalk(e *encoder, task engine.Task, p *engine.Program) {
	encodeGraph(e, p.Graph)
	e.number(len(p.Vanishing))
	for _, entries := range p.Vanishing {
		encodeEntries(e, entries)
	}
	for _, terms := range p.Terms {
		e.number(len(terms))
		for _, t := range terms {
			encodeFactor(e, t.Factor)
			encodeMaster(e, task.Families.BeforeRenaming(t.Master))
			encodeEntries(e, t.Entries)
		}
	}
}

func (d *openDecoder) walk(task engine.Task) *engine.Program {
	p := &engine.Program{Graph: d.graph(), Terms: make([][]naming.Term, len(task.Statements))}
	for range d.count() {
		p.Vanishing = append(p.Vanishing, d.entries(p.Graph))
	}
	for i := range task.Statements {
		var factor *amplitude.Factor
		carried := carriedBy(&task.Statements[i])
		for range d.count() {
			factor = d.factorAfter(factor, carried)
			master := d.namedMaster(task.Families, task.Form)
			p.Terms[i] = append(p.Terms[i], naming.Term{Factor: factor, Master: master, Entries: d.entries(p.Graph)})
		}
	}
	return p
}

func encodeEntries(e *encoder, entries []graph.Entry) {
	e.number(len(entries))
	for _, entry := range entries {
		e.number(int(entry.Root))
		e.number(int(entry.Leaf))
		e.number(int(entry.Weight))
	}
}

func (d *openDecoder) entries(g *graph.Graph) []graph.Entry {
	entries, scalars := make([]graph.Entry, d.count()), g.Table.Scalars().Len()
	for i := range entries {
		entries[i] = graph.Entry{Root: d.slot(g.Len()), Leaf: d.slot(g.Len()), Weight: d.slot(scalars)}
	}
	return entries
}

func (d *decoder) slot(limit int) ff.Slot { return ff.Slot(d.below(limit)) }

func encodeGraph(e *encoder, g *graph.Graph) {
	scalars := g.Table.Scalars()
	e.texts(scalars.Invariants)
	e.number(len(scalars.Givens()))
	for _, given := range scalars.Givens() {
		e.text(given.Invariant)
		if given.Invariant == "" {
			encodePolynomial(e, wide.Pack(given.Polynomial...))
		}
	}
	encodeNetwork(e, &scalars.Network)
	for _, mark := range scalars.Marks {
		e.number(int(mark))
	}
	encodeNetwork(e, &g.Network)
}

func (d *openDecoder) graph() *graph.Graph {
	scalars := graph.Scalars{Invariants: d.texts()}
	givens := make([]graph.Given, d.count())
	for i := range givens {
		if givens[i].Invariant = d.text(); givens[i].Invariant != "" {
			continue
		}
		row := d.exactDecoder.polynomial()
		for k := range row.Len() {
			givens[i].Polynomial = append(givens[i].Polynomial, row.At(k).Big())
		}
	}
	scalars.Network = d.network()
	scalars.Marks = make([]graph.Mark, scalars.Len())
	for i := range scalars.Marks {
		scalars.Marks[i] = graph.Mark(d.below(int(graph.Vanishes) + 1))
	}
	return graph.Restore(d.network(), scalars, givens)
}

// encodeNetwork writes each node that a term uses as its distance, which is mostly short.
func encodeNetwork(e *encoder, n *graph.Network) {
	e.number(n.Len())
	e.number(len(n.AllTerms))
	for node := range graph.Node(n.Len()) {
		e.number(int(n.Scales[node]))
		e.number(len(n.Terms(node)))
		for _, t := range n.Terms(node) {
			e.signed(int64(t.A))
			e.signed(int64(t.B))
			e.number(int(node - 1 - t.X))
		}
		if len(e.data) >= flushSize {
			e.flush()
		}
	}
}

func (d *decoder) network() graph.Network {
	nodes, terms := d.count(), d.count()
	n := graph.Network{Scales: make([]graph.Scalar, nodes), Ends: make([]uint32, nodes+1), AllTerms: make([]ff.Term, 0, terms)}
	for node := range graph.Node(nodes) {
		n.Scales[node] = graph.Scalar(d.number())
		for range d.count() {
			n.AllTerms = append(n.AllTerms, ff.Term{A: int32(d.signed()), B: int32(d.signed()), X: node - 1 - d.slot(int(node))})
		}
		n.Ends[node+1] = uint32(len(n.AllTerms))
	}
	return n
}
