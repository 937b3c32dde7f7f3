package drawing

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
)

// An image cannot see the colour of the page around it, so a picture brings its own paper.
const (
	sheet  = "#fff"
	ink    = "#111"
	accent = "#c2181e"
)

// SVG returns the picture as a file that needs nothing else.
func (p *Picture) SVG() []byte {
	var w svgWriter
	pg := p.page()
	fmt.Fprintf(&w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img"`+
		` font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="%[3]s">`+"\n", number(real(pg.size)), number(imag(pg.size)), ink)
	fmt.Fprintf(&w, "<title>%s</title>\n", escaped(p.title))
	fmt.Fprintf(&w, `<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", sheet)
	for i, panel := range p.panels {
		w.figure(&panel.figure, pg.origins[i])
	}
	for _, t := range pg.texts {
		w.text(t)
	}
	w.WriteString("</svg>\n")
	return w.Bytes()
}

type svgWriter struct{ bytes.Buffer }

func (w *svgWriter) figure(f *figure, origin point) {
	fmt.Fprintf(w, `<g transform="translate(%s)">`+"\n", pair(origin))
	// A doubled line is a thin stroke of paper on a thick one of ink.
	w.tracks(f, func(t track) bool { return t.heavy }, ink, 5.6)
	w.tracks(f, func(t track) bool { return t.heavy }, sheet, 2.6)
	w.tracks(f, func(t track) bool { return t.massive }, ink, 4)
	w.tracks(f, func(t track) bool { return !t.heavy && !t.massive }, ink, 1.6)
	w.discs(f.vertices, vertexRadius, ink)
	w.discs(f.dots, dotRadius, accent)
	for _, label := range f.labels {
		w.text(label)
	}
	w.WriteString("</g>\n")
}

func (w *svgWriter) tracks(f *figure, chosen func(track) bool, colour string, width float64) {
	for _, t := range f.tracks {
		if !chosen(t) {
			continue
		}
		fmt.Fprintf(w, `<path fill="none" stroke="%s" stroke-width="%s" d="`, colour, number(width))
		for _, piece := range t.visible() {
			if last := piece[len(piece)-1]; piece.length() < distance(piece[0], last)+1e-6 {
				piece = polyline{piece[0], last}
			}
			w.WriteString("M" + pair(piece[0]))
			for _, p := range piece[1:] {
				w.WriteString(" " + pair(p))
			}
		}
		w.WriteString("\"/>\n")
	}
}

// visible returns the pieces of the track between its gaps.
func (t track) visible() []polyline {
	var pieces []polyline
	start := 0
	for i := range len(t.points) + 1 {
		if i == len(t.points) || nearest(t.points[i], t.gaps) < crossingGap-pointSpacing/2 {
			if i > start {
				pieces = append(pieces, t.points[start:i])
			}
			start = i + 1
		}
	}
	return pieces
}

func (w *svgWriter) discs(centres []point, radius float64, colour string) {
	for _, p := range centres {
		fmt.Fprintf(w, `<circle cx="%s" cy="%s" r="%s" fill="%s"/>`+"\n", number(real(p)), number(imag(p)), number(radius), colour)
	}
}

func (w *svgWriter) text(t text) {
	const baseline = 0.35 // ems below the middle of a digit
	fmt.Fprintf(w, `<text x="%s" y="%s" font-size="%s"`, number(real(t.middle)), number(imag(t.middle)+baseline*t.size), number(t.size))
	if t.accented {
		fmt.Fprintf(w, ` fill="%s"`, accent)
	}
	fmt.Fprintf(w, ">%s</text>\n", escaped(t.content))
}

func escaped(s string) string {
	var b bytes.Buffer
	_ = xml.EscapeText(&b, []byte(s)) // A buffer cannot fail.
	return b.String()
}

// number rounds to a tenth of a pixel. The bias keeps ties and the sign of 0 from depending on the last bit.
func number(x float64) string { return strconv.FormatFloat(math.Floor(10*x+0.5001)/10, 'f', -1, 64) }

func pair(p point) string { return number(real(p)) + "," + number(imag(p)) }
