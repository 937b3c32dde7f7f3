package shape_test

import (
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/rational"
	"github.com/grinder-ff/grinder-ff/internal/family/catalog"
	"github.com/grinder-ff/grinder-ff/internal/geometry/lines"
	"github.com/grinder-ff/grinder-ff/internal/geometry/shape"
	"github.com/grinder-ff/grinder-ff/internal/paper"
	"github.com/grinder-ff/grinder-ff/internal/rules"
)

// shapeOf returns one of the paper's families.
func shapeOf(t *testing.T, family *rules.Family) *shape.Family {
	t.Helper()
	families := catalog.New(paper.RuleSet())
	group, err := families.Group(families.Builtin(rules.Integral{Family: family}).Family)
	if err != nil {
		t.Fatal(err)
	}
	return group.Shapes[0]
}

func TestScalelessSectorsOfTwoLoops(t *testing.T) {
	own := shape.OfSet(lines.Set{Loops: 2, Lines: []lines.Line{
		lines.Heavy("k1"), lines.Heavy("k2"), lines.Light("k1"), lines.Light("k2"), lines.Light("k1-k2"),
	}})
	for sector, want := range map[lines.Mask]bool{
		0b11111: false,
		0b01111: false, // a product of one-loop integrals
		0b10110: false, // the sunset
		0b11100: true,  // no heavy line
		0b10101: true,  // a light tadpole
		0b00111: true,  // a heavy line alone in its loop
	} {
		if got := own.List.Scaleless(sector); got != want {
			t.Errorf("sector %05b: got %t", sector, got)
		}
	}
}

func TestImagesTurnASectorIntoItsHome(t *testing.T) {
	// The classes are the whole diagram, the product, the sunset, and the insertions: one in G2 and two in I2.
	for id, want := range map[string]int{"G2": 4, "I2": 5} {
		own := shapeOf(t, paper.RuleSet().Family(id))
		var places []shape.Place
		for sector := range own.Tops[0] + 1 {
			if !own.List.Scaleless(sector) {
				places = append(places, shape.Place{List: own.List, Lines: sector})
			}
		}
		sectors, err := shape.NewAtlas().Sectors(t.Context(), places, 2)
		if err != nil {
			t.Fatal(err)
		}
		classes := map[*shape.Class]bool{}
		for _, sector := range sectors {
			classes[sector.Class] = true
			var reached lines.Mask
			images := sector.Images()
			for line := range sector.Lines.All() {
				if image := images[line]; image.Equal(rational.Unit(len(image), image.First())) {
					reached |= 1 << image.First()
				}
			}
			if reached != sector.Class.Representative.Lines {
				t.Errorf("%s: sector %b goes to %b, not to its home %b", id, sector.Lines, reached, sector.Class.Representative.Lines)
			}
		}
		if len(classes) != want {
			t.Errorf("%s has %d classes, want %d", id, len(classes), want)
		}
	}
}

func TestALineKeepsItsSideOfThePole(t *testing.T) {
	space := &shape.Space{Loops: 1, Gram: []rational.Vector{{rational.Int(1)}}}
	normal := func(square, linear, constant int64) shape.Line {
		p, _ := space.Normalize(shape.Line{rational.Int(square), rational.Int(linear), rational.Int(constant)})
		return p.Line
	}
	for name, c := range map[string]struct {
		a, b shape.Line
		same bool
	}{
		"k² − 1 and 3 − 3k²":    {normal(1, 0, -1), normal(-3, 0, 3), true},
		"1 − 2k·v and 4k·v − 2": {normal(0, -2, 1), normal(0, 4, -2), true},
		"1 − 2k·v and 1 + 2k·v": {normal(0, -2, 1), normal(0, 2, 1), false},
		"k·v and 5k·v":          {normal(0, 1, 0), normal(0, 5, 0), true},
		"k·v and −k·v":          {normal(0, 1, 0), normal(0, -1, 0), false},
	} {
		if c.a.Equal(c.b) != c.same {
			t.Errorf("%s: the normal forms are %v and %v", name, c.a, c.b)
		}
	}
}
