package drawing

import (
	"fmt"
	"slices"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/custom"
	feynmangraph "github.com/grinder-ff/grinder-ff/internal/geometry/diagram"
	"github.com/grinder-ff/grinder-ff/internal/geometry/feynman"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
)

// mostDiagrams bounds the panels of a family that states no top sectors.
const mostDiagrams = 9

// addGeneral adds the panel of an integral that maps onto none of the paper's families.
func (p *Picture) addGeneral(family *custom.Family, indices *feynman.Indices, present lines.Mask, caption string) error {
	if err := family.Check(indices, new(feynman.Indices)); err != nil {
		return err
	}
	s, err := family.Shape()
	if err != nil {
		return err
	}
	found := feynmangraph.Of(s.List, present)
	if s.List.Scaleless(present) {
		note := scalelessNote
		if family.Cut()&^present != 0 {
			note = "a cut line is missing, so the integral is 0"
		}
		if caption != "" {
			note = caption + ": " + note
		}
		p.notes = append(p.notes, note)
		return nil
	}
	if deltas := s.List.Deltas(); found == nil && deltas != 0 {
		found = feynmangraph.Of(s.List, present&^deltas)
		p.notes = append(p.notes, "the cut lines that are no squares are not shown")
	}
	if found == nil {
		return &custom.RefusalError{Family: family, Line: -1, Reason: fmt.Sprintf(
			"sector %d is no Feynman diagram: no vertices conserve the momenta of its lines, with the linear ones in a row", present)}
	}
	marks := markings{}
	for i := range present.All() {
		marks[i] = marking{numbers: []int{i + 1}, whole: int(indices[i]), isCut: family.Cut().Has(i)}
	}
	p.panels = append(p.panels, panel{newFigure(layOut(converted(found, family)), marks), caption})
	return nil
}

// largestDiagrams returns the diagrams with the most lines, of a family that states no top sectors.
func (p *Picture) largestDiagrams(family *custom.Family) ([]lines.Mask, error) {
	s, err := family.Shape()
	if err != nil {
		return nil, err
	}
	tops := feynmangraph.Tops(s.List)
	if len(tops) == 0 {
		p.notes = append(p.notes, "every sector is "+scalelessNote)
		return nil, nil
	}
	// A product of two boxes has more lines than the double box, and more legs than the family.
	hasTooManyLegs := func(top lines.Mask) bool {
		g := feynmangraph.Of(s.List, top)
		return g == nil || len(g.Legs) > len(s.List.Space.Gram)+1
	}
	if plain := slices.DeleteFunc(slices.Clone(tops), hasTooManyLegs); len(plain) > 0 {
		tops = plain
	}
	most := tops[0].Count()
	tops = slices.DeleteFunc(tops, func(top lines.Mask) bool { return top.Count() < most })
	if len(tops) > mostDiagrams {
		p.notes = append(p.notes, fmt.Sprintf("the first %d of %d diagrams with %d lines; top_level_sectors chooses others", mostDiagrams, len(tops), most))
	}
	return tops[:min(len(tops), mostDiagrams)], nil
}

// converted returns the graph to lay out. It is a propagator if it has one Wilson line or two legs, and nothing else.
func converted(found *feynmangraph.Graph, family *custom.Family) graph {
	g := graph{massless: len(found.WilsonLines) == 0}
	for _, e := range found.Edges {
		g.edges = append(g.edges, edge{
			line: e.Line, tail: vertex(e.Tail), head: vertex(e.Head), heavy: e.Direction != nil, massive: !e.MassSquared.IsZero(),
		})
	}
	switch wilson, legs := found.WilsonLines, found.Legs; {
	case len(wilson) == 1 && len(legs) == 0:
		g.entry, g.exit = vertex(wilson[0].Entry), vertex(wilson[0].Exit)
		return g
	case len(wilson) == 0 && len(legs) == 2:
		g.entry, g.exit = vertex(legs[0].At), vertex(legs[1].At)
		return g
	}
	g.onRing = true
	addLeg := func(at feynmangraph.Vertex, heavy bool, name string) {
		g.legs = append(g.legs, edge{line: noLine, tail: vertex(at), head: vertex(at), heavy: heavy, name: name})
	}
	for _, leg := range found.Legs {
		addLeg(leg.At, false, formatVector(family.InExternals(leg.Momentum)))
	}
	for _, w := range found.WilsonLines {
		names, weights := family.InExternals(w.Direction)
		name := formatVector(names, weights.Times(weights.Content().Inv()))
		addLeg(w.Entry, true, name+" in")
		addLeg(w.Exit, true, name+" out")
	}
	return g
}

// formatVector writes a combination of vectors, as in "−p1+2 p2".
func formatVector(names []string, weights rational.Vector) string {
	text := ""
	for i, weight := range weights {
		switch {
		case weight.IsZero():
			continue
		case weight.Sign() < 0:
			text += "−"
			weight = weight.Neg()
		case text != "":
			text += "+"
		}
		if !weight.Equal(rational.Int(1)) {
			text += weight.String() + " "
		}
		text += names[i]
	}
	return text
}
