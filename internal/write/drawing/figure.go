package drawing

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

const (
	mostDots     = 3
	dotRadius    = 4.5
	dotSpacing   = 12
	vertexRadius = 3.3
	crossingGap  = 8 // how far from a crossing the lower line breaks off
	labelOffset  = 6 // from a label to its line
	pointSpacing = 4
	largestZoom  = 8
)

// A marking is what a picture says about a line: its numbers, and its power whole + halves·d/2.
// It has several numbers if several of a user's lines are the same propagator.
type marking struct {
	numbers       []int
	whole, halves int
	isCut         bool
}

// spelled reports whether the power is written out, because dots cannot show it.
func (m marking) spelled() bool { return m.halves != 0 || m.whole > mostDots+1 }

func (m marking) dots() int {
	if m.spelled() {
		return 0
	}
	return m.whole - 1
}

func (m marking) label() text {
	var numbers []string
	for _, n := range m.numbers {
		numbers = append(numbers, strconv.Itoa(n))
	}
	suffix := ""
	if m.isCut {
		suffix = " cut"
	}
	if !m.spelled() {
		return text{content: strings.Join(numbers, ",") + suffix, size: labelSize}
	}
	subscript := func(digit rune) rune { return digit - '0' + '₀' }
	for i, n := range numbers {
		numbers[i] = "n" + strings.Map(subscript, n)
	}
	power := strings.ReplaceAll(string(feynman.AppendIndex(nil, m.whole, m.halves)), "-", "−")
	return text{content: strings.Join(numbers, "+") + "=" + power + suffix, size: labelSize, accented: true}
}

// markings has the lines that are present, by their position in a built-in family.
type markings map[int]marking

func (m markings) present() lines.Mask {
	var present lines.Mask
	for line := range m {
		present |= 1 << line
	}
	return present
}

// A figure is one diagram, ready to be drawn.
type figure struct {
	tracks    []track
	vertices  []point
	crossings []point
	dots      []point
	labels    []text // one for each track that is no leg, in their order; then the names of legs
}

// A track is a stroke at its final size.
type track struct {
	stroke
	gaps []point // where it passes under another
}

// newFigure marks the lines of a layout, which it enlarges until every mark has room.
func newFigure(l layout, marks markings) figure {
	for zoom := 1.0; ; zoom *= 1.15 {
		if f := l.enlarged(zoom); f.mark(marks) || zoom > largestZoom {
			return f
		}
	}
}

func (l layout) enlarged(zoom float64) figure {
	var f figure
	for _, s := range l.strokes {
		t := track{stroke: s}
		t.curve = func(at float64) point { return scaled(s.curve(at), zoom) }
		t.points = t.curve.sampled(int(zoom*s.points.length()/pointSpacing + 1.37))
		for _, earlier := range f.tracks {
			t.gaps = append(t.gaps, t.points.crossings(earlier.points)...)
		}
		f.tracks, f.crossings = append(f.tracks, t), append(f.crossings, t.gaps...)
		for _, v := range []vertex{s.tail, s.head} {
			if p := scaled(l.places[v], zoom); !slices.Contains(f.vertices, p) {
				f.vertices = append(f.vertices, p)
			}
		}
	}
	return f
}

// stations lists the places along a line where a mark may stand, the best first.
func stations() []float64 { return []float64{0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74} }

// mark adds the dots and the labels, and reports whether all of them have room.
func (f *figure) mark(marks markings) bool {
	fits := true
	for i, t := range f.tracks {
		if t.line != noLine {
			fits = f.addDots(i, marks[t.line].dots()) && fits
		}
	}
	for i, t := range f.tracks {
		if t.line != noLine {
			fits = f.addLabel(i, marks[t.line]) && fits
		}
	}
	for _, t := range f.tracks {
		if t.name != "" {
			f.labels = append(f.labels, t.nameBeyondEnd())
		}
	}
	return fits
}

func (t track) nameBeyondEnd() text {
	name := text{content: t.name, size: labelSize}
	half, ahead := name.bounds().high, t.curve.normal(1)*1i
	reach := math.Abs(real(ahead))*real(half) + math.Abs(imag(ahead))*imag(half)
	name.middle = t.curve(1) + scaled(ahead, reach+labelOffset)
	return name
}

// clearance returns the distance from a box to all tracks but one.
func (f *figure) clearance(b box, except int) float64 {
	least := math.Inf(1)
	for i, t := range f.tracks {
		if i != except {
			least = min(least, b.clearance(t.points))
		}
	}
	return least
}

func (f *figure) addDots(track, count int) bool {
	t := f.tracks[track]
	crowded := func(p point) bool {
		return f.clearance(box{p, p}, track) < 2*dotRadius+2 || nearest(p, f.vertices) < dotSpacing+2
	}
	dots := make([]point, count)
	fits := slices.ContainsFunc(stations(), func(at float64) bool {
		step := dotSpacing * 0.02 / distance(t.curve(at-0.01), t.curve(at+0.01))
		for i := range dots {
			dots[i] = t.curve(at + step*(float64(i)-float64(count-1)/2))
		}
		return !slices.ContainsFunc(dots, crowded)
	})
	f.dots = append(f.dots, dots...)
	return fits
}

// addLabel puts a label beside its track, where it is clearly nearer to that than to any other.
func (f *figure) addLabel(track int, m marking) bool {
	t, label := f.tracks[track], m.label()
	half, offset := label.bounds().high, float64(labelOffset)
	if m.dots() > 0 || t.heavy || t.massive {
		offset += 2
	}
	ample := offset + 10
	best, bestScore := label, math.Inf(-1)
	for _, at := range stations() {
		normal := t.curve.normal(at)
		if dot(normal, f.outward(t)) < 0 {
			normal = -normal
		}
		for side, normal := range []point{normal, -normal} {
			reach := math.Abs(real(normal))*real(half) + math.Abs(imag(normal))*imag(half)
			label.middle = t.curve(at) + scaled(normal, reach+offset)
			b := label.bounds()
			room, toOwn := min(ample, f.clearance(b, track)), b.clearance(t.points)
			score := room - 20*math.Abs(at-0.5) - 1.5*float64(side)
			if room < max(offset, toOwn)+3 || toOwn < offset-2 || toOwn > offset+6 || b.clearance(f.dots) < dotRadius+2 ||
				slices.ContainsFunc(f.labels, func(other text) bool { return b.gap(other.bounds()) < labelOffset }) {
				score -= forbiddenCost
			}
			if score > bestScore+0.01 {
				best, bestScore = label, score
			}
		}
		if bestScore >= ample-1.5 {
			break
		}
	}
	f.labels = append(f.labels, best)
	return bestScore > 0
}

// outward returns the side of a track that its label prefers: the outside of a bend, or else away from the middle, or else below.
func (f *figure) outward(t track) point {
	whole := boxAround(f.vertices...)
	aside := real(t.curve(0.5)-(whole.low+whole.high)/2) + 1
	return t.curve(0.5) - (t.curve(0)+t.curve(1))/2 + complex(aside/50, 0.01)
}

func (f *figure) bounds() box {
	var points []point
	for _, t := range f.tracks {
		points = append(points, t.points...)
	}
	for _, label := range f.labels {
		points = append(points, label.bounds().low, label.bounds().high)
	}
	b := boxAround(points...)
	return box{b.low - dotRadius*(1+1i), b.high + dotRadius*(1+1i)}
}
