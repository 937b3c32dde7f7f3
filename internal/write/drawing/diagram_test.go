package drawing

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

func TestGraphsConserveMomentum(t *testing.T) {
	for _, family := range paper.RuleSet().Families {
		g := graphOf(family.Set)
		for sector := range lines.Mask(1) << len(g.edges) {
			// Momentum is conserved at a merged vertex too, since a shrunk line would leave it and return.
			s, inflow := g.shrunk(sector), map[vertex]lines.Vector{}
			flow := func(from, to vertex, q lines.Vector) {
				inflow[from] = inflow[from].Plus(-1, q)
				inflow[to] = inflow[to].Plus(1, q)
			}
			flow(s.exit, s.entry, lines.Vector{1})
			for _, e := range s.edges {
				flow(e.tail, e.head, family.Lines[e.line].Momentum)
				if e.heavy {
					flow(e.tail, e.head, lines.Vector{1})
				}
			}
			for v, q := range inflow {
				if q != (lines.Vector{}) {
					t.Errorf("%s, sector %b: %v flows into vertex %d", family.ID, sector, q, v)
				}
			}
			if loops := len(s.edges) - len(inflow) + 1; !family.Scaleless(sector) && loops != family.Loops {
				t.Errorf("%s, sector %b has %d loops", family.ID, sector, loops)
			}
		}
	}
}

func TestEverySectorIsLegible(t *testing.T) {
	powers := []marking{{whole: 1}, {whole: 2}, {whole: 3}, {whole: 4}, {whole: 100}, {whole: 2, halves: -1}}
	for _, family := range paper.RuleSet().Families {
		t.Run(family.ID, func(t *testing.T) {
			t.Parallel()
			g, random := graphOf(family.Set), rand.New(rand.NewPCG(1, 2))
			for sector := range lines.Mask(1) << len(g.edges) {
				l := layOut(g.shrunk(sector))
				for _, choices := range [][]marking{powers[:1], powers[3:4], powers} {
					integral, marks := rules.Integral{Family: family}, markings{}
					for i := range sector.All() {
						m := choices[random.IntN(len(choices))]
						m.numbers = []int{i + 1}
						marks[i], integral.Whole[i], integral.Halves[i] = m, int16(m.whole), int16(m.halves)
					}
					p := &Picture{title: integral.String(), panels: []panel{{figure: newFigure(l, marks)}}}
					f := &p.panels[0].figure
					if faults := slices.Concat(lineFaults(f), markFaults(f, marks), pageFaults(p)); faults != nil {
						t.Errorf("%v: %q", integral, faults)
					}
					for _, track := range f.tracks {
						if track.heavy && !family.Scaleless(sector) && imag(boxAround(track.points...).size()) != 0 {
							t.Errorf("%v: heavy line %d is not horizontal", integral, track.line+1)
						}
					}
				}
			}
		})
	}
}

type faults []string

func (f *faults) unless(ok bool, what string, line int) {
	if !ok {
		*f = append(*f, fmt.Sprintf("%d: %s", line+1, what))
	}
}

func lineFaults(f *figure) (found faults) {
	for i, t := range f.tracks {
		ends := []point{t.points[0], t.points[len(t.points)-1]}
		for _, end := range ends {
			found.unless(t.line == noLine || nearest(end, f.vertices) < 1e-6, "ends at no vertex", t.line)
		}
		found.unless(t.line == noLine || (distance(ends[0], ends[1]) < 1) == (t.tail == t.head), "has the wrong ends", t.line)
		for _, v := range f.vertices {
			found.unless(nearest(v, ends) < 1e-6 || t.points.distance(v) > 12, "runs through a vertex", t.line)
		}
		for _, p := range t.gaps {
			found.unless(nearest(p, f.vertices) > 2*crossingGap, "has a crossing at a vertex", t.line)
		}
		// What is drawn of two lines stays apart, except on the way to a vertex.
		for _, other := range f.tracks[:i] {
			for _, piece := range t.visible() {
				touches := func(p point) bool { return nearest(p, f.vertices) > 24 && other.points.distance(p) < 3 }
				found.unless(!slices.ContainsFunc(piece, touches), "touches another line", t.line)
			}
		}
	}
	return found
}

