package drawing

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// A diagram is laid out as it is drawn by hand. First comes the heavy line, horizontally. Then each loop is
// closed by one stroke of the pen, an ear: a path that starts and ends on what is there already, drawn as
// one circular arc with its vertices evenly spaced. With so few loops, a search can try all ears and a few
// shapes for each. The cheapest layout wins: an unusual shape costs a little, crowding more, and a line
// near a vertex that is not its own most of all.

const (
	legLength      = 36
	masslessWidth  = 130
	shortestLine   = 48
	lineRoom       = 26 // the distance below which lines crowd each other
	vertexRoom     = 20
	searchSegments = 12
	crossingCost   = 5
	forbiddenCost  = 100
)

// A stroke is an edge, or an external leg, with its shape.
type stroke struct {
	edge
	curve  curve
	points polyline
	bounds box
}

// noLine is the line of an external leg.
const noLine = -1

func newStroke(e edge, c curve) stroke {
	points := c.sampled(searchSegments)
	return stroke{e, c, points, boxAround(points...)}
}

// adjoins reports whether two strokes are arches side by side on the axis, which may touch at their feet.
func (s *stroke) adjoins(other *stroke) bool {
	arch := func(s *stroke) bool {
		return !s.heavy && s.tail != s.head && math.Abs(imag(s.points[0]))+math.Abs(imag(s.points[searchSegments])) < 1
	}
	overlap := min(real(s.bounds.high), real(other.bounds.high)) - max(real(s.bounds.low), real(other.bounds.low))
	return arch(s) && arch(other) && overlap < 1
}

// A layout is a drawing of a graph, complete once no edges remain.
type layout struct {
	strokes   []stroke
	places    map[vertex]point
	remaining []edge
	cost      float64
}

func layOut(g graph) layout {
	if g.onRing {
		return layOutOnRing(g)
	}
	spine := g.spine()
	l := layout{places: map[vertex]point{g.entry: 0}, remaining: g.edges}
	if n := len(spine.edges); n > 0 {
		l.places[g.exit] = complex(float64(max(60*n+76, 32*len(g.edges))), 0)
		l = l.with(spine, arc(0, l.places[g.exit], 0))
	} else if g.exit != g.entry {
		l.threadAxis(g.exit, float64(max(masslessWidth, 26*len(g.edges))))
	}
	for i, v := range []vertex{g.entry, g.exit} {
		leg := edge{line: noLine, tail: v, head: v, heavy: !g.massless}
		l.strokes = append(l.strokes, newStroke(leg, arc(l.places[v], l.places[v]+scaled(legLength, float64(2*i-1)), 0)))
	}
	return l.completed(g)
}

// mostTrials ends the search with the best layout so far. No diagram of up to three loops needs so many.
const mostTrials = 60_000

// A search has the best complete layout so far.
type search struct {
	layout
	trials int
}

func (l layout) completed(g graph) layout {
	best := search{layout: layout{cost: math.Inf(1)}}
	l.complete(g, &best)
	return best.layout
}

// threadAxis starts a massless diagram. It puts on the axis the vertices that every way to the exit passes.
func (l layout) threadAxis(exit vertex, width float64) {
	l.places[exit] = complex(width, 0)
	ways := slices.DeleteFunc(l.allEars(), func(way path) bool { return l.span(way) == 0 })
	beads := slices.DeleteFunc(slices.Clone(ways[0].vertices), func(v vertex) bool {
		return slices.ContainsFunc(ways, func(way path) bool { return !slices.Contains(way.vertices, v) })
	})
	if beads[0] == exit {
		slices.Reverse(beads)
	}
	for i, v := range beads {
		l.places[v] = complex(max(masslessWidth, width/float64(len(beads)-1))*float64(i), 0)
	}
}

// complete replaces best with any cheaper way to finish the layout.
func (l layout) complete(g graph, best *search) {
	if len(l.remaining) == 0 {
		best.layout = l
		return
	}
	var options []layout
	for _, ear := range l.ears() {
		for _, s := range l.shapes(g, ear) {
			if l.cost+s.cost >= best.cost {
				continue
			}
			best.trials++
			next := l.with(ear, s.curve)
			// Rounding lets the order of shapes break ties, alike on every processor.
			next.cost = math.Round(1024*(l.cost+s.cost+next.crowding(g, len(l.strokes), best.cost-l.cost-s.cost))) / 1024
			options = append(options, next)
		}
	}
	slices.SortStableFunc(options, func(a, b layout) int { return cmp.Compare(a.cost, b.cost) })
	for _, next := range options {
		if next.cost < best.cost && (best.trials < mostTrials || best.strokes == nil) {
			next.complete(g, best)
		}
	}
}

// with returns the layout with a path drawn along a curve.
func (l layout) with(p path, along curve) layout {
	l.strokes = slices.Clip(l.strokes)
	if len(p.edges) > 1 {
		l.places = maps.Clone(l.places)
	}
	for i, e := range p.edges {
		s := newStroke(e, along.part(i, len(p.edges)))
		if l.strokes = append(l.strokes, s); i > 0 {
			l.places[p.vertices[i]] = s.points[0]
		}
	}
	l.remaining = slices.DeleteFunc(slices.Clone(l.remaining), func(e edge) bool { return slices.Contains(p.edges, e) })
	return l
}

