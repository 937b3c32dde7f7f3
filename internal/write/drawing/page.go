package drawing

import (
	"math"
	"slices"
	"unicode/utf8"
)

const (
	titleSize     = 15
	labelSize     = 14
	noteSize      = 12
	margin        = 14
	panelSpacing  = 28
	panelsPerRow  = 3
	lineSpacing   = 1.45
	characterSize = 0.66 // in ems; enough for the digits of the widest common sans-serif font
)

// A text is one line of writing.
type text struct {
	content  string
	size     float64
	middle   point
	accented bool
}

func (t text) bounds() box {
	half := complex(characterSize*t.size*float64(utf8.RuneCountInString(t.content)), 0.9*t.size) / 2
	return box{t.middle - half, t.middle + half}
}

// A Picture is some diagrams side by side, above a title and notes.
type Picture struct {
	title  string
	notes  []string
	panels []panel
}

type panel struct {
	figure  figure
	caption string // may be empty
}

// A page is a picture with everything in its place.
type page struct {
	size    point
	origins []point // of the panels' figures
	texts   []text
}

func (p *Picture) page() page {
	var pg page
	captions := []text{{content: p.title, size: titleSize}}
	for _, note := range p.notes {
		captions = append(captions, text{content: note, size: noteSize})
	}
	// Everything is centred on x = 0, and moved once the width is known.
	width, y := 0.0, float64(margin)
	for row := range slices.Chunk(p.panels, panelsPerRow) {
		rowWidth, bottom := pg.addRow(row, y)
		width, y = max(width, rowWidth), bottom+margin/2
	}
	for _, t := range captions {
		t.middle = complex(0, y+t.size*lineSpacing/2)
		pg.texts = append(pg.texts, t)
		width, y = max(width, real(t.bounds().size())), y+t.size*lineSpacing
	}
	pg.size = complex(math.Round(width+2*margin), math.Round(y+margin))
	centre := complex(real(pg.size)/2, 0)
	for i := range pg.origins {
		pg.origins[i] += centre
	}
	for i := range pg.texts {
		pg.texts[i].middle += centre
	}
	return pg
}

// addRow sets panels side by side, with their axes level.
func (pg *page) addRow(row []panel, top float64) (width, bottom float64) {
	var above, below float64
	widths := make([]float64, len(row))
	for i, p := range row {
		b, caption := p.figure.bounds(), text{content: p.caption, size: noteSize}
		above, below = max(above, -imag(b.low)), max(below, imag(b.high))
		widths[i] = max(real(b.size()), real(caption.bounds().size())) + panelSpacing
		width += widths[i]
	}
	left, floor := -width/2, top+above+below
	bottom = floor
	for i, p := range row {
		b, centre := p.figure.bounds(), left+widths[i]/2
		pg.origins = append(pg.origins, complex(centre-real(b.low+b.high)/2, top+above))
		if p.caption != "" {
			pg.texts = append(pg.texts, text{content: p.caption, size: noteSize, middle: complex(centre, floor+noteSize)})
			bottom = floor + 2*noteSize
		}
		left += widths[i]
	}
	return width - panelSpacing, bottom
}