func markFaults(f *figure, marks markings) (found faults) {
	drawn := slices.DeleteFunc(slices.Clone(f.tracks), func(t track) bool { return t.line == noLine })
	if len(drawn) != len(marks) || len(f.labels) != len(marks) {
		return faults{"lines or labels are missing"}
	}
	for i, label := range f.labels {
		b, own := label.bounds(), drawn[i]
		found.unless(label.content == marks[own.line].label().content, "has the wrong label", own.line)
		for _, other := range f.labels[:i] {
			found.unless(b.gap(other.bounds()) > 3, "label meets a label", own.line)
		}
		toOwn := b.clearance(own.points)
		found.unless(toOwn > 3.5 && toOwn < 16, "label is on its line, or far from it", own.line)
		for _, t := range f.tracks {
			found.unless(t.line == own.line || b.clearance(t.points) > max(8, toOwn), "label is nearer to another line", own.line)
		}
		found.unless(b.clearance(f.vertices) > vertexRadius+1 && b.clearance(f.dots) > dotRadius+1, "label meets a vertex or a dot", own.line)
		dots := 0
		for _, p := range f.dots {
			if own.points.distance(p) < dotRadius {
				dots++
			}
		}
		found.unless(dots == marks[own.line].dots(), "has the wrong number of dots", own.line)
	}
	for i, p := range f.dots {
		found.unless(min(nearest(p, f.dots[:i]), nearest(p, f.vertices), nearest(p, f.crossings)) > 2*dotRadius, "a dot is crowded", noLine)
	}
	return found
}

func pageFaults(p *Picture) (found faults) {
	pg := p.page()
	var boxes []box
	for _, t := range pg.texts {
		boxes = append(boxes, t.bounds())
	}
	for i, panel := range p.panels {
		points := slices.Concat(panel.figure.vertices, panel.figure.dots)
		for _, t := range panel.figure.tracks {
			points = append(points, t.points...)
		}
		for _, label := range panel.figure.labels {
			points = append(points, label.bounds().low, label.bounds().high)
		}
		b := boxAround(points...)
		boxes = append(boxes, box{b.low + pg.origins[i], b.high + pg.origins[i]})
	}
	for i, b := range boxes {
		spare := pg.size - b.high
		found.unless(min(real(b.low), imag(b.low), real(spare), imag(spare)) > dotRadius, "outside the view box", noLine)
		found.unless(!slices.ContainsFunc(boxes[:i], func(other box) bool { return b.gap(other) == 0 }), "captions or panels meet", noLine)
	}
	return found
}

func TestPanelsDoNotMeet(t *testing.T) {
	all := &Picture{title: "all", notes: []string{"one note", "another"}}
	for _, family := range paper.RuleSet().Families {
		all.panels = append(all.panels, panel{OfFamily(family).panels[0].figure, "a caption that is wider than some of the figures"})
	}
	if faults := pageFaults(all); faults != nil {
		t.Error(faults)
	}
}

func TestSVGIsWellFormedAndRepeats(t *testing.T) {
	for _, family := range paper.RuleSet().Families {
		p, again := OfFamily(family), OfFamily(family)
		if !bytes.Equal(p.SVG(), again.SVG()) {
			t.Errorf("%s is drawn in two ways", family.ID)
		}
		p.title = `<a & "b">`
		var svg struct {
			Title string `xml:"title"`
		}
		if err := xml.Unmarshal(p.SVG(), &svg); err != nil || svg.Title != p.title {
			t.Errorf("%s: title %q, error %v", family.ID, svg.Title, err)
		}
	}
}

func TestCrossingBreaksOneLine(t *testing.T) {
	f := OfFamily(paper.RuleSet().Family("Id")).panels[0].figure
	if len(f.crossings) != 1 {
		t.Fatalf("%d crossings, want 1", len(f.crossings))
	}
	through := 0
	for _, track := range f.tracks {
		for _, piece := range track.visible() {
			if piece.distance(f.crossings[0]) < vertexRadius {
				through++
			}
		}
	}
	if through != 1 {
		t.Errorf("%d lines run through the crossing, want 1", through)
	}
}

func TestLargerDiagramsAreLegible(t *testing.T) {
	for _, name := range []string{"H4c7", "H4d11", "H4g17"} {
		family, err := paper.RuleSet().FamilyCalled(name)
		if err != nil {
			t.Fatal(err)
		}
		for _, onRing := range []bool{false, true} {
			g, marks := graphOf(family.Set), markings{}
			g.onRing = onRing
			for _, e := range g.edges {
				marks[e.line] = marking{numbers: []int{e.line + 1}, whole: 2}
			}
			f := newFigure(layOut(g), marks)
			if faults := slices.Concat(lineFaults(&f), markFaults(&f, marks)); faults != nil {
				t.Errorf("%s, on a ring: %t: %q", name, onRing, faults)
			}
		}
	}
}