// allEars returns the paths that close one more loop. What is left of the heavy line goes first.
func (l layout) allEars() []path {
	heavy := slices.ContainsFunc(l.remaining, func(e edge) bool { return e.heavy })
	var ears []path
	var grow func(p path)
	grow = func(p path) {
		for _, e := range l.remaining {
			to, ok := e.across(p.last())
			if !ok || e.heavy != heavy || slices.Contains(p.edges, e) {
				continue
			}
			from := p.vertices[0]
			if _, placed := l.places[to]; !placed && !slices.Contains(p.vertices, to) {
				grow(p.extended(e, to))
			} else if placed && (from < to || from == to && (p.edges == nil || p.edges[0].line < e.line)) {
				ears = append(ears, p.extended(e, to))
			}
		}
	}
	for _, v := range slices.Sorted(maps.Keys(l.places)) {
		grow(path{vertices: []vertex{v}})
	}
	return ears
}

// ears returns the paths worth drawing next: the widest arches over the axis, if there are any.
func (l layout) ears() []path {
	ears, widest := l.allEars(), 0.0
	for _, ear := range ears {
		widest = max(widest, l.span(ear))
	}
	ears = slices.DeleteFunc(ears, func(ear path) bool { return l.span(ear) < widest-1 })
	if !slices.ContainsFunc(ears, func(ear path) bool { return len(ear.edges) > 1 }) {
		return ears[:1] // They place no vertex, so their order makes no difference.
	}
	return ears
}

// ends returns where an ear starts and ends.
func (l layout) ends(ear path) (a, b point) { return l.places[ear.vertices[0]], l.places[ear.last()] }

// span returns the width of an ear that has both ends on the axis, or else 0.
func (l layout) span(ear path) float64 {
	a, b := l.ends(ear)
	if math.Abs(imag(a))+math.Abs(imag(b)) > 1 {
		return 0
	}
	return distance(a, b)
}

// A shape is a way to draw an ear, with the cost of choosing it.
type shape struct {
	curve curve
	cost  float64
}

// A bend is an angle in degrees, and its cost.
type bend struct{ angle, cost float64 }

func (l layout) shapes(g graph, ear path) []shape {
	a, b := l.ends(ear)
	if ear.vertices[0] == ear.last() {
		return petals(a, len(ear.edges))
	}
	bends := []bend{{0, 0}, {30, 0.3}, {45, 0.4}, {60, 0.6}, {90, 1}, {120, 2}}
	var below, slant float64
	switch {
	case l.span(ear) > 0 && !g.onRing:
		bends, below = []bend{{90, 0}, {60, 0.3}, {45, 0.5}, {120, 1.5}, {0, 0.2}}, 0.7
		if g.massless {
			below = 0
		}
	case len(ear.edges) > 1 && math.Abs(imag(a-b)) > 1:
		slant = 1
	case len(ear.edges) == 1 && g.joining(ear.vertices[0], ear.last()) == 2:
		bends[0].cost = 1.5 // A bubble is a lens.
	}
	up := math.Copysign(degree, real(b-a)+0.5)
	var shapes []shape
	for _, bend := range bends {
		shapes = append(shapes, shape{arc(a, b, bend.angle*up), bend.cost + slant})
		if bend.angle != 0 {
			shapes = append(shapes, shape{arc(a, b, -bend.angle*up), bend.cost + slant + below})
		}
	}
	return shapes
}

func petals(at point, edges int) []shape {
	length := float64(20 + 42*edges)
	var shapes []shape
	for _, direction := range []bend{{-90, 0}, {90, 0.2}, {-130, 0.6}, {-50, 0.6}, {130, 0.8}, {50, 0.8}, {180, 1}, {0, 1}} {
		shapes = append(shapes,
			shape{petal(at, length, direction.angle*degree, 62*degree), direction.cost},
			shape{petal(at, length, direction.angle*degree, 32*degree), direction.cost + 0.7})
	}
	return shapes
}

// crowding returns the cost of the strokes from first on, or stops early once that is past a limit.
func (l layout) crowding(g graph, first int, limit float64) float64 {
	cost := 0.0
	for i := first; i < len(l.strokes); i++ {
		s := &l.strokes[i]
		cost += 10 * max(0, 1-s.points.length()/shortestLine)
		if imag(s.bounds.low) < -1 && imag(s.bounds.high) > 1 && s.tail != s.head && l.passesLeg(g, s) {
			cost += 2 * crossingCost // Going round the end of a leg would hide that a diagram is not planar.
		}
		for j := 0; j < i && cost < limit; j++ {
			if other := &l.strokes[j]; s.bounds.gap(other.bounds) < lineRoom {
				crossings := float64(len(s.points.crossings(other.points)))
				weight := 2.0
				if crossings > 0 && !s.heavy && !other.heavy {
					weight /= 20 // They cannot help being close.
				} else if s.adjoins(other) {
					weight = 0
				}
				cost += crossingCost*crossings + l.friction(s, other, weight) + l.friction(other, s, weight)
			}
		}
	}
	return cost
}

// passesLeg reports whether a stroke that crosses the axis does so outside the diagram, or across the heavy line.
func (l layout) passesLeg(g graph, s *stroke) bool {
	outside := real(s.bounds.low) < 0 || real(s.bounds.high) > real(l.places[g.exit])
	return !g.onRing && (!g.massless || outside)
}

// friction returns the cost of how close s comes to another stroke. From a common vertex they only have to fan out.
func (l layout) friction(s, other *stroke, weight float64) float64 {
	cost, common := 0.0, make([]point, 0, 2)
	for _, v := range [...]vertex{s.tail, s.head} {
		if _, shared := other.across(v); shared {
			common = append(common, l.places[v])
		} else if gap := other.points.distance(l.places[v]); gap < vertexRoom {
			cost += forbiddenCost * (1.1 - gap/vertexRoom)
		}
	}
	for _, p := range s.points[1:searchSegments] {
		room := min(lineRoom, 0.42*nearest(p, common))
		if gap := other.points.distance(p); gap < room {
			cost += weight * (1 - gap/room) * (1 - gap/room)
		}
	}
	return cost
}
