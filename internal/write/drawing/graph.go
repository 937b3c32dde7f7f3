// Package drawing draws Feynman diagrams as SVG.
//
// A family's graph follows from its momenta (graph.go, or general.go if it is not built in). The lines that an
// integral lacks are shrunk, what is left is laid out afresh (layout.go, ring.go) and labelled (figure.go), and figures
// are set on a page with their captions (page.go, svg.go). picture.go says what is shown for each kind of subject.
package drawing

import (
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

type vertex int

// An edge is a line of a family. Its momentum flows from its tail to its head.
type edge struct {
	line       int
	tail, head vertex
	heavy      bool
	massive    bool
	name       string // of a leg, if it shows one
}

func (e edge) joins(a, b vertex) bool {
	return e.tail == a && e.head == b || e.tail == b && e.head == a
}

// across returns the end of the edge that is not v, if v is one.
func (e edge) across(v vertex) (vertex, bool) { return e.tail + e.head - v, v == e.tail || v == e.head }

// A graph is a propagator diagram, with the vertices at which the external momentum enters and leaves.
type graph struct {
	edges       []edge
	entry, exit vertex
	massless    bool // it has no heavy line
	// onRing marks any other diagram, which has legs instead.
	onRing bool
	legs   []edge
}

// graphOf finds the diagram whose lines are the denominators of a set.
//
// Let each heavy line carry the external momentum besides its own, as it carries the residual energy. A line
// brings its momentum to one end and takes it from the other, and so does the outside world. The vertices are
// a partition of all these ends into triples that add up to 0, and that leave the graph connected.
// Of mirror images, the one found has its earliest line at the entry.
func graphOf(set lines.Set) graph {
	external := lines.Vector{1}
	inflows := []lines.Vector{external, external.Negated()}
	for _, l := range set.Denominators() {
		if l.Kind == lines.KindHeavy {
			l.Momentum[0] = 1
		}
		inflows = append(inflows, l.Momentum.Negated(), l.Momentum)
	}
	at, g := make([]vertex, len(inflows)), graph{}
	connected := func() bool {
		g = graph{entry: at[0], exit: at[1], massless: set.Massless()}
		for i, l := range set.Denominators() {
			g.edges = append(g.edges, edge{line: i, tail: at[2*i+2], head: at[2*i+3], heavy: l.Kind == lines.KindHeavy})
		}
		return g.connected()
	}
	if !joinEnds(inflows, lines.FirstLines(len(inflows)), at, 0, connected) {
		panic("diagram: the lines of a family are no graph with three lines at each vertex")
	}
	return g
}

// joinEnds gives the free ends their vertices, which it numbers from next, in the first way that is accepted.
func joinEnds(inflows []lines.Vector, free lines.Mask, at []vertex, next vertex, accept func() bool) bool {
	ends := slices.Collect(free.All())
	if len(ends) == 0 {
		return accept()
	}
	a := ends[0]
	for i, b := range ends[1:] {
		for _, c := range ends[i+2:] {
			if inflows[a].Plus(1, inflows[b]) != inflows[c].Negated() {
				continue
			}
			at[a], at[b], at[c] = next, next, next
			if joinEnds(inflows, free&^(1<<a|1<<b|1<<c), at, next+1, accept) {
				return true
			}
		}
	}
	return false
}

func (g graph) connected() bool {
	g.edges = slices.Clone(g.edges)
	for i := range g.edges {
		g.merge(g.edges[i].head, g.edges[i].tail)
	}
	return !slices.ContainsFunc(g.edges, func(e edge) bool { return e.tail != g.entry })
}

// shrunk returns the graph in which the ends of each absent line are one vertex.
func (g graph) shrunk(present lines.Mask) graph {
	g.edges = slices.Clone(g.edges)
	for i := range g.edges {
		if e := g.edges[i]; !present.Has(e.line) {
			g.merge(e.head, e.tail)
		}
	}
	g.edges = slices.DeleteFunc(g.edges, func(e edge) bool { return !present.Has(e.line) })
	return g
}

func (g *graph) merge(gone, kept vertex) {
	ends := []*vertex{&g.entry, &g.exit}
	for i := range g.edges {
		ends = append(ends, &g.edges[i].tail, &g.edges[i].head)
	}
	for _, end := range ends {
		if *end == gone {
			*end = kept
		}
	}
}

// A path is edges in a row, with one more vertex than edges.
type path struct {
	edges    []edge
	vertices []vertex
}

func (p path) last() vertex { return p.vertices[len(p.edges)] }

func (p path) extended(e edge, to vertex) path {
	return path{append(slices.Clip(p.edges), e), append(slices.Clip(p.vertices), to)}
}

// spine returns the shortest way along the heavy line. That is all of it, unless shrinking has closed a part into a loop.
// Without a heavy line it is the shortest way along massive ones, if they lead to the exit.
func (g graph) spine() path {
	for queue := []path{{vertices: []vertex{g.entry}}}; len(queue) > 0; queue = queue[1:] {
		way := queue[0]
		if way.last() == g.exit {
			return way
		}
		for _, e := range g.edges {
			to, ok := e.across(way.last())
			leadsOn := e.heavy && e.tail == way.last() || g.massless && e.massive
			if ok && leadsOn && !slices.Contains(way.vertices, to) {
				queue = append(queue, way.extended(e, to))
			}
		}
	}
	return path{}
}

// joining counts the edges between two vertices.
func (g graph) joining(a, b vertex) int {
	count := 0
	for _, e := range g.edges {
		if e.joins(a, b) {
			count++
		}
	}
	return count
}
