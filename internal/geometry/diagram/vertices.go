package diagram

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
)

// An edge brings its loop momentum to its head, and takes it from its tail. A star is a set of such ends that add
// up to 0, with no smaller set of its lines that does. In a diagram that is no product every vertex is a star, and
// n lines with L loops have n − L + 1 vertices. Conversely, if so many stars hold each end once and hang together,
// then momentum conservation at them leaves just L momenta free. So they are the diagram.

// ends has a bit for the head of each line, and one for its tail.
type ends uint64

const tailShift = 32

func headOf(line int) ends       { return 1 << line }
func tailOf(line int) ends       { return 1 << (line + tailShift) }
func endsOf(set lines.Mask) ends { return ends(set) | ends(set)<<tailShift }
func (e ends) opposite() ends    { return ends(bits.RotateLeft64(uint64(e), tailShift)) }
func (e ends) lines() lines.Mask { return lines.Mask(e | e>>tailShift) }
func (e ends) count() int        { return bits.OnesCount64(uint64(e)) }

// A finder finds the diagrams among some lines of a list.
type finder struct {
	space  *shape.Space
	flows  []flow
	usable lines.Mask
	stars  []ends // the small ones first
}

func newFinder(list *shape.List, among lines.Mask) *finder {
	f := &finder{space: list.Space, flows: make([]flow, len(list.Propagators))}
	for i := range among.All() {
		if flow, ok := flowOf(list.Space, list.Propagators[i]); ok {
			f.flows[i] = flow
			f.usable |= 1 << i
		}
	}
	for size := 2; size <= list.Space.Loops+1; size++ {
		for first := range f.usable.All() {
			f.addStars(headOf(first), f.flows[first].loop, f.usable&^lines.FirstLines(first+1), size-1)
		}
	}
	return f
}

// addStars completes some ends, which bring a sum, with those of more lines.
func (f *finder) addStars(star ends, sum momentum, free lines.Mask, more int) {
	if more == 0 {
		within := func(smaller ends) bool { return smaller.lines()&^star.lines() == 0 }
		if sum == 0 && !slices.ContainsFunc(f.stars, within) {
			f.stars = append(f.stars, star, star.opposite())
		}
		return
	}
	for ; free != 0 && sum != 0; free &= free - 1 {
		i := bits.TrailingZeros32(uint32(free))
		f.addStars(star|headOf(i), sum+f.flows[i].loop, free&(free-1), more-1)
		f.addStars(star|tailOf(i), sum-f.flows[i].loop, free&(free-1), more-1)
	}
}

// A block is lines that share no loop momentum with the others, in a suitable routing.
type block struct {
	lines lines.Mask
	loops int
}

// blocks splits a sector into its factors. It eliminates modulo 2, which is exact for the momenta of a diagram.
func (f *finder) blocks(sector lines.Mask) []block {
	type row struct {
		odd   uint8
		lines lines.Mask
	}
	var rows []row
	var blocks []block
	for i := range sector.All() {
		next := row{f.flows[i].odd, 1 << i}
		for _, r := range rows {
			if next.odd^r.odd < next.odd {
				next = row{next.odd ^ r.odd, next.lines ^ r.lines}
			}
		}
		if next.odd != 0 {
			rows = append(rows, next)
			blocks = append(blocks, block{lines: 1 << i, loops: 1})
			continue
		}
		merged := block{lines: 1 << i}
		blocks = slices.DeleteFunc(blocks, func(b block) bool {
			touched := b.lines&next.lines != 0
			if touched {
				merged = block{merged.lines | b.lines, merged.loops + b.loops}
			}
			return touched
		})
		blocks = append(blocks, merged)
	}
	return blocks
}

// mostArrangements bounds the diagrams that are tried for one block. Only eight or more lines in a row have so many.
const mostArrangements = 5000

// diagrams yields the diagrams of a block. They differ by the order and the direction of parts that lie in a row.
func (f *finder) diagrams(b block) iter.Seq[*Graph] {
	return func(yield func(*Graph) bool) {
		tried := 0
		c := cover{all: endsOf(b.lines), size: b.lines.Count() - b.loops + 1}
		c.found = func(vertices []ends) bool {
			tried++
			g := f.graphOf(vertices, b.lines)
			return (!f.addOutside(g) || yield(g)) && tried < mostArrangements
		}
		if b.lines.Count() == 1 {
			c.found([]ends{c.all})
			return
		}
		c.extend(make([]ends, 0, c.size), c.all, slices.Clip(f.stars))
	}
}

// A cover is the search for a number of stars that hold some ends.
type cover struct {
	all   ends
	size  int
	found func(vertices []ends) (goOn bool)
	spare []ends // the stack on which the candidates are kept
}

// extend adds a vertex at the far end of an edge, so that the vertices hang together.
func (c *cover) extend(vertices []ends, free ends, stars []ends) (goOn bool) {
	missing := c.size - len(vertices)
	if free == 0 || missing == 0 {
		return free != 0 || missing != 0 || c.found(vertices)
	}
	start := len(c.spare)
	defer func() { c.spare = c.spare[:start] }()
	var reached ends
	for _, star := range stars {
		if star&^free == 0 {
			c.spare = append(c.spare, star)
			reached |= star
		}
	}
	if reached != free {
		return true
	}
	stars = c.spare[start:]
	open := free &^ free.opposite()
	if free == c.all {
		open = free
	}
	// Stars of two ends are few, so the smallest stars bound what the other vertices take.
	room := free.count()
	for _, star := range stars[:min(missing-1, len(stars))] {
		room -= star.count()
	}
	for _, star := range stars {
		if star.count() > room {
			break
		}
		if star&open&-open != 0 && !c.extend(append(vertices, star), free&^star, stars) {
			return false
		}
	}
	return true
}

func (f *finder) graphOf(vertices []ends, set lines.Mask) *Graph {
	holding := func(end ends) Vertex {
		return Vertex(slices.IndexFunc(vertices, func(star ends) bool { return star&end != 0 }))
	}
	g := &Graph{Vertices: len(vertices), Edges: make([]Edge, 0, set.Count())}
	for i := range set.All() {
		g.Edges = append(g.Edges, Edge{
			Line: i, Tail: holding(tailOf(i)), Head: holding(headOf(i)),
			Direction: f.flows[i].direction, MassSquared: f.flows[i].massSquared,
		})
	}
	return g
}
